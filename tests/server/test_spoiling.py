"""What one account might try on a hill. Each test has a hill of its own, on one shared server."""

from contextlib import closing

import pytest

from corehill_arena.competition.hills.challenge import COUNTED_PER_DAY
from corehill_arena.protocol import profiles, requests
from corehill_arena.support.bundled import BUNDLED_LEAGUES, EXAMPLES
from tests.support.operating import done, on
from tests.support.plays import challenge, names, refused
from tests.support.servers import ServerProcess, scorer, tiny_hill

pytestmark = pytest.mark.slow

UNUSED = "\n[F0]\n{}\n"
MELEE = "rounds = 2\nmin_distance = 1\n"
SEEDED = 'house = ["miner.core", "settler.core", "wanderer.core"]\n'
LEAGUES = {
    "beginner.toml": (BUNDLED_LEAGUES / "beginner.toml").read_text()
    + "[settings]\nrounds = 2\nbudget = 64000\n",
    "junk.toml": tiny_hill(places=20, max_age=9),
    "flood.toml": tiny_hill(places=20, max_age=30),
    "copies.toml": SEEDED + tiny_hill(places=7),
    # With an odd number of rounds, a duel depends on who sits first.
    "sampled.toml": SEEDED + tiny_hill(places=7) + "rounds = 3\n",
    "crowded.toml": SEEDED + tiny_hill(places=7, seats=3) + MELEE,
    "welcoming.toml": tiny_hill(allow_copies=True),
    "feeders.toml": tiny_hill(),
    "melee.toml": tiny_hill(places=5, seats=3) + MELEE,
}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with closing(ServerProcess(tmp_path_factory.mktemp("server"), leagues=LEAGUES)) as server:
        yield server.start().wait_until_idle()
        assert "Nothing differed" in done("rebuild", "--check", *on(server))
        assert "Traceback" not in server.log.read_text()


@pytest.fixture(scope="module")
def players(server):
    return [server.player(name) for name in ("ada", "bob", "cy", "dee", "eve")]


def submit(client, source, league):
    return client.wait(client.submit(source, league).id)


def ages(client, league):
    return {line.name: line.age for line in client.leaderboard(league)}


def defences(client, league):
    return client.call(profiles.GetHallOfFame(league=league)).kings[0].defences


def test_worthless_challenges_age_nobody_and_are_no_defences(players):
    pest = players[0]
    before = ages(pest, "beginner"), defences(pest, "beginner")
    for points in (1, 2, 3, *[4] * 2, *range(5, 31)):
        detail = submit(pest, f"ISC !{points:X}", "beginner")
        if detail.info.status == "ranked" and points > 3:
            pest.retire(detail.info.id)
    assert ages(pest, "beginner").items() >= before[0].items()
    assert defences(pest, "beginner") == before[1]

    submit(players[1], pest.source(pest.leaderboard("beginner")[1].entry), "beginner")
    house = {line.name: line.age for line in pest.leaderboard("beginner") if line.player == "house"}
    assert house == {name: age + 1 for name, age in before[0].items()}


def test_beating_a_second_accounts_junk_is_worthless_too(players):
    ada, bob, cy, pest, helper = players
    challenge(ada, 90, "junk"), challenge(bob, 70, "junk"), challenge(cy, 80, "junk")
    for points in range(1, 13):
        assert challenge((pest, helper)[points % 2], points, "junk").report.rank == 4
    assert ages(ada, "junk").items() >= {"scorer-90": 2, "scorer-70": 1, "scorer-80": 0}.items()
    assert defences(ada, "junk") == 2


def test_a_good_warrior_ages_a_hill_once_and_its_player_only_so_often(players):
    ada, bob, cy, *_ = players
    challenge(ada, 90, "flood"), challenge(bob, 10, "flood"), challenge(ada, 20, "flood")
    assert defences(ada, "flood") == 1, "her own challenge is no defence"
    for _ in range(3):
        cy.retire(challenge(cy, 30, "flood").info.id)
    assert defences(ada, "flood") == 2
    for points in range(31, 41):
        challenge(cy, points, "flood")
    assert defences(ada, "flood") == 1 + COUNTED_PER_DAY
    assert ages(ada, "flood")["scorer-90"] == 2 + COUNTED_PER_DAY


@pytest.mark.parametrize("league", ["copies", "sampled", "crowded"])
def test_a_copy_takes_no_place_and_is_told_whose_it_is(players, league):
    ada, bob, *_ = players
    board, listed = ada.leaderboard(league), len(ada.call(requests.ListMatches(league=league, limit=200)))
    for number, line in enumerate(board):
        source = ada.source(line.entry) + UNUSED.format(number + 1)
        trial, detail = bob.test(source, league), submit((ada, bob)[number % 2], source, league)
        for report in (trial, detail.report):
            assert (report.rank, report.departures[0].reason) == (None, "duplicate")
            assert (report.original.entry, report.original.exact) == (line.entry, True)
            assert f"exactly as {line.name} by house" in report.notes[0]
        assert detail.info.status == "missed"
    assert ada.leaderboard(league) == board
    shown = ada.call(requests.ListMatches(league=league, limit=200))
    assert len(shown) > listed
    assert all(len({seat.entry for seat in match.seats}) == len(match.seats) for match in shown)


def test_a_near_copy_places_and_says_what_it_derives_from(players):
    source = "ISC !1\n" + (EXAMPLES / "settler.core").read_text()
    report = submit(players[2], source, "copies").report
    assert report.rank
    assert (report.original.name, report.original.exact) == ("Settler", False)
    assert report.notes == ["Its code derives from Settler by house."]


def test_a_hill_that_allows_copies_takes_everybodys_first_warrior(players):
    assert [challenge(player, 5, "welcoming").report.rank for player in players[:3]] == [1, 1, 1]
    with refused("conflict", "scorer-5 by ada"):
        challenge(players[0], 5, "welcoming")
    assert players[0].call(requests.GetLeague(league="beginner")).hill["allow_copies"]


def test_teammates_that_lose_only_to_their_own_do_not_lift_it(players):
    ada, bob, *_ = players
    challenge(bob, 10, "feeders"), challenge(ada, 30, "feeders")
    lead = [line.score for line in ada.leaderboard("feeders")]
    challenge(ada, 20, "feeders")
    report = challenge(ada, 21, "feeders").report
    board = ada.leaderboard("feeders")
    assert names(ada, "feeders") == ["scorer-30", "scorer-21", "scorer-20", "scorer-10"]
    assert [board[0].score, board[-1].score] == lead
    assert "does not count" in report.notes[0]


def test_a_melee_keeps_teammates_apart_and_ignores_a_challenger_that_fails(players):
    ada, bob, cy, pest, _ = players
    for player, points in [(bob, 10), (cy, 20), (ada, 30), (ada, 40), (ada, 50)]:
        trial, report = player.test(scorer(points), "melee"), challenge(player, points, "melee").report
        assert (trial.rank, trial.score) == (report.rank, report.score)
    played = ada.call(requests.ListMatches(league="melee"))
    assert all(len({seat.player for seat in match.seats}) == len(match.seats) for match in played)
    matrix = ada.call(requests.GetMatrix(league="melee"))
    assert [sum(cell.wins for cell in row if cell) for row in matrix.cells] == [
        s.wins for s in matrix.standings
    ]
    assert challenge(pest, 1, "melee").report.rank is None
    assert ada.call(requests.GetMatrix(league="melee")) == matrix
