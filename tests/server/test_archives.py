"""Hills without a limit, on a real server."""

from contextlib import closing

import pytest

import corehill
from corehill_arena.competition.hills import archive
from corehill_arena.game.registry import play
from corehill_arena.protocol import analysis, news, profiles, requests
from corehill_arena.protocol.clips import GetClip
from corehill_server.store.database import Database
from corehill_server.store.models import Entry
from tests.support import commands
from tests.support.archives import folder_of, mutants, nano_hill
from tests.support.operating import done, fetch, on, run
from tests.support.plays import challenge, names, refused
from tests.support.servers import scorer, tiny_hill, wait_until

SECRET = "a secret that nobody guesses"
LEAGUES = {
    "tiny.toml": tiny_hill("unlimited", per_player=3),
    "twin.toml": tiny_hill(100, per_player=3),
    "nano.toml": nano_hill().replace("rounds = 142", "rounds = 2"),
    "hidden.toml": tiny_hill("unlimited", secret=SECRET, sources="private"),
}


@pytest.fixture
def server(module_server):
    return module_server.afresh("tiny")


def board(client, league):
    lines, page = [], True
    while page:
        lines += (page := client.call(requests.GetLeaderboard(league=league, offset=len(lines), limit=200)))
    return lines


def figures(client, league):
    return [(one.name, one.rank, one.score, one.wins, one.ties, one.age) for one in board(client, league)]


def assert_rebuilds(server):
    assert "Nothing differed" in done("rebuild", "--check", *on(server))


def test_it_ranks_as_a_hill_with_room_for_everyone_does(server):
    server.afresh("twin")
    ada, bob, cy = (server.player(name) for name in ("ada", "bob", "cy"))
    copy = scorer(5, "copy") + "ISC !1\n"
    replacing = scorer(2, "scorer-2")
    for player, source in [(ada, scorer(3)), (bob, scorer(5)), (ada, scorer(7)), (cy, copy), (cy, replacing)]:
        trial = player.test(source, "tiny")
        ours, theirs = (player.wait(player.submit(source, league).id) for league in ("tiny", "twin"))
        assert figures(ada, "tiny") == figures(ada, "twin")
        for report in (trial, ours.report):
            assert (report.rank, report.score, report.took_crown, report.notes, len(report.matches)) == (
                theirs.report.rank,
                theirs.report.score,
                theirs.report.took_crown,
                theirs.report.notes,
                len(theirs.report.matches),
            )
        assert (ours.info.status == "missed") == (source == copy)
    told = [(one.league, one.kind) for one in bob.call(news.ListNews())]
    assert told == [("twin", "dethroned"), ("tiny", "dethroned")]
    for league in ("tiny", "twin"):
        ada.call(requests.Retire(entry=board(ada, league)[0].entry))
    assert figures(ada, "tiny") == figures(ada, "twin")
    histories = [
        [
            (one.kind, one.name, one.rank, one.took_crown)
            for one in ada.call(requests.ListHistory(league=league))
        ]
        for league in ("tiny", "twin")
    ]
    assert histories[0] == histories[1]
    wait_until(lambda: ada.call(profiles.GetHallOfFame(league="tiny")).kings[0].name == "scorer-5")
    assert_rebuilds(server)


def test_any_duel_can_be_opened_replayed_and_verified(server):
    ada, bob = server.player("ada"), server.player("bob")
    first, _, last = challenge(ada, 3), challenge(bob, 5), challenge(bob, 4)
    cells = ada.call(requests.GetMatrix(league="tiny")).cells
    ids = {cell.match for row in cells for cell in row if cell}
    assert len(ids) == 3
    assert [one.id for one in ada.call(requests.ListMatches(league="tiny", limit=3))] == sorted(ids)[::-1]
    assert len(ada.call(requests.ListMatches(entry=first.info.id))) == 2
    assert {one.id for one in last.report.matches} | {one.match for one in board(ada, "tiny")} <= ids
    for number in ids:
        detail = server.client().match(number)
        result = play(detail.definition)
        assert (result.state_sha256, result.tally(0)[0]) == (
            detail.info.state_sha256,
            detail.info.seats[0].wins,
        )
        assert [one.scores for one in detail.rounds] == [one.scores for one in result.rounds]
        assert detail.info.seats[0].entry < detail.info.seats[1].entry
    assert fetch(f"{server.url}/api/matches/{number}")[0] == 200
    assert ada.call(analysis.ExplainMatch(match=number))
    assert ada.call(GetClip(match=number, format="png")).data
    ada.call(requests.WatchMatch(match=number))
    ada.call(requests.WatchChannel(channel="league:tiny"))
    with refused("not_found", "no match"):
        ada.match(max(ids) + 1000)


def test_an_import_keeps_each_files_name_and_bytes_and_ranks_as_at_home(server, tmp_path):
    folder = folder_of(tmp_path / "field", [scorer(4), scorer(2)], ".core")
    saved = (";author Zoë\n" + scorer(3)).replace("\n", "\r\n").encode("utf-16")
    (folder / "odd name.core").write_bytes(saved)
    done("import", "tiny", folder, "--wait", *on(server))
    at_home = commands.corehill("rank", folder, f"--league={server.data}/leagues/tiny.toml", "--json").json
    lines = board(server.client(), "tiny")
    assert [(one.rank, one.name, one.score) for one in lines] == [
        (one["rank"], one["name"], one["score"]) for one in at_home
    ]
    with closing(Database(server.database_url)) as database, database.reading() as session:
        entry = session.get(Entry, lines[1].entry)
        assert (entry.author, entry.file_name, entry.file_bytes) == ("Zoë", "odd name.core", saved)


def test_an_account_holds_its_share_and_nobody_falls_off(server):
    ada = server.player("ada")
    entries = [challenge(ada, points).info.id for points in (1, 2, 3)]
    for attempt in (ada.submit, ada.test):
        with refused("limit", "corehill retire"):
            attempt(scorer(4), "tiny")
    ada.call(requests.Retire(entry=entries[0]))
    challenge(ada, 4)
    assert names(ada) == ["scorer-4", "scorer-3", "scorer-2"]
    assert ada.entry(entries[0]).fall.reason == "retired"


def test_a_ban_a_deletion_and_a_new_season(server):
    ada, bob, cy = (server.player(name) for name in ("ada", "bob", "cy"))
    challenge(ada, 1), challenge(bob, 2), challenge(bob, 3), challenge(cy, 4)
    duel = challenge(ada, 5).report.matches[0]
    done("ban", "bob", "--remove-entries", *on(server))
    done("delete-player", "cy", "--yes", *on(server))
    done("rename-player", "ada", "eve", *on(server))
    guest = server.client()
    assert [(one.name, one.player, one.losses > 0) for one in board(guest, "tiny")] == [
        ("scorer-5", "eve", False),
        ("scorer-1", "eve", True),
    ]
    detail = guest.match(duel.id)
    assert (detail.definition, detail.rounds, detail.info.seats[0].name) == (None, [], "(removed)")
    assert_rebuilds(server)
    before = figures(guest, "tiny")
    done("new-season", "tiny", *on(server))
    assert "Carried 2 of 2" in done("carry-over", "tiny", *on(server))
    wait_until(lambda: len(names(guest)) == 2)
    assert [line[:5] for line in figures(guest, "tiny")] == [line[:5] for line in before]


def test_secret_seeds_private_sources_and_copies(server):
    server.afresh("hidden")
    ada, bob = server.player("ada"), server.player("bob")
    challenge(ada, 3, "hidden"), challenge(ada, 4, "hidden")
    first, second = challenge(ada, 5, "hidden").report.matches
    seeds = {ada.match(one.id).definition.seed for one in (first, second)}
    assert len(seeds - {0}) == 2
    detail = bob.match(first.id)
    assert (detail.definition, detail.private, bool(detail.rounds)) == (None, True, True)
    assert bob.wait(bob.submit(scorer(4) + "ISC !1\n", "hidden").id).info.status == "missed"


def test_a_large_import_gives_the_results_of_playing_at_home(server, tmp_path):
    server.afresh("nano")
    *sources, late = mutants(archive.LISTED_WHOLE + 11)
    folder, ada = folder_of(tmp_path / "field", sources), server.player("ada")
    assert f"Would import {len(sources)} of" in done("import", "nano", folder, "--dry-run", *on(server))
    assert ada.call(requests.ListEntries(league="nano")) == []
    done("import", "nano", folder, "--wait", *on(server))
    lines = board(ada, "nano")
    assert len(lines) == len(sources)
    by_name = {f"Mutant {number}": source for number, source in enumerate(sources)}
    for line in (lines[0], lines[-1]):
        rivals = [one for one in lines if one is not line]
        pairs = [sorted((line, rival), key=lambda one: one.entry) for rival in rivals]
        results = corehill.play_pairings(
            [[by_name[one.name] for one in pair] for pair in pairs], "94nano", rounds=2
        )
        tallies = [result.tally(pair.index(line)) for pair, result in zip(pairs, results, strict=True)]
        assert (line.wins, line.ties) == tuple(map(sum, zip(*tallies, strict=True)))
    with refused("limit", "whole matrix"):
        ada.call(requests.GetMatrix(league="nano"))

    trial, entry = ada.test(late, "nano"), ada.wait(ada.submit(late, "nano").id)
    assert (trial.rank, trial.score) == (entry.report.rank, entry.report.score)
    assert len(trial.standings) == len(entry.report.standings) == len(entry.report.matches) + 1 < 50
    assert all(ada.call(requests.GetMatch(match=one.id, trial=True)).rounds for one in trial.matches)
    done("remove-entry", entry.info.id, *on(server))
    assert entry.info.id not in [one.entry for one in board(ada, "nano")]
    wait_until(
        lambda: (
            [one[:5] for one in figures(ada, "nano")]
            == [(one.name, one.rank, one.score, one.wins, one.ties) for one in lines]
        )
    )
    assert_rebuilds(server)


def test_a_hill_becomes_an_archive_within_its_season_and_an_archive_is_kept_whole(start_server):
    server = start_server(leagues={"tiny.toml": tiny_hill(3)})
    ada, bob = server.player("ada"), server.player("bob")
    entries = [challenge(player, points) for player, points in [(ada, 1), (bob, 2), (ada, 3), (bob, 4)]]

    def reload(text):
        server.write_league("tiny.toml", text)
        done("reload", *on(server))
        assert_rebuilds(server)
        return ada.call(requests.GetLeague(league="tiny"))

    before = figures(ada, "tiny")
    league = reload(tiny_hill("unlimited"))
    assert (league.season, league.hill["per_player"], figures(ada, "tiny")) == (1, 50, before)
    assert ada.entry(entries[-1].info.id).report == entries[-1].report
    ada.wait(ada.submit(scorer(5) + "ISC !1\n", "tiny").id)
    challenge(ada, 1)
    assert names(ada) == [f"scorer-{points}" for points in (5, 4, 3, 2, 1)]
    for whose in ({"league": "tiny"}, {"entry": entries[-1].info.id}):
        listed = ada.call(requests.ListMatches(**whose, limit=100))
        pairs = [tuple(seat.entry for seat in one.seats) for one in listed]
        assert len(pairs) == len(set(pairs)) == (6 + 3 + 4 if "league" in whose else 3 + 2)
    duels = ada.call(requests.GetMatrix(league="tiny")).cells
    assert (
        play(ada.match(duels[1][2].match).definition).state_sha256
        == ada.match(duels[1][2].match).info.state_sha256
    )
    viewed = [one.score for one in ada.call(requests.GetLeaderboard(league="tiny", metric="recursive"))]
    reload(tiny_hill("unlimited", ranking="recursive"))
    assert [one.score for one in ada.leaderboard("tiny")] == viewed
    assert ada.call(requests.GetMatrix(league="tiny")).cells == duels
    reload(tiny_hill("unlimited", max_size=2))
    assert len(names(ada)) == 4
    assert reload(tiny_hill(3)).season == 2
    assert len(ada.call(requests.GetLeaderboard(league="tiny", season=1))) == 4


def test_an_import_can_be_cancelled_and_holds_no_player_up(start_server, tmp_path):
    server = start_server(leagues={"tiny.toml": tiny_hill("unlimited")}, workers=0)
    folder = folder_of(tmp_path / "field", map(scorer, range(1, 61)), ".core")
    done("import", "tiny", folder, *on(server))
    wait_until(lambda: names(server.client()))  # The first has nobody to play.
    assert "tiny: 59." in done("import", "tiny", "--cancel", *on(server))
    assert "Imported 59 of 60" in done("import", "tiny", folder, *on(server))
    ada = server.player("ada")
    assert ada.call(requests.GetLeague(league="tiny")).seeding.total == 60
    assert ada.author("unknown").total == 60
    entry = ada.submit(scorer(99), "tiny").id
    assert wait_until(lambda: ada.entry(entry).waiting).position < 15
    server.kill()
    server.workers = 2
    ada = server.start().client()
    wait_until(lambda: names(ada))
    server.kill()
    ada = server.start().client()
    done("import", "tiny", "--wait", *on(server))
    lines = board(ada, "tiny")
    assert [one.name for one in lines] == [f"scorer-{points}" for points in (99, *range(60, 0, -1))]
    assert len({one.wins + one.ties + one.losses for one in lines}) == 1
    assert len(ada.entry(entry).report.matches) < 15
    assert_rebuilds(server)


def test_an_import_that_nobody_plays(start_server, tmp_path, monkeypatch):
    server = start_server(leagues={"tiny.toml": tiny_hill("unlimited")}, workers=0)
    done("import", "tiny", folder_of(tmp_path / "field", map(scorer, range(1, 204)), ".core"), *on(server))
    ada = server.player("ada")
    wait_until(lambda: names(ada))
    entry = ada.submit(scorer(250), "tiny").id
    waiting = [one.id for one in ada.call(requests.GetQueue()).submissions]
    assert (len(waiting), waiting[-1], sorted(waiting)) == (200, entry, waiting)
    server.kill()
    monkeypatch.setattr("corehill_server.start.cli.importing._QUIET_SECONDS", 0)
    ran = run("import", "tiny", "--wait", *on(server))
    assert (ran.code, "No server is running" in ran.err) == (1, True)
    done("new-season", "tiny", *on(server))
    assert "tiny: 202." in done("import", "tiny", "--cancel", *on(server))
    assert_rebuilds(server)


def test_its_ages_stay_out_of_the_common_hall_of_fame(server):
    ada, bob = server.player("ada"), server.player("bob")
    first = challenge(ada, 1).info.id
    challenge(bob, 2)
    for league, is_listed in [("tiny", True), (None, False)]:
        hall = ada.call(profiles.GetHallOfFame(league=league))
        assert (first in [one.id for one in hall.longest_lived]) == is_listed


@pytest.mark.parametrize(
    ("rules", "words"), [({"seats": 4}, "for duels only"), ({"max_age": 9}, "Remove `max_age`")]
)
def test_rules_that_an_archive_cannot_have(tmp_path, rules, words):
    (tmp_path / "leagues").mkdir()
    (tmp_path / "leagues" / "all.toml").write_text(tiny_hill("unlimited", **rules))
    ran = run("check", f"--data={tmp_path}")
    assert (ran.code, words in ran.err) == (1, True)
