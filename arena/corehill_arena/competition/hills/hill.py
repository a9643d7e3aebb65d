"""A hill at one moment, as a challenger meets it. A server reads one from its store; `spar` makes its own."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from corehill_arena.competition.hills.rules import HillRules
from corehill_arena.competition.hills.scoring import Member
from corehill_arena.game import Match

HOUSE = "house"
"""The player who holds the warriors that a league comes with, and imported ones."""
BOT = "(bot)"
"""The player of every resident evolver. No person can have such a name."""
GUEST = "(guest)"
CANDIDATE = 2**31
"""The id of a challenger that is not stored. It is newer than any entry, as a real challenger would be."""
NEW_OWNER = 0
"""The `owner` of a challenger whose player has no account, and so no warriors."""


class Warrior(NamedTuple):
    id: int
    owner: int | None
    """Its player's number. None for the house, which may hold any number of places."""
    name: str
    player: str
    size: int
    code: bytes
    source: str = ""
    private: bool = False
    """Whether only its author may read it."""
    carried: bool = False
    """Whether a host brought it over from an earlier season."""
    folder: str = ""
    """The one that its file was found in, on a player's own computer."""
    author: str = ""
    """Of an imported warrior."""

    @property
    def entry(self) -> int | None:
        return None if self.id == CANDIDATE else self.id

    def as_member(self) -> Member:
        """As it joins a board."""
        return Member(id=self.id, player=self.owner, code=self.code)


@dataclass(frozen=True)
class Hill:
    league: str
    rules: HillRules
    template: Match
    """Any of its matches on the public seed, but for the programs."""
    board: Sequence[Member]
    warriors: Mapping[int, Warrior]
    """The members' programs, by id."""
    waiting: Sequence[Warrior] = ()
    """Earlier challengers that are still in the line, where they are known."""

    def without(self, ids: Collection[int]) -> "Hill":
        return replace(
            self,
            board=[member for member in self.board if member.id not in ids],
            warriors={one.id: one for one in self.warriors.values() if one.id not in ids},
        )
