"""The live streams, who may open one, and the clock that steps them all."""

import itertools

from twisted.logger import Logger

from corehill_arena.game import Round
from corehill_arena.protocol.messages import Ended, ErrorCode, Refusal
from corehill_arena.protocol.records import MatchInfo
from corehill_arena.protocol.requests import WatchMatch
from corehill_server.running.broadcasts.channels import Programme, next_programme
from corehill_server.running.broadcasts.spectator import Spectator
from corehill_server.running.broadcasts.streams import Channel, PrivateReplay, Stream
from corehill_server.store.threaded import Store
from corehill_server.support.limits import Limits, over_limit
from corehill_server.support.threads import PAYER, Threads, in_background, reactor

log = Logger()


class Broadcasts:
    def __init__(self, store: Store, limits: Limits) -> None:
        self.streams: dict[int, Stream] = {}
        self._store = store
        self._limits = limits
        self._ids = itertools.count(1)
        # Channels have their own threads, so that seeking in replays never makes them stutter.
        self._channel_threads = Threads("channels", 2)
        self._replay_threads = Threads("replays", 2)

    async def tick(self) -> None:
        for stream in list(self.streams.values()):
            stream.due = True
            if not stream.stepping:
                in_background(self._step(stream))

    async def join_channel(self, viewer: Spectator, name: str) -> int:
        if self._channel(name) is None:
            await self._store.read(next_programme, name, [], reactor.seconds())  # Refuses a wrong name.
        channel = self._channel(name) or Channel(next(self._ids), self._channel_threads, name, self._store)
        # There are only so many hills, but players make any number of tournaments.
        if not channel.spectators and name.startswith("tournament:"):
            self._check_replay_limits(viewer)
            channel.opener = viewer.address
        if viewer in channel.spectators:
            channel.leave(viewer)
        self._admit(viewer, channel)
        return channel.id

    async def open_replay(self, viewer: Spectator, programme: Programme, request: WatchMatch) -> int:
        self._check_replay_limits(viewer)
        replay = PrivateReplay(next(self._ids), self._replay_threads)
        replay.opener, replay.payer = viewer.address, viewer
        await replay.load(programme, request)
        self._check_replay_limits(viewer)
        self._admit(viewer, replay)
        return replay.id

    def trial_played(self, viewer: Spectator, info: MatchInfo, rounds: list[Round]) -> None:
        for stream in self._streams_of(viewer):
            if isinstance(stream, PrivateReplay):
                stream.trial_played(info, rounds)

    def watched_by(self, viewer: Spectator, stream_id: int) -> Stream:
        stream = self.streams.get(stream_id)
        if stream is None or viewer not in stream.spectators:
            raise Refusal(
                ErrorCode.NOT_FOUND, f"You are not watching stream {stream_id}. Watch something first."
            )
        return stream

    def leave(self, viewer: Spectator, stream: Stream) -> None:
        stream.leave(viewer)
        if not stream.spectators:
            self.streams.pop(stream.id, None)

    def leave_all(self, viewer: Spectator) -> None:
        for stream in self._streams_of(viewer):
            self.leave(viewer, stream)

    def stop(self) -> None:
        self._channel_threads.stop()
        self._replay_threads.stop()

    def _channel(self, name: str) -> Channel | None:
        return next((s for s in self.streams.values() if isinstance(s, Channel) and s.name == name), None)

    def _streams_of(self, viewer: Spectator) -> list[Stream]:
        return [stream for stream in self.streams.values() if viewer in stream.spectators]

    def _admit(self, viewer: Spectator, stream: Stream) -> None:
        most = self._limits.streams_per_connection
        if len(self._streams_of(viewer)) >= most:
            raise over_limit("streams on this connection", most, "Leave one first.")
        if not viewer.closed:
            stream.join(viewer)
            self.streams[stream.id] = stream

    def _check_replay_limits(self, viewer: Spectator) -> None:
        openers = [stream.opener for stream in self.streams.values() if stream.opener]
        if len(openers) >= self._limits.replays:
            raise over_limit("replays on this server", self._limits.replays, "Watch a channel, or try later.")
        most = self._limits.replays_per_address * viewer.allowance
        if openers.count(viewer.address) >= most:
            raise over_limit("replays from your address", most, "Close one first.")

    async def _step(self, stream: Stream) -> None:
        stream.stepping = True
        PAYER.set(stream.payer)
        try:
            # A tick that comes during a slow step is taken late rather than lost.
            while stream.due:
                stream.due = False
                await stream.step(reactor.seconds())
        except Exception as error:
            if isinstance(error, Refusal) and error.code == ErrorCode.LIMIT:
                return  # The replay stands still until its address has credit again.
            if isinstance(error, Refusal) and error.code == ErrorCode.NOT_FOUND:
                reason = error.message
            else:
                reason = "This stream broke down. Watch it again."
                log.failure("stream {stream} failed", stream=stream.id)
            for viewer in list(stream.spectators):
                viewer.send(Ended(stream=stream.id, message=reason))
                self.leave(viewer, stream)
        finally:
            stream.stepping = False
