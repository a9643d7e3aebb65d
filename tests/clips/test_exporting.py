"""Clips from a server. `tests/privacy` checks that each is a guest's."""

import json
import os
import signal
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path

import pytest

from corehill import Refusal, requests
from tests.clips.looking import gif_frames
from tests.support.commands import corehill, refused
from tests.support.processes import children_of, is_running
from tests.support.servers import PASSWORD, ServerProcess, scorer, tiny_hill, wait_until

pytestmark = pytest.mark.slow

# The tests' addresses are those that a proxy on loopback vouches for.
PROXIED = {
    "leagues": {"tiny.toml": tiny_hill(), "all.toml": tiny_hill("unlimited")},
    "config": {"trusted_proxies": ["127.0.0.1"]},
}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with closing(ServerProcess(tmp_path_factory.mktemp("clips"), **PROXIED)) as server:
        yield server.start()


def duel(player, *points, league="tiny"):
    details = [player.wait(player.submit(scorer(one), league).id) for one in points]
    return details[-1].report.matches[0].id


def get(server, path, sender="192.0.2.1"):
    with closing(HTTPConnection("127.0.0.1", server.web_port)) as connection:
        connection.request("GET", path, headers={"X-Forwarded-For": sender})
        response = connection.getresponse()
        return response.status, response.headers, response.read()


def test_the_command_python_and_the_address_give_the_same_files(server, monkeypatch):
    monkeypatch.setenv("COREHILL_SERVER", server.address)
    match, guest = duel(server.player("ada"), 1, 2), server.client()
    assert f"as match-{match}.gif" in corehill("export", match).out
    gif = Path(f"match-{match}.gif").read_bytes()
    assert len(gif_frames(gif)) > 50
    assert gif == guest.export(match).data == get(server, f"/clips/{match}.gif")[2]

    facts = corehill("export", match, "-o", "a.png", "--round", 2, "--tick", 9, "--json").json
    assert (facts["file"], facts["round"], facts["tick"]) == ("a.png", 1, 9)
    guest.export(match, "b.png", round=1, tick=9)
    _, headers, png = get(server, f"/clips/{match}.png?round=2&tick=9")
    assert Path("a.png").read_bytes() == Path("b.png").read_bytes() == png
    assert headers["Content-Type"] == "image/png"
    assert get(server, f"/clips/{match}.html")[1]["Content-Disposition"].startswith("attachment")

    assert "There is no match 999" in refused("export", 999)
    assert "no such round" in refused("export", match, "--round", 999)
    wrong = [
        "1.exe",
        "1",
        "x.gif",
        "1.gif?round=0",
        "1.gif?round=-1",
        "1.gif?tick=1",
        "1.png?tick=99999",
        "9999.gif",
    ]
    assert [get(server, f"/clips/{name}")[0] for name in wrong] == [404, 404, *[400] * 5, 404]


def test_a_duel_of_a_hill_without_a_limit_is_played_again_for_its_clip(server):
    cy = server.player("cyd")
    match = duel(cy, 5, 6, league="all")
    assert cy.export(match, "a.png").data.startswith(b"\x89PNG")
    assert get(server, f"/clips/{match}.png")[2] == Path("a.png").read_bytes()


def test_a_cached_clip_follows_a_rename_and_a_deletion(server):
    bob, guest = server.player("bob"), server.client()
    match = duel(bob, 3, 4)
    before = guest.export(match, "a.png")
    server.host().call(requests.RenamePlayer(player="bob", name="robert"))
    assert guest.export(match, "a.png") != before
    bob.delete_account(PASSWORD)
    with pytest.raises(Refusal, match="was removed"):
        guest.export(match, "a.png")


def test_crawlers_are_refused_new_drawings_and_players_lose_nothing(start_server):
    server = start_server(**PROXIED, limits={"drawing_seconds_per_minute": 0.001, "clips_per_minute": 8})
    match = duel(ada := server.player("ada"), 1, 2)

    def crawl(tick, sender="192.0.2.1"):
        return get(server, f"/clips/{match}.png?tick={tick}", sender)

    # The first may have to load the machine, which nobody pays for.
    assert [crawl(tick)[0] for tick in range(3)][::2] == [200, 429]
    _, headers, body = crawl(4)
    assert "seconds of drawing for your address" in json.loads(body)["message"]
    assert int(headers["Retry-After"]) > 0
    assert b"seconds of drawing on this server" in crawl(5, "192.0.2.2")[2]
    assert [crawl(0)[0] for _ in range(5)] == [200] * 4 + [429]
    assert crawl(0, "192.0.2.2")[0] == 200
    assert duel(ada, 3) > match


def test_drawing_yields_to_matches_and_outlives_neither_a_crash_nor_the_server(start_server):
    server = start_server(**PROXIED)
    match, workers = duel(server.player("ada"), 1, 2), children_of(server.process.pid)

    def drawer_of(tick):
        # A request that meets a process as it dies is told to try again.
        wait_until(lambda: get(server, f"/clips/{match}.png?tick={tick}")[0] == 200)
        [drawer] = set(children_of(server.process.pid)) - set(workers)
        return drawer

    first = drawer_of(1)
    assert os.getpriority(os.PRIO_PROCESS, first) > os.getpriority(os.PRIO_PROCESS, workers[0])
    os.kill(first, signal.SIGKILL)
    wait_until(lambda: first not in children_of(server.process.pid))
    second = drawer_of(2)
    server.process.kill()
    wait_until(lambda: not is_running(second))
