"""One round in the dish, for the debugger."""

import copy
from collections.abc import Sequence
from functools import lru_cache, partial
from typing import Any, Self

import numpy as np

from corehill_arena.game import NOBODY, Cursor, Goal, Panel, Snapshot
from corehill_arena.game.watchpoints import Target, Trigger, WatchKind, author
from corehill_arena.machines.genes import genome, plain_steps
from corehill_arena.machines.genes.assembler import Listing
from corehill_arena.machines.genes.dish import DishRun
from corehill_arena.machines.genes.panels import Naming, next_processor
from corehill_arena.machines.genes.plain_steps import (
    DECAY,
    GENE_SENT,
    NO_LINE,
    NO_PLACE,
    POISON,
    PROGRESS,
    sources_of,
)
from corehill_arena.machines.genes.state import Record, Records
from corehill_arena.support.diagnostics import Diagnostic
from corehill_arena.toolkit.watching import Watches, of_owner, of_player, spelled

_DEATHS = {DECAY: "its wall wore away", POISON: "toxin ate the last of its wall"}


class DishSolo:
    stretch = 1 << 19
    most_copies = 2  # A dish takes megabytes.

    def __init__(self, run: DishRun, sources: Sequence[str], listings: Sequence[Listing]) -> None:
        self.listings = list(sources)
        self.warnings: list[Diagnostic] = []
        self._run = run
        self._progress = np.zeros(1, PROGRESS)
        self._sources = sources_of(listings)
        self._stops_for = lru_cache(maxsize=4)(partial(_stops, listings))
        self._namings = [
            [
                (words, Naming(name, labels))
                for words, name, labels in zip(
                    genome.decode(one.assembly.code), one.names, one.labels, strict=True
                )
            ]
            for one in listings
        ]
        self.seek(None, 0)

    def cursor(self) -> Cursor | None:
        if self._place == NO_PLACE:
            return None
        cell = self._run.world.cells[self._place]
        processor = cell["processors"][next_processor(cell)]
        slot, pc = int(processor["slot"]), int(processor["pc"])
        gene = cell["genes"][slot]
        naming = self._naming_of(gene)
        return Cursor(
            address=f"{naming.name if naming else f'g{slot}'}+{pc}",
            instruction=genome.show_word(int(gene["words"][pc])),
            place=self._place,
            listing=int(gene["owner"]),
            line=None if self._line == NO_LINE else self._line,
        )

    def step(self) -> None:
        self.seek(None, 1)

    def seek(self, goal: Goal | None, most: int) -> tuple[int, bool]:
        only = NO_PLACE if goal is None or goal.place is None else goal.place
        run, entering = self._run, bool(goal and goal.entering)
        self._watches = Watches(goal)
        taken, self._place, self._line, stopped = plain_steps.seek(
            *run.world,
            self._progress,
            run.battle.budget,
            self._sources,
            self._stops_for(goal),
            only,
            entering,
            most,
            self._owners(),
            self._watches.table,
        )
        return taken, stopped

    def watch_kinds(self) -> dict[str, WatchKind]:
        return {
            "owner": of_owner("cell", self._run.battle.width, self._run.battle.height),
            "loss": of_player("loss", "a cell of yours is taken over"),
            "death": of_player("death", "a cell of yours dies"),
        }

    def watch_offers(self, place: int) -> list[str]:
        return [f"owner:{spelled(place, self._run.battle.width)}", "loss", "death"]

    def triggers(self, targets: Sequence[Target], names: Sequence[str]) -> list[Trigger]:
        triggers = []
        for _, found in self._watches.set_off(targets):
            more = f" It is the first of {found['count']} in this step." if found["count"] > 1 else ""
            triggers.append(Trigger(found["at"], self._told(found, names) + more))
        return triggers

    def finish(self) -> None:
        while self._place != NO_PLACE:
            self.seek(None, self.stretch)

    def report(self) -> dict[str, Any]:
        return self._run.measures() | {"state_sha256": self._run.world.sha256(), "ticks": self._run.tick}

    def registers(self) -> dict[str, Any]:
        return {"tick": self._run.tick}

    def snapshot(self) -> Snapshot:
        return self._run.snapshot()

    def inspect(self, place: int) -> list[Panel]:
        return self._run.inspect(place, self._naming_of)

    def copy(self) -> Self:
        twin = copy.copy(self)
        twin._run, twin._progress = copy.copy(self._run), self._progress.copy()
        twin._run.world = self._run.world.copy()
        return twin

    def _owners(self) -> Records:
        _, sites, cells = self._run.world
        return np.where(sites["alive"], cells["owner"], np.uint8(NOBODY))

    def _told(self, found: dict[str, int], names: Sequence[str]) -> str:
        width, before, after = self._run.battle.width, found["before"], found["after"]
        cell = f"Cell {spelled(found['at'], width)}"
        if after == NOBODY:
            return (
                f"{cell} of {names[before]} died: {_DEATHS.get(found['cause'], 'its last processor ended')}."
            )
        why = "most of its processors now run that player's genes"
        if found["cause"] == GENE_SENT:
            sender = author(names, found["by"], found["origin"])
            why = f"{sender} sent it a running gene, from cell {spelled(found['by_place'], width)}"
        return (
            f"{cell} passed from {'nobody' if before == NOBODY else names[before]} to {names[after]}: {why}."
        )

    def _naming_of(self, gene: Record) -> Naming | None:
        """That of the source gene of which more than half is still in place."""
        words = gene["words"][: gene["length"]].tolist()
        alike = [
            (sum(a == b for a, b in zip(words, listed, strict=False)), naming)
            for listed, naming in self._namings[gene["owner"]]
        ]
        count, naming = max(alike, key=lambda pair: pair[0])
        return naming if 2 * count > len(words) else None


def _stops(listings: Sequence[Listing], goal: Goal | None) -> Records:
    used = [{line for gene in listing.lines for line in gene} for listing in listings]
    stops = np.zeros((len(listings), max(map(max, used)) + 1), bool)
    for owner, lines in enumerate(used):
        for line in (NO_LINE, *lines):
            stops[owner, line] = goal is not None and goal.admits(owner, line or None)
    return stops
