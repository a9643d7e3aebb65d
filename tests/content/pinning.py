"""The house's results under each version of the rules. `python -m tests.content.pinning` adds missing pins.

A pin file holds the terms and the code that were played, so it outlives any change of a league file.
A hill's pins are the matches that seed it, and the command also writes their results for new servers.
"""

import json
from pathlib import Path

from corehill_arena.competition.hills import house_results
from corehill_arena.competition.hills.lineups import fixtures
from corehill_arena.competition.league_files import load_leagues
from corehill_arena.game import Match
from corehill_arena.game.registry import game_named, play
from corehill_arena.game.sampling import digest_of
from corehill_arena.support.bundled import BUNDLED_LEAGUES

PINS = Path(__file__).with_name("pins")
TASKS_SEED = 1


def contests():
    """Each bundled hill, hole and mission: its game, name, terms (with the house's code) and lineups."""
    for league in load_leagues(BUNDLED_LEAGUES):
        file, game = league.file, game_named(league.file.game)
        for task in league.tasks:
            terms = _terms(game, file, task.settings, TASKS_SEED, {"house": task.solution})
            yield game, f"{league.name}/{task.name}", terms, ["house"]
        if sources := {one.name: one.source for one in league.house}:
            terms = _terms(game, file, file.settings, file.hill.seed, sources)
            yield game, league.name, terms, _seeding_lineups(list(sources), file.hill.seats)


def _terms(game, file, settings, seed, sources):
    code = {who: game.assemble(text, settings).checked().code.hex() for who, text in sources.items()}
    return {"mode": file.format.mode, "settings": settings, "seed": seed, "code": code}


def _seeding_lineups(names, seats):
    """The house's warriors challenge one by one, and each time the whole field is ranked."""
    fields = (dict.fromkeys(range(count + 1)) for count in range(len(names)))
    found = dict.fromkeys(fixture for field in fields for fixture in fixtures(field, seats))
    return [" v ".join(names[seat] for seat in fixture) for fixture in found]


def match_of(game_name, rules, terms, lineup):
    programs = [bytes.fromhex(terms["code"][name]) for name in lineup.split(" v ")]
    played = {key: terms[key] for key in ("mode", "settings", "seed")}
    return Match(game=game_name, rules=rules, programs=programs, **played)


def pin_of(result):
    if verdict := result.verdict:
        return {"hash": result.state_sha256, "passed": verdict.passed, "metrics": verdict.metrics}
    return result.state_sha256


def read_pins(game_name, rules):
    """For each contest, every set of terms under which it has been pinned."""
    path = PINS / f"{game_name}-{rules}.json"
    return json.loads(path.read_text()) if path.exists() else {}


def unpinned(game, rules, name, terms, lineups):
    """A task needs some pin. A hill needs one of each of its matches as they are today."""
    earlier = read_pins(game.name, rules).get(name, [])
    if terms["mode"] != "battle":
        return [] if earlier else lineups
    pinned = [match_of(game.name, rules, one, lineup) for one in earlier for lineup in one["results"]]
    return [lineup for lineup in lineups if match_of(game.name, rules, terms, lineup) not in pinned]


def seeding_matches():
    """By their digests."""
    matches = (
        match_of(game.name, game.rules, terms, lineup)
        for game, _, terms, lineups in contests()
        if terms["mode"] == "battle"
        for lineup in lineups
    )
    return {digest_of(match): match for match in matches}


def add_missing_pins():
    """Returns the results of the matches that it played, by their digests."""
    played = {}
    for game, name, terms, lineups in contests():
        for rules in range(1, game.rules + 1):
            results = {}
            for lineup in unpinned(game, rules, name, terms, lineups):
                match = match_of(game.name, rules, terms, lineup)
                result = played[digest_of(match)] = play(match)
                results[lineup] = pin_of(result)
            if results:
                pins = read_pins(game.name, rules)
                pins.setdefault(name, []).append(terms | {"results": results})
                (PINS / f"{game.name}-{rules}.json").write_text(json.dumps(pins, indent=1) + "\n")
    return played


def write_house_results(played):
    house_results.write(
        {
            digest: played.get(digest) or house_results.find(digest) or play(match)
            for digest, match in seeding_matches().items()
        }
    )


if __name__ == "__main__":
    write_house_results(add_missing_pins())
