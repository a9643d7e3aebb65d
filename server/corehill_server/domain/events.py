"""What the domain announces that a transaction has done. `running/topic_names.py` knows who hears of each."""

from dataclasses import dataclass


@dataclass(frozen=True)
class EntryChanged:
    """Its status, its standing or who may read it."""

    entry: int


@dataclass(frozen=True)
class QueueChanged:
    """An entry has started or stopped waiting."""


@dataclass(frozen=True)
class MatchesQueued:
    """There are new matches to play."""


@dataclass(frozen=True)
class ArchiveChanged:
    """It may have new duels to play, or a board to score."""

    season: int


@dataclass(frozen=True)
class MatchChanged:
    """It was played, set aside, or queued again."""

    match: int
    cause: int | None
    """The entry that waits for it."""


@dataclass(frozen=True)
class LeagueChanged:
    """Its boards, its season, or what it shows."""

    league: str


@dataclass(frozen=True)
class FilesRead:
    """The league files have been taken in, so any title may have changed."""


@dataclass(frozen=True)
class KingChanged:
    pass


@dataclass(frozen=True)
class TournamentChanged:
    name: str
    series: str | None
    within_round: bool
    """Whether only its standings or broadcast have moved on, which the list of tournaments does not show."""


@dataclass(frozen=True)
class ContestChanged:
    pass


@dataclass(frozen=True)
class NewsChanged:
    player: str


@dataclass(frozen=True)
class AccountChanged:
    """Its name, its rights, its logins or its progress."""

    player_id: int


@dataclass(frozen=True)
class PlayersChanged:
    """Who has an account, what a host sees of them, or who may register."""


Event = (
    EntryChanged
    | QueueChanged
    | MatchesQueued
    | ArchiveChanged
    | MatchChanged
    | LeagueChanged
    | FilesRead
    | KingChanged
    | TournamentChanged
    | ContestChanged
    | NewsChanged
    | AccountChanged
    | PlayersChanged
)
