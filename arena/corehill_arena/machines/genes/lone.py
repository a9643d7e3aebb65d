"""One cell with free energy and no time passing: golf, `corehill run` and the debugger."""

import copy
from collections.abc import Sequence
from functools import cached_property
from typing import Any, Self

from corehill_arena.game import Cursor, Panel, Round, Row, Snapshot
from corehill_arena.game.watchpoints import Target, Trigger, WatchKind, author
from corehill_arena.machines.genes.assembler import Listing
from corehill_arena.machines.genes.biology import FREE_ENERGY, MAX_STACK
from corehill_arena.machines.genes.genome import show_word
from corehill_arena.machines.genes.life import place_founder
from corehill_arena.machines.genes.panels import Naming, cell_panels, next_processor
from corehill_arena.machines.genes.processor import run_cell
from corehill_arena.machines.genes.settings import MIN_SIDE
from corehill_arena.machines.genes.stack_words import catch_up_cell
from corehill_arena.machines.genes.state import Record, Records, wide
from corehill_arena.machines.genes.world import World, checked_words, new_world
from corehill_arena.support.diagnostics import Diagnostic
from corehill_arena.toolkit.compiled import kernel
from corehill_arena.toolkit.golf.hole import MAX_LENGTH
from corehill_arena.toolkit.golf.judge import CaseTotals, pace_for
from corehill_arena.toolkit.golf.packed import PackedCases
from corehill_arena.toolkit.watching import of_player


@kernel
def _step(dishes: Records, sites: Records, cells: Records, steps: int) -> None:
    run_cell(dishes[0], sites, cells, wide(0), steps)
    catch_up_cell(dishes[0], cells[0])


@kernel
def _count_passes(
    dishes: Records, sites: Records, cells: Records, code: Records, cases: PackedCases, step_limit: int
) -> int:
    dish = dishes[0]
    task = dish.task
    for case in range(len(cases.input_starts) - 1):
        given = cases.inputs[cases.input_starts[case] : cases.input_starts[case + 1]]
        expected = cases.expected[cases.expected_starts[case] : cases.expected_starts[case + 1]]
        dish.genes_made = dish.stopped = task.read = task.output_count = 0
        task.input_count, task.wanted = len(given), len(expected)
        for index in range(len(given)):
            task.inputs[index] = given[index]
        place_founder(dish, sites[0], cells[0], wide(0), code)
        run_cell(dish, sites, cells, wide(0), step_limit)
        if task.output_count < task.wanted:
            return case
        for index in range(len(expected)):
            if task.outputs[index] != expected[index]:
                return case
    return len(cases.input_starts) - 1


def _lone_world(golf: bool) -> World:
    """The cell is on the first site. It can make children around it, but they never run."""
    side = 1 if golf else MIN_SIDE
    world = new_world(side, side, FREE_ENERGY, MAX_STACK)
    if golf:
        world.dish["organelle_count"] = 1
    return world


def judge_cases(code: bytes, cases: PackedCases, step_limit: int) -> CaseTotals:
    world = _lone_world(golf=True)
    passed = _count_passes(*world, checked_words(code), cases, step_limit)
    return CaseTotals(passed, int(world.dish["steps"]))


class LoneCell:
    """With `given`, the task is its only organelle, as in golf."""

    def __init__(
        self, code: bytes, step_limit: int, given: Sequence[int] | None, expected: Sequence[int] = ()
    ) -> None:
        self._step_limit = step_limit
        self._golf = given is not None
        self._given, self._expected = list(given or ()), list(expected)
        self.world = _lone_world(self._golf)
        self.world.add_founder(0, 0, code)
        self.namings: dict[int, Naming] = {}
        task = self.world.dish["task"]
        task["input_count"], task["wanted"] = len(self._given), len(expected) or MAX_LENGTH
        task["inputs"][: len(self._given)] = self._given

    @property
    def cell(self) -> Record:
        return self.world.cells[0]

    @property
    def tick(self) -> int:
        return int(self.world.dish["steps"])

    @property
    def done(self) -> bool:
        return self.status != "running"

    @cached_property
    def pace(self) -> float:
        rehearsal = self.copy()
        rehearsal.step(self._step_limit)
        return pace_for(rehearsal.tick)

    @property
    def output(self) -> list[int]:
        task = self.world.dish["task"]
        return list(task["outputs"][: task["output_count"]].tolist())

    @property
    def status(self) -> str:
        if self.world.dish["stopped"]:
            if not self._expected:
                return "output full"
            return "passed" if self.output == self._expected else "wrong output"
        if self.cell["processor_count"] == 0:
            return "no processors"
        return "out of steps" if self.tick >= self._step_limit else "running"

    def step(self, ticks: int) -> None:
        _step(*self.world, int(max(0, min(ticks, self._step_limit - self.tick))))

    def measures(self) -> dict[str, list[int]]:
        return {"score": [int(self.status == "passed")]}

    def result(self) -> Round:
        return Round(scores=self.measures()["score"], state_sha256=self.world.sha256())

    def first_processor(self) -> dict[str, Any]:
        """As it is now, or as it was when it ended."""
        dish = self.world.dish
        first = dish["first"] if dish["first_ended"] else self.cell["processors"][0]
        return {"stack": first["stack"][: first["depth"]].tolist(), "failures": int(first["failures"])}

    def snapshot(self) -> Snapshot:
        lists = {"input": self._given, "output": self.output, "expected": self._expected}
        texts = {name: " ".join(map(str, values)) for name, values in lists.items()}
        return Snapshot({}, {**self.first_processor(), "steps": self.tick, **texts, "status": self.status})

    def inspect(self, place: int) -> list[Panel]:
        body, processors, *genes = cell_panels(self.cell, self.namings, next_processor(self.cell))
        if self._golf:
            lists = {"unread": self._given[self.world.dish["task"]["read"] :], "output": self.output}
            body = Panel("Task", [Row(f"{name} {' '.join(map(str, lists[name]))}") for name in lists])
        return [processors, body, *genes]

    def copy(self) -> Self:
        twin = copy.copy(self)
        twin.world = self.world.copy()
        return twin


class GenesSolo:
    def __init__(
        self, source: str, listing: Listing, steps: int, given: Sequence[int] | None, seed: int
    ) -> None:
        self.listings = [source]
        self.warnings: list[Diagnostic] = listing.assembly.diagnostics
        self._steps = steps
        self._lone = LoneCell(listing.assembly.code, steps, given)
        self._lone.world.dish["random"] = seed % 2**64
        ids = self._lone.cell["gene_ids"].tolist()
        self._lone.namings = dict(zip(ids, map(Naming, listing.names, listing.labels), strict=False))
        self._lines = dict(zip(ids, listing.lines, strict=False))
        self._fatal: Cursor | None = None
        """The latest step's word, if a processor ended at it."""

    def cursor(self) -> Cursor | None:
        if self._lone.done:
            return None
        cell = self._lone.cell
        processor = cell["processors"][next_processor(cell)]
        slot, pc = int(processor["slot"]), int(processor["pc"])
        gene_id = int(cell["gene_ids"][slot])
        lines = self._lines.get(gene_id, [])
        naming = self._lone.namings.get(gene_id)
        return Cursor(
            address=f"{naming.name if naming else f'g{slot}'}+{pc}",
            instruction=show_word(int(cell["genes"][slot]["words"][pc])),
            line=lines[pc] if pc < len(lines) else None,
        )

    def step(self) -> None:
        cursor, before = self.cursor(), int(self._lone.cell["processor_count"])
        self._lone.step(1)
        self._fatal = cursor if self._lone.cell["processor_count"] < before else None

    def watch_kinds(self) -> dict[str, WatchKind]:
        return {"death": of_player("death", "a processor ends")}

    def watch_offers(self, place: int) -> list[str]:
        return ["death"]

    def triggers(self, targets: Sequence[Target], names: Sequence[str]) -> list[Trigger]:
        if not (targets and self._fatal):
            return []
        doer = author(names, 0, self._fatal.line)
        return [Trigger(0, f"A processor ended at {doer}, on `{self._fatal.instruction}`.")]

    def finish(self) -> None:
        self._lone.step(self._steps)

    def report(self) -> dict[str, Any]:
        lone = self._lone
        return {**lone.first_processor(), "steps": lone.tick, "output": lone.output, "status": lone.status}

    def registers(self) -> dict[str, Any]:
        return self._lone.first_processor()

    def snapshot(self) -> Snapshot:
        return self._lone.snapshot()

    def inspect(self, place: int) -> list[Panel]:
        return self._lone.inspect(place)

    def copy(self) -> Self:
        twin = copy.copy(self)
        twin._lone = self._lone.copy()
        return twin
