"""The kinds of rows, each stored as its value. Their statuses are in the protocol's `statuses`."""

from enum import StrEnum


class Sharing(StrEnum):
    """Who may read an entry's source."""

    USUAL = "usual"
    """A warrior's: everyone. A solution's: those who have done as well."""
    SEALED = "sealed"
    """Its author alone."""
    OPENED = "opened"
    """Everyone."""


class MatchKind(StrEnum):
    CHALLENGE = "challenge"
    JUDGING = "judging"
    TOURNAMENT = "tournament"
    FRIENDLY = "friendly"


class HillEventKind(StrEnum):
    CHALLENGE = "challenge"
    RETIREMENT = "retirement"
    REMOVAL = "removal"
    RESCORE = "rescore"
    """A board that lacked some results is scored again with them."""
    RECOUNT = "recount"
    """A contest's hill becomes what it would have been without its disqualified entries."""
    SNAPSHOT = "snapshot"
    """The board of the entries that arrived before a freeze. It changes no entry, and goes at the reveal."""
    TERMS = "terms"
    """The hill's rules have changed, in a way that leaves its duels valid."""
