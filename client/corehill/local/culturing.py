"""Running a culture on this computer. See `docs/players/culture.md`."""

import os
import time
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from msgspec import Struct

from corehill.local.culture_folder import CultureFolder
from corehill.local.culture_results import Cultured, Results
from corehill_arena.evolving.culture import MAX_TICKS, Culture, Plan
from corehill_arena.game.programs import Warrior, program_of
from corehill_arena.game.registry import game_named
from corehill_arena.support.arguments import checks_arguments, plain
from corehill_arena.support.diagnostics import InputError, bad_field
from corehill_arena.support.labels import Identity, labels
from corehill_arena.support.text import MAX_NAME_LENGTH, one_line

USUAL_GAME = "genes"
USUAL_KEPT, MOST_KEPT = 5, 100
MAX_SEED = 2**63 - 1
UPDATE_TICKS = 200
SAVE_SECONDS = 2.0
SAVING_SHARE = 0.05
"""Of the time. A large dish is slow to save, and so is saved less often."""


class Culturing(Struct, frozen=True, kw_only=True):
    """How a culture stands."""

    tick: int
    cells: int
    genotypes: int


OnUpdate = Callable[[Culturing], object]


@checks_arguments
def culture(
    genomes: Sequence[Warrior] = (),
    *,
    ticks: int,
    output: str | os.PathLike[str],
    mutation_rate: float | None = None,
    seed: int | None = None,
    keep: int = USUAL_KEPT,
    game: str | None = None,
    on_update: OnUpdate | None = None,
    settings: Mapping[str, Any] | None = None,
    **named: Any,
) -> Cultured:
    """Lets the genomes evolve in one dish until tick `ticks`, and writes the results to the folder `output`.

    If that holds a culture, it goes on: whatever is left out is then as it was, and the rest must agree. It
    stops early if every cell dies, or when `on_update` gives True. The `keep` commonest survivors are saved.
    """
    for name, value, least, most in (
        ("ticks", ticks, 1, MAX_TICKS),
        ("keep", keep, 1, MOST_KEPT),
        ("seed", seed or 0, 0, MAX_SEED),
    ):
        if not least <= value <= most:
            raise bad_field(name, f"it must be from {least} to {most:,}.")
    rate = {} if mutation_rate is None else {"mutation_rate": mutation_rate}
    given, folder = plain({**(settings or {}), **named, **rate}), CultureFolder(Path(output))
    if not folder.has_culture():
        _plan(genomes, game, given, seed, None)  # Bad input makes no folder.
    with folder.locked():
        if folder.has_culture():
            running = folder.load()
            _check_same(running, _plan(genomes, game, given, seed, running.plan), ticks, folder.path)
        else:
            folder.save(running := Culture.founded(_plan(genomes, game, given, seed, None)))
        try:
            _run(running, ticks, folder, on_update)
        except KeyboardInterrupt:
            # It may have come in the middle of a tick.
            Results(folder.load(), folder).publish(keep)
            raise
        return Results(running, folder).publish(keep)


def _plan(
    genomes: Sequence[Warrior],
    game: str | None,
    given: Mapping[str, Any],
    seed: int | None,
    saved: Plan | None,
) -> Plan:
    machine = game_named(game or (saved.game if saved else USUAL_GAME))
    culturer, terms = machine.culturing(), machine.assembly_settings()
    names, programs = [], []
    for program in (program_of(genome, machine.name) for genome in genomes):
        programs.append(program.code_for(machine, terms))
        name = machine.assemble(program.source_for(machine, terms), terms).name or program.name
        names.append(one_line(name, MAX_NAME_LENGTH) or "unnamed")
    if saved and not programs:
        names, programs = saved.names, saved.programs
    if not programs:
        raise InputError(
            "There is no culture there to go on with.", "Name a genome to start one, such as sprout."
        )
    earlier = saved.settings if saved and saved.programs == programs else {}
    return Plan(
        game=machine.name,
        rules=machine.rules,
        names=labels(map(Identity, names)),
        programs=programs,
        settings=culturer.check_settings({**earlier, **given}, len(programs)),
        seed=(saved.seed if saved else 0) if seed is None else seed,
    )


def _check_same(running: Culture, asked: Plan, ticks: int, path: Path) -> None:
    saved, tick = running.plan, running.population.tick
    if (asked.game, asked.programs) != (saved.game, saved.programs):
        raise InputError(
            f"{path} holds a culture of other genomes: {', '.join(saved.names)}, as they were when it began.",
            "Name no genome to go on with it, or choose another folder.",
        )
    was, now = ({"seed": plan.seed, **plan.settings} for plan in (saved, asked))
    for key, value in was.items():
        if now.get(key) != value:
            raise InputError(
                f"The culture in {path} has `{key}` {value}, not {now.get(key)}.",
                "Leave that out to go on with it, or choose another folder.",
            )
    if ticks < tick:
        raise InputError(
            f"The culture in {path} is already at tick {tick:,}, and `ticks` counts from its start.",
            "Give at least that many, or choose another folder.",
        )


def _run(running: Culture, ticks: int, folder: CultureFolder, on_update: OnUpdate | None) -> None:
    population, save_at = running.population, time.monotonic() + SAVE_SECONDS
    while population.tick < ticks and not population.extinct:
        running.advance(ticks)
        if (now := time.monotonic()) >= save_at:
            folder.save(running)
            save_at = now + max(SAVE_SECONDS, (time.monotonic() - now) / SAVING_SHARE)
        if on_update and population.tick % UPDATE_TICKS == 0:
            counts = population.counts()
            news = Culturing(tick=population.tick, cells=sum(counts.values()), genotypes=len(counts))
            if on_update(news) is True:
                break
    folder.save(running)
