"""The `corehill` command. Each module of `GROUPS` has an `app` with its commands.

Network commands must start quickly, so Rich, the machines and the viewer are imported where they are used.
"""

import sys
from importlib import import_module
from itertools import takewhile
from typing import Annotated

import typer

from corehill.cli.failures import Failure, failure_of, failure_of_exit
from corehill.cli.options import Server
from corehill.cli.output import complain, printed, show_json
from corehill.cli.overview import Commands
from corehill.network.client import ServerUnreachable
from corehill_arena.protocol.messages import Refusal
from corehill_arena.support.console import prepare_streams
from corehill_arena.support.diagnostics import InputError

GROUPS = [
    "boards",
    "examples",
    "programs",
    "battles",
    "explanations",
    "sparring",
    "evolving",
    "holes",
    "accounts",
    "recovery",
    "site",
    "submissions",
    "entries",
    "matches",
    "tournaments",
    "contests",
    "profiles",
    "drafts",
    "games",
]

_FIRST_STEPS = """Submit small programs, watch them fight, climb the rankings.

New here? Start with `corehill examples warriors`."""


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


def build_app(wanted: str | None) -> typer.Typer:
    app = typer.Typer(
        cls=Commands,
        callback=_root,
        help=_FIRST_STEPS,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    for group in _groups_for(wanted):
        app.add_typer(group)
    return app


def _groups_for(wanted: str | None) -> list[typer.Typer]:
    """The group that has the command, with no later one imported. Help and a mistyped name need them all."""
    groups: list[typer.Typer] = []
    taken: set[str] = set()
    for name in GROUPS:
        group: typer.Typer = import_module(f"{__name__}.{name}").app
        commands = [one.name or getattr(one.callback, "__name__", "") for one in group.registered_commands]
        if wanted in commands:
            return [group]
        groups.append(group)
        taken.update(commands)
    from corehill.cli.machines import machine_commands

    return [*groups, machine_commands(taken)]


def command_in(arguments: list[str]) -> str | None:
    words = arguments[2:] if arguments[:1] == ["--server"] else arguments
    return next((word for word in words if not word.startswith("-")), None)


def main(arguments: list[str] | None = None) -> None:
    prepare_streams()
    arguments = sys.argv[1:] if arguments is None else arguments
    printed.reset()
    wants_json = "--json" in takewhile("--".__ne__, arguments)
    try:
        build_app(command_in(arguments))(arguments, prog_name="corehill")
    except (Failure, Refusal, InputError, ServerUnreachable) as error:
        failure = failure_of(error)
        if wants_json and not printed.json:
            show_json(failure.as_json())
        complain(str(failure))
        sys.exit(failure.status)
    except SystemExit as stop:
        if stop.code and wants_json and not printed.json:
            show_json(failure_of_exit(stop, printed.complaint).as_json())
        raise
