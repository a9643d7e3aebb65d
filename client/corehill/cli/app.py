"""Building the command from the modules of `GROUPS`, each of which has an `app`, and running it.

Commands must start quickly. So only the module that is needed is imported, and Rich, the network's client,
the machines and the viewer are imported where they are used.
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
from corehill.network.address import ServerUnreachable
from corehill_arena.protocol.messages import Refusal
from corehill_arena.support.console import prepare_streams
from corehill_arena.support.diagnostics import InputError

GROUPS = {
    "boards": "leagues league leaderboard matrix history queue",
    "archives": "rivals author dump",
    "examples": "examples",
    "programs": "check disassemble run debug",
    "battles": "battle",
    "explanations": "explain",
    "sparring": "spar",
    "comparing": "compare",
    "ranking": "rank",
    "evolving": "evolve",
    "culturing": "culture",
    "warming": "warm",
    "holes": "holes hole test",
    "accounts": "register login logout whoami passwd delete-account tokens",
    "recovery": "recover recovery-codes",
    "site": "about",
    "submissions": "submit",
    "entries": "status entries retire source open-source",
    "matches": "matches match friendly watch",
    "verifying": "verify",
    "clips": "export",
    "tournaments": "tournament",
    "contests": "contests contest",
    "profiles": "profile ratings hall-of-fame",
    "drafts": "news drafts draft",
    "games": "games",
}
"""Each module's commands."""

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
    """Only the group that has the command. Help and a mistyped name need them all."""
    homes = {command: module for module, commands in GROUPS.items() for command in commands.split()}
    if wanted in homes:
        return [_group(homes[wanted])]
    from corehill.cli.machines import machine_command, machine_commands

    if wanted and (found := machine_command(wanted)):
        return [found]
    return [*map(_group, GROUPS), machine_commands(set(homes))]


def _group(module: str) -> typer.Typer:
    app: typer.Typer = import_module(f"corehill.cli.{module}").app
    return app


def command_in(arguments: list[str]) -> str | None:
    words = arguments[2:] if arguments[:1] == ["--server"] else arguments
    return next((word for word in words if not word.startswith("-")), None)


def run(arguments: list[str]) -> None:
    prepare_streams()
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
