"""Everything that a player can ask of a server's machines, once for each bundled league."""

from functools import partial

from corehill_arena.competition.league_files import load_leagues
from corehill_arena.protocol.analysis import Debug, Explain
from corehill_arena.protocol.requests import ListMatches
from corehill_arena.support.bundled import BUNDLED_LEAGUES


def first_uses(client):
    """Pairs of a name and a function. The hills must be seeded, and the client logged in."""
    for league in load_leagues(BUNDLED_LEAGUES):
        uses = _of_hill(client, league) if league.house else _of_tasks(client, league)
        for name, use in uses.items():
            yield f"{name} on {league.name}", use
    yield "the live view", partial(_watch, client, None)


def _of_hill(client, league):
    name, source = league.name, league.house[0].source
    rivals = [line.entry for line in client.leaderboard(name)][: league.file.hill.seats - 1]
    match = client.call(ListMatches(league=name, limit=1))[0].id
    fight = {"league": name, "source": source, "opponents": rivals}
    return {
        "a replay": partial(_watch, client, match),
        "an explanation": partial(client.call, Explain(**fight, round=0)),
        "the debugger": partial(_debug, client, **fight),
        "a trial": partial(client.test, source, name, opponents=rivals),
    }


def _of_tasks(client, league):
    task = league.tasks[0]
    given = task.settings["examples"][0]["input"] if "examples" in task.settings else ""
    return {
        "a verdict": partial(client.test, task.solution, league.name, task.name),
        "the debugger": partial(
            _debug, client, league=league.name, task=task.name, source=task.solution, input=given
        ),
    }


def _watch(client, match):
    with client.watch(match) as stream:
        stream.next_view()
        stream.inspect()


def _debug(client, **run):
    for move in ("start", "step", "line", "back", "run"):
        client.call(Debug(**run, move=move, step=2, breakpoints=list(range(1, 50))))
