"""Clients that read too slowly or ask for costly work harm nobody but themselves."""

import itertools
import select
from types import SimpleNamespace

import msgspec
import pytest
from twisted.internet.defer import Deferred

from corehill_arena.game.registry import game_of
from corehill_arena.protocol.messages import Frame
from corehill_arena.protocol.pictures import Picture
from corehill_server.running.broadcasts.streams import Stream
from corehill_server.store.arrivals import MOST_PER_SENDER
from corehill_server.support.limits import Limits
from tests.support.lines import assert_error, packed
from tests.support.servers import PATIENCE, scorer, tiny_hill, wait_until

pytestmark = pytest.mark.slow

_serial = itertools.count()


def costly():
    """Each slip is compared with every label, to suggest the nearest. No two are the same to a cache."""
    lines = [*(f"label{n}:" for n in range(200)), *(f"JMP labal{n}" for n in range(20))]
    return "\n".join([*lines, f"; {next(_serial)}"])


def clog(line, amount):
    """Asks for `amount` bytes of replies, reads none, and tells how many requests that took."""
    count = amount // len(msgspec.msgpack.encode(line.call("list_games")))
    line.send(*[packed("list_games")] * count)
    return count


def test_a_slow_spectator_is_sent_nothing_and_then_the_right_picture(public, dial, transport):
    definition = public.client().match(1).definition
    slow, quick = dial(public, transport, small_buffer=True), dial(public)
    slow.call("watch_match", match=1, speed=0.05)
    slow.next_frame()
    replies = clog(slow, 500_000)
    quick.call("watch_match", match=1, speed=0.05)
    for _ in range(15):
        quick.next_frame()

    for _ in range(replies):
        assert slow.answer()["type"] == "reply"
    slow.events.clear()
    # Any frame that had been kept for it would come next, and would be a delta.
    picture = Picture(msgspec.convert(slow.next_frame(), Frame))
    assert picture.frame.key
    assert picture.frame.tick > 0
    for _ in range(3):
        run = game_of(definition).start(definition, picture.frame.round)
        run.step(picture.frame.tick)
        assert picture.planes["words"] == run.snapshot().planes["words"]
        assert picture.values["scores"] == run.snapshot().values["scores"]
        picture.apply(msgspec.convert(slow.next_frame(), Frame))


def test_a_client_that_never_reads_is_dropped(public, dial, transport):
    most = Limits().unsent_bytes
    line = dial(public, transport, small_buffer=True)
    for _ in range(clog(line, most)):
        assert line.answer()["type"] == "reply"

    asked = clog(line, 2 * most)
    hang_up = select.poll()
    hang_up.register(line.socket, select.POLLHUP)
    assert hang_up.poll(1000 * PATIENCE)
    assert len(list(iter(line.answer, None))) < asked
    dial(public, transport, line.address).call("ping")


def test_addresses_take_turns_at_costly_work(public, dial):
    hog, newcomer = dial(public), dial(public)
    count = Limits().requests_in_flight - 1
    hog.send(*(packed("check", game="cores", source=costly()) for _ in range(count)), packed("ping"))
    while hog.answer()["result"] is not None:
        count -= 1
    newcomer.call("check", game="cores", source="NOP")
    hog.send(packed("ping"))
    while hog.answer()["result"] is not None:
        count -= 1
    assert count > 0, "the newcomer waited for all that the hog had asked"


def test_an_address_that_has_used_its_share_of_work_waits(start_server, dial):
    league = 'house = ["settler.core", "challenger.core"]\n' + tiny_hill()
    limits = {"work_seconds_per_minute": 1, "loopback_allowance": 1}
    server = start_server(leagues={"tiny.toml": league}, limits=limits)
    wait_until(lambda: dial(server).call("list_matches"))
    hog, other = dial(server), dial(server)
    stream = hog.call("watch_match", match=1, speed=0.01)
    for _ in range(1000):
        if (answer := hog.ask("check", game="cores", source=costly()))["type"] == "error":
            break
    assert assert_error(answer, "limit", "seconds of the server's work: the limit is 1 in")["retry_after"] > 0
    hog.call("ping")
    other.call("check", game="cores", source=costly())

    hog.events.clear()
    assert hog.next_frame()["stream"] == stream
    wait_until(lambda: hog.ask("list_leagues")["type"] == "reply")
    assert "Traceback" not in server.log.read_text()


def test_guests_who_have_used_up_their_requests_lock_no_player_out(start_server, dial):
    limits = {"requests_per_minute": 5, "loopback_allowance": 1}
    server = start_server(leagues={"tiny.toml": tiny_hill()}, limits=limits)
    token, guest = server.player("ada").token, dial(server, address="127.0.0.1")
    assert_error([guest.ask("ping") for _ in range(10)][-1], "limit", "requests")
    assert server.client(token).submit(scorer(1), "tiny").id


def test_one_login_cannot_keep_a_deadline_waiting_with_a_flood_of_submissions(start_server, dial):
    server = start_server(leagues={"tiny.toml": tiny_hill()}, limits={"requests_in_flight": 100})
    line = dial(server)
    line.call("resume", token=server.player("ada").token)
    line.send(*(packed("submit", league="tiny", source="x", key=f"k{n}") for n in range(MOST_PER_SENDER + 1)))
    assert_error(line.answer(), "limit", "not yet stored")


def test_a_step_of_a_stream_waits_for_one_inspection_at_most():
    jobs = []

    class HeldThreads:
        async def run(self, work, replay):
            jobs.append((work.__name__, done := Deferred()))
            return await done

    stream = Stream(1, HeldThreads())
    stream._replay = SimpleNamespace(paused=False)
    for work in [*(stream.inspect(0) for _ in range(5)), stream.step(0)]:
        Deferred.fromCoroutine(work)
    for _, done in jobs:
        done.callback((b"", None))
    assert [name for name, _ in jobs].index("render") == 1
