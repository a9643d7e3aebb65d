"""The `corehill` command. Each module of `GROUPS` has an `app` with its commands.

Network commands must start quickly, so Rich, the machines and the viewer are imported where they are used.
"""

import io
import sys
from importlib import import_module
from typing import Annotated

import typer

from corehill.arena.diagnostics import InputError
from corehill.arena.protocol.messages import Refusal
from corehill.client.api import ServerUnreachable
from corehill.client.cli.options import Server
from corehill.client.cli.output import complain, describe_refusal

GROUPS = [
    "examples",
    "programs",
    "battles",
    "holes",
    "accounts",
    "submissions",
    "entries",
    "boards",
    "matches",
]

_FIRST_STEPS = """Submit small programs, watch them fight, climb the rankings.

New here? Try `corehill examples warriors`, then `corehill battle warriors/miner.core warriors/weed.core`."""


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"corehill {version('corehill')}")
        raise typer.Exit


def _root(
    server: Server = None,
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass


def build_app() -> typer.Typer:
    app = typer.Typer(
        callback=_root,
        help=_FIRST_STEPS,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode="markdown",
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    for group in GROUPS:
        app.add_typer(import_module(f"{__name__}.{group}").app)
    return app


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        build_app()(arguments, prog_name="corehill")
    except Refusal as refusal:
        complain(describe_refusal(refusal))
        sys.exit(1)
    except (InputError, ServerUnreachable) as error:
        complain(str(error))
        sys.exit(1)
