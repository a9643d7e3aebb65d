"""Changing a running server's files: `check`, and a reload by command, by signal and by a host."""

import json
import shutil
import signal

import pytest

from corehill import requests
from corehill_arena.protocol.messages import Refusal
from corehill_arena.support.bundled import BUNDLED_LEAGUES
from tests.support.golf import COURSE, hole, solution, solve
from tests.support.servers import PASSWORD, ServerProcess, scorer, tiny_hill, wait_until

LEAGUES = {"tiny.toml": tiny_hill(), **COURSE}
OTHER_BUDGET = tiny_hill().replace("8000", "9000")
ONE_MORE = hole("(a + 1) % 256", "2")


def leagues_of(client):
    return {one.name: one.season for one in client.leagues()}


def rank(client, points, league="tiny"):
    return client.wait(client.submit(scorer(points), league).id).info


def logged(server, words):
    wait_until(lambda: words in server.log.read_text())
    return server.log.read_text().count(words)


def by_command(server, host):
    done = server.admin("reload")
    return done.stdout + done.stderr


def by_signal(server, host):
    before = len(server.log.read_text())
    server.process.send_signal(signal.SIGHUP)
    wait_until(lambda: "by SIGHUP" in server.log.read_text()[before:])
    host.leagues()  # The lines that follow are written before the server answers anything more.
    return server.log.read_text()[before:]


def by_host(server, host):
    try:
        return " ".join(one.text for one in host.call(requests.Reload()))
    except Refusal as refusal:
        return refusal.message


@pytest.mark.parametrize("reload", [by_command, by_signal, by_host])
def test_a_reload_takes_in_all_or_nothing_and_disconnects_nobody(start_server, reload):
    server = start_server(leagues=LEAGUES)
    host, ada = server.host(), server.player("ada")
    rank(ada, 5)
    server.write_league("sprint.toml", tiny_hill())
    server.write_league("course/more.toml", ONE_MORE)
    server.write_league("broken.toml", 'game = "chess"\nformat = "hill"')
    server.write_league("course/bad.toml", "title = ")
    said = reload(server, host)
    assert "broken.toml: `game`" in said
    assert "bad.toml" in said
    assert leagues_of(ada) == {"tiny": 1, "course": 1}

    for name in ("broken.toml", "course/bad.toml"):
        (server.data / "leagues" / name).unlink()
    server.write_league("tiny.toml", OTHER_BUDGET)
    said = reload(server, host)
    assert "new leagues open: sprint" in said
    assert "course opens the hole more" in said
    assert "tiny begins season 2, since its file has changed (settings.budget 9000, not 8000)" in said
    assert leagues_of(ada) == {"tiny": 2, "course": 1, "sprint": 1}
    assert rank(ada, 6, "sprint").rank == 1
    assert solve(ada, solution(), "more").info.status == "failed"
    assert logged(server, "tiny begins season 2") == 1
    assert {"reload", "open", "new-season"} <= {one.action for one in host.call(requests.ListActions())}
    assert server.process.poll() is None


def test_a_reload_takes_in_some_settings_and_names_those_that_need_a_restart(start_server, database):
    server = start_server(leagues=LEAGUES, database=database)
    assert "nothing has changed" in server.admin("reload").stdout
    with (server.data / "corehill.toml").open("a") as file:
        file.write('registration = "closed"\nlimits.connections = 77\nsite.name = "Club"\n')
        file.write("residents.tiny.candidates = 8\n")
    said = [one["text"] for one in json.loads(server.admin("reload", "--json").stdout)]
    assert said == [
        "registration becomes `closed`, by the settings",
        "[site] changes: name",
        "[residents] changes; hills that have one: tiny",
        "these settings wait for a restart: limits",
    ]
    with pytest.raises(Refusal, match="closed"):
        server.client().register("ada", PASSWORD)

    server.stop()
    refused = server.admin("reload")
    assert (refused.returncode, "No server is running" in refused.stderr) == (1, True)


def test_a_forecast_changes_nothing_and_says_what_the_start_then_does(start_server, database):
    server = start_server(leagues=LEAGUES, database=database)
    host, ada, bob = server.host(), server.player("ada"), server.player("bob")
    rank(ada, 5), rank(bob, 6), solve(ada, solution())
    assert "A start would change nothing" in server.admin("check").stdout

    server.write_league("tiny.toml", OTHER_BUDGET)
    (server.data / "leagues" / "course.toml").unlink()
    checked = server.admin("check", "--json")
    effects = json.loads(checked.stdout)["effects"]
    assert checked.returncode == 0
    assert [(one["kind"], one["leagues"], one["players"]) for one in effects] == [
        ("close", ["course"], 1),
        ("new-season", ["tiny"], 2),
    ]
    actions = host.call(requests.ListActions())
    assert [one.text for one in host.call(requests.Reload(dry_run=True))] == [one["text"] for one in effects]
    assert (leagues_of(ada), host.call(requests.ListActions())) == ({"tiny": 1, "course": 1}, actions)

    server.restart()
    assert [logged(server, one["text"]) for one in effects] == [1, 1]


def test_check_needs_no_database_and_makes_none(tmp_path):
    server = ServerProcess(tmp_path, leagues=LEAGUES)
    before = sorted(tmp_path.rglob("*"))
    checked = server.admin("check")
    assert (checked.returncode, sorted(tmp_path.rglob("*"))) == (0, before)
    assert "new leagues open: course, tiny" in checked.stdout
    assert "pass: 1 of 1" in checked.stdout


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("prot = 1", "port"),
        ('metrics_from = ["here"]', "Bad `metrics_from`"),
        ('tls_certificate = "none.pem"', "Cannot read `tls_certificate`"),
        ("residents.none.places = 1", "names no hill"),
        ('site.rules = "none.md"', "site.rules"),
    ],
)
def test_check_fails_on_what_would_stop_a_start(tmp_path, setting, words):
    server = ServerProcess(tmp_path, leagues=LEAGUES)
    (tmp_path / "corehill.toml").write_text(f"bundled_leagues = false\n{setting}\n")
    checked = server.admin("check", "--json")
    assert (checked.returncode, words in json.loads(checked.stdout)["error"]) == (1, True)


def test_a_wrong_house_solution_is_told_with_its_case_until_it_is_corrected(start_server):
    server = start_server(leagues=LEAGUES)
    host = server.host()
    server.write_league("course/show.toml", ONE_MORE)
    wrong = "the house solution of course/show is wrong, so there is no par: input 1; expected 2; got 1"
    checked = server.admin("check")
    assert (checked.returncode, wrong in checked.stdout) == (1, True)

    server.admin("reload")
    assert logged(server, wrong) == 1
    assert [one.text for one in host.call(requests.ListWrongSolutions())] == [wrong]
    server.write_league("course/show.toml", hole())
    server.admin("reload")
    assert host.call(requests.ListWrongSolutions()) == []
    assert server.admin("check").returncode == 0


def test_a_house_solution_goes_and_returns_with_its_file(start_server):
    server = start_server(leagues=LEAGUES | {"course/show.toml": ONE_MORE})
    host = server.host()
    wait_until(lambda: host.call(requests.ListWrongSolutions()))
    (server.data / "leagues" / "course" / "show.tle").unlink()
    assert server.admin("check").returncode == 0
    assert "course has no par for the hole show now" in server.admin("reload").stdout
    assert host.call(requests.ListWrongSolutions()) == []
    server.write_league("course/show.tle", COURSE["course/show.tle"])
    assert "has a new house solution for the hole show" in server.admin("reload").stdout
    wait_until(lambda: host.call(requests.ListWrongSolutions()))


def test_a_resident_waits_with_a_hill_whose_file_is_missing(start_server):
    server = start_server(leagues=LEAGUES, config={"residents.tiny.candidates": 8})
    (server.data / "leagues" / "tiny.toml").unlink()
    assert "the resident of tiny waits until its hill opens" in server.admin("reload").stdout
    assert leagues_of(server.restart().client()) == {"course": 1}
    server.write_league("tiny.toml", tiny_hill())
    assert server.admin("reload").stdout.splitlines()[1:] == [
        "  tiny opens again in season 1, since its file is back"
    ]
    assert "lost a turn" not in server.log.read_text()


def test_a_customised_bundled_league_waits_for_its_file(start_server):
    server = start_server(leagues={"nano.toml": tiny_hill()}, workers=0, config={"bundled_leagues": True})
    leagues, aside = server.data / "leagues", server.data / "aside"
    entry = server.player("ada").submit(scorer(5), "nano").id
    shutil.move(leagues, aside)
    client = server.restart().client()
    assert "nano" not in leagues_of(client)
    assert logged(server, "nano closes, since leagues/nano.toml is missing; players affected: 1") == 1
    assert "on the bundled terms, run `corehill-server new-season nano`" in server.admin("reload").stdout

    shutil.move(aside, leagues)
    assert "nano opens again in season 1" in server.admin("reload").stdout
    assert (leagues_of(client)["nano"], client.entry(entry).info.season_ended) == (1, False)

    shutil.rmtree(leagues)
    server.admin("reload")
    server.admin("new-season", "nano")
    assert logged(server, "season 2 of nano begins, since ") == 1
    assert "nothing has changed" in server.admin("reload").stdout
    assert client.call(requests.GetLeague(league="nano")).title in (BUNDLED_LEAGUES / "nano.toml").read_text()
    assert client.entry(entry).info.season_ended
