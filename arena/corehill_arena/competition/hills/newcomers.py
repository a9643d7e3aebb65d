"""The hills that a server sends newcomers to, and the one that is meant by default."""

from collections.abc import Sequence
from typing import NamedTuple

from corehill_arena.competition.hills.rules import HillRules


class ListedHill(NamedTuple):
    name: str
    game: str
    rules: HillRules


def hills_for_newcomers(hills: Sequence[ListedHill]) -> list[str]:
    """One for each machine, in listing order: its first hill that allows copies, or else its first hill.

    A newcomer's first warrior comes from the tutorial, so other hills may turn it away as a copy.
    """
    chosen: dict[str, str] = {}
    for hill in sorted(hills, key=lambda hill: not hill.rules.allow_copies):
        chosen.setdefault(hill.game, hill.name)
    return [hill.name for hill in hills if chosen[hill.game] == hill.name]


def main_league(names: Sequence[str]) -> str:
    """What is meant where no league is named: `standard`, or else the first of these."""
    return "standard" if "standard" in names or not names else names[0]
