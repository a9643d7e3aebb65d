from corehill_arena.protocol.profiles import GetHallOfFame
from tests.support.plays import challenge, names
from tests.support.processes import workers_frozen
from tests.support.servers import scorer, tiny_hill


def test_a_challenger_that_was_held_back_is_the_newer_whatever_its_id(start_server):
    server = start_server(leagues={"tiny.toml": tiny_hill(places=2, allow_copies=True)})
    ada, bob, cy = map(server.player, ["ada", "bob", "cy"])
    challenge(ada, 1)
    with workers_frozen(server):
        ada.submit(scorer(2), "tiny")
        held_back = ada.submit(scorer(9, "held back") + "1\n", "tiny").id
        bob.submit(scorer(9, "first in line") + "2\n", "tiny")
    assert ada.wait(held_back).report.rank == 1
    assert names(ada) == ["first in line", "held back"]
    assert [king.name for king in ada.call(GetHallOfFame()).kings] == ["first in line"]
    challenge(cy, 10)
    assert names(ada) == ["scorer-10", "first in line"]
