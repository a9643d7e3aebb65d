"""The terminal viewer and debugger. See `docs/players/watching.md`.

Each function returns when the user quits. Whatever it raises, it raises once the screen is restored.
"""

import sys
from collections.abc import Sequence

from corehill.network.client import Client
from corehill.network.compiling import mentioning_compilation
from corehill.viewer.debugger.app import Debugger
from corehill.viewer.local import LocalStream
from corehill.viewer.tuner import Tuner
from corehill.viewer.watcher import Watcher
from corehill_arena.analysis.watch_list import WatchList
from corehill_arena.game import Match, Solo
from corehill_arena.support.diagnostics import InputError, blaming

__all__ = ["debug", "watch_local", "watch_remote"]


def watch_remote(
    client: Client,
    match: int | None,
    channel: str,
    round_index: int,
    given: str | None = None,
    seed: int | None = None,
) -> None:
    """A replay of a server's `match`, or without one its live `channel`."""
    _require_terminal("For a script, use `corehill match --json`, or `Client.watch` from Python.")
    with mentioning_compilation(client):
        tuner = Tuner.of_server(client, match, channel, round_index, given, seed)
    Watcher(tuner).show()


def watch_local(match: Match, names: list[str]) -> None:
    _require_terminal("For the result alone, leave out --watch.")
    Watcher(Tuner(LocalStream(match, names))).show()


def debug(
    solo: Solo,
    game_name: str,
    title: str,
    names: Sequence[str] = (),
    watchpoints: Sequence[str] = (),
    own: int = 0,
) -> None:
    watches = WatchList(solo, own, names)
    with blaming("--watchpoint"):
        watches.choose(watchpoints)
    _require_terminal("For a script, use `corehill run --trace`.")
    Debugger(solo, game_name, title, names, watches).show()


def _require_terminal(otherwise: str) -> None:
    if not all(stream and stream.isatty() for stream in (sys.stdin, sys.stdout, sys.stderr)):
        raise InputError(f"This needs a terminal: run it without a pipe or a redirection. {otherwise}")
