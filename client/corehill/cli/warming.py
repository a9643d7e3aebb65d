"""Compiling the machines ahead of their use."""

import tempfile
import time
from typing import Annotated

import typer

from corehill.cli.options import LOCAL, Json
from corehill.cli.output import complain, say, show_json
from corehill_arena.game import registry, warming
from corehill_arena.support.cache_folder import cache_root
from corehill_arena.support.diagnostics import InputError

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
    _check_cache()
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
            say(f"The {game.name} machine is ready ({seconds[game.name]} s).")
    if as_json:
        show_json({"seconds": seconds})
    if failed:
        raise typer.Exit(1)


def _check_cache() -> None:
    root = cache_root()
    try:
        root.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=root, buffering=0) as probe:
            probe.write(b"\0")
    except OSError as error:
        raise InputError(
            f"Cannot write to {root} ({error.strerror}), so nothing would stay compiled. "
            "Set COREHILL_CACHE to a folder that you can write to."
        ) from error
