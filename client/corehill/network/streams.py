"""Watching a channel or a replay, across lost connections."""

import contextlib
import threading
from collections.abc import Iterator
from typing import Self, TypeVar

from msgspec import structs

from corehill.network.connection import ConnectionLost
from corehill.network.inbox import View
from corehill.network.session import MAX_SENDS, Session
from corehill_arena.game import Panel
from corehill_arena.protocol.messages import Ended, ErrorCode, Refusal, Request
from corehill_arena.protocol.requests import Control, Inspect, Unwatch, WatchChannel, WatchMatch

R = TypeVar("R")


class Stream:
    """Iterating gives a `View` for each new picture. One thread may read while others control."""

    def __init__(self, session: Session, request: WatchChannel | WatchMatch) -> None:
        self._session = session
        self._request = request
        self._joining = threading.Lock()
        self._closed = False
        self._join()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __iter__(self) -> Iterator[View]:
        while view := self.next_view():
            yield view

    def next_view(self, timeout: float | None = None) -> View | None:
        """The newest picture not yet read, or None after `timeout` seconds or `close`.

        Raises `Refusal` if the server gives the stream up.
        """
        while not self._closed:
            self._rejoin_if_lost()
            news = self._session._wait_for(self._news, timeout)
            if isinstance(news, Ended):
                raise Refusal(ErrorCode.UNAVAILABLE, news.message)
            if news is None or isinstance(news, View):
                return news
        return None

    def control(
        self,
        *,
        paused: bool | None = None,
        speed: float | None = None,
        round: int | None = None,
        tick: int | None = None,
    ) -> None:
        """Pause, speed or seek a replay. Rounds count from 0. A channel is shared, so it refuses."""
        self._ask(Control(stream=0, paused=paused, speed=speed, round=round, tick=tick))

    def inspect(self, place: int = 0) -> list[Panel]:
        """One core or cell as it is now. Places count in row order."""
        return self._ask(Inspect(stream=0, place=place))

    def close(self) -> None:
        self._closed = True
        self._session._inbox.wake()
        with contextlib.suppress(ConnectionLost, Refusal):
            self._connection.ask(Unwatch(stream=self._id))
            self._session._inbox.release(self._id)

    def _news(self) -> View | Ended | bool | None:
        """True means that there will be no more on this connection."""
        if self._feed.unread:
            return self._feed.take()
        return self._feed.ended or self._closed or not self._connection.alive or None

    def _ask(self, request: Request[R]) -> R:
        for _ in range(MAX_SENDS):
            self._rejoin_if_lost()
            with contextlib.suppress(ConnectionLost):
                return self._session._ask(self._connection, structs.replace(request, stream=self._id))
        raise self._session._keeps_hanging_up()

    def _rejoin_if_lost(self) -> None:
        with self._joining:
            if self._connection.alive:
                return
            if isinstance(self._request, WatchMatch) and (last := self._feed.frame):
                self._request = structs.replace(
                    self._request, round=last.round, tick=last.tick, paused=last.paused, speed=last.speed
                )
            self._join()

    def _join(self) -> None:
        stream, connection = self._session._call(self._request)
        self._id, self._feed, self._connection = stream, self._session._inbox.claim(stream), connection
