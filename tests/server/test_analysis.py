"""Explaining, debugging and chosen inputs, over the wire."""

import json
from contextlib import closing

import pytest
from msgspec import structs

import corehill
from corehill import requests
from corehill_arena.support.bundled import BUNDLED_LEAGUES, EXAMPLES
from tests.support.operating import done, fetch, on
from tests.support.plays import challenge, refused
from tests.support.servers import ServerProcess, tiny_hill

TASKS = {"tle": "addition", "dice": "echo", "genes": "double", "missions": "neighbours"}
WEED = (EXAMPLES / "weed.core").read_text()
COPY = next(number for number, line in enumerate(WEED.split("\n"), 1) if line.startswith("copy:"))


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    leagues = {"tiny.toml": 'house = ["settler.core"]\n' + tiny_hill() + "min_distance = 1"}
    for league, task in TASKS.items():
        for path in [
            BUNDLED_LEAGUES / f"{league}.toml",
            *(BUNDLED_LEAGUES / league).glob(f"{task}.[tx][om]*"),
        ]:
            leagues[str(path.relative_to(BUNDLED_LEAGUES))] = path.read_text()
    with closing(
        ServerProcess(tmp_path_factory.mktemp("studies"), leagues=leagues, limits={"debuggers": 1})
    ) as one:
        yield one.start().wait_until_idle()


def moved(client, request):
    view = client.call(request)
    while view.busy:
        view = client.call(structs.replace(request, move="on", step=view.step))
    return view


def test_a_stored_match_a_source_and_local_play_are_explained_alike(server):
    ada = server.player("ada")
    entry = ada.wait(ada.submit(WEED, "tiny").id)
    match = entry.report.matches[0]
    stored = ada.explain(match.id, seat=1, round=3)
    assert (
        ada.call(requests.Explain(league="tiny", source=WEED, opponents=[match.seats[0].entry], round=3))
        == stored
    )
    local = corehill.explain(
        [EXAMPLES / "settler.core", WEED], str(server.data / "leagues/tiny.toml"), round=3
    )
    assert (local.warriors, local.ground) == (stored.warriors, stored.ground)
    assert stored.ground.scores == ada.match(match.id).rounds[3].scores
    assert (
        json.loads(fetch(f"{server.url}/api/matches/{match.id}/explanation")[1])["warriors"][1]["name"]
        == "Weed"
    )
    for fields in ({"round": 99}, {"seat": 2}):
        with refused("bad_request", "no s"):
            ada.explain(match.id, **fields)
    done("remove-entry", entry.info.id, *on(server))
    with refused("forbidden", "not public"):
        server.client().explain(match.id)


def test_a_duel_is_debugged_move_by_move_even_if_its_run_was_not_kept(server):
    client, other = server.client(), server.client()
    duel = requests.Debug(
        league="tiny", source=WEED, opponents=[client.leaderboard("tiny")[0].entry], breakpoints=[COPY]
    )
    start = moved(client, duel)
    assert (start.own, start.cursor.listing) == (1, 1)
    stop = moved(client, structs.replace(duel, move="run", step=start.step))
    assert stop.cursor.line == COPY
    assert "copy:" in next(row.text for row in stop.panels[1].rows if row.current)

    moved(other, duel)  # Only one run is kept.
    following = structs.replace(duel, place=stop.place, follow=True)
    after = moved(client, structs.replace(following, move="step", step=stop.step))
    assert (after.cursor.line, after.place) == (COPY + 1, stop.place)
    assert moved(client, structs.replace(following, move="back", step=after.step)).panels == stop.panels
    end = moved(client, structs.replace(duel, move="look", step=10**12))
    assert (end.cursor, end.registers["grants"]) == (None, 8000)


def test_a_watchpoint_stops_a_duel_both_ways_and_says_why(server):
    client = server.client()
    rival = client.leaderboard("tiny")[-1]
    duel = requests.Debug(
        league="tiny", source="w: ISC !1\nNXT w", opponents=[rival.entry], watchpoints=["LOSS"]
    )
    stop = moved(client, structs.replace(duel, move="run"))
    assert f"passes from Yours to {rival.name}" in stop.triggered[0]
    assert [one.text for one in stop.watchpoints] == ["loss"]
    assert stop.offers[0].text == f"owner:{stop.place % 4},{stop.place // 4}"
    back = moved(client, structs.replace(duel, move="run_back", step=stop.step + 50))
    assert (back.step, back.triggered) == (stop.step, stop.triggered)
    with refused("bad_request", "no core '9,9'"):
        client.call(structs.replace(duel, watchpoints=["owner:9,9"]))


def test_a_mission_is_debugged_at_the_players_own_listing(server):
    view = moved(
        server.client(),
        requests.Debug(league="missions", task="neighbours", source=WEED, breakpoints=[COPY], move="run"),
    )
    assert (view.cursor.listing, view.cursor.line) == (view.own, COPY)


@pytest.mark.parametrize(
    ("league", "given", "expected"),
    [("tle", "7 30", "37"), ("dice", "hello", "HELLO"), ("genes", "21", "42")],
)
def test_a_solution_runs_on_the_case_that_failed_or_on_any_other(server, league, given, expected):
    client = server.client()
    starter = next(game.starter for game in client.call(requests.ListGames()) if game.name == league)
    report = client.test(starter, league, TASKS[league])
    match, failure = report.matches[0].id, report.verdict.failure

    def ending(text):
        with client.watch(match, trial=True, input=text, seed=failure.seed, tick=10**6) as stream:
            return next(iter(stream)).picture

    assert (ending(failure.input).values["expected"], ending(failure.input).frame.rounds) == (
        failure.expected,
        1,
    )
    assert ending(given).values["expected"] == expected
    with refused("bad_request", "this machine"):
        ending("-")
    assert moved(
        client, requests.Debug(league=league, task=TASKS[league], source=starter, input=given)
    ).cursor.line


def test_a_battle_takes_no_input(server):
    bob = server.player("bob")
    with refused("bad_request", "no input"):
        bob.watch(challenge(bob, 1).report.matches[0].id, input="1")


def test_logging_out_leaves_no_trial_on_the_connection(server):
    cy = server.player("cy")
    match = cy.test("halt", "tle", "addition").matches[0].id
    cy.call(requests.LogOut())
    with refused("not_found"):
        cy.watch(match, trial=True)
