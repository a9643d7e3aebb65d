"""What a spectator is told: the tally so far, where a board's rows lead, and why a wait is long."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from corehill.network.compiling import following_compilation
from corehill_arena.analysis.replay import Scorecard
from corehill_arena.game import Round
from corehill_arena.protocol import requests, tournaments
from corehill_arena.protocol.messages import Changed, MatchTally
from corehill_arena.support.bundled import BUNDLED_LEAGUES
from tests.support.cold_cache import SENTENCE, compiling_cores
from tests.support.plays import refused
from tests.support.servers import PATIENCE, ServerProcess, scorer, tiny_hill, wait_until


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    leagues = {
        "duels.toml": tiny_hill().replace("4", "6") + "rounds = 8\n",
        "melees.toml": tiny_hill(seats=3),
        "alone.toml": tiny_hill(),
    }
    for path in (BUNDLED_LEAGUES / "tle.toml", *(BUNDLED_LEAGUES / "tle").glob("addition.*")):
        leagues[str(path.relative_to(BUNDLED_LEAGUES))] = path.read_text()
    server = ServerProcess(tmp_path_factory.mktemp("spectated"), leagues=leagues)
    try:
        server.start()
        server.players = [server.player(name) for name in ("ada", "bob", "eve", "hal")]
        for league in ("duels", "melees"):
            for points, player in enumerate(server.players, 1):
                player.wait(player.submit(scorer(points), league).id)
        yield server
    finally:
        server.close()


def frame_where(stream, condition):
    return wait_until(lambda: condition(frame := stream.next_view(PATIENCE).picture.frame) and frame)


def test_a_scorecard_counts_outright_wins_and_only_the_rounds_that_it_knows():
    rounds = [Round(scores=scores) for scores in ([1, 5, 2], [4, 4, 0], [0, 1, 0])]
    card = Scorecard(3, rounds)
    assert [card.after(count) for count in (3, 0, 2, 4)] == [
        MatchTally(3, [0, 2, 0], 1),
        MatchTally(0, [0, 0, 0], 0),
        MatchTally(2, [0, 1, 0], 1),
        None,
    ]
    rounds.append(Round(scores=[0, 0, 9]))
    assert card.after(4) == MatchTally(4, [0, 2, 1], 1)


def test_a_round_joins_the_tally_when_it_ends_and_leaves_it_on_a_seek_back(server):
    client = server.client()
    with client.watch(client.leaderboard("duels")[0].match, round=5, paused=True) as stream:
        assert frame_where(stream, bool).tally == MatchTally(5, [0, 5], 0)
        stream.control(tick=8000)
        assert frame_where(stream, lambda frame: frame.tick == 8000).tally == MatchTally(6, [0, 6], 0)
        stream.control(round=1, tick=7999)
        assert frame_where(stream, lambda frame: frame.round == 1).tally == MatchTally(1, [0, 1], 0)


def test_a_trial_that_is_watched_before_it_is_exact_gets_its_tally(server):
    client, streams = server.client(), []

    def watch_the_first(progress):
        if progress.match and progress.match.provisional and not streams:
            streams.append(client.watch(progress.match.id, trial=True, round=3, paused=True))

    client.test(scorer(77), "duels", on_update=watch_the_first)
    assert frame_where(streams[0], lambda frame: frame.tally).tally == MatchTally(3, [0, 3], 0)


def test_a_channel_has_a_tally_and_is_a_repeat_once_its_tournament_is_over(server):
    ada, bob, *_ = server.players
    with ada.watch(channel="league:duels") as stream:
        view = stream.next_view(PATIENCE)
    frame = view.picture.frame
    assert not view.showing.repeat
    assert frame.tally.rounds == frame.round + (frame.tick == frame.length)

    ada.call(tournaments.CreateTournament(name="cup", league="duels", format="knockout"))
    for points, player in enumerate((ada, bob), 1):
        player.call(tournaments.EnterTournament(tournament="cup", source=scorer(points), key="cup"))
    ada.call(tournaments.StartTournament(tournament="cup"))
    server.wait_until_idle()
    with ada.watch(channel="tournament:cup") as stream:
        assert stream.next_view(PATIENCE).showing.repeat


@pytest.mark.parametrize("league", ["duels", "melees"])
def test_each_row_of_a_hill_leads_to_a_match_of_its_own(server, league):
    client = server.client()
    board = client.leaderboard(league)
    met = [{seat.entry for seat in client.match(row.match).info.seats} for row in board]
    assert [row.entry in seated for row, seated in zip(board, met, strict=True)] == [True] * 4
    if league == "duels":
        assert met == [{board[a].entry, board[b].entry} for a, b in ((0, 1), (1, 0), (2, 1), (3, 2))]
    assert client.call(requests.GetLeaderboard(league=league, offset=2, limit=1)) == board[2:3]


def test_a_lone_warrior_has_no_match(server):
    ada = server.players[0]
    ada.wait(ada.submit(scorer(1), "alone").id)
    assert [row.match for row in ada.leaderboard("alone")] == [None]


def test_a_row_of_a_task_leads_to_its_run_for_those_who_may_watch_it(server):
    ada, bob, eve, _ = server.players
    source = (BUNDLED_LEAGUES / "tle" / "addition.tle").read_text()
    runs = [one.wait(one.submit(source, "tle", "addition").id).report.matches[0].id for one in (ada, bob)]
    assert [row.match for row in bob.leaderboard("tle", "addition")] == runs
    assert bob.watch(runs[0]).next_view(PATIENCE).picture.frame.tally is None
    for outsider in (eve, server.client()):
        assert [row.match for row in outsider.leaderboard("tle", "addition")] == [None, None]
        with refused("forbidden"):
            outsider.watch(runs[0])


@pytest.mark.parametrize("by", ["a thread", "a worker"])
def test_the_server_says_that_it_is_compiling(start_server, by):
    server = start_server(leagues={"tiny.toml": tiny_hill()})
    ada = server.player("ada")
    for points in (1, 2):
        ada.wait(ada.submit(scorer(points), "tiny").id)
    told = []
    with ThreadPoolExecutor() as threads, following_compilation(ada, told.append):
        with compiling_cores(server):
            client = server.client()
            assert client.call(requests.ListCompiling()) == []
            client.call(requests.Subscribe(topic="compiling"))
            work = (
                threads.submit(ada.watch, 1)
                if by == "a thread"
                else threads.submit(ada.test, scorer(3), "tiny")
            )
            assert client.next_event(PATIENCE) == Changed(topic="compiling")
            assert client.call(requests.ListCompiling()) == ["cores"]
            assert wait_until(lambda: told)[0].startswith(SENTENCE)
        work.result(PATIENCE)
        wait_until(lambda: told[-1] == "")
    assert client.call(requests.ListCompiling()) == []
