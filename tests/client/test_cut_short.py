"""What a command or a bot is told when it loses the server, and how a failure looks under `--json`."""

import shlex
import threading

import pytest

from corehill import Client, ServerUnreachable
from corehill.network.session import Session
from corehill.requests import ListEntries
from tests.client.wires import HANG_UP
from tests.support.commands import attempt, corehill, written
from tests.support.servers import PASSWORD, scorer


@pytest.fixture
def impatient(wire, new_name, monkeypatch):
    """The command, logged in over the wire, gives a lost server up at once."""
    monkeypatch.setitem(Session.__init__.__wrapped__.__kwdefaults__, "patience", 0)
    monkeypatch.setenv("COREHILL_SERVER", wire.address)
    corehill("register", new_name, "--password-stdin", stdin=PASSWORD.encode())


def go_down_at(wire, kind):
    """The request is carried out, and then the server answers nobody until the event is set."""
    back, serve = threading.Event(), wire.serve

    def go_down(_):
        wire.serve = lambda peer: serve(peer) if back.is_set() else peer.close()
        return HANG_UP

    wire.change_answer_to(kind, go_down)
    return back


def next_command(failure):
    return corehill(*shlex.split(failure["next"])[1:], "--json").json


def test_a_lost_wait_gives_the_entry_and_how_to_ask_after_it(impatient, wire, hill):
    back = go_down_at(wire, "subscribe")
    outcome = attempt("submit", written("a.core", scorer(5)), "--league", hill, "--wait", "--json")
    failure = outcome.json
    assert (outcome.status, failure["code"], failure["league"]) == (1, "unreachable", hill)
    assert f"Entry {failure['id']} stays on the server" in outcome.err
    assert "Try again" not in outcome.err
    assert outcome.suggestion("Ask after it") == ["status", str(failure["id"]), "--wait"]
    back.set()
    assert next_command(failure)["report"]["rank"] == 1


def test_a_lost_receipt_says_to_look_first(impatient, wire, hill):
    back = go_down_at(wire, "submit")
    failure = attempt("submit", written("a.core", scorer(5)), "--league", hill, "--json").json
    assert (failure["id"], "may have been stored" in failure["error"]) == (None, True)
    back.set()
    assert [entry["name"] for entry in next_command(failure)] == ["scorer-5"]


def test_a_lost_friendly_gives_its_match(impatient, wire):
    back = go_down_at(wire, "subscribe")
    failure = attempt("friendly", 1, 2, "--json").json
    back.set()
    assert next_command(failure)["id"] == failure["id"]


def test_ctrl_c_gives_the_entry_in_json(impatient, hill, monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(Client, "wait", interrupted)
    outcome = attempt("submit", written("a.core", scorer(5)), "--league", hill, "--wait", "--json")
    assert (outcome.status, outcome.json["code"]) == (130, "interrupted")
    assert corehill("status", outcome.json["id"], "--json").json["name"] == "scorer-5"


def test_a_bot_gets_the_key_and_the_entry(wire, hill, new_name):
    with Client(wire.address, patience=0) as client:
        client.register(new_name, PASSWORD)
        back = go_down_at(wire, "submit")
        with pytest.raises(ServerUnreachable, match="may have been entered") as lost:
            client.submit(scorer(5), hill)
        back.set()
        entry = client.submit(scorer(5), hill, key=lost.value.key).id
        assert [one.id for one in client.call(ListEntries(league=hill))] == [entry]

        back = go_down_at(wire, "subscribe")
        with pytest.raises(ServerUnreachable, match=rf"wait\({entry}\)") as lost:
            client.wait(entry)
        back.set()
        assert client.wait(lost.value.entry).report.rank == 1


@pytest.mark.parametrize(
    ("words", "status", "code"),
    [
        (["leaderboard", "nowhere"], 1, "not_found"),
        (["battle", "bad.core", "weed"], 1, "bad_source"),
        (["submit", "bad.core", "--test"], 1, "bad_source"),
        (["run", "missing.core"], 1, "bad_input"),
        (["battle", "weed", "--bogus"], 2, "usage"),
    ],
)
def test_any_failure_is_one_line_of_json(server, words, status, code):
    written("bad.core", "ISK !1")
    outcome = attempt(*words, "--json")
    assert (outcome.status, outcome.json["code"]) == (status, code)
    assert outcome.json["error"] in outcome.err
    assert ("diagnostics" in outcome.json) == (code == "bad_source")
    assert attempt(*words).out == ""


def test_no_server_is_json_too_and_a_result_gets_no_second_line():
    assert attempt("leagues", "--json").json["code"] == "unreachable"
    assert "diagnostics" in attempt("check", written("bad.core", "ISK !1"), "--json").json
