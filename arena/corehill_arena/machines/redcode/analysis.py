"""A round beside its sources: for the debugger, and for an explanation."""

import copy
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any, Self

import numpy as np

from corehill_arena.game import (
    NOBODY,
    Cursor,
    Goal,
    Hit,
    Noun,
    Panel,
    RoundStats,
    Snapshot,
    Vocabulary,
    finished,
)
from corehill_arena.game.explaining import circumstances
from corehill_arena.game.watchpoints import Target, Trigger, WatchKind, author
from corehill_arena.machines.redcode.assembler import Listing
from corehill_arena.machines.redcode.instructions import unpack
from corehill_arena.machines.redcode.run import Core
from corehill_arena.machines.redcode.spending import KINDS
from corehill_arena.machines.redcode.tracing import NO_ORIGIN
from corehill_arena.machines.redcode.watching import ANYWHERE, DEATH, FIRST_HIT, LATEST
from corehill_arena.support.diagnostics import Diagnostic, InputError, suggest
from corehill_arena.toolkit.line_costs import line_costs
from corehill_arena.toolkit.watching import Watches, of_player

_BYTES_FOR_COPIES = 4 << 20
_WORDS = Vocabulary(tick=Noun("step", "steps"))

Origins = list[tuple[int, int]]
"""The seat and the source line of each."""


def _origins(listings: Sequence[Listing]) -> Origins:
    return [(seat, line) for seat, listing in enumerate(listings) for line in listing.lines]


def _line_of(origins: Origins, origin: int, seat: int) -> int | None:
    return origins[origin][1] if origin != NO_ORIGIN and origins[origin][0] == seat else None


class SoloRun:
    stretch = 8192

    def __init__(self, core: Core, sources: Sequence[str], listings: Sequence[Listing]) -> None:
        self.listings = list(sources)
        self.warnings: list[Diagnostic] = listings[0].assembly.diagnostics if len(listings) == 1 else []
        self.most_copies = max(2, _BYTES_FOR_COPIES // sum(one.nbytes for one in (core.cells, *core.battle)))
        self._core, self._origins = core, _origins(listings)
        self._labels = {
            int(first) + address: name[:20]
            for first, listing in zip(core.battle.warriors["first"], listings, strict=True)
            for name, address in listing.labels.items()
            if address < len(listing.lines)
        }
        self._stops_for = lru_cache(maxsize=4)(self._stops)
        self._own_labels, self._watches = [listing.labels for listing in listings], Watches()

    def cursor(self) -> Cursor | None:
        core = self._core
        if core.done:
            return None
        address = int(core.queue(core.mover, 1)[0])
        origin = int(core.cells["origin"][address])
        line = _line_of(self._origins, origin, core.mover)
        text = core.instruction_at(address)
        return Cursor(address=str(address), instruction=text, place=address, listing=core.mover, line=line)

    def step(self) -> None:
        self._core.step(1)

    def seek(self, goal: Goal | None, most: int) -> tuple[int, bool]:
        self._watches = Watches(goal)
        if goal is None:
            return self._core.seek(most)
        only = ANYWHERE if goal.place is None else goal.place
        return self._core.seek(most, self._stops_for(goal), only, self._watches.table)

    def watch_kinds(self) -> dict[str, WatchKind]:
        return {
            "write": WatchKind("write:CELL", self._read_write),
            "death": of_player("death", "a process of yours dies"),
        }

    def watch_offers(self, place: int) -> list[str]:
        return [f"write:{place}", "death"]

    def triggers(self, targets: Sequence[Target], names: Sequence[str]) -> list[Trigger]:
        return [self._trigger(*found, names) for found in self._watches.set_off(targets)]

    def finish(self) -> None:
        finished(self._core)

    def report(self) -> dict[str, Any]:
        measures = self._core.measures()
        if self._core.players > 1:
            return measures | {"steps": self._core.tick}
        [processes], [territory] = measures["processes"], measures["territory"]
        return {
            "alive": processes > 0,
            "steps": self._core.tick,
            "processes": processes,
            "territory": territory,
        }

    def registers(self) -> dict[str, Any]:
        core = self._core
        return {"warrior": core.mover + 1, "processes": core.measures()["processes"][core.mover]}

    def snapshot(self) -> Snapshot:
        return self._core.snapshot()

    def inspect(self, place: int) -> list[Panel]:
        return self._core.inspect(place, self._labels)

    def copy(self) -> Self:
        twin = copy.copy(self)
        twin._core = self._core.copy()
        return twin

    def _read_write(self, where: str, player: int) -> Target:
        core, labels = self._core, self._own_labels[player]
        if where in labels:
            address = (int(core.places[player]) + labels[where]) % core.size
        elif re.fullmatch(r"[0-9]{1,9}", where) and int(where) < core.size:
            address = int(where)
        else:
            fix = suggest(where, labels, f"Give a label of yours, or an address from 0 to {core.size - 1}.")
            raise InputError(f"There is no cell {where!r}.", fix)
        return Target("write", str(address), f"cell {address} is written", address=address)

    def _trigger(self, target: Target, found: dict[str, int], names: Sequence[str]) -> Trigger:
        core, seat = self._core, found["by"]
        step = core.accounts["hits"][seat][LATEST]
        if target.kind == "death":
            hit = _hit_of(step, core, seat, True, self._origins)
            which = "A process" if core.measures()["processes"][seat] else "The last process"
            how = circumstances(hit, names, [True] * len(names), _WORDS)
            return Trigger(hit.place, f"{which} of {names[seat]} died {how}")
        doer = author(names, seat, _line_of(self._origins, int(step["cell"][0]["origin"]), seat))
        before, after = unpack(found["before"]).text(core.size), core.instruction_at(target.address)
        return Trigger(
            target.address,
            f"Cell {target.address} was written by {doer}, from cell {step['address']}. "
            f"It was `{before}`, and is `{after}`.",
        )

    def _stops(self, goal: Goal) -> Any:
        """By mover and origin. The last column is that of `NO_ORIGIN`."""
        origins = [*range(len(self._origins)), NO_ORIGIN]
        seats = range(len(self.listings))
        return np.array(
            [[goal.admits(s, _line_of(self._origins, one, s)) for one in origins] for s in seats], bool
        )


def audit(core: Core, listings: Sequence[Listing]) -> RoundStats:
    finished(core)
    origins, measures, seats = _origins(listings), core.measures(), range(core.players)
    runs = list(zip(origins, core.runs.tolist(), strict=False))
    return RoundStats(
        length=core.tick,
        scores=measures["score"],
        energy=[dict(zip(KINDS, steps, strict=True)) for steps in core.accounts["steps"].tolist()],
        lines=[
            line_costs((line, (count, count, 0)) for (owner, line), count in runs if owner == seat)
            for seat in seats
        ],
        blows=[hit for seat in seats for hit in _hits(core, seat, not measures["processes"][seat], origins)],
    )


def _hits(core: Core, seat: int, dead: bool, origins: Origins) -> Iterator[Hit]:
    hit, death = (core.accounts["hits"][seat][kind] for kind in (FIRST_HIT, DEATH))
    noted = [(hit, False)] * bool(hit["tick"] and not (dead and hit["tick"] == death["tick"]))
    for record, fatal in noted + [(death, True)] * dead:
        yield _hit_of(record, core, seat, fatal, origins)


def _hit_of(record: Any, core: Core, seat: int, fatal: bool, origins: Origins) -> Hit:
    cell = record["cell"][0]
    own = cell["placed"]["by"] == seat
    altered = bool(own and cell["altered"]["by"] != NOBODY)
    deed = cell["altered" if altered else "placed"]
    by = int(deed["by"])
    return Hit(
        seat=seat,
        fatal=fatal,
        tick=int(record["tick"]),
        place=int(record["address"]),
        instruction=unpack(int(record["word"])).text(core.size),
        line=_line_of(origins, int(cell["origin" if own else "replaced"]), seat),
        by=by,
        by_line=_line_of(origins, int(deed["origin"]), by) if deed["tick"] else None,
        struck_at=int(deed["tick"]),
        altered=altered,
    )
