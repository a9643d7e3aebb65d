"""A match played on this computer, behind the same four calls as a server's stream."""

import threading
import time

from corehill.network.inbox import Feed, View
from corehill_arena.analysis.replay import FRAMES_PER_SECOND, Replay
from corehill_arena.game import Match, Panel, Result
from corehill_arena.game.registry import game_of, rounds_of
from corehill_arena.protocol.messages import Showing
from corehill_arena.protocol.records import MatchInfo, Seat
from corehill_arena.protocol.statuses import MatchStatus

_LONGEST_STEP_SECONDS = 0.5


class LocalStream:
    """Making one compiles the machine if need be, so do it before taking over the screen."""

    def __init__(self, match: Match, names: list[str]) -> None:
        self._match, self._names = match, names
        self.vocabulary = game_of(match).vocabulary
        self._replay = Replay(match)
        self._rounds = rounds_of(match)
        self._played = [next(self._rounds)]
        self._showing = self._announcement(None)
        self._feed = Feed()
        self._feed.apply(self._showing)
        self._lock = threading.Lock()
        self._closed = threading.Event()
        self._stepped_at = time.monotonic()
        self._changed = True
        threading.Thread(target=self._tally, daemon=True).start()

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

    def _tally(self) -> None:
        for played in self._rounds:
            if self._closed.is_set():
                return
            self._played.append(played)
        with self._lock:
            self._showing = self._announcement(Result.of_rounds(self._played))
            self._changed = True

    def _announcement(self, result: Result | None) -> Showing:
        tallies = [result.tally(seat) if result else (0, 0) for seat in range(len(self._names))]
        seats = [
            Seat(entry=None, name=name, player="", wins=wins, ties=ties)
            for name, (wins, ties) in zip(self._names, tallies, strict=True)
        ]
        info = MatchInfo(
            id=0,
            kind="local",
            status=MatchStatus.FINISHED if result else MatchStatus.PENDING,
            league="",
            game=self._match.game,
            mode=self._match.mode,
            seats=seats,
        )
        return Showing(stream=0, match=info, caption="")
