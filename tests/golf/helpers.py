import re
from functools import cache
from pathlib import Path

from corehill_arena.bundled import BUNDLED_LEAGUES
from corehill_arena.leagues import load_league
from corehill_arena.registry import game_named

DOCS = Path(__file__).parents[2] / "docs"


@cache
def holes(game):
    return {task.name: task for task in load_league(BUNDLED_LEAGUES / f"{game}.toml").tasks}


def match_of(game, hole, source=None, seed=0):
    """`hole` is a bundled hole's name, or settings. The source defaults to the house solution."""
    machine = game_named(game)
    if isinstance(hole, str):
        task = holes(game)[hole]
        hole, source = task.settings, source or task.solution
    return machine.new_match("golf", [machine.assemble(source).checked().code], hole, seed)


def verdict_of(game, hole, source=None, seed=0):
    return game_named(game).play(match_of(game, hole, source, seed)).verdict


def code_blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (DOCS / page).read_text(), re.DOTALL)


def table_under(page, heading):
    """The body rows of the first table after a heading, without backquotes."""
    section = (DOCS / page).read_text().split(f"\n## {heading}\n")[1]
    table = re.search(r"(^\|.*\n)+", section, re.MULTILINE)[0]
    return [
        [cell.strip().replace("`", "") for cell in row.split("|")[1:-1]] for row in table.splitlines()[2:]
    ]
