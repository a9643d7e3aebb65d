"""What the machines' watchpoints share: a table that compiled code can mark, and reading and wording."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from corehill_arena.game import NOBODY, Goal
from corehill_arena.game.watchpoints import Target, WatchKind
from corehill_arena.support.diagnostics import InputError
from corehill_arena.toolkit.compiled import compiled

WRITE, OWNER, LOSS, DEATH = range(4)
_CODES = {"write": WRITE, "owner": OWNER, "loss": LOSS, "death": DEATH}

_ASKED = ("kind", "place", "address", "length", "player")
_FOUND = ("count", "at", "word", "before", "after", "by", "by_place", "origin", "cause")
_WATCH = np.dtype([(name, np.int64) for name in (*_ASKED, *_FOUND)])
"""A target, how often the latest step set it off, and what a machine notes of the first time."""


class Watches:
    """The targets of one `seek`. Its kernel marks their rows of `table`."""

    def __init__(self, goal: Goal | None = None) -> None:
        self._targets = goal.targets if goal else ()
        blank = (0,) * len(_FOUND)
        rows = [(_CODES[t.kind], t.place, t.address, t.length, t.player, *blank) for t in self._targets]
        self.table = np.array(rows, _WATCH)

    def set_off(self, targets: Sequence[Target]) -> Iterator[tuple[Target, dict[str, int]]]:
        for target, row in zip(self._targets, self.table, strict=True):
            if row["count"] and target in targets:
                yield target, {name: int(row[name]) for name in _FOUND}


@compiled
def any_set_off(watches: Any) -> bool:
    count = 0
    for watch in watches:
        count += watch.count
    return count > 0


@compiled
def note_handover(
    watches: Any, place: int, before: int, after: int, by: int, by_place: int, origin: int, cause: int
) -> None:
    """`place` has passed from one owner to another, either of whom may be `NOBODY`."""
    for watch in watches:
        mine = watch.player == before and watch.kind == (DEATH if after == NOBODY else LOSS)
        if mine or (watch.kind == OWNER and watch.place == place):
            watch.count += 1
            if watch.count == 1:
                watch.at, watch.before, watch.after = place, before, after
                watch.by, watch.by_place, watch.origin, watch.cause = by, by_place, origin, cause


def of_player(kind: str, label: str) -> WatchKind:
    """A kind that takes no WHERE."""

    def read(where: str, player: int) -> Target:
        if where:
            raise InputError(f"`{kind}` takes no place.", "Leave out the colon and what follows it.")
        return Target(kind, "", label, player=player)

    return WatchKind(kind, read)


def of_owner(noun: str, width: int, height: int) -> WatchKind:
    return WatchKind("owner:X,Y", partial(_owner, noun, width, height))


def _owner(noun: str, width: int, height: int, where: str, _: int) -> Target:
    place = place_in(where, noun, width, height)
    where = spelled(place, width)
    return Target("owner", where, f"{noun} {where} changes owner", place=place)


def place_in(where: str, noun: str, width: int, height: int) -> int:
    found = re.fullmatch(r"([0-9]{1,9}) *, *([0-9]{1,9})", where)
    if not found or int(found[1]) >= width or int(found[2]) >= height:
        raise InputError(
            f"There is no {noun} {where!r}.",
            f"Give its column and row, from 0,0 to {width - 1},{height - 1}.",
        )
    return int(found[2]) * width + int(found[1])


def spelled(place: int, width: int) -> str:
    return f"{place % width},{place // width}"
