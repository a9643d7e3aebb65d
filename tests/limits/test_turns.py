"""Slow work takes fair turns at the server's threads, is charged in full, and stops when nobody waits."""

import queue
import threading
from types import SimpleNamespace

import pytest
from twisted.internet.defer import CancelledError, Deferred

from corehill_arena.protocol.messages import Refusal
from corehill_arena.support.warming_up import WARM_UPS
from corehill_server.edge.caller import Peer, abandonable
from corehill_server.support import threads
from corehill_server.support.limits import WORK_SHARES_PER_ADDRESS, Limits, Rates
from tests.support.servers import PATIENCE

ROOM, ELSEWHERE = "192.0.2.1", "192.0.2.2"


class Visitor(Peer):
    send_encoded = refuse = None


class Bench:
    """A real pool of threads. The test stands in for the reactor, and a job says what time it takes."""

    def __init__(self, monkeypatch):
        self.begun, self.outcomes, self.pool = [], [], threads.Threads("test", 1)
        self.services = SimpleNamespace(limits=Limits(), rates=Rates(Limits(), lambda: 0))
        self._calls, self._clock, self._gates, self._asked = queue.Queue(), threading.local(), [], 0
        monkeypatch.setattr(
            threads, "reactor", SimpleNamespace(callFromThread=lambda *call: self._calls.put(call))
        )
        monkeypatch.setattr(
            threads, "time", SimpleNamespace(thread_time=lambda: vars(self._clock).get("now", 0))
        )

    def visitor(self, address=ROOM, player=None):
        visitor = Visitor(self.services, address)
        visitor.player_name = player
        return visitor

    def ask(self, visitor, label, seconds=1.0, then=lambda: None):
        def work():
            self.begun.append(label)
            self._clock.now = vars(self._clock).get("now", 0) + seconds
            then()
            return label

        @abandonable
        async def handler(caller, _):
            threads.PAYER.set(caller)
            return await self.pool.run(work)

        self._asked += 1
        asked = Deferred.fromCoroutine(handler(visitor, None))
        asked.addErrback(lambda failure: failure.value).addCallback(self.outcomes.append)

    def hold(self, visitor, then=lambda: None):
        """Occupies a thread until the function that it returns is called."""
        began, gate = threading.Event(), threading.Event()
        self._gates.append(gate)
        self.ask(visitor, "held", then=lambda: (began.set(), gate.wait(PATIENCE), then()))
        assert began.wait(PATIENCE)
        return gate.set

    def finish(self, leaving=0):
        while len(self.outcomes) < self._asked - leaving:
            function, *arguments = self._calls.get(timeout=PATIENCE)
            function(*arguments)

    def order_of(self, jobs):
        release = self.hold(self.visitor("192.0.2.99"))
        for job in jobs:
            self.ask(*job)
        release()
        self.finish()
        return "".join(self.begun[1:])

    def close(self):
        for gate in self._gates:
            gate.set()
        self.pool.stop()


@pytest.fixture
def bench(monkeypatch):
    bench = Bench(monkeypatch)
    yield bench
    bench.close()


@pytest.mark.parametrize("names", [("ada", "bob"), (None, None), (None, "bob")])
def test_those_at_one_address_take_turns(bench, names):
    hog, classmate = (bench.visitor(player=name) for name in names)
    assert bench.order_of([(hog, "h")] * 4 + [(classmate, "c")] * 2) == "hchchh"


def test_turns_share_time_and_not_jobs(bench):
    slow, quick = bench.visitor(player="ada"), bench.visitor(player="bob")
    assert bench.order_of([(slow, "s", 3.5)] * 2 + [(quick, "q", 1)] * 5) == "sqqqqsq"


@pytest.mark.parametrize("name", ["ada", None])
def test_more_connections_buy_no_more_time(bench, name):
    jobs = [(bench.visitor(player=name), "h") for _ in range(4)]
    assert bench.order_of(jobs + [(bench.visitor(player="bob"), "c")] * 2) == "hchchh"


def test_a_full_room_gets_no_more_than_another_address(bench):
    jobs = [(bench.visitor(player=f"pupil{index}"), "r") for index in range(4)]
    assert bench.order_of(jobs + [(bench.visitor(ELSEWHERE), "e")] * 2) == "rererr"


def test_nobody_takes_the_last_thread(bench):
    bench.pool, hog = threads.Threads("test", 2), bench.visitor()
    release = bench.hold(hog)
    bench.ask(hog, "second")
    bench.ask(bench.visitor(), "classmate")
    bench.finish(leaving=2)
    assert bench.begun == ["held", "classmate"]
    release()
    bench.finish()
    assert bench.outcomes == ["classmate", "held", "second"]


def test_the_work_of_one_who_has_left_is_dropped_or_stops_at_its_next_step(bench):
    guest, steps = bench.visitor(), []
    release = bench.hold(guest, then=lambda: (threads.stop_if_abandoned(), steps.append("went on")))
    bench.ask(guest, "queued")
    bench.ask(bench.visitor(), "classmate")
    guest.leave()
    assert len(bench.outcomes) == 1, "what a running job holds must not be let go before it stops"
    release()
    bench.finish()
    assert (bench.begun, steps) == (["held", "classmate"], [])
    assert [type(one) for one in bench.outcomes] == [CancelledError, CancelledError, str]


def test_a_long_job_is_charged_in_full_to_its_player_and_the_room_goes_on(bench):
    for visitor, seconds in [("ada", Limits().work_seconds_per_minute + 1), ("ada", 0), ("bob", 0)]:
        bench.ask(bench.visitor(player=visitor), visitor, seconds)
        bench.finish()
    done, refused, classmates = bench.outcomes
    assert (done, classmates) == ("ada", "bob")
    assert "the server's work: " in refused.message


def test_new_connections_do_not_renew_the_guests_credit_or_use_up_the_players(bench):
    for _ in range(5):
        bench.ask(bench.visitor(), "done", WORK_SHARES_PER_ADDRESS * Limits().work_seconds_per_minute / 3.5)
        bench.finish()
    assert [isinstance(one, Refusal) for one in bench.outcomes] == [False] * 4 + [True]
    bench.ask(bench.visitor(player="ada"), "served")
    bench.finish()
    assert bench.outcomes[-1] == "served"


def test_loading_a_machine_is_charged_to_nobody(bench):
    first = bench.visitor()
    for job in [("loads", 1000, lambda: setattr(WARM_UPS, "count", WARM_UPS.count + 1)), ("next",)]:
        bench.ask(first, *job)
        bench.finish()
    assert bench.outcomes == ["loads", "next"]
