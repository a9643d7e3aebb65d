"""Two changes to how Typer reads a command line: plainer help, and a quicker start."""

from collections.abc import Callable
from typing import Any, get_args, get_type_hints

from typer import BadParameter
from typer.core import TyperGroup

from corehill.client.cli.options import ACCOUNT, COMPETE, HOLES, LOCAL, LOOK


class Commands(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        """The commands under their headings, in the order in which a new player needs them."""
        sections: dict[str, list[tuple[str, str]]] = {
            key: [] for key in (LOCAL, HOLES, ACCOUNT, COMPETE, LOOK)
        }
        width = max(map(len, self.commands))
        for name, command in self.commands.items():
            heading = getattr(command, "rich_help_panel", None) or "More"
            sections.setdefault(heading, []).append((name.ljust(width), command.get_short_help_str(80)))
        for heading, rows in sections.items():
            with formatter.section(heading):
                formatter.write_dl(rows)

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        _pass_plain_values(self, ctx)
        return super().parse_args(ctx, args)

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        command = super().get_command(ctx, cmd_name)
        if command:
            _pass_plain_values(command, ctx)
        return command


def _pass_plain_values(command: Any, ctx: Any) -> None:
    """Typer loads Pydantic to check even text and absent options, which is a third of a command's time."""
    hints = get_type_hints(command.callback, include_extras=True) if command.callback else {}
    for parameter in command.get_params(ctx):
        if parameter.nargs == 1 and not parameter.multiple:
            parameter.process_value = _shortcut(parameter, _converter(hints.get(parameter.name)))


def _converter(hint: object) -> Callable[[str], object] | None:
    match get_args(hint):
        case (kind, info) if hasattr(info, "parser"):
            return info.parser or (str if kind in (str, str | None) else None)
    return None


def _shortcut(parameter: Any, convert: Callable[[str], object] | None) -> Callable[[Any, object], object]:
    in_full = parameter.process_value

    def process_value(ctx: Any, value: object) -> object:
        if convert and isinstance(value, str):
            try:
                value = convert(value)
            except (ValueError, BadParameter):
                return in_full(ctx, value)  # It words the error.
        elif parameter.required or value is not parameter.default or not isinstance(value, int | None):
            return in_full(ctx, value)
        return parameter.callback(ctx, parameter, value) if parameter.callback else value

    return process_value
