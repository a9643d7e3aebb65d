"""Letting genomes evolve in a dish."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from corehill.cli.failures import Failure
from corehill.cli.files import flags_for, read_programs
from corehill.cli.options import LOCAL, GameName, Json, whole_number
from corehill.cli.output import command_line, counted, hint, say, show_json
from corehill.cli.overrides import Assignments, Overrides
from corehill.cli.reports import ProgressBar
from corehill.cli.tables import Columns, show_records
from corehill_arena.game.registry import game_named

if TYPE_CHECKING:
    from corehill.local.culture_results import Cultured, Survivor
    from corehill.local.culturing import Culturing

app = typer.Typer()

_COLUMNS: "Columns[Survivor]" = {
    "File": lambda one: Path(one.file).name,
    "Name": lambda one: one.name,
    "Cells": lambda one: one.cells,
    "Size": lambda one: one.size,
    "Depth": lambda one: one.depth,
    "Born": lambda one: one.born,
}


@app.command(rich_help_panel=LOCAL)
def culture(
    ticks: Annotated[
        int,
        typer.Option(
            parser=whole_number(1), metavar="N", help="Run until this tick, counted from the start."
        ),
    ],
    output: Annotated[
        Path,
        typer.Option(
            "-o", "--output", metavar="FOLDER", help="A new folder, or a culture's to go on with it."
        ),
    ],
    files: Annotated[
        list[Path] | None, typer.Argument(metavar="[GENOME]...", readable=False, help="The founders.")
    ] = None,
    mutation_rate: Annotated[
        float | None,
        typer.Option(metavar="R", help="The chance that a copied word mutates: by default 0.001."),
    ] = None,
    seed: Annotated[
        int | None, typer.Option(parser=whole_number(0), metavar="N", help="Fixes the run: by default 0.")
    ] = None,
    keep: Annotated[int, typer.Option(parser=whole_number(1), metavar="N", help="Survivors to save.")] = 5,
    assignments: Assignments = None,
    game: GameName = None,
    as_json: Json = False,
) -> None:
    """Let genomes evolve in one dish, and record what they become."""
    from corehill.local import culturing
    from corehill.local.culture_folder import CultureFolder

    programs = read_programs(files or [], game)
    for program in programs:
        with program.blamed():
            game_named(program.game).culturing()
    overrides = Overrides(assignments)
    overrides.add_flag("--mutation-rate", "mutation_rate", mutation_rate)
    flags = {key: f"--{key}" for key in ("ticks", "keep", "seed")}
    try:
        with ProgressBar("Starting", "tick") as bar, overrides.blaming_flags(), flags_for(flags):

            def tell(news: "Culturing") -> None:
                bar.show(news.tick, ticks, _population(news))

            cultured = culturing.culture(
                [program.path for program in programs],
                ticks=ticks,
                output=output,
                seed=seed,
                keep=keep,
                game=programs[0].game if programs else game,
                on_update=tell,
                settings=overrides.applied_to({}),
            )
    except KeyboardInterrupt:
        if not CultureFolder(output).has_culture():
            raise
        again = command_line("culture", "--ticks", ticks, "--keep", keep, "-o", output, local=True)
        told = f"Stopped. The culture so far is in {output}.\nGo on with it: {again}"
        raise Failure(told, "interrupted", {"next": again}) from None
    if as_json:
        show_json(cultured)
    else:
        _show(cultured, output)


def _population(now: "Culturing | Cultured") -> str:
    return f"{counted(now.cells, 'cell')} of {counted(now.genotypes, 'genotype')}"


def _show(cultured: "Cultured", folder: Path) -> None:
    from corehill.local.bundled import main_hill

    if cultured.extinct:
        say(f"The culture died out at tick {cultured.tick:,}, so there are no survivors to save.")
    else:
        title = f"Tick {cultured.tick:,}: {_population(cultured)}, of {cultured.arisen:,} that arose."
        show_records(cultured.survivors, _COLUMNS, title=title)
    for one in cultured.survivors:
        if one.refusal:
            say(f"{Path(one.file).name} cannot be submitted. {one.refusal}")
    ancestries = "" if cultured.extinct else ", the survivors, their ancestries"
    say(f"{folder} has {Path(cultured.census).name}{ancestries} and {Path(cultured.plot).name}.")
    fit, league = [one for one in cultured.survivors if not one.refusal], main_hill(cultured.game)
    if fit and league:
        hint("Try it on the hill", "spar", fit[0].file, "--league", league, "--offline", local=True)
