"""The list of commands in `corehill --help`."""

from typing import Any

from typer.core import TyperGroup

from corehill.cli.options import ACCOUNT, COMPETE, HOLES, LOCAL, LOOK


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
