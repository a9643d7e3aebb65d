"""The `corehill` command. Each module of `GROUPS` has an `app` with its commands.

Network commands must start quickly, so Rich, the machines and the viewer are imported where they are used.
"""

import io
import sys
from importlib import import_module
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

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

New here? Start with `corehill examples warriors`."""


class _Sections(TyperGroup):
    """Plain help, with the commands under their headings."""

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        sections: dict[str, list[tuple[str, str]]] = {}
        for name, command in self.commands.items():
            heading = getattr(command, "rich_help_panel", None) or "More"
            sections.setdefault(heading, []).append((f"{name:<11}", command.get_short_help_str(80)))
        for heading, rows in sections.items():
            with formatter.section(heading):
                formatter.write_dl(rows)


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
        cls=_Sections,
        callback=_root,
        help=_FIRST_STEPS,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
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
