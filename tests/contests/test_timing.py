"""A contest's clock and its ranking, with the test as the clock and the workers."""

import pytest

from corehill import InputError
from corehill.requests import ContestFinal, Pace
from corehill_arena.competition import contest_ranking
from corehill_arena.protocol.contests import ContestPart
from corehill_server.domain import referee, retries
from corehill_server.domain.audience import Audience
from corehill_server.domain.contests import lookup, running, views
from corehill_server.domain.leagues import catalogue
from corehill_server.domain.players import moderation
from corehill_server.domain.tournaments import lifecycle, records
from corehill_server.store.models import Player
from tests.support.contests import FINAL, HILL, act, at, begun, board, contest, plan
from tests.support.domain import LEAGUES, START
from tests.support.plays import refused


def test_a_host_is_told_the_phase_and_the_actions_of_each_moment(domain):
    def told():
        seen = domain.read(
            lambda session: views.detail(session, Audience(Player(host=True)), lookup.find(session, "night"))
        )
        for action in {"start", "end", "final"} - set(seen.actions):
            with refused("conflict"):
                act(domain, action)
        assert contest(domain).actions == []
        return seen.phase.text, seen.phase.until, seen.actions

    plan(domain, final=FINAL)
    assert told() == ("Starts in", START + 10, ["start", "replan"])
    at(domain, 10)
    assert told() == ("Time left", START + 110, ["freeze", "extend", "end"])
    act(domain, "freeze")
    act(domain, "freeze")  # A retry is accepted, though it is not offered.
    domain.submit("ada", 1, HILL)
    domain.submit("bob", 2, HILL)
    assert told()[2] == ["reveal", "extend", "end"]
    at(domain, 110)
    assert told() == ("Time is up: playing the last submissions", None, ["reveal", "extend"])
    domain.play()
    at(domain, 111)
    assert told() == ("Time is up: waiting for the reveal", None, ["reveal", "extend"])
    act(domain, "reveal")
    assert told() == ("The final starts in", START + 113, ["final", "skip_final", "extend"])
    act(domain, "final")
    assert told() == ("The final is on", None, [])
    domain.write(lambda change: lifecycle.cancel(change, records.find(change.session, "night.final"), ""))
    at(domain, 112)
    assert told() == ("Time is up: waiting for the host", None, ["final", "skip_final", "extend"])
    act(domain, "skip_final")
    assert told() == ("Finished", None, ["extend", "open_sources"])
    act(domain, "open_sources")
    assert told() == ("Finished", None, [])


def test_its_leagues_exist_only_from_the_start_and_outlast_a_restart(domain):
    plan(domain)
    at(domain, 9)
    assert (contest(domain).status, contest(domain).parts, contest(domain).formula) == ("planned", [], [])
    with refused("not_found"):
        domain.submit("ada", 1, HILL)
    at(domain, 10)
    domain.install(LEAGUES)
    domain.submit("ada", 1, HILL)
    assert board(domain) == [(1, "ada", 1000)]
    assert [season.league for season in domain.read(catalogue.open_seasons)] == ["tiny"]


def test_what_is_acknowledged_in_time_counts_however_late_it_is_played(domain):
    begun(domain, [1, 2])
    domain.now = START + 109.9
    domain.submit("p1", 3, HILL)
    domain.submit("p1", 4, HILL)
    domain.now = START + 110
    with refused("conflict", "time is up"):
        domain.submit("p2", 9, HILL)
    at(domain, 5000)
    assert contest(domain).status == "judging"
    domain.play()
    at(domain, 5001)
    assert (contest(domain).status, board(domain)) == ("finished", [(1, "p1", 1000), (2, "p2", 0)])


def test_a_failed_match_delays_the_result_and_never_changes_it(domain):
    begun(domain, [1])
    domain.submit("p2", 2, HILL)
    domain.play(outcome=lambda _: "broken")
    at(domain, 200)
    assert (contest(domain).status, "could not be played" in contest(domain).note) == ("judging", True)
    assert len(domain.write(retries.retry)) == 1
    domain.play()
    at(domain, 201)
    assert (contest(domain).status, contest(domain).note, board(domain)[0][1]) == ("finished", "", "p2")


def test_a_worse_warrior_costs_its_player_nothing_and_the_final_takes_the_best(domain):
    begun(domain, [5, 7, 3], final=FINAL)
    for strength in (9, 1):
        domain.submit("p1", strength, HILL)
    domain.play()
    at(domain, 110)
    assert (contest(domain).status, contest(domain).final_at) == ("ended", START + 112)
    at(domain, 112)
    assert [(line.seed, line.name) for line in domain.get("night.final").standings] == [
        (1, "9"),
        (2, "7"),
        (3, "3"),
    ]
    while contest(domain).status == "final":
        assert [line.points[1] for line in contest(domain).standings] == [None] * 3
        domain.play_round("night.final")
        at(domain, domain.now - START + 1)
    assert board(domain) == [(1, "p1", 1600), (2, "p2", 800), (3, "p3", 200)]
    assert [line.medal for line in contest(domain).standings] == ["gold", "silver", "bronze"]

    finished = contest(domain)
    domain.write(referee.rebuild)
    assert contest(domain) == finished
    domain.ban("p1")
    assert board(domain) == [(1, "p2", 1600), (2, "p3", 300)]


def test_a_freeze_holds_the_board_and_the_final_until_the_reveal(domain):
    begun(domain, [1, 2], final=FINAL)
    act(domain, "freeze")
    frozen = board(domain)
    at(domain, 50)
    domain.submit("p3", 3, HILL)
    domain.play()
    act(domain, "freeze")
    at(domain, 500)
    assert (board(domain), board(domain, live=True)[0][1]) == (frozen, "p3")
    assert (contest(domain).status, contest(domain).final_at) == ("ended", None)
    with refused("conflict", "Reveal them first"):
        act(domain, "final")
    act(domain, "reveal")
    assert (board(domain)[0][1], contest(domain).final_at) == ("p3", START + 502)


def test_the_end_can_move_even_once_it_has_passed_until_the_final_starts(domain):
    begun(domain, [1, 2], final=ContestFinal(pace=Pace()))
    at(domain, 900)
    domain.write(running.extend, "night", START + 960)
    domain.submit("p3", 3, HILL)
    domain.play()
    act(domain, "end")
    act(domain, "final")
    assert domain.get("night.final").entrants == 3
    with refused("conflict", "its end stands"):
        domain.write(running.extend, "night", START + 2000)
    with refused("conflict", "playing its closing tournament"):
        act(domain, "open_sources")


def test_nobody_spoils_the_final_by_taking_its_name_or_leaving(domain):
    begun(domain, [1, 2, 3], final=FINAL)
    domain.create("night.final", "swiss")
    domain.write(
        lambda change: moderation.delete(change, moderation.accounts.find_player(change.session, "p3"))
    )
    act(domain, "end")
    act(domain, "final")
    assert domain.get(contest(domain).tournament).entrants == 2


def test_one_player_is_too_few_for_a_final(domain):
    begun(domain, [1], final=FINAL)
    act(domain, "end")
    act(domain, "final")
    assert (contest(domain).status, "Too few" in contest(domain).note) == ("finished", True)


def test_one_that_cannot_start_says_why_and_stops_no_clock(domain):
    plan(domain, hill=None)
    at(domain, 10)
    assert (contest(domain).status, contest(domain).starts_at) == ("planned", None)
    assert "nothing to play" in contest(domain).note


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
def test_a_bad_plan_is_refused(domain, terms, words):
    with pytest.raises(InputError, match=words):
        plan(domain, **terms)


def test_next_weeks_contest_may_have_the_same_title(domain):
    plan(domain), plan(domain)
    assert domain.read(lambda session: lookup.find(session, "night-2").plan["title"]) == "Night"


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
    assert [(one.rank, one.player, round(one.score)) for one in contest_ranking.ranking(parts, results)] == [
        (1, "a", 3433),
        (2, "b", 3333),
        (2, "c", 3333),
        (4, "d", 633),
    ]
    assert "The hill is worth 2,000 points" in contest_ranking.formula(parts)[2]
