"""One round, as viewers see it."""

import copy
from typing import Any, Self

import numpy as np

from corehill_arena.game import NOBODY, Match, Panel, Round, Row, Snapshot
from corehill_arena.machines.redcode.instructions import unpack
from corehill_arena.machines.redcode.placement import placements
from corehill_arena.machines.redcode.rounds import battle_of, scores_of
from corehill_arena.machines.redcode.settings import Terms
from corehill_arena.machines.redcode.state import Battle
from corehill_arena.machines.redcode.tracing import QUEUED, WRITTEN, blank_cells
from corehill_arena.machines.redcode.watching import ACCOUNT, ANYWHERE, seek
from corehill_arena.support.diagnostics import InputError
from corehill_arena.toolkit.watching import Watches

SECONDS_FOR_A_TIE = 30
MARKS = (("·", "read"), ("w", "written"), ("x", "executed"), ("@", "process"))

_ROWS_BEFORE, _ROWS_AFTER = 12, 20
_MOST_LISTED = 5
_NO_PLACES, _NO_STOPS = np.empty(0, np.int64), np.empty((0, 0), bool)
_NO_WATCHES = Watches().table


class Core:
    """`carried` is the P-spaces as the round before left them. `runs` counts executions by origin."""

    def __init__(self, match: Match, terms: Terms, round_index: int, carried: bytes = b"") -> None:
        self.size, self.players = terms.core_size, len(match.programs)
        self.pace = max(1.0, terms.cycles * self.players / SECONDS_FOR_A_TIE)
        self.battle = battle_of(match, terms)
        if carried:
            self.battle.pspaces[:] = np.frombuffer(carried, np.uint16)
        self.cells = blank_cells(self.size)
        self.accounts = np.zeros(self.players, ACCOUNT)
        self.runs = np.zeros(len(self.battle.code) + 1, np.int64)
        self.places = placements(terms, self.players, match.seed)[round_index]
        for seat, (place, warrior) in enumerate(zip(self.places, self.battle.warriors, strict=True)):
            offsets = np.arange(warrior["length"])
            loaded = (place + offsets) % self.size
            self.cells["origin"][loaded], self.cells["mark"][loaded] = warrior["first"] + offsets, WRITTEN
            self.cells["owner"][loaded] = self.cells["placed"]["by"][loaded] = seat
        self._seek(np.array(self.places, np.int64), round_index, 0, _NO_STOPS, ANYWHERE, _NO_WATCHES)

    @property
    def tick(self) -> int:
        return int(self.battle.clocks["tick"][0])

    @property
    def done(self) -> bool:
        return not self.battle.clocks["left"][0]

    @property
    def mover(self) -> int:
        return int(self.battle.clocks["turn"][0])

    def step(self, ticks: int) -> None:
        self.seek(ticks)

    def seek(
        self, most: int, stops: Any = _NO_STOPS, only: int = ANYWHERE, watches: Any = _NO_WATCHES
    ) -> tuple[int, bool]:
        return self._seek(_NO_PLACES, 0, min(most, 2**62), stops, only, watches)

    def _seek(
        self, places: Any, index: int, most: int, stops: Any, only: int, watches: Any
    ) -> tuple[int, bool]:
        stats = self.cells, self.accounts, self.runs
        return seek(tuple(self.battle), stats, places, index, most, stops, only, watches)

    def queue(self, seat: int, most: int | None = None) -> Any:
        """The addresses of its processes, in the order that they will move."""
        ring, warrior = int(self.battle.clocks["ring"][0]), self.battle.warriors[seat]
        head, tail = int(warrior["head"]), int(warrior["tail"])
        return self.battle.queues[seat * ring + np.arange(head, min(tail, head + (most or ring))) % ring]

    def measures(self) -> dict[str, list[int]]:
        processes = (self.battle.warriors["tail"] - self.battle.warriors["head"]).tolist()
        living = sum(bool(count) << seat for seat, count in enumerate(processes))
        return {
            "score": list(scores_of(living, self.players)),
            "processes": processes,
            "territory": np.bincount(self.cells["owner"], minlength=self.players)[: self.players].tolist(),
        }

    def result(self) -> Round:
        return Round(scores=self.measures()["score"], places=[(place, 0) for place in self.places])

    def snapshot(self) -> Snapshot:
        owners, marks = self.cells["owner"].copy(), self.cells["mark"].copy()
        for seat in range(self.players):
            queue = self.queue(seat)
            owners[queue], marks[queue] = seat, QUEUED
        planes = {
            "owner": owners.tobytes(),
            "mark": marks.tobytes(),
            "activity": self.cells["active"].tobytes(),
        }
        self.cells["active"] = 0
        measures = self.measures()
        return Snapshot(
            planes, {"marks": [list(mark) for mark in MARKS], "scores": measures.pop("score")} | measures
        )

    def inspect(self, place: int, labels: dict[int, str] | None = None) -> list[Panel]:
        """The debugger gives `labels`, which are by origin."""
        if not 0 <= place < self.size:
            raise InputError(f"There is no cell {place}. Choose from 0 to {self.size - 1}.")
        reach = range(place - _ROWS_BEFORE, place + _ROWS_AFTER)[: self.size]
        listing = [self._row(address % self.size, place, labels) for address in reach]
        panels = [Panel("Processes, and the next few", self._queues()), Panel("Core", listing)]
        return panels + [Panel("P-space", rows) for rows in [self._pspaces()] if rows]

    def instruction_at(self, address: int) -> str:
        return unpack(int(self.battle.core[address])).text(self.size)

    def copy(self) -> Self:
        twin = copy.copy(self)
        twin.battle = Battle(*(array.copy() for array in self.battle))
        twin.cells, twin.accounts, twin.runs = self.cells.copy(), self.accounts.copy(), self.runs.copy()
        return twin

    def _row(self, address: int, place: int, labels: dict[int, str] | None) -> Row:
        cell = self.cells[address]
        text = f"{address:{len(str(self.size - 1))}}  {self.instruction_at(address):<21} "
        owner = int(cell["placed"]["by"])
        label, watch = (
            ("", "") if labels is None else (labels.get(int(cell["origin"]), ""), f"write:{address}")
        )
        return Row(text + label, int(cell["owner"]) if owner == NOBODY else owner, address == place, watch)

    def _queues(self) -> list[Row]:
        return [
            Row(f"{count:<6,}{' '.join(map(str, self.queue(seat, _MOST_LISTED))) or 'dead':<16}", seat)
            for seat, count in enumerate(self.measures()["processes"])
        ]

    def _pspaces(self) -> list[Row]:
        """The first cells that are not 0, if any warrior has stored something."""
        cells, rows = int(self.battle.clocks["pspace_size"][0]), []
        for seat, shared in enumerate(self.battle.warriors["shared"]):
            own = self.battle.pspaces[shared : shared + cells]
            if used := np.flatnonzero(own[1:])[:_MOST_LISTED].tolist():
                rows.append(Row("  ".join(f"{cell + 1}: {own[cell + 1]}" for cell in used).ljust(17), seat))
        return rows
