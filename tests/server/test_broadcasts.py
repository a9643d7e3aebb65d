import pytest

from corehill_arena.game.registry import game_of
from corehill_arena.protocol import requests
from corehill_arena.protocol.messages import Changed
from corehill_arena.support.bundled import EXAMPLES
from tests.support.plays import challenge, refused
from tests.support.servers import PATIENCE, tiny_hill


@pytest.fixture
def seeded(start_server):
    return start_server(leagues={"tiny.toml": 'house = ["settler.core", "challenger.core"]\n' + tiny_hill()})


def view_where(stream, condition):
    for _ in range(2000):
        view = stream.next_view(PATIENCE)
        if condition(view.picture.frame):
            return view
    raise AssertionError("no such frame came")


def test_the_main_channel_shows_the_leaders_and_is_shared(seeded):
    first, second = seeded.client(), seeded.client()
    stream = first.watch()
    view = view_where(stream, lambda frame: frame.tick > 0)
    assert view.showing.caption == "The leaders of tiny"
    joined = second.watch().next_view(PATIENCE)
    assert joined.picture.frame.stream == view.picture.frame.stream
    assert joined.picture.frame.tick > 0
    assert stream.inspect(0) != stream.inspect(1)
    with refused("forbidden", "shared"):
        second.watch().control(paused=True)
    with refused("not_found"):
        second.watch(channel="league:nowhere")


def test_the_main_channel_prefers_the_newest_challenge(seeded):
    ada = seeded.player("ada")
    ada.wait(ada.submit((EXAMPLES / "miner.core").read_text(), "tiny").id)
    showing = seeded.client().watch().next_view(PATIENCE).showing
    assert showing.caption.startswith("Newest challenge on tiny")
    assert "ada" in [seat.player for seat in showing.match.seats]


def test_deltas_and_seeks_add_up_to_the_real_state(seeded):
    client = seeded.wait_until_idle().client()
    detail = client.match(1)

    def assert_real(view):
        frame = view.picture.frame
        run = game_of(detail.definition).start(detail.definition, frame.round)
        run.step(frame.tick)
        real = run.snapshot()
        assert view.picture.planes["words"] == real.planes["words"]
        assert view.picture.values["scores"] == real.values["scores"]
        assert [sample.tick for sample in view.picture.history] == list(range(0, frame.tick + 1, 80))

    stream = client.watch(1, speed=4)
    assert_real(view_where(stream, lambda frame: not frame.key and frame.tick > 1000))
    for round_index, tick in [(1, 6000), (1, 500), (1, 7000)]:
        stream.control(paused=True, round=round_index, tick=tick)
        assert_real(view_where(stream, lambda frame, tick=tick: frame.paused and frame.tick == tick))
    stream.control(tick=10**9)
    assert (
        view_where(stream, lambda frame: frame.tick == 8000).picture.values["scores"]
        == detail.rounds[1].scores
    )
    assert stream.inspect(0)[0].rows
    with refused("bad_request", "0 to 15"):
        stream.inspect(16)
    with refused("bad_request", "rounds"):
        stream.control(round=999)


def test_subscribers_hear_of_a_change(server):
    listener = server.client()
    listener.call(requests.Subscribe(topic="league:tiny"))
    challenge(server.player("ada"), 1)
    assert listener.next_event(PATIENCE) == Changed(topic="league:tiny")
    with refused("not_found", "league:NAME"):
        listener.call(requests.Subscribe(topic="gossip"))
