from functools import cache

from corehill_arena.competition.league_files import load_league
from corehill_arena.game.registry import game_named
from corehill_arena.support.bundled import BUNDLED_LEAGUES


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
