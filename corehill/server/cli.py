"""The `corehill-server` command."""

import sys
from pathlib import Path
from typing import Annotated

import typer
from twisted.logger import globalLogBeginner, textFileLogObserver

from corehill.arena.diagnostics import InputError
from corehill.arena.leagues import EXAMPLES, read_toml
from corehill.arena.settings import parse_table
from corehill.server.config import Config
from corehill.server.tournaments import commands as tournaments

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
app.add_typer(tournaments.app, name="tournament")


@app.callback()
def root() -> None:
    """Run and look after a Corehill server."""


@app.command()
def serve(
    data: Annotated[
        str, typer.Option(help="The folder for the database, corehill.toml and your own leagues.")
    ] = "data",
    database: Annotated[str | None, typer.Option(help="A database URL, instead of SQLite in --data.")] = None,
    workers: Annotated[int | None, typer.Option(help="Local worker processes. Default: one a core.")] = None,
    host: Annotated[str | None, typer.Option(help="The address to listen on. Default: loopback.")] = None,
    port: Annotated[int | None, typer.Option(help="For the terminal client. Default: 7450.")] = None,
    web_port: Annotated[int | None, typer.Option(help="For browsers. Default: 7451.")] = None,
) -> None:
    """Migrate the database and serve until stopped."""
    from corehill.server import app as server

    file = Path(data) / "corehill.toml"
    flags = {
        "data": data,
        "database": database,
        "workers": workers,
        "host": host,
        "port": port,
        "web_port": web_port,
    }
    given = {key: value for key, value in flags.items() if value is not None}
    config = parse_table((read_toml(file) if file.exists() else {}) | given, Config)
    globalLogBeginner.beginLoggingTo([textFileLogObserver(sys.stderr)], redirectStandardIO=False)

    def ready(port: int, web_port: int) -> None:
        print(
            f"Corehill is listening on {config.host}:{port}, and for browsers on http://{config.host}:{web_port}"
        )
        print(
            f"  corehill register NAME\n  corehill submit {EXAMPLES}/challenger.core --league standard --wait",
            flush=True,
        )

    server.serve(config, ready)


def main() -> None:
    try:
        app()
    except InputError as error:
        sys.exit(str(error))
