"""What keeps a crowd from multiplying the server's work."""

from twisted.internet.defer import Deferred
from twisted.internet.task import Clock

from corehill_server.running import topics
from corehill_server.support.shared_reads import SharedReads


def asking(reads, question, queries):
    async def ask():
        queries.append(query := Deferred())
        return await query

    outcome = []
    Deferred.fromCoroutine(reads.read(question, ask)).addBoth(outcome.append)
    return outcome


def test_those_who_come_during_a_read_share_the_next_one():
    reads, queries = SharedReads(), []
    first, *others = (asking(reads, "board", queries) for _ in range(2000))
    apart = asking(reads, "other", queries)
    queries[0].callback("before")
    late = asking(reads, "board", queries)
    assert (first, others[0], len(queries)) == (["before"], [], 3)
    queries[2].callback("after")
    assert (others, late, apart) == ([["after"]] * 1999, [], [])
    queries[3].callback("later")
    assert late == ["later"]


def test_a_read_that_fails_fails_for_its_asker_alone():
    reads, queries = SharedReads(), []
    first, second, third = (asking(reads, "board", queries) for _ in range(3))
    queries[0].callback("one")
    queries[1].errback(ValueError())
    queries[2].callback("two")
    assert (first, second[0].type, third) == (["one"], ValueError, ["two"])
    asking(reads, "board", queries)
    assert len(queries) == 4


def test_a_crowd_is_told_in_turns_and_nobody_misses_a_change(monkeypatch):
    class Listener:
        told = 0

        def send_encoded(self, _):
            self.told += 1

    monkeypatch.setattr(topics, "reactor", clock := Clock())
    board, crowd = topics.Topics(), [Listener() for _ in range(120)]
    for listener in crowd:
        board.subscribe("leagues", listener)
    for _ in range(3):
        board.publish(["leagues"])
    assert sum(listener.told for listener in crowd) == topics.TOLD_AT_ONCE
    clock.pump([0.1] * 30)
    assert {listener.told for listener in crowd} == {2}
