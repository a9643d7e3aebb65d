"""The `corehill-server` command."""

import os
import sys
from importlib import import_module
from importlib.metadata import version
from typing import Annotated

import typer

from corehill_arena.protocol.messages import Refusal
from corehill_arena.support.console import prepare_streams
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.text import printable

_RUNNING = "corehill_server.start.cli.running"
# Each module has an `app`. Those with a name become a command with commands of its own.
GROUPS: dict[str, str | None] = {
    _RUNNING: None,
    "corehill_server.start.cli.configuration": None,
    "corehill_server.start.cli.announcing": None,
    "corehill_server.start.cli.players": None,
    "corehill_server.start.cli.moderation": None,
    "corehill_server.start.cli.disqualifying": None,
    "corehill_server.start.cli.leagues": None,
    "corehill_server.start.cli.importing": None,
    "corehill_server.start.cli.backups": None,
    "corehill_server.start.cli.upkeep": None,
    "corehill_server.start.cli.tournaments": "tournament",
}


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"corehill-server {version('corehill')}")
        raise typer.Exit


def _root(
    _: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Run and look after a Corehill server."""


def build_app(groups: dict[str, str | None] = GROUPS) -> typer.Typer:
    app = typer.Typer(
        callback=_root,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    for module, name in groups.items():
        app.add_typer(import_module(module).app, name=name)
    return app


def main(arguments: list[str] | None = None) -> None:
    prepare_streams()
    if sys.platform == "win32":
        print(
            "corehill-server does not run on Windows itself. Run it in WSL: `wsl --install`.", file=sys.stderr
        )
        sys.exit(1)
    # Databases and backups hold password hashes, private sources and the holes' secret seeds.
    usual_mask = os.umask(0o077)
    try:
        # A new server's first rank waits for its warmer, which need not wait for the other commands' imports.
        serving = (sys.argv[1:] if arguments is None else arguments)[:1] == ["serve"]
        build_app({_RUNNING: None} if serving else GROUPS)(arguments, prog_name="corehill-server")
    except (InputError, Refusal) as error:
        print(printable(str(error), keep="\n"), file=sys.stderr)
        sys.exit(1)
    finally:
        os.umask(usual_mask)
