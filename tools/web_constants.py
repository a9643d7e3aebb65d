"""Writes the protocol's limits and names for the browser client: `python -m tools.web_constants`."""

import json
from pathlib import Path

from msgspec import Struct, inspect

from corehill_arena.game import NOBODY
from corehill_arena.protocol import (
    boards,
    contests,
    drafts,
    framing,
    hosting,
    messages,
    recovery,
    requests,
    tournaments,
)
from corehill_arena.support.contact import OPERATOR
from corehill_arena.support.source import MAX_SOURCE_BYTES
from corehill_arena.support.text import MAX_NAME_LENGTH
from corehill_arena.toolkit.golf.hole import Hole

TARGET = Path(__file__).parents[1] / "client" / "corehill" / "web" / "lib" / "constants.js"


def bound(struct: type[Struct], name: str) -> float:
    """The greatest length or value that a field accepts."""
    info = inspect.type_info(struct)
    assert isinstance(info, inspect.StructType)
    [kind] = [field.type for field in info.fields if field.name == name]
    if isinstance(kind, inspect.UnionType):
        kind = kind.types[0]
    greatest: float | None = getattr(kind, "max_length", None) or getattr(kind, "le", None)
    assert greatest is not None, f"{struct.__name__}.{name} has no bound."
    return greatest


def module_text() -> str:
    constants = {
        "PROTOCOL_VERSION": messages.PROTOCOL_VERSION,
        "NOBODY": NOBODY,
        "OPERATOR": OPERATOR,
        "TOURNAMENT_FORMATS": tournaments.FORMATS,
        "MAX_REQUEST_BYTES": framing.MAX_REQUEST_BYTES,
        "MAX_SOURCE_BYTES": MAX_SOURCE_BYTES,
        "VERSIONS_KEPT": drafts.VERSIONS_KEPT,
        "CLOSING_SECONDS": tournaments.CLOSING_SECONDS,
        "MAX_PAGE": messages.MAX_PAGE,
        "BLOCK_SIDE": boards.BLOCK_SIDE,
        "MAX_PAIRINGS_PAGE": tournaments.MAX_PAIRINGS_PAGE,
        "MAX_NAME_LENGTH": MAX_NAME_LENGTH,
        "MAX_PASSWORD_LENGTH": bound(requests.Register, "password"),
        "RESET_PATH": recovery.RESET_PATH,
        "MAX_BAN_REASON": hosting.MAX_BAN_REASON,
        "MAX_INPUT_LENGTH": bound(requests.WatchMatch, "input"),
        "MAX_TITLE_LENGTH": bound(contests.ContestPlan, "title"),
        "MAX_DESCRIPTION_LENGTH": bound(contests.ContestPlan, "description"),
        "MAX_STATEMENT_LENGTH": bound(contests.WriteHole, "statement"),
        "MAX_CONTEST_SECONDS": contests.MAX_SECONDS,
        "MAX_PART_POINTS": bound(contests.ContestHill, "points"),
        "MAX_FEATURED_MATCHES": bound(tournaments.Pace, "featured"),
        "MAX_FEATURED_SECONDS": bound(tournaments.Pace, "seconds"),
        "MAX_HOLE_INPUTS": bound(Hole, "inputs"),
        "MAX_HOLE_EXAMPLES": bound(Hole, "examples"),
        "MAX_HOLE_STEPS": bound(Hole, "step_limit"),
    }
    lines = [f"export const {name} = {json.dumps(value)};\n" for name, value in constants.items()]
    return "".join(["// Written by tools/web_constants.py from corehill_arena.\n\n", *lines])


if __name__ == "__main__":
    TARGET.write_text(module_text())
