"""A match played on this computer, behind the same four calls as a server's stream."""

import threading
import time

from corehill.network.inbox import Feed, View
from corehill_arena.analysis.replay import FRAMES_PER_SECOND, Replay, scorecard_of
from corehill_arena.game import Match, Panel
from corehill_arena.game.registry import game_of, rounds_of
from corehill_arena.protocol.messages import Showing
from corehill_arena.protocol.records import MatchInfo, Seat

_LONGEST_STEP_SECONDS = 0.5


class LocalStream:
    """Making one compiles the machine if need be, so do it before taking over the screen."""

    def __init__(self, match: Match, names: list[str]) -> None:
        self.vocabulary = game_of(match).vocabulary
        self._replay = Replay(match)
        self._rounds = rounds_of(match)
        self._played = [next(self._rounds)]
        self._replay.scorecard = scorecard_of(match, self._played)
        seats = [Seat(entry=None, name=name, player="") for name in names]
        info = MatchInfo(id=0, kind="local", league="", game=match.game, mode=match.mode, seats=seats)
        self._showing = Showing(stream=0, match=info)
        self._feed = Feed()
        self._feed.apply(self._showing)
        self._lock = threading.Lock()
        self._closed = threading.Event()
        self._stepped_at = time.monotonic()
        self._changed = True
        threading.Thread(target=self._play_ahead, daemon=True).start()

    def next_view(self, timeout: float | None = None) -> View | None:
        due = 0.0 if self._changed else self._stepped_at + 1 / FRAMES_PER_SECOND - time.monotonic()
        wait = due if timeout is None else min(due, timeout)
        if self._closed.wait(max(0.0, wait)) or wait < due:
            return None
        with self._lock:
            now = time.monotonic()
            seconds, self._stepped_at = min(now - self._stepped_at, _LONGEST_STEP_SECONDS), now
            if self._replay.paused and not self._changed:
                return None
            self._replay.advance(0 if self._changed else seconds)
            self._changed = False
            self._feed.apply(self._replay.frame())
            return View(self._showing, self._feed.take().picture)

    def control(
        self,
        *,
        paused: bool | None = None,
        speed: float | None = None,
        round: int | None = None,
        tick: int | None = None,
    ) -> None:
        with self._lock:
            if round is not None or tick is not None:
                self._replay.seek(round, tick)
            self._replay.paused = self._replay.paused if paused is None else paused
            self._replay.speed = speed or self._replay.speed
            self._changed = True

    def inspect(self, place: int = 0) -> list[Panel]:
        with self._lock:
            return self._replay.inspect(place)

    def close(self) -> None:
        self._closed.set()

    def _play_ahead(self) -> None:
        """So that a later round has the tally of those before it."""
        for played in self._rounds:
            if self._closed.is_set():
                return
            self._played.append(played)
        with self._lock:
            self._changed = True
