"""The values of each `status` field. A reply holds plain text, since a newer server may send other values."""

from enum import StrEnum


class EntryStatus(StrEnum):
    """The architecture page has the table of which may follow which."""

    WAITING = "waiting"
    """For its challenge, or for its first verdict."""
    RANKED = "ranked"
    MISSED = "missed"
    """Its challenge took no place."""
    FALLEN = "fallen"
    """Pushed off its hill."""
    AGED = "aged"
    RETIRED = "retired"
    """Withdrawn or replaced by its player."""
    PASSED = "passed"
    FAILED = "failed"
    ENTERED = "entered"
    """In a tournament."""
    SET_ASIDE = "set_aside"
    """A match that it needs could not be played."""
    REMOVED = "removed"
    """By a host or an operator, or with its player's account."""


class MatchStatus(StrEnum):
    PENDING = "pending"
    FINISHED = "finished"
    SET_ASIDE = "set_aside"
    """It kept failing, and waits for an operator."""


class TournamentStatus(StrEnum):
    OPEN = "open"
    RUNNING = "running"
    FINISHED = "finished"
    CANCELLED = "cancelled"


class EntrantStatus(StrEnum):
    """Of a line in a tournament's standings."""

    IN = "in"
    OUT = "out"
    WITHDRAWN = "withdrawn"


class PairingStatus(StrEnum):
    """`Pairing` explains each."""

    WAITING = "waiting"
    PLAYING = "playing"
    PLAYED = "played"
    BYE = "bye"
    FORFEIT = "forfeit"
    VOID = "void"


class ContestStatus(StrEnum):
    PLANNED = "planned"
    RUNNING = "running"
    JUDGING = "judging"
    ENDED = "ended"
    FINAL = "final"
    FINISHED = "finished"
