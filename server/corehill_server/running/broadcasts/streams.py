"""A stream is one replay and its spectators. It is stepped and encoded once, however many they are."""

from collections import deque
from collections.abc import Callable
from typing import TypeVar

from twisted.internet.defer import Deferred, DeferredLock, succeed

from corehill_arena.analysis.replay import OwnInput, Replay, scorecard_of
from corehill_arena.game import Panel, Round, Row
from corehill_arena.protocol import framing
from corehill_arena.protocol.messages import ErrorCode, Refusal, Showing
from corehill_arena.protocol.records import MatchInfo
from corehill_arena.protocol.requests import Control, WatchMatch
from corehill_server.running.broadcasts.channels import Programme, next_programme
from corehill_server.running.broadcasts.spectator import Spectator
from corehill_server.store.threaded import OUTAGES, Store
from corehill_server.support.threads import Threads, in_background, sleep

R = TypeVar("R")

LONGEST_STEP_SECONDS = 0.5
LOOK_AGAIN_SECONDS = 1.0
SERVED_AT_ONCE = 500
PANEL_SECONDS = 0.5
PROGRAMMES_REMEMBERED = 63

SEALED = Panel("Private", [Row("A source in this match is private,"), Row("so nobody may look inside.")])


class Stream:
    def __init__(self, stream_id: int, threads: Threads) -> None:
        self.id = stream_id
        self.spectators: set[Spectator] = set()
        self.due = self.stepping = False
        self.payer: Spectator | None = None
        self.opener: str | None = None
        """The address among whose replays it counts."""
        self._threads = threads
        self._lock = DeferredLock()
        self._inspecting = DeferredLock()
        self._replay: Replay | None = None
        self._programme: Programme | None = None
        self._showing = b""
        self._sending: Deferred[None] = succeed(None)
        self._untold: set[Spectator] = set()
        self._behind: set[Spectator] = set()
        self._stepped_at = 0.0
        self._changed = False

    def join(self, viewer: Spectator) -> None:
        for group in (self.spectators, self._untold, self._behind):
            group.add(viewer)

    def leave(self, viewer: Spectator) -> None:
        for group in (self.spectators, self._untold, self._behind):
            group.discard(viewer)

    async def step(self, now: float) -> None:
        seconds, self._stepped_at = min(now - self._stepped_at, LONGEST_STEP_SECONDS), now
        wants_keyframe = any(not viewer.congested for viewer in self._behind)
        if self._replay is None or (self._replay.paused and not self._changed and not wants_keyframe):
            return

        def render(replay: Replay) -> tuple[bytes, bytes | None]:
            if self._programme and (cue := self._programme.cue):
                replay.go_to_share((now - cue.starts_at) / (cue.ends_at - cue.starts_at))
            else:
                replay.advance(0 if self._changed else seconds)
            self._changed = False
            replay.scorecard = self._programme.scorecard if self._programme else None
            frame = replay.frame()
            payload = framing.encode(frame)
            if frame.key:
                return payload, payload
            return payload, framing.encode(replay.keyframe()) if wants_keyframe else None

        delta, keyframe = await self._with_replay(render)
        await self._sending  # A crowd is sent one frame while the next is being made.
        self._sending = in_background(self._send(delta, keyframe))

    async def inspect(self, place: int) -> list[Panel]:
        def panels(replay: Replay) -> list[Panel]:
            return [SEALED] if self._programme and self._programme.sealed else replay.inspect(place)

        self._require_replay()
        # They queue apart, so that however many there are, a step waits for one at most.
        async with self._inspecting:
            return await self._with_replay(panels)

    async def _send(self, delta: bytes, keyframe: bytes | None) -> None:
        for served, viewer in enumerate(list(self.spectators), 1):
            if served % SERVED_AT_ONCE == 0:
                await sleep(0)  # Requests get a turn, or each would wait for the whole crowd.
            if viewer not in self.spectators:
                continue
            if viewer.congested:
                # Nothing queues for a slow spectator: it skips to a keyframe once it has caught up.
                self._behind.add(viewer)
            elif viewer not in self._behind:
                viewer.send_encoded(delta)
            elif keyframe is not None:
                self._behind.remove(viewer)
                if viewer in self._untold:
                    self._untold.remove(viewer)
                    viewer.send_encoded(self._showing)
                viewer.send_encoded(keyframe)

    async def _show(self, programme: Programme, tick: int = 0, given: OwnInput | None = None) -> Replay:
        replay = await self._threads.run(Replay, programme.match, self.id, programme.round_index, tick, given)
        await self._sending
        async with self._lock:  # So that no inspection sees one's code under the other's seal.
            self._replay, self._programme = replay, programme
        self._showing = framing.encode(
            Showing(stream=self.id, match=programme.info, caption=programme.caption, repeat=programme.repeat)
        )
        self._untold, self._behind = set(self.spectators), set(self.spectators)
        self._changed = True
        return replay

    async def _with_replay(self, work: Callable[[Replay], R]) -> R:
        async with self._lock:
            return await self._threads.run(work, self._require_replay())

    def _require_replay(self) -> Replay:
        if self._replay is None:
            raise Refusal(ErrorCode.UNAVAILABLE, "Nothing is showing yet. Ask again after the first frame.")
        return self._replay


class PrivateReplay(Stream):
    """One spectator's, to pause, speed and seek."""

    async def load(self, programme: Programme, request: WatchMatch) -> None:
        given = None if request.input is None else OwnInput(request.input, request.seed or 0)
        replay = await self._show(programme, request.tick, given)
        replay.paused, replay.speed = request.paused, request.speed

    def trial_played(self, info: MatchInfo, rounds: list[Round]) -> None:
        """A trial can be watched before all of its rounds are in, and gets its tally then."""
        if (shown := self._programme) and (shown.info.kind, shown.info.id) == (info.kind, info.id):
            self._programme = shown._replace(scorecard=scorecard_of(shown.match, rounds))
            self._changed = True

    async def control(self, request: Control) -> None:
        def apply(replay: Replay) -> None:
            if request.round is not None or request.tick is not None:
                replay.seek(request.round, request.tick)
            replay.paused = replay.paused if request.paused is None else request.paused
            replay.speed = request.speed or replay.speed
            self._changed = True

        await self._with_replay(apply)


class Channel(Stream):
    """Everyone's: one round after another, as its director picks them."""

    def __init__(self, stream_id: int, threads: Threads, name: str, store: Store) -> None:
        super().__init__(stream_id, threads)
        self.name = name
        self._store = store
        self._shown: deque[int] = deque(maxlen=PROGRAMMES_REMEMBERED)
        self._next_look = 0.0
        self._panels: dict[int, list[Panel]] = {}
        self._panels_since = 0.0
        self._askers: dict[int, list[Deferred[None]]] = {}

    async def inspect(self, place: int) -> list[Panel]:
        """A crowd asks about the same few places, so each answer is shared for a moment."""
        while place in self._askers:
            self._askers[place].append(answered := Deferred[None]())
            await answered
        if place in self._panels:
            return self._panels[place]
        self._askers[place] = []
        try:
            panels = self._panels[place] = await super().inspect(place)
        finally:
            for answered in self._askers.pop(place):
                answered.callback(None)
        return panels

    async def step(self, now: float) -> None:
        if now - self._panels_since >= PANEL_SECONDS:
            self._panels, self._panels_since = {}, now
        if self._replay is None or self._replay.round_over or self._follows_cues:
            await self._change_programme(now)
        if self._replay is not None and not self._replay.round_over:
            await super().step(now)

    @property
    def _follows_cues(self) -> bool:
        """A show says what is on at each moment, and its organiser may cut that short."""
        return self._programme is not None and self._programme.cue is not None

    async def _change_programme(self, now: float) -> None:
        if now < self._next_look:
            return
        self._next_look = now + LOOK_AGAIN_SECONDS
        try:
            programme = await self._store.read(next_programme, self.name, list(self._shown), now)
        except OUTAGES:
            return
        if programme is None:
            return
        if (
            programme.cue
            and self._programme
            and self._programme.cue
            and programme.info.id == self._programme.info.id
        ):
            self._programme = programme
            return
        self._shown.append(programme.info.id)
        self._panels_since = 0.0
        await self._show(programme)
