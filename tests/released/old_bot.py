"""A bot as written for 0.1.0. It runs on a release's own code, and prints what it finds as JSON."""

import json
import sys

import corehill
from corehill.arena.protocol import profiles, requests, tournaments


def scorer(points):
    return f";name scorer-{points}\nISC !{points:X}\nJMP !0\n"


def main(address, name, solution):
    with corehill.Client(address) as client:
        client.register(name, "correct horse")
        trial = client.test(scorer(9), "tiny")
        entry = client.wait(client.submit(scorer(9), "tiny").id)
        solved = client.wait(client.submit(solution, "course", "show").id)
        match = client.match(entry.report.matches[0].id)
        with client.watch(match.info.id, paused=True) as stream:
            planes = sorted(next(iter(stream)).picture.planes)
        client.call(tournaments.CreateTournament(name=f"cup-{name}", league="tiny", format="swiss"))
        client.call(tournaments.EnterTournament(tournament=f"cup-{name}", source=scorer(1), key="cup"))
        try:
            client.entry(9999)
        except corehill.Refusal as refusal:
            refused = refusal.code
        found = {
            "code": corehill.__file__,
            "games": sorted(game.name for game in client.call(requests.ListGames())),
            "leagues": sorted(league.name for league in client.leagues()),
            "ranks": [trial.rank, entry.report.rank],
            "board": [line.name for line in client.leaderboard("tiny")],
            "solved": solved.info.status,
            "rounds": len(match.rounds) == match.info.rounds,
            "drawn": "owner" in planes,
            "entrants": client.call(tournaments.GetTournament(tournament=f"cup-{name}")).entrants,
            "warriors": [one.name for one in client.call(profiles.GetProfile(player=name)).warriors],
            "refused": refused,
        }
    print(json.dumps(found))


if __name__ == "__main__":
    main(*sys.argv[1:])
