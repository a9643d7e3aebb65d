"""Hill habits, secret seeds and importing, on a real server."""

import json
import re

import pytest

from corehill import InputError, requests, spar
from corehill_arena.competition.league_files import load_league
from corehill_arena.game.registry import play
from corehill_arena.support.bundled import EXAMPLES
from tests.redcode.samples import DWARF, HOUSE, IMP, SITTER
from tests.support.commands import attempt, corehill, written
from tests.support.operating import done, fetch, run
from tests.support.plays import names, refused
from tests.support.servers import PASSWORD, tiny_hill

SECRET = "the sloth hums at noon"
WHISK = (HOUSE / "nano" / "whisk.red").read_text()


def hill(rules="", house=()):
    settings = "core_size = 80\ncycles = 800\nprocesses = 80\nmax_length = 5\nrounds = 20\n"
    head = f'game = "redcode"\nformat = "hill"\nhouse = {json.dumps(house)}\n'
    return f"{head}[hill]\n{rules}\n[settings]\n{settings}"


@pytest.fixture
def server(start_server, tmp_path, monkeypatch):
    leagues = {
        "94nano.toml": hill(),
        "hidden.toml": hill(f'secret = "{SECRET}"', ["redcode/nano/whisk.red", "redcode/nano/peep.red"]),
        "sealed.toml": hill('sources = "private"'),
        "tiny.toml": tiny_hill(),
    }
    server = start_server(leagues=leagues)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COREHILL_CONFIG", str(tmp_path))
    monkeypatch.setenv("COREHILL_SERVER", server.address)
    return server


def enter(client, source, league="94nano"):
    return client.wait(client.submit(source, league).id)


def test_a_source_chooses_its_hill_and_retires_its_forerunners(server):
    corehill("register", "ada", "--password-stdin", stdin=PASSWORD.encode())
    bob = server.player("bob")
    assert (
        bob.wait(bob.submit(";redcode-nano\n;name Imp of Bob\nmov 9, <-3\njmp -1").id).info.league == "94nano"
    )
    for source in (IMP, SITTER):
        corehill("submit", written("old.red", f";redcode-94nano\n{source}"), "--wait")

    heir = written("heir.red", f";redcode-94nano\n;kill IMP\n{DWARF}")
    trial = corehill("submit", heir, "--test", "--json").json
    assert "first retire your Imp." in trial["notes"][-1]
    assert "Imp" in names(bob, "94nano")
    refusal = attempt("submit", written("bad.red", ";redcode-nano\n;kill Sitter\n;assert 0\ndat 0"))
    assert "assertion fails" in refusal.err
    entered = corehill("submit", heir, "--wait", "--json").json
    assert (entered["retired"], entered["rank"], entered["score"]) == (["Imp"], trial["rank"], trial["score"])
    assert set(names(bob, "94nano")) == {"Imp of Bob", "Sitter", "Dwarf"}
    corehill("verify", entered["matches"][0]["id"])

    with pytest.raises(InputError, match=r"'tiny', which this server does not have.*94nano, hidden"):
        bob.submit(f";redcode-tiny\n{IMP}")
    with refused("bad_source") as caught:
        bob.submit(DWARF, "tiny")
    assert "This is Redcode" in caught.value.diagnostics[0].message


def test_a_secret_gives_each_match_its_own_seed_and_is_never_shown(server):
    ada = server.player("ada")
    trial = ada.test(DWARF, "hidden")
    assert "secret" in trial.notes[-1]
    assert {
        ada.call(requests.GetMatch(match=one.id, trial=True)).definition.seed for one in trial.matches
    } == {0}
    played = [
        ada.match(one.id) for source in (DWARF, IMP) for one in enter(ada, source, "hidden").report.matches
    ]
    assert len({0, *(one.definition.seed for one in played)}) == len(played) + 1
    assert all(play(one.definition).state_sha256 == one.info.state_sha256 for one in played)
    assert spar(SITTER, "hidden", client=ada).matches

    padded = enter(server.player("bob"), f"{WHISK}dat 0, 0\n", "hidden").report
    assert (padded.rank, padded.original.name, padded.original.exact) == (None, "Whisk", True)
    assert ada.call(requests.GetLeague(league="hidden")).hill["has_secret"]
    assert SECRET not in fetch(f"{server.url}/api/leagues")[1] + server.log.read_text()


def test_a_short_secret_is_refused(tmp_path):
    (tmp_path / "weak.toml").write_text(hill('secret = "1234"'))
    with pytest.raises(InputError, match=r"could be guessed\. Use at least 16"):
        load_league(tmp_path / "weak.toml")


def test_an_explanation_tells_nothing_of_a_private_rival(server):
    ada, bob = server.player("ada"), server.player("bob")
    enter(ada, WHISK, "sealed")
    [match] = enter(bob, SITTER, "sealed").report.matches
    told = [bob.explain(match.id, 1), ada.explain(match.id, 1)]
    hidden, shown = (" ".join([*one.findings, *(moment.text for moment in one.moments)]) for one in told)
    assert "Sitter died" in hidden
    assert "of Whisk (wipe mov" in shown
    assert not any(word in hidden for word in ("`", "mov", "djn", "of Whisk"))


def test_a_tournament(server):
    players = [server.player(name) for name in ("ada", "bob", "eve")]
    players[0].call(requests.CreateTournament(name="cup", league="hidden", format="single-elimination"))
    for player, source in zip(players, (SITTER, DWARF, "dat 0"), strict=True):
        player.call(requests.EnterTournament(tournament="cup", source=source, key="k"))
    players[0].call(requests.StartTournament(tournament="cup"))
    server.wait_until_idle()
    assert players[0].call(requests.GetTournament(tournament="cup")).standings[0].name == "Dwarf"


def test_an_import_credits_authors_and_says_what_it_left_out(server, tmp_path):
    folder = tmp_path / "old hill"
    folder.mkdir()
    (folder / "DWARF.RED").write_bytes(f";author Zoë\r\n{DWARF}".encode("utf-16"))
    (folder / "nameless.red.txt").write_text("mov 0, 1")
    (folder / "twin.red").write_text(IMP)
    (folder / "broken.red").write_text("mvo 0, 1")
    (folder / "notes.txt").write_text("not a warrior")
    data = f"--data={server.data}"
    ran = run("import", "94nano", folder, data)
    assert (ran.code, "Imported 2 of 4" in ran.out) == (1, True)
    assert ["broken.red:1: Unknown opcode" in ran.err, "twin.red: It has been imported" in ran.err] == [
        True
    ] * 2
    assert re.search(
        r"nameless by unknown \(entry \d+\) has the same code. It is a twin of nameless.red.txt", ran.err
    )
    (folder / "broken.red").unlink()
    assert "Imported 0 of 3" in done("import", "94nano", folder, data)

    done("import", "sealed", folder, data)
    (folder / "weed.core").write_text((EXAMPLES / "weed.core").read_text())
    assert "Imported 1 of 1" in done("import", "tiny", folder, data)
    server.wait_until_idle()
    guest = server.client()
    board = guest.leaderboard("94nano")
    assert {(line.name, line.author) for line in board} == {("Dwarf", "Zoë"), ("nameless", "unknown")}
    assert "Zoë (house)" in corehill("leaderboard", "94nano", "--csv").out
    assert guest.entry(guest.leaderboard("sealed")[0].entry).source is None
    assert names(guest) == ["Weed"]
    assert {line.author for line in guest.leaderboard("hidden")} == {""}

    host = server.host()
    plan = requests.ContestPlan(title="Night", seconds=600, hill=requests.ContestHill(like="sealed"))
    host.call(requests.RunContest(contest=host.call(requests.SaveContest(plan=plan)).name, action="start"))
    enter(host, SITTER, "night.hill")
    assert names(guest, "night.hill") == ["Sitter"], "imported warriors are not the house's to bring along"


def test_a_source_that_says_test_is_only_tried(server):
    ada, source = server.player("ada"), f";redcode-nano test\n;kill Imp\n{DWARF}"
    imp = enter(ada, IMP).info.id
    corehill("login", "ada", "--password-stdin", stdin=PASSWORD.encode())
    tried = corehill("submit", written("mine.red", source), "--wait")
    assert "This was a trial" in tried.out
    assert corehill("submit", "mine.red", "--league", "94nano", "--json").json["id"] is None
    assert ada.test(source).rank
    with refused("bad_source", "asks for a trial"):
        ada.submit(source)
    with refused("bad_source", "asks for a trial"):
        ada.call(requests.Submit(league="94nano", source=source, key="k"))
    assert [(one.id, one.status) for one in ada.call(requests.ListEntries(player="ada"))] == [(imp, "ranked")]
    written("mine.red", source.replace(" test", ""))
    assert "Retired your Imp" in corehill(*tried.suggestion("To enter it, remove that word and run")).out
