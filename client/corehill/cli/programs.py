"""Local commands on one program: checking, disassembling, running and debugging it."""

import itertools
import re
from pathlib import Path
from typing import Annotated

import typer
from msgspec import structs

from corehill.cli.files import SCENARIO_SUFFIX, ProgramFile, read_program
from corehill.cli.options import LOCAL, GameName, Json, Seed, SourceFile, whole_number
from corehill.cli.output import (
    complain,
    counted,
    hint,
    say,
    show_diagnostics,
    show_json,
    show_verbatim,
)
from corehill_arena.diagnostics import InputError
from corehill_arena.game import Assembly, RunOptions, Solo
from corehill_arena.registry import game_named

app = typer.Typer()

Steps = Annotated[
    int | None,
    typer.Option(parser=whole_number(0, 2**62), metavar="N", help="The step limit, or a grid's budget."),
]
Slots = Annotated[list[str] | None, typer.Option("--set", metavar="SLOT=VALUE", help="Preset a slot.")]
Input = Annotated[str | None, typer.Option("--input", metavar="TEXT", help="What the program reads.")]
Listings = Annotated[
    list[str] | None, typer.Option("--listing", metavar="N=FILE", help="Replace a scenario's listing.")
]
Mission = Annotated[
    str | None, typer.Option("--hole", "--mission", metavar="NAME", help="Play it in this mission.")
]

_WHOLE_NUMBER = r"\s*(-?[0-9]{1,18}|0[xX][0-9a-fA-F]{1,15}|0[bB][01]{1,60})\s*"


@app.command(rich_help_panel=LOCAL)
def check(file: SourceFile, game: GameName = None, as_json: Json = False) -> None:
    """Assemble a program or a scenario, and list its faults."""
    program = read_program(file, game, scenarios=True)
    rules = game_named(program.game)
    scenario = program.suffix == SCENARIO_SUFFIX
    assembly = _check_scenario(program) if scenario else rules.assemble(program.source)
    if as_json:
        show_json({"size": assembly.size, "diagnostics": assembly.diagnostics, "game": program.game})
    show_diagnostics(assembly.diagnostics, file)
    errors = sum(diagnostic.severity == "error" for diagnostic in assembly.diagnostics)
    if errors:
        raise InputError(f"{file}: {counted(errors, 'error')}.")
    if as_json:
        return
    warnings = counted(len(assembly.diagnostics), "warning") if assembly.diagnostics else "no faults"
    say(f"{file}: {counted(assembly.size, rules.size_unit)}, {warnings}.")
    if "battle" in rules.modes and not scenario:
        hint("Try it against the hill", "submit", *program.words, "--test")
    else:
        hint("Run it", "run", *program.words, local=True)


@app.command(rich_help_panel=LOCAL)
def disassemble(file: SourceFile, game: GameName = None, as_json: Json = False) -> None:
    """Print a program as the machine sees it."""
    program = read_program(file, game)
    assembly = program.assemble()
    text = game_named(program.game).disassemble(assembly.code)
    if as_json:
        show_json({"size": assembly.size, "code": assembly.code.hex(), "source": text})
    else:
        show_verbatim(text)


@app.command(rich_help_panel=LOCAL)
def run(
    files: Annotated[list[Path], typer.Argument(metavar="FILE", readable=False, help="Files to run.")],
    steps: Steps = None,
    slots: Slots = None,
    text: Input = None,
    seed: Seed = 0,
    listings: Listings = None,
    hole: Mission = None,
    trace: Annotated[bool, typer.Option("--trace", help="First print a line for each step.")] = False,
    game: GameName = None,
    as_json: Annotated[bool, typer.Option("--json", help="Changes nothing: it is always JSON.")] = False,
) -> None:
    """Run programs or scenarios, printing a line of JSON for each."""
    options = _options(steps, slots, text, seed, listings)
    failed = False
    for file in files:
        try:
            solo = _load(read_program(file, game, scenarios=True), options, hole)
            if trace:
                _trace(solo)
            solo.finish()
            show_json(solo.report())
        except InputError as error:
            failed = True
            if len(files) > 1:
                # Line N of the output stays the result of file N.
                show_json({"file": str(file), "error": str(error)})
            complain(str(error))
    if failed:
        raise typer.Exit(1)


@app.command(rich_help_panel=LOCAL)
def debug(
    file: SourceFile,
    steps: Steps = None,
    slots: Slots = None,
    text: Input = None,
    seed: Seed = 0,
    listings: Listings = None,
    hole: Mission = None,
    game: GameName = None,
) -> None:
    """Step through a program, forwards and back."""
    program = read_program(file, game, scenarios=True)
    solo = _load(program, _options(steps, slots, text, seed, listings), hole)
    from corehill import viewer

    viewer.debug(solo, program.game, str(file))


def _check_scenario(program: ProgramFile) -> Assembly:
    """Its size is that of all its listings."""
    from corehill_arena.cores.scenario import read_scenario

    with program.blamed():
        scenario = read_scenario(program.source)
    size = sum(listing.assembly.size for listing in scenario.deck)
    return Assembly(size=size, diagnostics=scenario.faults())


def _options(
    steps: int | None, slots: list[str] | None, text: str | None, seed: int, listings: list[str] | None
) -> RunOptions:
    presets: dict[int, int] = {}
    for setting in slots or []:
        if not (found := re.fullmatch(f"{_WHOLE_NUMBER}={_WHOLE_NUMBER}", setting)):
            raise InputError(f"--set {setting} is not SLOT=VALUE. Give two numbers, such as --set 0=12.")
        presets[_number(found[1])] = _number(found[2])
    swaps: dict[int, str] = {}
    for swap in listings or []:
        if not (found := re.fullmatch(r"([0-9]{1,9})=(.+)", swap)):
            raise InputError(f"--listing {swap} is not N=FILE. Write it like --listing 0=mine.core.")
        listing = read_program(Path(found[2]).expanduser(), "cores")
        game_named(listing.game).assemble(listing.source).checked(found[2])
        swaps[int(found[1])] = listing.source
    return RunOptions(steps=steps, slots=presets, input=text, seed=seed, listings=swaps)


def _number(text: str) -> int:
    return int(text, 0 if text[:2].lower() in ("0x", "0b") else 10)


def _load(program: ProgramFile, options: RunOptions, mission: str | None) -> Solo:
    game = game_named(program.game)
    source, suffix = program.source, program.suffix
    if mission:
        from corehill.bundled import find_task

        place = find_task(mission, program.game)
        if place.mode != "mission":
            raise InputError(
                f"{place} has many cases, and this runs one. Give its input with --set or --input; "
                "`corehill test` prints the command for a case that fails."
            )
        if suffix == SCENARIO_SUFFIX:
            raise InputError(f"{program.path} is a scenario itself. Give your program, or leave out --hole.")
        options.allow("a mission")
        game.assemble(source).checked(str(program.path))
        settings = place.load().settings
        options = structs.replace(options, listings={settings["listing"]: source})
        source, suffix = settings["scenario"], SCENARIO_SUFFIX
    with program.blamed():
        solo = game.solo(source, suffix, options)
    show_diagnostics(solo.warnings, program.path)
    return solo


def _trace(solo: Solo) -> None:
    """Each line has an instruction, and the registers as they are just before it."""
    for step in itertools.count():
        cursor = solo.cursor()
        if cursor is None:
            return
        show_json({"step": step} | structs.asdict(cursor) | solo.registers())
        solo.step()
