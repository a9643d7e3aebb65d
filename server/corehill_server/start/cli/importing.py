"""`corehill-server import` and `carry-over`, which fill a hill. Both are safe while the server runs."""

import sys
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Annotated, TypeVar

import typer

from corehill_arena.game import Game, Settings
from corehill_arena.game.registry import game_named
from corehill_arena.protocol.messages import Refusal
from corehill_arena.support.diagnostics import InputError, SourceError
from corehill_arena.support.source import programs_in, read_source
from corehill_arena.support.text import printable
from corehill_server.domain.leagues import carrying, catalogue, importing
from corehill_server.domain.leagues.programs import Submission, prepare
from corehill_server.start.cli.options import ConfigFile, Data, DatabaseUrl, changing, existing_database

app = typer.Typer()

T = TypeVar("T")
Hill = Annotated[str, typer.Argument(metavar="LEAGUE", help="A hill's name.")]

_PAUSE_SECONDS = 0.15
"""SQLite keeps no queue of writers: one that waits tries again every 0.1 s, and must then find it free."""


@app.command("import")
def import_warriors(
    league: Hill,
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="It holds the warriors' files.")],
    data: Data = None,
    database: DatabaseUrl = None,
    config: ConfigFile = None,
) -> None:
    """Have a folder of warriors challenge a hill, credited to their authors."""
    with existing_database(data, database, config) as store, store.reading() as session:
        setup = catalogue.hill_setup(catalogue.find_open_season(session, league))
        game, settings = game_named(setup.game), setup.settings
    files = programs_in(folder, game.extensions, game.scenario_extensions)
    if not 0 < len(files) <= importing.MAX_FILES:
        found = f"{folder} has {len(files):,} {game.extensions[0]} files."
        raise InputError(found, f"Name a folder with 1 to {importing.MAX_FILES:,}.")
    programs = [(file, program) for file in files if (program := _prepared(file, game, settings))]
    imported, failed = 0, len(files) - len(programs)
    first_with = {program.assembly.code: file for file, program in reversed(programs)}
    for some in _with_pauses(programs):
        with changing(data, database, config) as change:
            outcomes = importing.bring_in(change, league, [program for _, program in some])
        imported += outcomes.count(None)
        for (file, program), left_out in zip(some, outcomes, strict=True):
            if left_out:
                failed += not left_out.has_twin
                twin = first_with[program.assembly.code]
                beside = f" It is a twin of {twin.name}." if left_out.has_twin and twin != file else ""
                _leave_out(f"{file}: {left_out.why}{beside}")
    print(f"Imported {imported} of {len(files)} into {league}. The server plays their challenges in turn.")
    if failed:
        raise typer.Exit(1)


@app.command()
def carry_over(
    league: Hill,
    season: Annotated[
        int | None, typer.Option(metavar="N", help="The season to take them from. Default: the last to end.")
    ] = None,
    data: Data = None,
    database: DatabaseUrl = None,
    config: ConfigFile = None,
) -> None:
    """Have the members of a hill's earlier season challenge in its present one."""
    with existing_database(data, database, config) as store, store.reading() as session:
        sources = carrying.sources(session, league, season)
    outcomes = []
    for some in _with_pauses([sources.prepare(entry) for entry in sources.by_entry]):
        with changing(data, database, config) as change:
            outcomes += carrying.carry(change, sources.season_id, some)
    left_out = [one for one in outcomes if one.left_out]
    for one in left_out:
        _leave_out(f"entry {one.entry}, {one.name} by {one.player}: {one.left_out}")
    print(
        f"Carried {len(outcomes) - len(left_out)} of {len(outcomes)} over in {league}. "
        "The server plays their challenges in turn."
    )


def _with_pauses(programs: Sequence[T]) -> Iterator[Sequence[T]]:
    """Leaves the database to a running server for at least half of the time, however slow the computer is."""
    pause = 0.0
    for some in importing.batches(programs):
        time.sleep(pause)
        started = time.monotonic()
        yield some
        pause = max(_PAUSE_SECONDS, time.monotonic() - started)


def _prepared(file: Path, game: Game, settings: Settings) -> Submission | None:
    try:
        return prepare(game.name, read_source(file), file.name.partition(".")[0], settings)
    except SourceError as error:
        first = next(one for one in error.diagnostics if one.severity == "error")
        _leave_out(f"{file}:{first.line}: {first.message} {first.fix}")
    except Refusal as error:
        _leave_out(f"{file}: {error}")
    except InputError as error:
        _leave_out(str(error))
    return None


def _leave_out(why: str) -> None:
    print(printable(f"Left out: {why}"), file=sys.stderr)
