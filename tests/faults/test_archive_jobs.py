"""An archive's blocks of duels: on remote workers, old and new, and when one duel cannot be played."""

import msgspec
import pytest

from corehill_arena.game.registry import game_named, play
from corehill_arena.protocol import requests
from corehill_server.running.scheduler import blocks
from corehill_server.running.scheduler.answers import result_in
from corehill_server.running.scheduler.workers import JobFailed
from tests.faults.sabotage import ERROR, RAISES, Sabotage, with_variables
from tests.support import releases
from tests.support.archives import folder_of
from tests.support.operating import done, metric, on, run
from tests.support.plays import challenge, names
from tests.support.servers import BIN, scorer, tiny_hill

LEAGUES = {"tiny.toml": tiny_hill("unlimited", secret="a secret that nobody guesses")}


def test_a_duel_that_cannot_be_played_sets_aside_only_its_challenger(start_server, tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv("PYTHONPATH", Sabotage(tmp_path / "sabotage").variables["PYTHONPATH"])
        server = start_server(leagues=LEAGUES)
    ada = server.player("ada")
    challenge(ada, 1), challenge(ada, 2)
    folder = folder_of(tmp_path / "field", map(scorer, (3, RAISES, 200, 201)), ".core")
    ran = run("import", "tiny", folder, "--wait", *on(server))
    assert (ran.code, "1 could not be played" in ran.err) == (1, True)
    assert names(ada) == [f"scorer-{points}" for points in (201, 200, 3, 2, 1)]
    assert ERROR in done("set-aside", "--json", *on(server))
    server.restart()
    done("import", "tiny", "--wait", *on(server))
    assert names(server.client()) == [f"scorer-{points}" for points in (201, 200, RAISES, 3, 2, 1)]
    assert "Nothing differed" in done("rebuild", "--check", *on(server))


@pytest.mark.parametrize("version", ["today", "0.2.0"])
def test_a_remote_worker_plays_an_archive(version, postgres, start_server, start_worker, tmp_path):
    command = [BIN / "corehill-server"]
    if version != "today":
        try:
            old = releases.Release(version, tmp_path)
        except releases.NotInHistory as error:
            pytest.skip(str(error))
        command = with_variables(
            {"PYTHONPATH": old.environment["PYTHONPATH"]}, *old.command("corehill-server")
        )
    server = start_server(leagues=LEAGUES, database=postgres.new_database(), workers=0)
    start_worker(server.database, command=command)
    done(
        "import",
        "tiny",
        folder_of(tmp_path / "field", map(scorer, range(1, 9)), ".core"),
        "--wait",
        *on(server),
    )
    client = server.client()
    assert names(client) == [f"scorer-{points}" for points in range(8, 0, -1)]
    duels = client.call(requests.ListMatches(league="tiny", limit=50))
    assert len(duels) == 28
    assert all(play(client.match(one.id).definition).state_sha256 == one.state_sha256 for one in duels)
    assert (metric(server, "jobs_total", outcome="played") == 28) == (version != "today")


def test_a_block_stops_when_its_time_is_up_and_a_misfit_is_refused(monkeypatch):
    game = game_named("cores")
    codes = [game.assemble(scorer(points), {}).code for points in (1, 2)]
    match = game.new_match("battle", codes, {"width": 4, "height": 4, "budget": 8000})
    block = blocks.Block(**msgspec.structs.asdict(match), later=[(codes[::-1], 0)])
    monkeypatch.setattr(blocks, "BLOCK_SECONDS", 1e9)
    (first, digest), (second, _) = blocks.play_block(block, lambda: None).duels
    assert (first.wins, second.losses, digest) == (0, 0, play(match).state_sha256)
    monkeypatch.setattr(blocks, "BLOCK_SECONDS", -1)
    assert blocks.play_block(block, lambda: None).duels == [(first, digest)]
    for duels in ([], [(first, digest)] * 3, [(first, "none")], [(first._replace(wins=99), digest)]):
        with pytest.raises(JobFailed):
            result_in(
                msgspec.msgpack.encode(blocks.BlockResult(rounds=[], state_sha256="", duels=duels)), block
            )
