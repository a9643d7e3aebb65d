"""Compiling the machines ahead of their use."""

import time
from typing import Annotated

import typer

from corehill.cli.options import LOCAL, Json
from corehill.cli.output import complain, say, show_json
from corehill_arena.game import registry, warming

app = typer.Typer()


@app.command(rich_help_panel=LOCAL)
def warm(
    games: Annotated[
        list[str] | None, typer.Argument(metavar="[GAME]...", help="Default: all that are installed.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Compile the machines now, so that no later command waits."""
    chosen = [registry.game_named(name) for name in games] if games else list(registry.each_game())
    for problem in [] if games else registry.problems():
        complain(problem)
    seconds, failed = {}, False
    for game in chosen:
        start = time.monotonic()
        try:
            warming.warm(game)
        except Exception as error:  # One plug-in's fault is no reason to leave out the others.
            complain(f"The {game.name} machine fails on its own sample match: {error!r}. Tell its author.")
            failed = True
            continue
        seconds[game.name] = round(time.monotonic() - start, 1)
        if not as_json:
            say(f"{game.title} is ready ({seconds[game.name]} s).")
    if as_json:
        show_json({"seconds": seconds})
    if failed:
        raise typer.Exit(1)
