"""The commands that machines bring."""

import typer

from corehill.cli.options import LOCAL
from corehill.cli.output import printed
from corehill_arena.game import Command
from corehill_arena.game.registry import each_game, games

_AS_TYPED = {"ignore_unknown_options": True, "allow_extra_args": True}


def machine_command(name: str) -> typer.Typer | None:
    game = next((one for one in each_game() if name in one.commands), None)
    if game is None:
        return None
    _add(app := typer.Typer(), name, game.commands[name])
    return app


def machine_commands(taken: set[str]) -> typer.Typer:
    app = typer.Typer()
    for game in games().values():
        for name in game.commands.keys() - taken:
            _add(app, name, game.commands[name])
        taken = taken | game.commands.keys()
    return app


def _add(app: typer.Typer, name: str, command: Command) -> None:
    @app.command(
        name, help=command.summary, context_settings=_AS_TYPED, add_help_option=False, rich_help_panel=LOCAL
    )
    def run(context: typer.Context) -> None:
        printed.json = True  # Any `--json` is the machine's own flag, so we add nothing to its output.
        raise typer.Exit(command.run(context.args))
