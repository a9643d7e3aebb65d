"""Everything that waits, kept off the screen's loop: one thread for pictures and one for panels."""

import queue
import threading
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import NamedTuple, Self

from msgspec import structs

from corehill.network.client import Client, Stream, View
from corehill.network.compiling import following_compilation
from corehill.viewer.local import LocalStream
from corehill_arena.game import Panel, Vocabulary, registry
from corehill_arena.protocol import requests
from corehill_arena.protocol.messages import ErrorCode, Frame, Refusal
from corehill_arena.protocol.records import GameInfo, MatchInfo

_POLL_SECONDS = 0.03
_GOODBYE_SECONDS = 1.0
# Frames are encoded once for a whole channel, but every spectator's panels are work for the server.
_LIVE_PANEL_SECONDS = 0.5
_REPLAY_PANEL_SECONDS = 0.15
_NOTICE_SECONDS = 4.0
_STALLED_SECONDS = 2.0


class Position(NamedTuple):
    round: int
    tick: int
    paused: bool
    speed: float

    @classmethod
    def of(cls, frame: Frame) -> Self:
        return cls(frame.round, frame.tick, frame.paused, frame.speed)


Move = Callable[[Position, Frame], Position]
"""A key's effect. It is applied to the result of the keys before it, so quick presses add up."""


class Tuner:
    """The screen reads the public attributes, and none of its calls blocks."""

    def __init__(self, stream: Stream | LocalStream, client: Client | None = None, channel: str = "") -> None:
        self.channel = channel
        self.live = bool(channel)
        self.view: View | None = None
        self.panels: list[Panel] = []
        self.failure: Exception | None = None
        self.compiling = ""
        """A sentence, while there is nothing new to show and the server is compiling a machine."""
        self._stream, self._client = stream, client
        games = client.call(requests.ListGames()) if client else []
        self._vocabularies = {game.name: completed_vocabulary(game) for game in games}
        self._position = Position(0, 0, False, 1.0)
        self._place: int | None = None
        self._notice = ("", 0.0)
        self._published_at = -_STALLED_SECONDS
        self._moves: queue.SimpleQueue[Move | None] = queue.SimpleQueue()
        self._panels_stale = threading.Event()
        self._hurry = threading.Event()
        self._closed = threading.Event()
        self._threads = [
            threading.Thread(target=self._guarded, args=[work], daemon=True)
            for work in (self._receive, self._inspect)
        ]

    @classmethod
    def of_server(
        cls,
        client: Client,
        match: int | None,
        channel: str,
        round_index: int,
        given: str | None = None,
        seed: int | None = None,
    ) -> Self:
        stream = client.watch(match, channel=channel, round=round_index, input=given, seed=seed)
        return cls(stream, client, channel if match is None else "")

    @property
    def connected(self) -> bool:
        return self._client is None or self._client.connected

    @property
    def notice(self) -> str:
        """The server's answer to a key that it lately refused."""
        text, until = self._notice
        return text if time.monotonic() < until else ""

    def own_seat(self, match: MatchInfo) -> int:
        """That of the player's newest warrior in it, or else the first."""
        player = self._client.player if self._client else None
        own = [(seat.entry or 0, at) for at, seat in enumerate(match.seats) if seat.player == player]
        return max(own, default=(0, 0))[1]

    def vocabulary_of(self, game: str) -> Vocabulary:
        """A server's machine need not be installed here. One that gives no vocabulary gets the plain one."""
        if isinstance(self._stream, LocalStream):
            return self._stream.vocabulary
        return self._vocabularies.get(game, Vocabulary())

    def start(self) -> None:
        for thread in self._threads:
            thread.start()

    def stop(self) -> None:
        """This one waits, briefly, for the stream to be left."""
        self._closed.set()
        self._panels_stale.set()
        self._hurry.set()
        for thread in self._threads:
            if thread.is_alive():
                thread.join(_GOODBYE_SECONDS / len(self._threads))

    def move(self, move: Move) -> None:
        """On a channel, this switches to a replay of one's own."""
        self._moves.put(move)

    def go_live(self) -> None:
        self._moves.put(None)

    def select(self, place: int | None) -> None:
        """Whose panels to keep fetching, if anyone's."""
        if place != self._place:
            self._place = place
            self._panels_stale.set()
            self._hurry.set()

    def _guarded(self, work: Callable[[], None]) -> None:
        try:
            work()
        except Exception as error:
            self.failure = self.failure or error

    def _receive(self) -> None:
        try:
            with self._following_compilation():
                while not self._closed.is_set():
                    if view := self._stream.next_view(_POLL_SECONDS):
                        self._position = Position.of(view.picture.frame)
                        self._publish(view)
                    try:
                        self._obey()
                    except Refusal as refusal:
                        self._notice = refusal.message, time.monotonic() + _NOTICE_SECONDS
        finally:
            self._stream.close()

    def _following_compilation(self) -> AbstractContextManager[None]:
        def tell(sentence: str) -> None:
            self.compiling = sentence

        def is_stalled() -> bool:
            return self.live and time.monotonic() - self._published_at > _STALLED_SECONDS

        return following_compilation(self._client, tell, is_stalled) if self._client else nullcontext()

    def _publish(self, view: View) -> None:
        if self.view and _moment(self.view) == _moment(view):
            # A second picture of one moment has lost its activity, which is worth seeing in a pause.
            view.picture.planes = self.view.picture.planes
        self.view, self._published_at = view, time.monotonic()
        self._panels_stale.set()

    def _obey(self) -> None:
        wanted = before = self._position
        while not self._moves.empty():
            move = self._moves.get()
            if move and self.view:
                wanted = move(wanted, self.view.picture.frame)
            elif not move and self._client and self.channel and not self.live:
                self._switch(self._client.watch(channel=self.channel), live=True)
                return
        if wanted == before or not self.view:
            return
        if self._client and self.live:
            self._switch(self._client.watch(self.view.showing.match.id, **wanted._asdict()), live=False)
        else:
            sought = (wanted.round, wanted.tick) != (before.round, before.tick)
            place = {"round": wanted.round, "tick": wanted.tick} if sought else {}
            self._stream.control(paused=wanted.paused, speed=wanted.speed, **place)
            # A picture that is already here may be from before the move, so the next key ignores it.
            if view := self._stream.next_view(0):
                self._publish(view)
        self._position = wanted

    def _switch(self, stream: Stream, live: bool) -> None:
        old, self._stream, self.live = self._stream, stream, live
        if live:
            self.view = None
        old.close()

    def _inspect(self) -> None:
        while self._panels_stale.wait() and not self._closed.is_set():
            self._panels_stale.clear()
            self._hurry.clear()
            if self._place is not None and self.view:
                try:
                    self.panels = self._stream.inspect(self._place)
                except Refusal as refusal:
                    # The stream may have just moved on to another grid; its next picture asks again.
                    if refusal.code in (ErrorCode.LIMIT, ErrorCode.UNAVAILABLE):
                        self._panels_stale.set()
                self._hurry.wait(_LIVE_PANEL_SECONDS if self.live else _REPLAY_PANEL_SECONDS)


def _moment(view: View) -> tuple[int, int, int]:
    return view.showing.match.id, view.picture.frame.round, view.picture.frame.tick


def completed_vocabulary(game: GameInfo) -> Vocabulary:
    """Servers up to 0.2.0 do not say how to read a picture. The same machine does, if it is installed."""
    stated, installed = game.vocabulary, registry.games().get(game.name)
    if installed is None:
        return stated
    return structs.replace(
        stated,
        activity_bits=stated.activity_bits or installed.vocabulary.activity_bits,
        alphabet=stated.alphabet or installed.vocabulary.alphabet,
        bit_fields=stated.bit_fields or installed.vocabulary.bit_fields,
    )
