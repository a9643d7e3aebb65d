"""Comparisons of two versions of a warrior, played a pass at a time."""

from msgspec import structs
from sqlalchemy.orm import Session
from twisted.internet.defer import CancelledError, Deferred

from corehill_arena.competition.hills.comparing import USUAL_MATCHES, Comparing
from corehill_arena.game import Match, Result
from corehill_arena.protocol.comparing import Compare, StopComparing
from corehill_arena.protocol.messages import Progress
from corehill_arena.protocol.records import Comparison
from corehill_arena.support.diagnostics import SourceError
from corehill_server.domain.audience import Audience
from corehill_server.domain.leagues import challenges, comparisons
from corehill_server.edge.caller import Peer
from corehill_server.edge.handlers.entries import assemble_for
from corehill_server.edge.handlers.routing import handles, read_as
from corehill_server.running.scheduler.fair_queue import Claimant
from corehill_server.support.limits import over_limit

_AFTER_TRIALS = 2**20
"""Added to a comparison's turn. Guests share a lane, so this keeps it from delaying another guest's trial."""


@handles(Compare)
async def compare(peer: Peer, request: Compare) -> Comparison:
    peer.spend(peer.services.rates.comparisons)
    peer.stop_comparing()
    running = _Running(peer, request)
    peer.stop_comparing = running.stop
    return await peer.while_connected(Deferred.fromCoroutine(running.play()))


@handles(StopComparing)
async def stop_comparing(peer: Peer, request: StopComparing) -> None:
    peer.stop_comparing()


class _Running:
    def __init__(self, peer: Peer, request: Compare) -> None:
        self._peer, self._request, self._services = peer, request, peer.services
        self._stopped = False
        self._playing: Deferred[list[Result]] | None = None

    def stop(self) -> None:
        self._stopped = True
        if self._playing is not None:
            self._playing.cancel()

    async def play(self) -> Comparison:
        peer, services = self._peer, self._services
        most = services.limits.running_comparisons * peer.allowance
        turn = services.comparisons_from.take(peer.address)
        try:
            if turn > most:
                raise over_limit("comparisons at once from your address", most, "Wait for one to finish.")
            comparing, claimant, notes = await self._plan()
            while not self._stopped and (matches := comparing.next_matches()):
                if results := await self._play_pass(matches, claimant, turn, comparing.summary()):
                    await services.explaining.run(comparing.note, results)
        finally:
            services.comparisons_from.release(peer.address)
        report = await services.explaining.run(comparing.report)
        return structs.replace(report, notes=[*report.notes, *notes])

    async def _plan(self) -> tuple[Comparing, Claimant, list[str]]:
        peer, request, limit = self._peer, self._request, self._services.limits.comparison_matches

        def read(session: Session, audience: Audience) -> comparisons.Field:
            return comparisons.field_for(session, audience, request, limit)

        hill, owner, player, notes = await read_as(peer, read)
        new = await assemble_for(peer, request.league, None, request.new, "The new version")
        try:
            old = await assemble_for(peer, request.league, None, request.old, "The old version")
        except SourceError as error:
            raise SourceError(error.diagnostics, "the old version") from error
        before, after = (challenges.candidate(None, one)._replace(owner=owner) for one in (old, new))
        most = min(request.max_matches or USUAL_MATCHES, limit)
        comparing = await self._services.explaining.run(Comparing, hill, before, after, request.seed, most)
        return comparing, Claimant("player", player), notes

    async def _play_pass(
        self, matches: list[Match], claimant: Claimant, turn: int, so_far: Comparison
    ) -> list[Result]:
        """Nothing, if it is stopped."""
        done, scheduler = so_far.matches, self._services.scheduler

        def played(index: int, result: Result) -> None:
            nonlocal done
            done += 1
            self._peer.send(Progress(id=self._request.id, done=done, total=so_far.max_matches))

        scheduler.require_workers(matches[0].game)
        self._peer.send(Progress(id=self._request.id, done=done, total=so_far.max_matches, comparison=so_far))
        self._playing = scheduler.play_all(matches, claimant, played, turn=_AFTER_TRIALS + turn, cached=False)
        try:
            return await self._playing
        except CancelledError:
            if self._peer.closed:
                raise
            return []
        finally:
            self._playing = None
