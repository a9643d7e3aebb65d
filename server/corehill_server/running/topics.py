"""Telling subscribers that something changed. They ask for it themselves, under the usual privacy rules."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Protocol

from corehill_arena.protocol import framing
from corehill_arena.protocol.messages import Changed
from corehill_server.support.threads import reactor

QUIET_SECONDS = 0.25
TOLD_AT_ONCE = 50
TURN_SECONDS = 0.2
"""Whoever is told asks again, so a crowd is told in turns: 250 a second."""


class Subscriber(Protocol):
    def send_encoded(self, payload: bytes) -> None: ...


class Topics:
    def __init__(self) -> None:
        self._subscribers: dict[str, set[Subscriber]] = defaultdict(set)
        self._spellings: dict[str, set[str]] = defaultdict(set)
        """Names ignore case, and each subscriber hears of a topic as it spelt it."""
        self._changed_while_quiet: dict[str, bool] = {}

    def subscribe(self, topic: str, subscriber: Subscriber) -> None:
        self._subscribers[topic].add(subscriber)
        self._spellings[topic.lower()].add(topic)

    def unsubscribe(self, topic: str, subscriber: Subscriber) -> None:
        self._subscribers[topic].discard(subscriber)
        if not self._subscribers[topic]:
            del self._subscribers[topic]
            self._spellings[topic.lower()].discard(topic)
            if not self._spellings[topic.lower()]:
                del self._spellings[topic.lower()]

    def publish(self, topics: Iterable[str]) -> None:
        """The first change goes out at once; those that follow closely go out as one."""
        for topic in [one for given in topics for one in self._spellings.get(given.lower(), ())]:
            self._publish(topic)

    def _publish(self, topic: str) -> None:
        if topic in self._changed_while_quiet:
            self._changed_while_quiet[topic] = True
        elif topic in self._subscribers:
            self._changed_while_quiet[topic] = False
            self._tell(topic, list(self._subscribers[topic]))

    def _tell(self, topic: str, untold: list[Subscriber]) -> None:
        payload = framing.encode(Changed(topic=topic))
        for subscriber in untold[:TOLD_AT_ONCE]:
            if subscriber in self._subscribers.get(topic, ()):
                subscriber.send_encoded(payload)
        if rest := untold[TOLD_AT_ONCE:]:
            reactor.callLater(TURN_SECONDS, self._tell, topic, rest)
        else:
            reactor.callLater(QUIET_SECONDS, self._end_quiet, topic)

    def _end_quiet(self, topic: str) -> None:
        if self._changed_while_quiet.pop(topic):
            self._publish(topic)
