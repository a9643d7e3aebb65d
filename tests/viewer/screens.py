"""Driving the viewer and the debugger through Textual's pilot."""

import asyncio
import functools
import time
from pathlib import Path

from corehill_arena.game import RunOptions
from corehill_arena.game.registry import game_named
from tests.support.servers import PATIENCE

EXAMPLES = Path(__file__).parents[2] / "examples"


def in_a_loop(test):
    @functools.wraps(test)
    def run(*arguments, **options):
        asyncio.run(test(*arguments, **options))

    return run


def text_of(app, *names):
    """What the named panes, or all of them, show."""
    panes = [pane for name, pane in app.panes.items() if pane.display and (not names or name in names)]
    return "\n".join(pane.render_line(y).text for pane in panes for y in range(pane.size.height))


def plain(lines):
    return ["".join(part.text for part in line) for line in lines]


async def until(app, condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, text_of(app)
        await asyncio.sleep(0.02)


async def shows(app, text, *names):
    await until(app, lambda: text in text_of(app, *names))


def solo_of(game, source, **options):
    return game_named(game).solo(source, "", RunOptions(**options))


def battle_of(game, sources, **settings):
    machine = game_named(game)
    return machine.new_match("battle", [machine.assemble(text).checked().code for text in sources], settings)


def example(name):
    return (EXAMPLES / name).read_text()
