"""`corehill-server import` and `carry-over`, which fill a hill. Both are safe while the server runs."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import Annotated, TypeVar

import typer

from corehill_arena.game import Game, Settings
from corehill_arena.game.registry import game_named
from corehill_arena.protocol.messages import Refusal
from corehill_arena.support.diagnostics import InputError, SourceError
from corehill_arena.support.source import programs_in, read_source
from corehill_arena.support.text import printable
from corehill_server.domain.leagues import carrying, catalogue, formats, importing
from corehill_server.domain.leagues.programs import Submission, prepare
from corehill_server.start.cli.credits import Credits, key_of, read_credits
from corehill_server.start.cli.options import (
    ConfigFile,
    Data,
    DatabaseUrl,
    changing,
    existing_database,
    writing,
)
from corehill_server.store.database import Database
from corehill_server.store.ownership import is_in_use
from corehill_server.support.interruptions import stoppable

app = typer.Typer()

T = TypeVar("T")
Hill = Annotated[str, typer.Argument(metavar="LEAGUE", help="A hill's name.")]

_PAUSE_SECONDS = 0.15
"""SQLite keeps no queue of writers: one that waits tries again every 0.1 s, and must then find it free."""
_POLL_SECONDS = 0.25
_QUIET_SECONDS = 10


@app.command("import")
def import_warriors(
    league: Hill,
    folder: Annotated[
        Path | None, typer.Argument(metavar="FOLDER", help="It holds the warriors' files.")
    ] = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Say what would be imported, and change nothing.")
    ] = False,
    wait: Annotated[
        bool, typer.Option("--wait", help="Show the running server's progress until all are ranked.")
    ] = False,
    cancel: Annotated[
        bool, typer.Option("--cancel", help="Withdraw the imported warriors that are not ranked yet.")
    ] = False,
    data: Data = None,
    database: DatabaseUrl = None,
    config: ConfigFile = None,
) -> None:
    """Have a folder of warriors challenge a hill, credited to their authors."""
    if dry_run + wait + cancel > 1:
        raise InputError("Give only one of --dry-run, --wait and --cancel.")
    if folder is None and not (wait or cancel):
        raise InputError("Name the folder to import, after the league.")
    with existing_database(data, database, config) as store:
        if cancel:
            _cancel(store, league)
            return
        stopped = (
            f"To withdraw what is stored and not ranked, run `corehill-server import {league} --cancel`."
        )
        with stoppable("Nothing has changed." if dry_run else stopped):
            failed = _import(store, league, folder, dry_run) if folder else 0
            failed += _wait(store, league) if wait else 0
    if failed:
        raise typer.Exit(1)


def _import(store: Database, league: str, folder: Path, dry_run: bool) -> int:
    """Gives how many files failed."""
    with store.reading() as session:
        season = catalogue.find_open_season(session, league)
        setup, rules = catalogue.hill_setup(season), catalogue.hill_rules(season)
        game, settings = game_named(setup.game), setup.settings
    files = programs_in(folder, game.extensions, game.scenario_extensions)
    if inside := [one.name for one in sorted(folder.iterdir()) if _has_programs(one, game)]:
        _leave_out(f"The subfolders of {folder}, such as {inside[0]}. Import each by itself.")
    if not 0 < len(files) <= importing.most_files(rules):
        found = f"{folder} has {len(files):,} {game.extensions[0]} files."
        raise InputError(found, f"Name a folder with 1 to {importing.most_files(rules):,}.")
    listed = read_credits(folder, time.time())
    with _progress("Reading") as show:
        programs: list[Submission] = []
        for done, file in enumerate(files, 1):
            programs += filter(
                None, [_prepared(file, game, settings, listed.get(key_of(file.name), Credits()))]
            )
            show(done, len(files))
    if rules.is_archive:
        # The earlier entry sits first, so this keeps the files' names from changing any result.
        programs.sort(key=lambda program: program.assembly.code)
    outcomes: list[importing.LeftOut | None] = []
    if dry_run:
        with store.reading() as session:
            outcomes = importing.foresee(session, league, programs)
    else:
        with _progress("Storing") as show:
            for some in _with_pauses(importing.batches(programs, importing.batch_size(rules))):
                with writing(store) as change:
                    outcomes += importing.bring_in(change, league, some)
                show(len(outcomes), len(programs))
    _report_left_out(folder, programs, outcomes)
    some_of = f"{outcomes.count(None)} of {len(files)} into {league}"
    print(
        f"Would import {some_of}. Nothing has changed."
        if dry_run
        else f"Imported {some_of}. The server plays their challenges in turn."
    )
    return len(files) - len(programs) + sum(not one.has_twin for one in outcomes if one)


def _has_programs(path: Path, game: Game) -> bool:
    with suppress(InputError):  # It is a file, or cannot be read.
        return bool(programs_in(path, game.extensions, game.scenario_extensions))
    return False


def _report_left_out(
    folder: Path, programs: list[Submission], outcomes: list[importing.LeftOut | None]
) -> None:
    first_with = {program.assembly.code: program for program in reversed(programs)}
    for program, left_out in zip(programs, outcomes, strict=True):
        if left_out:
            twin = first_with[program.assembly.code]
            beside = (
                f" It is a twin of {twin.file_name}." if left_out.has_twin and twin is not program else ""
            )
            _leave_out(f"{folder / (program.file_name or '')}: {left_out.why}{beside}")


def _wait(store: Database, league: str) -> int:
    """Gives how many were set aside."""
    last, moved_at = None, time.monotonic()
    with _progress("Playing") as show:
        while True:
            with store.reading() as session:
                season = catalogue.find_season(session, league)
                seeding = formats.of(season).seeding(session, season)
                if seeding is None:
                    failed = importing.set_aside(session, season)
                    break
            show(seeding.done, seeding.total)
            if seeding != last:
                last, moved_at = seeding, time.monotonic()
            elif time.monotonic() - moved_at > _QUIET_SECONDS:
                if not is_in_use(store):
                    raise InputError(
                        f"No server is running on {store.name}.", "Start it, and the import will go on."
                    )
                moved_at = time.monotonic()
            time.sleep(_POLL_SECONDS)
    if failed:
        _leave_out(f"{failed} could not be played. `corehill-server set-aside` tells why.")
    print(f"No imported warrior waits for {league} now.")
    return failed


def _cancel(store: Database, league: str) -> None:
    withdrawn = 0
    for _ in _with_pauses(count()):
        with writing(store) as change:
            some = importing.cancel(change, league)
        if not some:
            break
        withdrawn += some
    print(f"Imported warriors withdrawn from {league}: {withdrawn}. Those that were ranked stay.")


@contextmanager
def _progress(doing: str) -> Iterator[Callable[[int, int], None]]:
    """A bar on a terminal. Elsewhere, a line now and then."""
    from rich import console, progress

    columns = (progress.TextColumn(doing), progress.BarColumn(), progress.MofNCompleteColumn())
    is_terminal, said_at = sys.stderr.isatty(), time.monotonic()
    with progress.Progress(
        *columns, console=console.Console(stderr=True), transient=True, disable=not is_terminal
    ) as bar:
        task = bar.add_task(doing, total=None)

        def show(done: int, total: int) -> None:
            nonlocal said_at
            bar.update(task, completed=done, total=total)
            if not is_terminal and time.monotonic() - said_at > _QUIET_SECONDS:
                said_at = time.monotonic()
                print(f"{doing}: {done:,} of {total:,}", file=sys.stderr, flush=True)

        yield show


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
    for some in _with_pauses(importing.batches([sources.prepare(entry) for entry in sources.by_entry])):
        with changing(data, database, config) as change:
            outcomes += carrying.carry(change, sources.season_id, some)
    left_out = [one for one in outcomes if one.left_out]
    for one in left_out:
        _leave_out(f"entry {one.entry}, {one.name} by {one.player}: {one.left_out}")
    print(
        f"Carried {len(outcomes) - len(left_out)} of {len(outcomes)} over in {league}. "
        "The server plays their challenges in turn."
    )


def _with_pauses(batches: Iterable[T]) -> Iterator[T]:
    """Leaves the database to a running server for at least half of the time, however slow the computer is."""
    pause = 0.0
    for some in batches:
        time.sleep(pause)
        started = time.monotonic()
        yield some
        pause = max(_PAUSE_SECONDS, time.monotonic() - started)


def _prepared(file: Path, game: Game, settings: Settings, listed: Credits) -> Submission | None:
    try:
        program = prepare(game.name, read_source(file), file.name.partition(".")[0], settings)
        as_saved = file.read_bytes()
        kept = None if as_saved == program.source.encode() else as_saved
        return replace(
            program,
            name=listed.name or program.name,
            author=listed.author,
            date=listed.date,
            file_name=listed.original_file or printable(file.name),
            file_bytes=kept,
        )
    except OSError as error:
        _leave_out(f"Cannot read {file}: {error.strerror}.")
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
