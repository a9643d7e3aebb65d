"""A contest's clock and its ranking, with the test as the clock and the workers."""

from contextlib import closing

import pytest

from corehill import InputError
from corehill.requests import ContestFinal, ContestHill, ContestPlan, Pace
from corehill_arena.protocol.contests import ContestPart
from corehill_arena.ranking import overall
from corehill_server.domain import referee, retries
from corehill_server.domain.contests import finding, planning, running, views
from corehill_server.domain.leagues import catalogue
from corehill_server.domain.players import moderation
from tests.server.plays import refused
from tests.tournaments.fields import LEAGUES, START, Desk

HILL = "night.hill"
FINAL = ContestFinal(pace=Pace(led_by="broadcast", seconds=1), points=600)


@pytest.fixture
def desk(tmp_path):
    with closing((desk := Desk(tmp_path)).database):
        yield desk


def plan(desk, **terms):
    usual = {"title": "Night", "starts_at": START + 10, "seconds": 100, "hill": ContestHill(like="tiny")}
    desk.write(planning.save, None, ContestPlan(**usual | terms))


def at(desk, seconds):
    desk.now = START + seconds
    desk.write(referee.keep_time)


def act(desk, action):
    desk.write(running.run, "night", action)


def contest(desk, live=False):
    return desk.read(lambda session: views.detail(session, finding.find(session, "night"), False, live))


def board(desk, live=False):
    return [(line.rank, line.player, round(line.score)) for line in contest(desk, live).standings]


def begun(desk, strengths=(), **terms):
    plan(desk, **terms)
    at(desk, 10)
    for number, strength in enumerate(strengths, 1):
        desk.submit(f"p{number}", strength, HILL)
    desk.play()


def test_its_leagues_exist_only_from_the_start_and_outlast_a_restart(desk):
    plan(desk)
    at(desk, 9)
    assert (contest(desk).status, contest(desk).parts, contest(desk).formula) == ("planned", [], [])
    with refused("not_found"):
        desk.submit("ada", 1, HILL)
    at(desk, 10)
    desk.install(LEAGUES)
    desk.submit("ada", 1, HILL)
    assert board(desk) == [(1, "ada", 1000)]
    assert [season.league for season in desk.read(catalogue.open_seasons)] == ["tiny"]


def test_what_is_acknowledged_in_time_counts_however_late_it_is_played(desk):
    begun(desk, [1, 2])
    desk.now = START + 109.9
    desk.submit("p1", 3, HILL)
    desk.submit("p1", 4, HILL)
    desk.now = START + 110
    with refused("conflict", "time is up"):
        desk.submit("p2", 9, HILL)
    at(desk, 5000)
    assert contest(desk).status == "judging"
    desk.play()
    at(desk, 5001)
    assert (contest(desk).status, board(desk)) == ("finished", [(1, "p1", 1000), (2, "p2", 0)])


def test_a_failed_match_delays_the_result_and_never_changes_it(desk):
    begun(desk, [1])
    desk.submit("p2", 2, HILL)
    desk.play(outcome=lambda _: "broken")
    at(desk, 200)
    assert (contest(desk).status, "could not be played" in contest(desk).note) == ("judging", True)
    assert len(desk.write(retries.retry)) == 1
    desk.play()
    at(desk, 201)
    assert (contest(desk).status, contest(desk).note, board(desk)[0][1]) == ("finished", "", "p2")


def test_a_worse_warrior_costs_its_player_nothing_and_the_final_takes_the_best(desk):
    begun(desk, [5, 7, 3], final=FINAL)
    for strength in (9, 1):
        desk.submit("p1", strength, HILL)
    desk.play()
    at(desk, 110)
    assert (contest(desk).status, contest(desk).final_at) == ("ended", START + 112)
    at(desk, 112)
    assert [(line.seed, line.name) for line in desk.get("night.final").standings] == [
        (1, "9"),
        (2, "7"),
        (3, "3"),
    ]
    while contest(desk).status == "final":
        assert [line.points[1] for line in contest(desk).standings] == [None] * 3
        desk.play_round("night.final")
        at(desk, desk.now - START + 1)
    assert board(desk) == [(1, "p1", 1600), (2, "p2", 800), (3, "p3", 200)]
    assert [line.medal for line in contest(desk).standings] == ["gold", "silver", "bronze"]

    finished = contest(desk)
    desk.write(referee.rebuild)
    assert contest(desk) == finished
    desk.ban("p1")
    assert board(desk) == [(1, "p2", 1600), (2, "p3", 300)]


def test_a_freeze_holds_the_board_and_the_final_until_the_reveal(desk):
    begun(desk, [1, 2], final=FINAL)
    act(desk, "freeze")
    frozen = board(desk)
    at(desk, 50)
    desk.submit("p3", 3, HILL)
    desk.play()
    act(desk, "freeze")
    at(desk, 500)
    assert (board(desk), board(desk, live=True)[0][1]) == (frozen, "p3")
    assert (contest(desk).status, contest(desk).final_at) == ("ended", None)
    with refused("conflict", "Reveal them first"):
        act(desk, "final")
    act(desk, "reveal")
    assert (board(desk)[0][1], contest(desk).final_at) == ("p3", START + 502)


def test_the_end_can_move_even_once_it_has_passed_until_the_final_starts(desk):
    begun(desk, [1, 2], final=ContestFinal(pace=Pace()))
    at(desk, 900)
    desk.write(running.extend, "night", START + 960)
    desk.submit("p3", 3, HILL)
    desk.play()
    act(desk, "end")
    act(desk, "final")
    assert desk.get("night.final").entrants == 3
    with refused("conflict", "its end stands"):
        desk.write(running.extend, "night", START + 2000)
    with refused("conflict", "playing its closing tournament"):
        act(desk, "open_sources")


def test_nobody_spoils_the_final_by_taking_its_name_or_leaving(desk):
    begun(desk, [1, 2, 3], final=FINAL)
    desk.create("night.final", "swiss")
    desk.write(
        lambda change: moderation.delete(change, moderation.accounts.find_player(change.session, "p3"))
    )
    act(desk, "end")
    act(desk, "final")
    assert desk.get(contest(desk).tournament).entrants == 2


def test_one_player_is_too_few_for_a_final(desk):
    begun(desk, [1], final=FINAL)
    act(desk, "end")
    act(desk, "final")
    assert (contest(desk).status, "Too few" in contest(desk).note) == ("finished", True)


def test_one_that_cannot_start_says_why_and_stops_no_clock(desk):
    plan(desk, hill=None)
    at(desk, 10)
    assert (contest(desk).status, contest(desk).starts_at) == ("planned", None)
    assert "nothing to play" in contest(desk).note


@pytest.mark.parametrize(
    ("terms", "words"),
    [
        ({"title": " "}, "needs a title"),
        ({"starts_at": START - 1}, "has passed"),
        ({"starts_at": float("nan")}, "has passed"),
        ({"hill": None, "final": FINAL}, "Add a hill"),
        ({"final": ContestFinal(format="league")}, "format"),
    ],
)
def test_a_bad_plan_is_refused(desk, terms, words):
    with pytest.raises(InputError, match=words):
        plan(desk, **terms)


def test_next_weeks_contest_may_have_the_same_title(desk):
    plan(desk), plan(desk)
    assert desk.read(lambda session: finding.find(session, "night-2").plan["title"]) == "Night"


def test_the_formula():
    def part(kind, points=1000):
        return ContestPart(kind=kind, title="", game="", league="", points=points)

    parts = [part("hole"), part("mission"), part("hill", 2000), part("tournament", 300)]
    results = [
        {"a": 3, "b": 9, "c": 9, "d": 9},
        {"b": 30, "c": 30, "a": 10},
        {"a": 50, "b": 50, "c": 50},
        {"a": 3, "d": 1},
    ]
    assert [(one.rank, one.player, round(one.score)) for one in overall.ranking(parts, results)] == [
        (1, "a", 3433),
        (2, "b", 3333),
        (2, "c", 3333),
        (4, "d", 633),
    ]
    assert "The hill is worth 2,000 points" in overall.formula(parts)[2]
