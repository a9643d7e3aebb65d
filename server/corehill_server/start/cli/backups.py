"""Commands that copy a server whole: to a file, from one, or to PostgreSQL."""

import sys
import time
from pathlib import Path
from typing import Annotated

import typer

from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.text import printable
from corehill_server.start.cli.options import ConfigFile, Data, DatabaseUrl
from corehill_server.store import backup_files, copying
from corehill_server.store.database import Database, moved_note, opened
from corehill_server.store.ownership import owning
from corehill_server.support import database_urls, own_files
from corehill_server.support.interruptions import stoppable
from corehill_server.support.restoring_files import FileRestore, doubts_about
from corehill_server.support.server_settings import ServerSettings
from corehill_server.support.settings_sources import load_settings
from corehill_server.support.system import prepare_data_folder

app = typer.Typer()


@app.command()
def backup(
    place: Annotated[str, typer.Argument(metavar="FILE", help="A new file such as hill.db, or a folder.")],
    data: Data = None,
    database: DatabaseUrl = None,
    config: ConfigFile = None,
) -> None:
    """Copy the database, settings and leagues to one file, while the server runs."""
    settings = load_settings(config, data=data, database=database)
    file = Path(place)
    if file.is_dir():
        file /= f"corehill-{_stamp()}.db"
    # Scripts name their backups by date, so only a name with no digit either is taken for a missing folder.
    elif place.endswith("/") or not (file.suffix or any(map(str.isdigit, file.name))):
        raise InputError(
            f"There is no folder {file}. Make it, or name a file with an extension, such as .db."
        )
    if file.exists():
        raise InputError(f"{file} exists, and is never overwritten. Choose another name.")
    with stoppable("No backup was made."), opened(settings.database_url) as source:
        files, left_out = own_files.gather(settings, config)
        counts = copying.back_up(source, file, files)
    print(f"Backed up {source.name} to {file}: {_summary(counts)}.")
    folder = own_files.absolute(settings.data)
    if held := len(files) - len(left_out):
        print(f"It holds the settings and the leagues folder of {folder} too: {_files(held)}.")
    else:
        print(f"It holds only the database: nothing came from corehill.toml or a leagues folder in {folder}.")
    if settings.webhooks:
        print("It does not hold the [[webhooks]], whose URLs are secret. Keep your own copy of them.")
    for why in left_out:
        print(printable(f"Left out: {why}"), file=sys.stderr)


@app.command()
def restore(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A backup from either engine; - reads standard input.")
    ],
    replace: Annotated[
        bool, typer.Option("--replace", help="Replace the database and files that are there, keeping copies.")
    ] = False,
    database_only: Annotated[
        bool, typer.Option("--database-only", help="Leave the settings and leagues as they are.")
    ] = False,
    data: Data = None,
    database: DatabaseUrl = None,
    config: ConfigFile = None,
) -> None:
    """Restore the database, settings and leagues from a backup. The server must be stopped."""
    settings = load_settings(config, data=data, database=database)
    if file != copying.STANDARD_INPUT and not file.is_file():
        raise InputError(f"There is no backup file {file}. Check the path.")
    folder, stamp = prepare_data_folder(settings), _stamp()
    with (
        stoppable("Nothing was restored."),
        opened(settings.database_url, create=True) as target,
        copying.readable_copy(file, folder) as source,
        owning(target),
    ):
        occupied = copying.holds_ours(target)
        if occupied and not replace:
            raise InputError(f"There is already a database at {target.name}. To replace it, add --replace.")
        other = _other_database(load_settings(config, data=data), target) if database else None
        files = [] if database_only or other else backup_files.read(source)
        assert source.file is not None
        file_restore = FileRestore(files, settings, config, replace, source.file.with_name("files"))
        kept = (target.file.parent if target.file else folder) / f"replaced-{stamp}.db"
        counts, old = copying.restore(source, target, kept if occupied else None)
        outcome = file_restore.finish(stamp)
    print(f"Restored {file} to {target.name}: {_summary(counts)}.")
    if files:
        print(f"Settings and leagues: {outcome.placed:,} of {_files(len(files))} in place.")
        for remark in [*outcome.remarks, *_doubts(config, data, database)]:
            print(printable(remark))
    elif other:
        print(f"No file was restored, since {folder} belongs to the server of {other}.")
    elif not database_only:
        print(f"This backup holds only a database. Put any corehill.toml and leagues folder in {folder}.")
    if old:  # Last, where scripts look for it.
        print(f"The database that was there is now {old}.")


@app.command()
def move(
    to: Annotated[str, typer.Option(metavar="URL", help="An empty PostgreSQL database.")],
    data: Data = None,
    database: DatabaseUrl = None,
    config: ConfigFile = None,
) -> None:
    """Move a SQLite database to PostgreSQL. The server must be stopped."""
    url = load_settings(config, data=data, database=database).database_url
    file = database_urls.sqlite_file(database_urls.parse_url(url))
    if file is None or database_urls.sqlite_file(database_urls.parse_url(to)):
        raise InputError("`move` goes from SQLite to PostgreSQL. Otherwise, use `backup` and `restore`.")
    with stoppable("Nothing was moved."), opened(to) as target:
        if copying.holds_ours(target):
            raise InputError(f"There is already a database at {target.name}. Give an empty one.")
        with opened(url) as source, owning(source), owning(target):
            source.check()
            counts = copying.move(source, target, moved_note(file))
    print(f"Copied {source.name} to {target.name}: {_summary(counts)}. Every table's count agrees.")
    print(
        "Now set `database` in corehill.toml, or COREHILL_DATABASE, to that URL. The old file is untouched, "
        f"but every command refuses it until you delete {moved_note(file)}."
    )


def _other_database(without_flag: ServerSettings, target: Database) -> str | None:
    """The data folder's own database, if it has one and --database names another, as in a trial restore."""
    url = database_urls.parse_url(without_flag.database_url)
    if file := database_urls.sqlite_file(url):
        same = target.file is not None and target.file.resolve() == file.resolve()
        return str(file) if file.exists() and not (same or moved_note(file).exists()) else None
    return name if (name := database_urls.describe(url)) != target.name else None


def _doubts(config: Path | None, data: str | None, database: str | None) -> list[str]:
    try:
        return list(doubts_about(load_settings(config, data=data, database=database)))
    except InputError as error:
        return [str(error)]


def _summary(counts: copying.Counts) -> str:
    main = ", ".join(f"{counts[table]:,} {table}" for table in ("players", "entries", "matches"))
    return f"{main}, and {sum(counts.values()):,} rows in all"


def _files(number: int) -> str:
    return "1 file" if number == 1 else f"{number:,} files"


def _stamp() -> str:
    return time.strftime("%Y%m%d-%H%M%S", time.gmtime())
