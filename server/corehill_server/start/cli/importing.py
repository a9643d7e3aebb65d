"""`corehill-server import`, which is safe while the server runs."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from corehill_arena.diagnostics import InputError, SourceError
from corehill_arena.game import Game, Settings
from corehill_arena.protocol.messages import Refusal
from corehill_arena.registry import game_named
from corehill_arena.source import programs_in, read_source
from corehill_arena.text import printable
from corehill_server.domain.leagues import catalogue, importing, submissions
from corehill_server.domain.leagues.submissions import Submission
from corehill_server.start.cli.options import ConfigFile, Data, DatabaseUrl, changing, existing_database

app = typer.Typer()

_PER_TRANSACTION = 20
"""So that a running server's writes never wait for long."""


@app.command("import")
def import_warriors(
    league: Annotated[str, typer.Argument(metavar="LEAGUE", help="A hill's name.")],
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
    imported = 0
    for first in range(0, len(programs), _PER_TRANSACTION):
        some = programs[first : first + _PER_TRANSACTION]
        with changing(data, database, config) as change:
            outcomes = importing.bring_in(change, league, [program for _, program in some])
        imported += outcomes.count(None)
        for (file, _), fault in zip(some, outcomes, strict=True):
            if fault:
                _leave_out(f"{file}: {fault}")
    print(f"Imported {imported} of {len(files)} into {league}. The server plays their challenges in turn.")
    if len(programs) < len(files):
        raise typer.Exit(1)


def _prepared(file: Path, game: Game, settings: Settings) -> Submission | None:
    try:
        return submissions.prepare(game.name, read_source(file), file.name.partition(".")[0], settings)
    except SourceError as error:
        first = next(one for one in error.diagnostics if one.severity == "error")
        _leave_out(f"{file}:{first.line}: {first.message} {first.mend}")
    except Refusal as error:
        _leave_out(f"{file}: {error}")
    except InputError as error:
        _leave_out(str(error))
    return None


def _leave_out(why: str) -> None:
    print(printable(f"Left out: {why}"), file=sys.stderr)
