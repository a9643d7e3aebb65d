"""What a culture leaves to read: its census, its commonest survivors, their ancestries and a Muller plot."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from msgspec import Struct

from corehill.local.bundled import find_hill, main_hill
from corehill.local.culture_folder import CultureFolder
from corehill_arena.evolving import culture as cultures
from corehill_arena.evolving.census import Sample
from corehill_arena.evolving.culture import Culture
from corehill_arena.evolving.muller import muller_plot
from corehill_arena.game import Settings
from corehill_arena.game.programs import program_of
from corehill_arena.game.registry import game_named
from corehill_arena.support.bundled import EXAMPLES
from corehill_arena.support.csv_files import csv_bytes
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.text import MAX_NAME_LENGTH, spreadsheet_text

CENSUS, PLOT = "census.csv", "muller.png"


class Survivor(Struct, frozen=True, kw_only=True):
    genotype: int
    name: str
    cells: int
    size: int
    founder: str
    depth: int
    """How many genotypes lead from the founder to it."""
    born: int
    source: str
    file: str
    ancestry: str
    """The file that has it."""
    refusal: str | None
    """Why the game's bundled hill would refuse it."""


class Cultured(Struct, frozen=True, kw_only=True):
    game: str
    tick: int
    cells: int
    genotypes: int
    """Those with living cells."""
    arisen: int
    """Every genotype that there has been."""
    extinct: bool
    seed: int
    settings: Settings
    survivors: list[Survivor]
    census: str
    plot: str


class Results:
    def __init__(self, culture: Culture, folder: CultureFolder) -> None:
        self._culture, self._plan, self._folder = culture, culture.plan, folder
        self._game = game_named(culture.plan.game)
        self._culturer = self._game.culturing()
        self._league = main_hill(self._game.name)

    def publish(self, keep: int) -> Cultured:
        culture, plan, path = self._culture, self._plan, self._folder.path
        samples, commonest, counts = culture.samples(), culture.commonest(keep), culture.population.counts()
        survivors, files = [], {CENSUS: csv_bytes(self._census(samples))}
        for rank, one in enumerate(commonest, 1):
            file, ancestry = f"survivor-{rank}{self._game.extensions[0]}", f"ancestry-{rank}.csv"
            survivors.append(self._survivor(one, file, ancestry))
            files |= {file: survivors[-1].source.encode(), ancestry: csv_bytes(self._ancestry(one))}
        files[PLOT] = muller_plot(samples, plan.names, [one.genotype for one in survivors], self._terms())
        self._folder.publish(files, (self._game.extensions[0], ".csv"))
        return Cultured(
            game=plan.game,
            tick=culture.population.tick,
            cells=sum(counts.values()),
            genotypes=len(counts),
            arisen=culture.tree.last_id,
            extinct=culture.population.extinct,
            seed=plan.seed,
            settings=plan.settings,
            survivors=survivors,
            census=str(path / CENSUS),
            plot=str(path / PLOT),
        )

    def _census(self, samples: list[Sample]) -> Iterator[Sequence[object]]:
        yield "tick", "genotype", "cells", "parent", "ancestor", "founder", "depth", "born", "size"
        names = [spreadsheet_text(name) for name in self._plan.names]
        for sample in samples:
            for row in sample.rows():
                descent = row.parent, row.ancestor, names[row.founder - 1], row.depth
                yield sample.tick, row.genotype, row.cells, *descent, row.born, row.size

    def _ancestry(self, survivor: cultures.Survivor) -> Iterator[Sequence[object]]:
        yield "depth", "genotype", "parent", "born", "size", "changes"
        for elder, one in pairwise([None, *survivor.line]):
            assert one
            changes = self._culturer.changes(elder.code, one.code) if elder else ["founder"]
            yield one.depth, one.id, one.parent, one.born, self._culturer.size(one.code), "; ".join(changes)

    def _survivor(self, survivor: cultures.Survivor, file: str, ancestry: str) -> Survivor:
        root, one = survivor.line[0], survivor.line[-1]
        founder, tag = self._plan.names[one.founder - 1], f" {one.id}" if one.depth else ""
        name = f"{founder[: MAX_NAME_LENGTH - len(tag)]}{tag}"
        notes = [
            f"Genotype {one.id} of a culture. It arose at tick {one.born:,}, at depth {one.depth:,}.",
            f"{self._terms()}.",
            "Comments mark where it differs from its founder.",
            "This file is replaced when the culture goes on. Copy it to keep it.",
        ]
        if refusal := self._refusal(self._culturer.source(one.code, root.code, name, notes)):
            notes.append(f"It cannot be submitted. {refusal}")
        return Survivor(
            genotype=one.id,
            name=name,
            cells=survivor.cells,
            size=self._culturer.size(one.code),
            founder=founder,
            depth=one.depth,
            born=one.born,
            source=self._culturer.source(one.code, root.code, name, notes),
            file=str(self._folder.path / file),
            ancestry=str(self._folder.path / ancestry),
            refusal=refusal,
        )

    def _refusal(self, source: str) -> str | None:
        game, hill = self._game, find_hill(self._league) if self._league else None
        settings = game.assembly_settings(hill.settings if hill else None)
        try:
            assembly = game.assemble(source, settings)
        except InputError as error:
            return error.message
        if not assembly.ok:
            return next(one.message for one in assembly.diagnostics if one.severity == "error")
        for file in hill.house if hill else []:
            member = game.assemble(program_of(EXAMPLES / file).source_for(game, settings), settings)
            if member.code == assembly.code:
                return f"It has the same code as {member.name}, which is on the {self._league} hill."
        return None

    def _terms(self) -> str:
        """The mutation rate, and the settings that are not the usual ones."""
        plan = self._plan
        usual = self._culturer.check_settings({}, len(plan.programs))
        told = (
            key for key, value in plan.settings.items() if key == "mutation_rate" or value != usual.get(key)
        )
        terms = [f"seed {plan.seed}", *(f"{key} {plan.settings[key]}" for key in told)]
        return f"{self._culture.population.tick:,} ticks with {', '.join(terms)}"
