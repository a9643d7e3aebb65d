"""A ranking method is a class and a line in `METHODS`. Nothing else needs to know of it."""

import json
from random import Random

import pytest

from corehill import InputError, spar
from corehill_arena.competition.hills.ranking import METHODS
from corehill_arena.game import Result, Round
from corehill_arena.protocol import requests
from corehill_arena.support.bundled import EXAMPLES
from corehill_server.domain import referee
from corehill_server.domain.audience import LIVE, PUBLIC
from corehill_server.domain.leagues import (
    board_pages,
    catalogue,
    entries,
    formats,
    hill_boards,
    hill_events,
    league_info,
    other_rankings,
)
from corehill_server.store.models import Entry, HillPlace
from tests.support.commands import corehill
from tests.support.contests import HILL, act, begun
from tests.support.operating import fetch
from tests.support.plays import MostLosses, refused
from tests.support.servers import scorer, tiny_hill


@pytest.fixture
def losers_win(monkeypatch):
    monkeypatch.setitem(METHODS, "losses", MostLosses())
    return tiny_hill(places=3, ranking="losses")


def test_boards_reports_and_history_follow_a_new_method(domain, losers_win):
    domain.install({"upside.toml": losers_win})
    for strength in (20, 30, 40, 10):
        last = domain.submit(f"p{strength}", strength, "upside")
        domain.play()

    def read(session):
        season = catalogue.find_season(session, "upside")
        return (
            [(one.name, one.score) for one in formats.of(season).board(session, PUBLIC, season, None, None)],
            entries.entry_detail(session, PUBLIC, entries.find_entry(session, PUBLIC, last)),
            hill_boards.history(session, PUBLIC, season, None, 1)[0],
            league_info.describe(session, PUBLIC, season, 1, []),
        )

    board, detail, event, info = before = domain.read(read)
    assert board == [("10", 102), ("20", 101), ("30", 100)]
    assert {detail.info.score, detail.report.score, detail.history[-1].score, event.score} == {102}
    assert [one.name for one in event.departures] == ["40"]
    assert "Lose to win." in info.how_to_win[1]
    domain.write(referee.rebuild)
    assert domain.read(read) == before


def test_spar_follows_it_too(tmp_path, losers_win):
    for name, text in {"upside.toml": losers_win, "strong.core": scorer(50)}.items():
        (tmp_path / name).write_text(text)
    report = spar(scorer(1), str(tmp_path / "upside.toml"), against=[tmp_path / "strong.core"])
    assert (report.rank, report.score) == (1, 100 + report.matches[0].rounds)


def test_an_unknown_method_is_refused_by_name(domain):
    with pytest.raises(InputError, match=r"no `ranking` named 'elo'. Use points"):
        domain.install({"odd.toml": tiny_hill(ranking="elo")})


@pytest.mark.parametrize("method", ["recursive", "balanced"])
def test_a_melee_hill_takes_no_weighted_method(domain, method):
    with pytest.raises(InputError, match=r"needs a duel between each pair.* Use points"):
        domain.install({"odd.toml": tiny_hill(ranking=method, seats=3)})


def by_lot(match):
    """A copy fares quite otherwise than its original."""
    lot = Random(match.id)
    return Result.of_rounds([Round(scores=[lot.randrange(3), lot.randrange(3)]) for _ in range(30)])


def stored_boards(session):
    return session.execute(HillPlace.__table__.select().order_by("event_id", "entry_id")).all()


def test_a_change_of_method_plays_nothing_and_copies_stay_copies_after_their_code_is_erased(domain):
    def scores():
        board = domain.read(
            lambda session: hill_events.board(session, PUBLIC, catalogue.find_season(session, "open"))
        )
        return {place.entry_id: place.score for place in board}

    def enter(player, strength):
        entry = domain.submit(player, strength, "open")
        domain.play(outcome=by_lot)
        return entry

    domain.install({"open.toml": tiny_hill(9, allow_copies=True)})
    ada, *_ = (enter(player, strength) for strength, player in enumerate(["ada", "bob", "cy", "dee"], 1))
    early_copy, by_points = enter("eve", 1), scores()
    domain.now += 1
    domain.install({"open.toml": tiny_hill(9, allow_copies=True, ranking="balanced")})
    balanced = scores()
    assert not domain.pending()
    assert domain.read(catalogue.find_season, "open").number == 1
    assert by_points[early_copy] != by_points[ada]
    assert balanced[early_copy] == balanced[ada] > 10_000

    domain.now += 1
    copy = enter("fay", 1)
    assert scores() == balanced | {copy: balanced[ada]}
    assert [
        domain.read(
            lambda session, one: hill_boards.challenge_report(session, PUBLIC, session.get(Entry, one)), one
        ).ranking
        for one in (early_copy, copy)
    ] == ["points", "balanced"]

    domain.delete("ada")
    assert domain.read(lambda session: session.get(Entry, ada).code) == b""
    before = domain.read(stored_boards)
    domain.write(referee.rebuild)
    assert domain.read(stored_boards) == before


def test_another_ranking_of_a_frozen_board_leaves_out_what_came_since(domain):
    def names(audience):
        ranked = domain.read(other_rankings.unranked, audience, HILL, None, "recursive").ranked()
        return [
            line.name
            for line in domain.read(board_pages.page, audience, requests.GetLeaderboard(league=HILL), ranked)
        ]

    begun(domain, [2, 3])
    act(domain, "freeze")
    domain.now += 1
    domain.submit("p3", 4, HILL)
    domain.play()
    assert (names(PUBLIC), names(LIVE)) == (["3", "2"], ["4", "3", "2"])


def test_readers_view_a_board_by_any_method(start_server, tmp_path):
    nano = [f"redcode/nano/{name}.red" for name in ("gnat", "grit", "whisk", "fleck", "peep")]
    settings = "[settings]\ncore_size = 80\ncycles = 800\nprocesses = 80\nmax_length = 5\nrounds = 20\n"
    hill = f'game = "redcode"\nformat = "hill"\nhouse = {nano}\n{settings}[hill]\n'
    leagues = {f"{name}.toml": f'{hill}ranking = "{name}"' for name in METHODS}
    server = start_server(leagues=leagues | {"melee.toml": tiny_hill(seats=3)}).wait_until_idle()
    client, source = server.player("ada"), (EXAMPLES / "redcode/nano/tagalong.red").read_text()

    def lines(league, by=None):
        return [(one.rank, one.name, one.score, one.wins) for one in client.leaderboard(league, by=by)]

    def assert_views_agree():
        for method in METHODS:
            assert all(lines(league, method) == lines(method) for league in METHODS)

    def said(*words):
        return " ".join(corehill(*words, "--server", server.address).out.split())

    assert_views_agree()
    sparred = spar(source, "balanced", client=client)
    reports = {league: client.wait(client.submit(source, league).id).report for league in METHODS}
    assert (sparred.score, sparred.ranking) == (reports["balanced"].score, "balanced")
    assert_views_agree()
    assert len(lines("points", "balanced")) == 6

    page = json.loads(
        fetch(f"{server.url}/api/leagues/points/leaderboard?metric=balanced&offset=2&limit=2")[1]
    )
    assert [line["name"] for line in page] == [line[1] for line in lines("balanced")[2:4]]
    assert all(line["match"] for line in page)
    assert "The hill's own ranking is points" in said("leaderboard", "points", "--by", "balanced")
    entry = next(line.entry for line in client.leaderboard("balanced") if line.player == "ada")
    assert f"with a balanced score of {sparred.score:,}" in said("status", entry)
    with refused("bad_request", "Use points or recursive or balanced"):
        client.leaderboard("points", by="elo")
    with refused("bad_request", "needs a duel between each pair"):
        client.leaderboard("melee", by="balanced")
