"""What a server sends unasked, kept in bounded memory until it is read."""

import copy
import threading
from collections import deque
from typing import NamedTuple

from corehill_arena.protocol.messages import Changed, Ended, Event, Frame, Showing
from corehill_arena.protocol.pictures import Picture

MAX_UNREAD_EVENTS = 256


class View(NamedTuple):
    """A moment of a stream: the match that is on, and its picture."""

    showing: Showing
    picture: Picture


class Feed:
    """The newest moment of one stream. Frames are applied as they come, so a slow reader only skips."""

    def __init__(self) -> None:
        self.unread = False
        self.ended: Ended | None = None
        self._showing: Showing | None = None
        self._picture: Picture | None = None

    @property
    def frame(self) -> Frame | None:
        return self._picture.frame if self._picture else None

    def apply(self, event: Showing | Frame | Ended) -> None:
        if isinstance(event, Ended):
            self.ended = event
        elif isinstance(event, Showing):
            self._showing, self._picture = event, None
        elif event.key:
            self._picture = Picture(event)
        elif self._picture:
            self._picture.apply(event)
        self.unread = self._showing is not None and self._picture is not None and not self.ended

    def take(self) -> View:
        """A copy that later frames leave alone."""
        assert self._showing
        assert self._picture
        self.unread = False
        picture = copy.copy(self._picture)
        picture.planes, picture.values = dict(picture.planes), dict(picture.values)
        picture.history = list(picture.history)
        return View(self._showing, picture)


class Inbox:
    """Hold `arrived` to read from it. It is notified of every event, and when a connection ends."""

    def __init__(self) -> None:
        self.arrived = threading.Condition()
        self._topics: dict[str, Changed] = {}
        self._unclaimed: deque[Showing | Frame | Ended] = deque(maxlen=MAX_UNREAD_EVENTS)
        self._feeds: dict[int, Feed] = {}

    def put(self, event: Event) -> None:
        with self.arrived:
            if isinstance(event, Changed):
                if len(self._topics) < MAX_UNREAD_EVENTS:
                    self._topics[event.topic] = event
            elif feed := self._feeds.get(event.stream):
                feed.apply(event)
            else:
                self._unclaimed.append(event)
            self.arrived.notify_all()

    def wake(self) -> None:
        with self.arrived:
            self.arrived.notify_all()

    def take(self) -> Event | None:
        if self._topics:
            return self._topics.pop(next(iter(self._topics)))
        return self._unclaimed.popleft() if self._unclaimed else None

    def take_change(self, topic: str) -> Changed | None:
        return self._topics.pop(topic, None)

    def claim(self, stream: int) -> Feed:
        """A feed of `stream`, starting with the frames that overtook the news of its id."""
        with self.arrived:
            feed = self._feeds[stream] = Feed()
            for _ in range(len(self._unclaimed)):
                self.put(self._unclaimed.popleft())
            return feed

    def release(self, stream: int) -> None:
        with self.arrived:
            self._feeds.pop(stream, None)

    def forget_streams(self) -> None:
        with self.arrived:
            self._feeds.clear()
            self._unclaimed.clear()
