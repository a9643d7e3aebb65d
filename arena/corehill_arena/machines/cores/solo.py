"""A file run alone, or one round of a battle, for `corehill run` and the debugger."""

import copy
from collections.abc import Sequence
from functools import lru_cache, partial
from typing import Any, Self

import numpy as np

from corehill_arena.game import NOBODY, Cursor, Goal, Panel, Snapshot
from corehill_arena.game.watchpoints import Target, Trigger, WatchKind
from corehill_arena.machines.cores import plain_steps, view
from corehill_arena.machines.cores.assembler import Listing
from corehill_arena.machines.cores.disassembler import instruction_at
from corehill_arena.machines.cores.grid import Grid
from corehill_arena.machines.cores.listings import labelled_memory, listed_words
from corehill_arena.machines.cores.plain_steps import NO_ORIGIN, NO_PLACE
from corehill_arena.machines.cores.state import AGENDA, LISTED
from corehill_arena.machines.cores.watchpoints import GridWatching
from corehill_arena.support.diagnostics import Diagnostic
from corehill_arena.toolkit.watching import Watches, spelled

_BYTES_FOR_COPIES = 4 << 20


class SoloRun:
    """A grid whose owners are the indexes of `deck`. It rests just before an instruction worth seeing."""

    stretch = 8192

    def __init__(self, grid: Grid, deck: Sequence[Listing], warnings: list[Diagnostic]) -> None:
        self.listings = [listing.source for listing in deck]
        self.warnings = warnings
        self.most_copies = max(2, _BYTES_FOR_COPIES // grid.cores.nbytes)
        self._grid = grid
        self._deck = deck
        self._listed = listed_words(deck)
        self._stops_for = lru_cache(maxsize=4)(partial(_stops, deck))
        for place, owner in enumerate(view.owners(grid.cores["memory"][:, 0]).tolist()):
            if owner != NOBODY:
                grid.cores["memory"][place, list(deck[owner].lines)] |= LISTED
        self._watching, self._watches = GridWatching(grid.width, grid.height, deck), Watches()
        self._runners = view.colours(grid.cores)
        self._start_sha256 = grid.state_sha256()
        # Found on demand, so that a file that is only run needs none of the debugger's compiled code.
        self._next: tuple[int, int] | None = None

    def cursor(self) -> Cursor | None:
        place, origin = self._resting()
        if place == NO_PLACE:
            return None
        core = self._grid.cores[place]
        ip = int(core["ip"])
        owner = int(view.owners(core["memory"])[ip])
        return Cursor(
            address=f"{ip:02X}",
            instruction=instruction_at(view.words(core["memory"]).tolist(), ip),
            place=place,
            listing=0 if owner == NOBODY else owner,
            line=None if owner == NOBODY else self._deck[owner].lines.get(origin),
        )

    def step(self) -> None:
        self.seek(None, 1)

    def seek(self, goal: Goal | None, most: int) -> tuple[int, bool]:
        grid = self._grid
        only = NO_PLACE if goal is None or goal.place is None else goal.place
        self._watches = Watches(goal)
        taken, place, origin, stopped = plain_steps.seek(
            grid.totals,
            np.empty(1, AGENDA),
            grid.cores,
            grid.budget,
            self._listed,
            self._stops_for(goal),
            only,
            most,
            self._runners,
            self._watches.table,
        )
        self._next = place, origin
        return taken, stopped

    def watch_kinds(self) -> dict[str, WatchKind]:
        return self._watching.kinds

    def watch_offers(self, place: int) -> list[str]:
        return self._watching.offers(place)

    def triggers(self, targets: Sequence[Target], names: Sequence[str]) -> list[Trigger]:
        return [self._watching.trigger(*found, names) for found in self._watches.set_off(targets)]

    def finish(self) -> None:
        self._grid.finish()
        self._next = NO_PLACE, NO_ORIGIN

    def report(self) -> dict[str, Any]:
        grid = self._grid
        if grid.players > 1:
            return grid.measures() | {"state_sha256": grid.state_sha256(), "grants": grid.tick}
        report = {"score": grid.scores[0], "state_sha256": grid.state_sha256(), "grants": grid.tick}
        if grid.players:
            report["territory"] = grid.measures()["territory"][0]
        return report | {"start_sha256": self._start_sha256}

    def registers(self) -> dict[str, Any]:
        grid, (place, _) = self._grid, self._resting()
        totals = {"score": grid.scores[0], "grants": grid.tick}
        if place == NO_PLACE:
            return totals
        core = view.registers(grid.cores[place])
        del core["ip"]
        return {"core": spelled(place, grid.width)} | core | totals

    def snapshot(self) -> Snapshot:
        return self._grid.snapshot()

    def inspect(self, place: int) -> list[Panel]:
        state, memory = self._grid.inspect(place)
        rows = labelled_memory(self._grid.cores[place], self._deck, spelled(place, self._grid.width))
        return [state, Panel(memory.title, rows)]

    def copy(self) -> Self:
        twin = copy.copy(self)
        twin._grid, twin._runners = self._grid.copy(), self._runners.copy()
        return twin

    def _resting(self) -> tuple[int, int]:
        if self._next is None:
            self.seek(None, 0)
        assert self._next is not None
        return self._next


def _stops(deck: Sequence[Listing], goal: Goal | None) -> Any:
    stops = np.zeros((len(deck) + 1, NO_ORIGIN + 1), bool)
    if goal is not None:
        stops[len(deck)] = goal.admits(0, None)
        for owner, listing in enumerate(deck):
            stops[owner] = [goal.admits(owner, listing.lines.get(origin)) for origin in range(NO_ORIGIN + 1)]
    return stops
