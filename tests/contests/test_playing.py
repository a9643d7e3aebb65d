"""Contests and private hills on a real server."""

import csv
import io
import itertools
import json
from urllib.parse import quote

import pytest

from corehill import InputError, requests, spar
from corehill.requests import ContestFinal, ContestHill, ContestPlan, Pace
from corehill_arena.game.registry import game_named, play
from corehill_arena.support.bundled import EXAMPLES
from tests.support import cups
from tests.support.commands import corehill, written
from tests.support.commands import refused as command_refused
from tests.support.golf import COURSE, solution
from tests.support.operating import done, fetch, on
from tests.support.plays import challenge, refused
from tests.support.servers import PASSWORD, PATIENCE, scorer, tiny_hill, wait_until
from tests.support.tutorial import STEPS

pytestmark = pytest.mark.slow

LEAGUES = COURSE | {
    "tiny.toml": 'house = ["settler.core"]\n' + tiny_hill(),
    "secret.toml": tiny_hill(sources="private").replace("8000", "80000"),
}
SETTLER = (EXAMPLES / "settler.core").read_text()
LESSON = STEPS["Raider"][0]
SHOW = {
    "inputs": [{"name": "a"}],
    "answer": "a",
    "step_limit": 50,
    "examples": [{"input": "1", "output": "1"}],
}

_numbers = itertools.count(1)


@pytest.fixture(scope="module")
def host_token(module_server):
    return module_server.wait_until_idle().host().token


@pytest.fixture
def server(module_server, host_token, monkeypatch, tmp_path):
    monkeypatch.setenv("COREHILL_SERVER", module_server.address)
    monkeypatch.setenv("COREHILL_CONFIG", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    return module_server.afresh("secret")


@pytest.fixture
def host(server, host_token):
    return server.client(host_token)


def planned(host, **terms):
    usual = {
        "title": f"Night {next(_numbers)}",
        "seconds": 3600,
        "hill": ContestHill(like="tiny", house=False),
    }
    return host.call(requests.SaveContest(plan=ContestPlan(**usual | terms))).name


def act(host, name, action):
    return host.call(requests.RunContest(contest=name, action=action))


def once(client, name, status):
    return client.until("contests", lambda: client.contest(name).status == status or None, PATIENCE)


def write_hole(host, name, source, **changes):
    hole = {"game": "tle", "title": "Mine", "statement": "Show it.", "settings": SHOW} | changes
    return host.call(requests.WriteHole(contest=name, solution=source, **hole))


def test_a_hole_is_added_only_if_its_own_solution_passes(host):
    name = planned(host, hill=None, tasks=["course/show"])
    wrong = write_hole(host, name, solution(), more='answer = "a % 200"')
    assert (wrong.passed, wrong.failure.input) == (False, "200")
    for changes, words in [
        ({"more": 'answer = "a + 1"'}, "Bad `examples`"),
        ({"more": "answer ="}, "not valid TOML"),
        ({"settings": SHOW | {"answer": "b"}}, "Bad `answer`"),
        ({"settings": SHOW | {"answer": "a\0"}}, "cannot be stored"),
        ({"settings": SHOW | {"examples": b"x"}}, "examples"),
        ({"game": "cores"}, "no golf mode"),
        ({"title": "Show"}, "two tasks named Show"),
    ]:
        with refused("bad_request", words):
            write_hole(host, name, solution(), **changes)
    with refused("bad_source"):
        write_hole(host, name, "nonsense")
    assert [part.task for part in host.contest(name).parts] == ["show"]

    for title in ("Mine", "mine", "Spare"):
        assert write_hole(host, name, solution(padding=2), title=title).passed
    host.call(requests.DropHole(contest=name, league=f"{name}.tle", task="spare"))
    host.call(requests.SaveContest(contest=name, plan=ContestPlan(title="New", seconds=600, tasks=["again"])))
    act(host, name, "start")
    assert [part.task for part in host.contest(name).parts] == ["mine", "again"]
    task = requests.GetTask(league=f"{name}.tle", task="mine")
    assert wait_until(lambda: host.call(task).par)["size"] == 4
    with refused("conflict", "has begun"):
        write_hole(host, name, solution())


def test_a_written_hole_can_be_read_tried_and_edited_and_destroys_no_other(host):
    name = planned(host, hill=None)

    def holes():
        return [(part.task, part.title) for part in host.contest(name).parts]

    for title in ("Copy +", "Copy -"):
        write_hole(host, name, solution(), title=title, overwrite=False)
    first, second = f"{name}.tle/copy", f"{name}.tle/copy-2"
    assert write_hole(host, name, solution(), title="Only tried", keep=False).passed
    assert not write_hole(host, name, "halt", title="Broken", editing=first).passed
    for changes in ({"overwrite": False}, {"editing": first}):
        with refused("bad_request", "another hole of that title"):
            write_hole(host, name, solution(), title="copy -", **changes)
    assert holes() == [("copy", "Copy +"), ("copy-2", "Copy -")]

    write_hole(host, name, solution(padding=1), title="Plus", statement="Anew.", editing=first)
    write_hole(host, name, solution(padding=2), title="Copy -")
    assert holes() == [("plus", "Plus"), ("copy", "Copy -")]
    read = host.call(requests.GetWrittenHole(contest=name, hole=f"{name}.tle/plus"))
    assert (read.statement, read.solution.strip(), read.settings["answer"]) == ("Anew.", solution(1), "a")
    with refused("not_found", "no such hole"):
        write_hole(host, name, solution(), editing=second)
    act(host, name, "start")
    with refused("conflict", "has begun"):
        host.call(requests.GetWrittenHole(contest=name, hole=first))


def test_a_download_during_a_freeze_says_which_ranking_it_is(server, host):
    name = planned(host)
    act(host, name, "start")
    early, late = server.player("early"), server.player("late")
    challenge(early, 1, f"{name}.hill")
    act(host, name, "freeze")
    challenge(late, 2, f"{name}.hill")
    address = f"{server.url}/results/{name}.csv"

    def leader(exported):
        row = next(csv.DictReader(io.StringIO(exported)))
        return row["player"], row["ranking"]

    assert leader(fetch(address)[1]) == ("early", "frozen, without later entries")
    assert fetch(f"{address}?live=true")[0] == 403
    live = fetch(f"{address}?live=true", {"Authorization": f"Bearer {host.token}"})[1]
    assert leader(live) == ("late", "live, not yet revealed")
    name_now = host.call(requests.Resume(token=host.token)).player
    corehill("login", name_now, "--password-stdin", stdin=PASSWORD.encode())
    assert corehill("contest", name, "--csv", "--live").out.splitlines() == live.splitlines()


def test_a_contests_boards_are_its_own_and_export_as_csv(server, host):
    name = planned(host, tasks=["course/show"])
    act(host, name, "start")
    ada, bob = server.player("ada"), server.player("bob")
    for player, padding, points in ((ada, 0, 1), (bob, 2, 2)):
        player.wait(player.submit(solution(padding), f"{name}.tle", "show").id)
        challenge(player, points, f"{name}.hill")
    assert ada.leaderboard("course") == []
    assert ada.call(requests.GetTask(task="show")).league == "course"
    exported = fetch(f"{server.url}/results/{name}.csv")[1]
    assert list(csv.reader(io.StringIO(exported))) == [
        ["rank", "player", "total", "tle/show points", "tle/show size", "hill points", "hill score"],
        ["1", "bob", "1500.0", "500.0", "4", "1000.0", "6"],
        ["2", "ada", "1000.0", "1000.0", "2", "0.0", "0"],
    ]
    assert corehill("contest", name, "--csv").out.splitlines() == exported.splitlines()
    shown = corehill("contest", host.contest(name).title).out
    assert "1,500" in shown
    assert "A hole is worth 1,000 points" in shown
    assert name in corehill("contests").out


def everything_public(server, name, entries):
    hill, course = f"leagues/{name}.hill", f"leagues/{name}.tle"
    paths = [f"contests/{name}", "history", "matches", "entries", "fame", f"fame?league={name}.hill", "queue"]
    paths += [f"leagues?contest={name}", f"matches?league={name}.hill", f"entries?league={name}.tle"]
    paths += [f"{hill}/{part}" for part in ("", "leaderboard", "matrix", "history")]
    paths += [f"{course}/{part}" for part in ("leaderboard", "tasks", "tasks/show/leaderboard")]
    paths += [f"{route}{who}{more}" for who in ("ada", "bob") for route, more in _OF_A_PLAYER]
    paths += [f"entries/{entry}" for entry in entries]
    return {path: fetch(f"{server.url}/api/{quote(path, safe='/?=')}") for path in paths}


_OF_A_PLAYER = [("players/", ""), ("players/", "/news"), ("matches?player=", "")]


@pytest.mark.parametrize("private", [True, False])
def test_nothing_public_changes_during_a_freeze(server, host, private):
    name = planned(host, tasks=["course/show"], private=private)
    hill, course = f"{name}.hill", f"{name}.tle"
    act(host, name, "start")
    ada, bob = server.player("ada"), server.player("bob")
    early = [challenge(ada, 5, hill).info.id, challenge(bob, 1, hill).info.id]
    early.append(ada.wait(ada.submit(solution(3), course, "show").id).info.id)
    server.wait_until_idle()
    act(host, name, "freeze")
    before, trial = everything_public(server, name, early), ada.test(scorer(7), hill)

    late = [challenge(bob, 9, hill), bob.wait(bob.submit(solution(), course, "show").id)]
    assert everything_public(server, name, early) == before
    assert ada.test(scorer(7), hill).standings == trial.standings
    assert (late[0].report.frozen, late[0].report.standings, late[0].info.rank) == (True, [], None)
    assert (late[0].info.status, late[1].report.verdict.passed) == ("ranked", True)
    assert bob.call(requests.GetTask(league=course, task="show")).mine["size"] == 2
    for detail in late:
        match = detail.report.matches[0].id
        assert bob.match(match).info.status == "finished"
        with refused("not_found"):
            ada.entry(detail.info.id)
        for look in (ada.match, ada.watch, ada.explain, host.match):
            with refused("forbidden", "frozen"):
                look(match)
    with refused("not_found"):
        ada.test(scorer(7), hill, opponents=[late[0].info.id])
    assert host.call(requests.GetContest(contest=name, live=True)).standings[0].player == "bob"

    act(host, name, "reveal")
    assert ada.contest(name).standings[0].player == "bob"
    assert ada.call(requests.ListMatches(league=hill))[0].seats[1].name == "scorer-9"
    assert "Nothing differed" in done("rebuild", "--check", *on(server))


def test_a_private_hill_shows_results_and_pictures_until_its_authors_open_their_sources(server):
    ada, bob = server.player("ada"), server.player("bob")
    first, second = challenge(ada, 1, "secret").info.id, challenge(bob, 2, "secret").info.id
    match = ada.entry(second).report.matches[0].id
    assert (ada.entry(second).source, ada.match(match).definition, ada.match(match).private) == (
        None,
        None,
        True,
    )
    with ada.watch(match, paused=True) as stream:
        assert next(iter(stream)).picture.planes["owner"]
        assert [panel.title for panel in stream.inspect(0)] == ["Private"]
    own, other = ada.explain(match).warriors
    assert (own.source, other.source, other.lines, other.wins > 0) == (scorer(1), "", [], True)
    assert "is private" in command_refused("verify", match)
    assert "is private" in command_refused("source", first)
    with pytest.raises(InputError, match="only by its server"):
        spar(scorer(3), "secret", client=ada)

    with refused("forbidden"):
        ada.open_source(second)
    bob.open_source(second)
    assert ada.source(second) == scorer(2)
    assert play(ada.match(match).definition).state_sha256 == ada.match(match).info.state_sha256
    assert bob.match(match).definition is None
    ada.open_source(first)
    assert corehill("verify", match, "--json").json["verified"]


def test_a_near_copy_is_told_nothing_of_a_private_source(server):
    ada, bob = server.player("ada"), server.player("bob")
    ada.wait(ada.submit(SETTLER, "secret").id)
    changed = SETTLER.replace("ISC !", "ISC !1 ;")
    assert bob.test(changed, "tiny").original.name == "Settler"
    assert bob.test(changed, "secret").original is None


def test_a_restart_in_the_middle_loses_nothing_and_the_host_opens_the_sources_at_the_end(
    start_server, database
):
    server = start_server(leagues=LEAGUES, database=database).wait_until_idle()
    host, ada, bob = server.host(), server.player("ada"), server.player("bob")
    name = planned(host, tasks=["show"], final=ContestFinal(pace=Pace(seconds=300)))
    act(host, name, "start")
    act(host, name, "freeze")
    server.workers = 0
    server.restart()
    entries = [who.submit(scorer(points), f"{name}.hill").id for who, points in ((ada, 1), (bob, 2))]
    entries.append(bob.submit(solution(), f"{name}.tle", "show").id)
    assert act(host, name, "end").status == "judging"
    server.kill()
    server.workers = 1
    server.start()
    once(ada, name, "ended")
    assert ada.contest(name).standings == []
    act(host, name, "reveal")
    final = act(host, name, "final").tournament
    [cue] = wait_until(lambda: cups.get(ada, final).cues)
    server.kill()
    server.start()
    assert cups.get(ada, final).cues[0].starts_at > cue.starts_at
    with refused("conflict", "under way"):
        bob.open_source(entries[1])
    host.call(requests.NextRound(tournament=final))
    once(ada, name, "finished")
    assert [(line.player, line.score) for line in ada.contest(name).standings] == [
        ("bob", 3000),
        ("ada", 500),
    ]

    assert [ada.entry(entry).source for entry in entries[1:]] == [None, None]
    assert not act(host, name, "open_sources").private
    assert [ada.source(entry).strip() for entry in entries[1:]] == [scorer(2).strip(), solution()]
    assert "Nothing differed" in done("rebuild", "--check", *on(server))


def test_copies_of_public_warriors_can_be_refused(server, host):
    cup = cups.create(host, f"cup{next(_numbers)}", refuse_copies=True).name
    name = planned(host)
    act(host, name, "start")
    warden, starter = (EXAMPLES / "warden.core").read_text(), game_named("cores").starter
    ada, bob = server.player("ada"), server.player("bob")
    for source in (starter, LESSON, warden):
        ada.wait(ada.submit(source, "tiny").id)
    hidden = scorer(0x63)
    ada.wait(ada.submit(hidden, "secret").id)
    for enter in (
        lambda who, source: cups.enter(who, cup, source),
        lambda who, source: who.submit(source, f"{name}.hill"),
    ):
        for copy, original in (
            (SETTLER, "Settler by house"),
            (SETTLER + "\n[F0]\n1\n", "Settler"),
            (warden, "Warden"),
        ):
            with refused("conflict", original):
                enter(bob, copy)
        assert all(enter(bob, source).id for source in (starter, LESSON, hidden))
        assert enter(ada, warden).id


def test_a_paced_tournament_from_the_command(server):
    cup = f"Friday Club Night {next(_numbers)}"
    corehill("register", "cy", "--password-stdin", stdin=b"a long pass phrase")
    corehill(
        "tournament", "create", cup, "--league=tiny", "--format=knockout", "--paced", "--description=Pizza"
    )
    assert "Pizza" in corehill("tournament", "show", cup).out
    corehill("tournament", "enter", cup, written("mine.core", scorer(9)))
    for points in (1, 2, 3):
        cups.enter(server.player(f"p-{'xyz'[points - 1]}"), cup, scorer(points))
    assert "Start it first" in command_refused("tournament", "next", cup)
    corehill("tournament", "start", cup)
    guest = server.client()
    with guest.watch(channel=f"tournament:{cups.get(guest, cup).name}") as stream:
        view = next(view for view in stream if view.picture.frame.tick)
        assert (view.showing.match.status, view.showing.caption) == ("pending", f"{cup}, semi-finals")
        assert guest.match(view.showing.match.id).rounds == []
    assert guest.call(requests.ListMatches(tournament=cup)) == []
    going = [corehill("tournament", "next", cup, "--json").json for _ in range(2)]
    assert [(one["status"], one["round"]) for one in going] == [("running", 2), ("finished", 2)]
    assert json.loads(corehill("tournament", "show", cup, "--json").out)["winners"] == ["cy"]
