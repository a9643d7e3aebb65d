"""The house's results under each version of the rules. `python -m tests.content.pinning` adds missing pins.

A pin file holds the terms and the code that were played, so it outlives any change of a league file.
"""

import json
from itertools import combinations
from pathlib import Path

from corehill_arena.competition.league_files import load_leagues
from corehill_arena.game import Match
from corehill_arena.game.registry import game_named
from corehill_arena.support.bundled import BUNDLED_LEAGUES

PINS = Path(__file__).with_name("pins")
SEED = 1


def contests():
    """Each bundled hill, hole and mission: its game, its name, and its terms with the house's code."""
    for league in load_leagues(BUNDLED_LEAGUES):
        game, mode = game_named(league.file.game), league.file.format.mode
        fields = [
            (f"{league.name}/{one.name}", one.settings, {"house": one.solution}) for one in league.tasks
        ]
        if league.house:
            fields.append((league.name, league.file.settings, {one.name: one.source for one in league.house}))
        for name, settings, sources in fields:
            code = {who: game.assemble(text, settings).checked().code.hex() for who, text in sources.items()}
            yield game, name, {"mode": mode, "settings": settings, "seed": SEED, "code": code}


def lineups(terms):
    players = 2 if terms["mode"] == "battle" else 1
    return [" v ".join(names) for names in combinations(sorted(terms["code"]), players)]


def outcome(game, rules, terms, lineup):
    programs = [bytes.fromhex(terms["code"][name]) for name in lineup.split(" v ")]
    played = {key: terms[key] for key in ("mode", "settings", "seed")}
    result = game.play(Match(game=game.name, rules=rules, programs=programs, **played))
    if verdict := result.verdict:
        return {"hash": result.state_sha256, "passed": verdict.passed, "metrics": verdict.metrics}
    return result.state_sha256


def read_pins(game_name, rules):
    """For each contest, every set of terms under which it has been pinned."""
    path = PINS / f"{game_name}-{rules}.json"
    return json.loads(path.read_text()) if path.exists() else {}


def unpinned(pins, name, terms):
    return set(lineups(terms)).difference(*(one["results"] for one in pins.get(name, [])))


def add_missing_pins():
    for game, name, terms in contests():
        for rules in range(1, game.rules + 1):
            pins = read_pins(game.name, rules)
            if missing := sorted(unpinned(pins, name, terms)):
                results = {lineup: outcome(game, rules, terms, lineup) for lineup in missing}
                pins.setdefault(name, []).append(terms | {"results": results})
                (PINS / f"{game.name}-{rules}.json").write_text(json.dumps(pins, indent=1) + "\n")


if __name__ == "__main__":
    add_missing_pins()
