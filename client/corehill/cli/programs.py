"""Local commands on one program: checking, disassembling, running and debugging it."""

import itertools
import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from msgspec import structs

from corehill.cli.files import ProgramFile, flags_for, read_program
from corehill.cli.lineups import WARRIORS_HELP, League, line_up
from corehill.cli.options import LOCAL, GameName, Json, Round, Seed, Server, SourceFile, whole_number
from corehill.cli.output import complain, counted, flag, hint, say, show_diagnostics, show_json, show_verbatim
from corehill.cli.overrides import Assignments, Overrides
from corehill.cli.seating import on_a_server, round_index, seat_programs, warn_of_other_hills
from corehill_arena.game import RunOptions, Settings, Solo, TaskMode
from corehill_arena.game.registry import game_named
from corehill_arena.support.diagnostics import InputError, blaming
from corehill_arena.support.labels import Identity, labels

if TYPE_CHECKING:
    from corehill_arena.competition.league_files import LeagueFile

app = typer.Typer()

Steps = Annotated[
    int | None,
    typer.Option(parser=whole_number(0, 2**62), metavar="N", help="The step limit, or a grid's budget."),
]
SettingsOrSlots = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Change a setting, or as SLOT=VALUE preset a slot."),
]
Input = Annotated[str | None, typer.Option("--input", metavar="TEXT", help="What the program reads.")]
Listings = Annotated[
    list[str] | None, typer.Option("--listing", metavar="N=FILE", help="Replace a scenario's listing.")
]
Mission = Annotated[
    str | None, typer.Option("--hole", "--mission", metavar="NAME", help="Play it in this mission.")
]
Hill = Annotated[
    str | None, typer.Option(metavar="NAME", help="Assemble it for this bundled hill, or league file.")
]

_FLAGS = {
    "steps": "--steps",
    "slots": "--set SLOT=VALUE",
    "settings": "--set KEY=VALUE",
    "input": "--input",
    "seed": "--seed",
    "listings": "--listing",
}
_WHOLE_NUMBER = r"\s*(-?[0-9]{1,18}|0[xX][0-9a-fA-F]{1,15}|0[bB][01]{1,60})\s*"


@app.command(rich_help_panel=LOCAL)
def check(
    files: Annotated[list[Path], typer.Argument(metavar="FILE", readable=False, help="Files to check.")],
    league: Hill = None,
    assignments: Assignments = None,
    game: GameName = None,
    as_json: Json = False,
) -> None:
    """Assemble programs or scenarios, and list their faults."""
    overrides, failed = Overrides(assignments), 0
    for file in files:
        try:
            program = read_program(file, game, scenarios=True)
            failed += not _check(program, file, league, overrides, as_json)
        except InputError as error:
            if len(files) == 1:
                raise
            failed += 1
            _tell_failure(file, error, as_json)
    if len(files) > 1 and not as_json:
        say(f"{counted(len(files), 'file')} checked: {failed or 'none'} with errors.")
    if failed:
        raise typer.Exit(1)
    if len(files) > 1 or as_json:
        return
    rules = game_named(program.game)
    if "battle" in rules.modes and not program.is_scenario:
        hill = flag("--league", league and on_a_server(league))
        hint("Try it against the hill", "submit", *program.words, *hill, "--test")
    elif rules.debugger:
        hint("Run it", "run", *program.words, local=True)


def _check(program: ProgramFile, file: Path, league: str | None, overrides: Overrides, as_json: bool) -> bool:
    """Whether it has no errors."""
    rules = game_named(program.game)
    settings = _settings(program, league, overrides)
    if program.is_scenario:
        with program.blamed():
            assembly = rules.debugging().check_scenario(program.source)
    else:
        assembly = rules.assemble(program.source, settings)
    if as_json:
        facts = {"size": assembly.size, "diagnostics": assembly.diagnostics, "game": program.game}
        show_json(facts | {"file": str(file)})
    show_diagnostics(assembly.diagnostics, file)
    if errors := sum(diagnostic.severity == "error" for diagnostic in assembly.diagnostics):
        complain(f"{file}: {counted(errors, 'error')}.")
    elif not as_json:
        warnings = counted(len(assembly.diagnostics), "warning") if assembly.diagnostics else "no faults"
        say(f"{file}: {rules.vocabulary.size.counted(assembly.size)}, {warnings}.")
    return not errors


def _tell_failure(file: Path, error: InputError, as_json: bool) -> None:
    """Among several files, line N of the JSON stays the result of file N."""
    if as_json:
        show_json({"file": str(file), "error": str(error)})
    complain(str(error) if str(file) in str(error) else f"{file}: {error}")


@app.command(rich_help_panel=LOCAL)
def disassemble(
    file: SourceFile,
    league: Hill = None,
    assignments: Assignments = None,
    game: GameName = None,
    as_json: Json = False,
) -> None:
    """Print a program as the machine sees it."""
    program = read_program(file, game)
    settings = _settings(program, league, Overrides(assignments))
    assembly = program.assemble(settings)
    text = game_named(program.game).disassemble(assembly.code, settings)
    if as_json:
        show_json({"size": assembly.size, "code": assembly.code.hex(), "source": text})
    else:
        show_verbatim(text)


@app.command(rich_help_panel=LOCAL)
def run(
    files: Annotated[list[Path], typer.Argument(metavar="FILE", readable=False, help="Files to run.")],
    steps: Steps = None,
    assignments: SettingsOrSlots = None,
    text: Input = None,
    seed: Seed = 0,
    listings: Listings = None,
    hole: Mission = None,
    league: Hill = None,
    trace: Annotated[bool, typer.Option("--trace", help="First print a line for each step.")] = False,
    game: GameName = None,
    as_json: Annotated[bool, typer.Option("--json", help="Changes nothing: it is always JSON.")] = False,
) -> None:
    """Run programs or scenarios, printing a line of JSON for each."""
    slots, overrides = _slots_and_settings(assignments)
    options, swaps = RunOptions(steps=steps, slots=slots, input=text, seed=seed), _swaps(listings)
    failed = False
    for file in files:
        try:
            with flags_for(_FLAGS):
                solo = _load(
                    read_program(file, game, scenarios=True), options, overrides, swaps, hole, league
                )
                if trace:
                    _trace(solo)
                solo.finish()
            show_json(solo.report())
        except InputError as error:
            failed = True
            if len(files) > 1:
                _tell_failure(file, error, as_json=True)
            else:
                complain(str(error))
    if failed:
        raise typer.Exit(1)


@app.command(rich_help_panel=LOCAL)
def debug(
    file: SourceFile,
    rivals: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[RIVAL]", readable=False, help=WARRIORS_HELP),
    ] = None,
    round_number: Round = None,
    league: League = None,
    steps: Steps = None,
    assignments: SettingsOrSlots = None,
    text: Input = None,
    seed: Annotated[
        int | None, typer.Option(parser=whole_number(0), metavar="N", help="Seeds the random numbers.")
    ] = None,
    listings: Listings = None,
    hole: Mission = None,
    watchpoints: Annotated[
        list[str] | None,
        typer.Option(
            "--watchpoint", metavar="KIND[:WHERE]", help="Stop at an event. `w` in the debugger lists some."
        ),
    ] = None,
    game: GameName = None,
    server: Server = None,
) -> None:
    """Step through a program or a duel, forwards and back."""
    from corehill import viewer

    lineup = line_up([file, *(rivals or [])], league, game, scenario=not rivals)
    program, served = lineup.programs[0], lineup.served
    slots, overrides = _slots_and_settings(assignments)
    options = RunOptions(steps=steps, slots=slots, input=text, seed=seed or 0)
    with flags_for(_FLAGS):
        if not rivals:
            if round_number:
                raise InputError("--round is for a duel. Name a rival after your file.")
            hill = lineup.league if game_named(program.game).assembles_by_settings else league
            solo = _load(
                program, options, overrides, _swaps(listings), hole, hill, served.terms if served else None
            )
            own = solo.listings.index(program.source) if hole and program.source in solo.listings else 0
            viewer.debug(solo, program.game, program.entry_name or file.name, (), watchpoints or (), own)
            return
        if hole or listings:
            raise InputError("--hole and --listing mean nothing to a duel. Leave them out, or the rival.")
        options.allow("a duel", "seed")
    overrides.add_flag("--steps", game_named(program.game).length_setting, steps)
    match, names = seat_programs(lineup, overrides, seed)
    index = round_index(match, round_number or 1)
    solo = game_named(program.game).debug_round(match, index, [one.source for one in lineup.programs])
    names = labels(map(Identity, names))
    viewer.debug(solo, program.game, f"{' vs '.join(names)}, round {index + 1}", names, watchpoints or ())


def _settings(
    program: ProgramFile, league: str | None, overrides: Overrides, served: "LeagueFile | None" = None
) -> Settings:
    warn_of_other_hills([program], league, overrides, program.bundled_hill)
    game, league = game_named(program.game), league or program.bundled_hill
    if league:
        from corehill.local.bundled import hill_for

        hill = hill_for(league, program.game, program.path, served)
        with blaming(league):
            return game.check_settings("battle", overrides.applied_to(hill.settings), hill.hill.seats)
    if game.assembles_by_settings or not overrides:
        return game.assembly_settings(overrides.applied_to({}))
    # The assembler ignores them, but a mistake in them is still reported. A task has keys with no default.
    mode = next(iter(game.modes.values()))
    required = mode.sample_settings if isinstance(mode, TaskMode) else {}
    return mode.check_settings(overrides.applied_to(required), mode.usual_seats)


def _slots_and_settings(assignments: list[str] | None) -> tuple[dict[int, int], Overrides]:
    """A `--set` whose key is a number presets a slot, and any other changes a setting."""
    slots, settings = {}, []
    for assignment in assignments or []:
        slot, _, value = assignment.partition("=")
        if not re.fullmatch(_WHOLE_NUMBER, slot):
            settings.append(assignment)
        elif re.fullmatch(_WHOLE_NUMBER, value):
            slots[_number(slot.strip())] = _number(value.strip())
        else:
            raise InputError(f"--set {assignment} is not SLOT=VALUE. Give two numbers, such as --set 0=12.")
    return slots, Overrides(settings)


def _swaps(listings: list[str] | None) -> dict[int, Path]:
    swaps: dict[int, Path] = {}
    for swap in listings or []:
        if not (found := re.fullmatch(r"([0-9]{1,9})=(.+)", swap)):
            raise InputError(f"--listing {swap} is not N=FILE. Write it like --listing 0=mine.core.")
        swaps[int(found[1])] = Path(found[2]).expanduser()
    return swaps


def _number(text: str) -> int:
    return int(text, 0 if text[:2].lower() in ("0x", "0b") else 10)


def _load(
    program: ProgramFile,
    options: RunOptions,
    overrides: Overrides,
    swaps: dict[int, Path],
    mission: str | None,
    league: str | None,
    served: "LeagueFile | None" = None,
) -> Solo:
    game = game_named(program.game)
    debugger = game.debugging()
    if league and not game.assembles_by_settings:
        raise InputError(f"For the {game.name} game, --league is for a duel. Leave it out, or name a rival.")
    if options.steps is not None:
        overrides.refuse_conflict("--steps", game.length_setting)
    if league or program.mark or (overrides and not mission):
        options = structs.replace(options, settings=_settings(program, league, overrides, served))
    listings = {index: read_program(path, program.game) for index, path in swaps.items()}
    options = structs.replace(options, listings={index: one.source for index, one in listings.items()})
    # Each program is assembled alone first, so that an error is blamed on its own file.
    if program.is_scenario:
        for listing in listings.values():
            game.assemble(listing.source, game.assembly_settings()).checked(str(listing.path))
    settings = _mission_settings(program, mission, overrides) if mission else None
    if settings is not None:
        game.assemble(program.source, settings).checked(str(program.path))
    with program.blamed():
        if settings is not None:
            solo = debugger.load_mission(program.source, settings, options)
        else:
            solo = debugger.load(program.source, program.suffix, options)
    show_diagnostics(solo.warnings, program.path)
    return solo


def _mission_settings(program: ProgramFile, mission: str, overrides: Overrides) -> Settings:
    from corehill.local.bundled import find_task

    place = find_task(mission, program.game)
    if place.mode != "mission":
        raise InputError(
            f"{place} has many cases, and this runs one. Give its input with --set or --input; "
            "`corehill test` prints the command for a case that fails."
        )
    if program.is_scenario:
        raise InputError(f"{program.path} is a scenario itself. Give your program, or leave out --hole.")
    return game_named(place.game).check_settings("mission", overrides.applied_to(place.load().settings))


def _trace(solo: Solo) -> None:
    """Each line has an instruction, and the registers as they are just before it."""
    for step in itertools.count():
        cursor = solo.cursor()
        if cursor is None:
            return
        show_json({"step": step} | structs.asdict(cursor) | solo.registers())
        solo.step()
