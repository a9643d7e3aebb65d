from functools import cache

from corehill_arena.competition.league_files import load_league
from corehill_arena.game import RunOptions
from corehill_arena.machines.cores.game import GAME
from corehill_arena.support.bundled import BUNDLED_LEAGUES, EXAMPLES

DOCS = EXAMPLES.parent / "docs"


@cache
def league(name):
    return load_league(BUNDLED_LEAGUES / f"{name}.toml")


def example(name):
    return (EXAMPLES / f"{name.lower()}.core").read_text()


def code_of(source):
    return GAME.assemble(source).checked().code


def battle(*sources, **settings):
    return GAME.play(GAME.new_match("battle", [code_of(source) for source in sources], settings))


@cache
def wins(source, rival, **settings):
    """The rounds that each side wins."""
    result = battle(source, rival, **settings)
    return result.tally(0)[0], result.tally(1)[0]


def alone(source):
    solo = GAME.solo(source, ".core", RunOptions())
    solo.finish()
    return solo.report()


@cache
def standard_ranking(*challengers):
    """Names, best first, after the house and `challengers` all meet in short duels."""
    field = [*(program.source for program in league("standard").house), *challengers]
    totals = dict.fromkeys(field, 0)
    for index, source in enumerate(field):
        for rival in field[:index]:
            won, lost = wins(source, rival, rounds=4)
            totals[source] += won
            totals[rival] += lost
    return [GAME.assemble(source).name for source in sorted(field, key=totals.get, reverse=True)]
