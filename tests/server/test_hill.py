import pytest

from corehill import battle
from corehill_arena.game.registry import play
from corehill_arena.protocol import requests
from corehill_arena.support.bundled import EXAMPLES
from tests.support.plays import challenge, names, refused
from tests.support.servers import scorer, tiny_hill, wait_until

SMALL = {"width": 4, "height": 4, "budget": 8000}
LEAGUES = {"tiny.toml": tiny_hill()}


@pytest.fixture
def hill(module_server):
    return module_server.afresh("tiny")


def test_scores_are_three_a_win_and_one_a_tie_as_anyone_can_recompute(start_server):
    server = start_server(leagues={"tiny.toml": tiny_hill(allow_copies=True)})
    sources = {
        path: (EXAMPLES / path).read_text() for path in ("miner.core", "settler.core", "challenger.core")
    }
    sources["tying"] = sources["miner.core"] + "\n[F0]\n1234\n"
    ids = {}
    for index, (path, source) in enumerate(sources.items()):
        client = server.player(f"player{index}")
        ids[client.wait(client.submit(source, "tiny").id).info.id] = path
    board = client.leaderboard("tiny")
    assert any(line.ties for line in board)
    for line in board:
        own = ids[line.entry]
        duels = [battle([sources[own], sources[other]], **SMALL) for other in sources if other != own]
        assert line.score == sum(3 * duel.tally(0)[0] + duel.tally(0)[1] for duel in duels)


def test_the_lowest_falls_off_and_age_counts_challenges_survived(hill):
    players = [hill.player(f"player{index}") for index in range(6)]
    for index, points in enumerate([30, 10, 50, 20, 40]):
        challenge(players[index], points)
    report = challenge(players[5], 25).report
    assert report.rank == 4
    assert [(gone.name, gone.reason) for gone in report.departures] == [("scorer-10", "lowest")]
    assert len(report.matches) == 5
    board = players[0].leaderboard("tiny")
    assert [(line.name, line.age) for line in board] == [
        ("scorer-50", 3),
        ("scorer-40", 1),
        ("scorer-30", 5),
        ("scorer-25", 0),
        ("scorer-20", 2),
    ]
    assert board[-1].score == 0, "wins against a fallen warrior no longer count"

    missed = challenge(players[0], 5)
    assert (missed.info.status, missed.report.rank) == ("missed", None)
    history = players[0].call(requests.ListHistory(league="tiny"))
    assert [(event.name, event.rank) for event in history[:2]] == [("scorer-5", None), ("scorer-25", 4)]
    assert len(history) == 7
    assert [point.rank for point in players[0].entry(board[2].entry).history] == [1, 1, 2, 2, 3, 3, 3]


def test_members_results_are_reused(hill):
    players = [hill.player(f"player{index}") for index in range(4)]
    for points, player in enumerate(players, 1):
        challenge(player, points)
    assert {len(one.call(requests.ListMatches(player=one.player))) for one in players} == {3}


def test_equal_scores_share_a_rank_and_a_member_keeps_its_place_against_an_equal(start_server):
    ada = start_server(leagues={"tiny.toml": tiny_hill(places=3, per_player=9, allow_copies=True)}).player(
        "ada"
    )

    def variant(points, tag):
        return ada.wait(ada.submit(scorer(points, f"v{tag}") + f"{tag}\n", "tiny").id)

    variant(9, 1), variant(9, 2), variant(1, 3)
    assert [line.rank for line in ada.leaderboard("tiny")] == [1, 1, 3]
    assert variant(1, 4).report.rank is None
    assert names(ada) == ["v1", "v2", "v3"]


def test_a_fourth_warrior_must_displace_its_players_weakest(hill):
    ada, bob = hill.player("ada"), hill.player("bob")
    challenge(bob, 1)
    for points in (20, 30, 40):
        challenge(ada, points)
    weak = challenge(ada, 10).report
    assert (weak.rank, weak.departures[0].reason) == (None, "player_limit")
    assert [gone.name for gone in challenge(ada, 35).report.departures] == ["scorer-20"]
    assert names(ada) == ["scorer-40", "scorer-35", "scorer-30", "scorer-1"]


def test_a_program_on_the_hill_is_refused_by_name_until_it_retires(hill):
    ada, bob = hill.player("ada"), hill.player("bob")
    first = challenge(ada, 7).info
    challenge(ada, 3)
    with refused("conflict", "scorer-7 by ada"):
        bob.submit("// disguised\n" + scorer(7, "other").lower(), "tiny")
    with refused("forbidden", "belongs to ada"):
        bob.retire(first.id)
    ada.retire(first.id)
    assert [(line.name, line.rank, line.score) for line in ada.leaderboard("tiny")] == [("scorer-3", 1, 0)]
    assert challenge(bob, 7).report.rank == 1
    assert hill.client().source(first.id) == scorer(7)


def test_a_trial_reports_what_a_submission_would_and_changes_nothing(hill):
    ada, guest = hill.player("ada"), hill.client()
    for points in (10, 20, 30):
        challenge(ada, points)
    lists = [
        requests.ListMatches(),
        requests.ListHistory(),
        requests.ListEntries(),
        requests.GetMatrix(league="tiny"),
    ]
    before = [ada.call(request) for request in lists]
    progress = []
    trial = ada.test(scorer(25), "tiny", on_progress=lambda *step: progress.append(step))
    assert guest.test(scorer(25), "tiny").departures == []
    assert [ada.call(request) for request in lists] == before
    assert len(progress) == 3

    real = challenge(ada, 25).report
    assert (trial.rank, trial.score, trial.departures) == (real.rank, real.score, real.departures)
    assert [m.state_sha256 for m in trial.matches] == [m.state_sha256 for m in real.matches]
    assert [(s.name, s.score, s.age) for s in trial.standings] == [
        (s.name, s.score, s.age) for s in real.standings
    ]


def test_challenges_apply_in_order_although_a_later_one_finishes_first(start_server):
    league = tiny_hill(places=9).replace("8000", "3_000_000")
    server = start_server(leagues={"tiny.toml": league}, workers=2)
    players = [server.player(f"player{index}") for index in range(4)]
    challenge(players[0], 1)
    slow = "again: RSV !1\nSQT 20\nNXT again\n"
    ids = [
        player.submit(source, "tiny").id
        for player, source in zip(players[1:], [slow, scorer(2), scorer(3)], strict=True)
    ]
    server.wait_until_idle()
    assert [event.entry for event in players[0].call(requests.ListHistory())][2::-1] == ids


def test_a_flood_waits_behind_other_players_and_is_told_its_position(start_server):
    server = start_server(leagues={"tiny.toml": tiny_hill()}, workers=0)
    ada, bob = server.player("ada"), server.player("bob")
    challenge(bob, 1)
    flood = [ada.submit(scorer(points), "tiny").id for points in (10, 11, 12)]
    newcomer = bob.submit(scorer(2), "tiny").id
    order = [flood[0], newcomer, *flood[1:]]
    assert [bob.entry(entry).waiting.position for entry in order] == [0, 1, 2, 3]
    queue = server.client().call(requests.GetQueue())
    assert [entry.id for entry in queue.submissions] == sorted(order)
    with refused("conflict", "waiting for"):
        bob.submit(scorer(12), "tiny")

    server.workers = 1
    server.restart().wait_until_idle()
    assert [event.entry for event in bob.call(requests.ListHistory())][3::-1] == order


def test_the_matrix_is_the_board_pair_by_pair(hill):
    ada = hill.player("ada")
    for points in (1, 3, 2):
        challenge(ada, points)
    matrix = ada.call(requests.GetMatrix(league="tiny"))
    for index, (line, row) in enumerate(zip(matrix.standings, matrix.cells, strict=True)):
        assert row[index] is None
        assert sum(3 * cell.wins + cell.ties for cell in row if cell) == line.score
    detail = ada.match(matrix.cells[0][2].match)
    assert {seat.name for seat in detail.info.seats} == {"scorer-3", "scorer-1"}
    assert play(detail.definition).state_sha256 == detail.info.state_sha256


def test_warriors_retire_by_age_and_long_ones_are_refused(start_server):
    ada = start_server(leagues={"tiny.toml": tiny_hill(max_age=1, max_size=2)}).player("ada")
    oldest = challenge(ada, 9).info
    challenge(ada, 1)
    assert [(gone.name, gone.reason) for gone in challenge(ada, 2).report.departures] == [("scorer-9", "age")]
    assert ada.entry(oldest.id).info.status == "aged"
    with refused("bad_source", "allows 2"):
        ada.submit(scorer(5) + "INC 0\n", "tiny")


def test_everyone_in_a_melee_plays_equally_often(start_server):
    league = tiny_hill(places=7, seats=4, per_player=9) + "rounds = 4\nmin_distance = 1\n"
    ada = start_server(leagues={"tiny.toml": league}).player("ada")
    for points in range(1, 7):
        challenge(ada, points)
    trial = ada.test(scorer(7), "tiny")
    report = challenge(ada, 7).report
    assert (report.rank, len(report.matches), report.score) == (1, 4, trial.score)
    board = ada.leaderboard("tiny")
    assert {line.wins + line.ties + line.losses for line in board} == {4 * 3 * 4}
    matrix = ada.call(requests.GetMatrix(league="tiny"))
    assert [sum(cell.wins for cell in row if cell) for row in matrix.cells] == [line.wins for line in board]


def test_a_friendly_is_stored_and_ranks_nobody(hill):
    ada = hill.player("ada")
    entries = [challenge(ada, points).info.id for points in (1, 2)]
    before = ada.leaderboard("tiny")
    friendly = ada.call(requests.PlayFriendly(league="tiny", entries=entries[::-1]))
    wait_until(lambda: ada.match(friendly.id).info.status == "finished")
    assert ada.match(friendly.id).info.seats[0].losses == 0
    assert ada.call(requests.PlayFriendly(league="tiny", entries=entries[::-1])).id == friendly.id
    assert ada.leaderboard("tiny") == before
    with refused("not_found", "no public warrior"):
        ada.call(requests.PlayFriendly(league="tiny", entries=[entries[0], 9999]))


def test_match_lists_filter_and_page(server):
    ada, bob = server.player("ada"), server.player("bob")
    first = challenge(ada, 1).info.id
    challenge(ada, 2), challenge(bob, 3)
    everything = [match.id for match in ada.call(requests.ListMatches())]
    assert everything == [3, 2, 1]
    assert [m.id for m in ada.call(requests.ListMatches(player="ADA"))] == everything
    assert [m.id for m in ada.call(requests.ListMatches(player="bob", before=3))] == [2]
    assert [m.id for m in ada.call(requests.ListMatches(entry=first, limit=1))] == [2]


def test_bad_submissions_name_the_cause_and_the_fix(hill):
    ada = hill.player("ada")
    with refused("bad_source", "Did you mean") as caught:
        ada.submit("\nISX !1\n", "tiny")
    assert caught.value.diagnostics[0].line == 2
    with refused("bad_source", "empty"):
        ada.submit("; only words\n", "tiny")
    with refused("not_found", "Did you mean tiny?"):
        ada.submit(scorer(1), "tniy")
    with refused("login_required"):
        hill.client().submit(scorer(1), "tiny")
    assert ada.call(requests.ListEntries(league="tiny")) == []


def test_a_name_is_kept_as_harmless_text(hill):
    ada = hill.player("ada")
    ada.wait(ada.submit(scorer(1, "\x1b[2J'); DROP TABLE entries;--"), "tiny").id)
    assert names(ada) == ["\ufffd[2J'); DROP TABLE entries;--"]
