// Written by tools/web_constants.py from corehill_arena.

export const PROTOCOL_VERSION = 1;
export const NOBODY = 255;
export const OPERATOR = "the server's operator";
export const TOURNAMENT_FORMATS = ["round-robin", "swiss", "single-elimination", "double-elimination"];
export const MAX_REQUEST_BYTES = 131072;
export const MAX_SOURCE_BYTES = 65536;
export const VERSIONS_KEPT = 20;
export const CLOSING_SECONDS = 6;
export const MAX_PAGE = 200;
export const BLOCK_SIDE = 256;
export const MAX_PAIRINGS_PAGE = 1024;
export const MAX_NAME_LENGTH = 48;
export const MAX_PASSWORD_LENGTH = 1024;
export const RESET_PATH = "/reset#";
export const MAX_BAN_REASON = 200;
export const MAX_INPUT_LENGTH = 4096;
export const MAX_TITLE_LENGTH = 80;
export const MAX_DESCRIPTION_LENGTH = 2000;
export const MAX_STATEMENT_LENGTH = 8000;
export const MAX_CONTEST_SECONDS = 31622400;
export const MAX_PART_POINTS = 100000;
export const MAX_FEATURED_MATCHES = 128;
export const MAX_FEATURED_SECONDS = 300;
export const MAX_HOLE_INPUTS = 16;
export const MAX_HOLE_EXAMPLES = 16;
export const MAX_HOLE_STEPS = 1000000;
