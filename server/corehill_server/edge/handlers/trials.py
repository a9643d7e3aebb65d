"""Trials, with their results as they come."""

from collections.abc import MutableMapping, Sequence
from contextlib import suppress
from functools import partial

from msgspec import structs
from sqlalchemy.orm import Session
from twisted.internet.defer import CancelledError, Deferred

from corehill_arena.competition.hills.hill import CANDIDATE
from corehill_arena.competition.hills.lineups import Fixture
from corehill_arena.game import Match, Result
from corehill_arena.protocol import requests
from corehill_arena.protocol.messages import ErrorCode, Progress, Refusal
from corehill_arena.protocol.records import MatchInfo, Report, Seeding
from corehill_server.domain.audience import Audience
from corehill_server.domain.leagues import trials
from corehill_server.domain.leagues.programs import Submission
from corehill_server.domain.matches import MatchView
from corehill_server.edge.caller import Peer, abandonable
from corehill_server.edge.handlers.entries import assemble_for
from corehill_server.edge.handlers.routing import handles, read_as
from corehill_server.running.scheduler.fair_queue import Claimant
from corehill_server.running.scheduler.previews import play_with_previews
from corehill_server.running.scheduler.result_cache import PackedResults
from corehill_server.store.threaded import OUTAGES
from corehill_server.support.limits import over_limit
from corehill_server.support.threads import in_background, reactor

MATCHES_AT_ONCE = 300
"""A larger trial is queued in parts, so that it never holds the reactor for long. It has no preview."""

_NO_ROUNDS = Result(rounds=[], state_sha256="")


@handles(requests.Trial)
async def trial(peer: Peer, request: requests.Trial) -> Report:
    peer.spend(peer.services.rates.trials)
    if not request.replaces:
        return await _admit(peer, request)
    if peer.replaceable_trial is not None:
        peer.replaceable_trial.cancel()
    running: Deferred[Report] = Deferred.fromCoroutine(_admit(peer, request))
    peer.replaceable_trial = running
    try:
        return await running
    except CancelledError:
        if peer.closed:
            raise
        raise Refusal(ErrorCode.CONFLICT, "A later trial has replaced this one. Wait for that.") from None


@abandonable
async def _admit(peer: Peer, request: requests.Trial) -> Report:
    services = peer.services
    program = await assemble_for(peer, request.league, request.task, request.source, request.name)
    if not services.scheduler.workers:
        raise Refusal(ErrorCode.UNAVAILABLE, "This server has no workers just now. Try again later.")
    most = services.limits.running_trials * peer.allowance
    try:
        turn = services.trials_from.take(peer.address)
        if turn > most:
            raise over_limit("trials at once from your address", most, "Wait for one to finish.")
        report = await _Trial(peer, request, await _plan(peer, request, program), turn).play()
    finally:
        services.trials_from.release(peer.address)
    return structs.replace(report, warnings=program.assembly.diagnostics)


async def _plan(peer: Peer, request: requests.Trial, program: Submission) -> trials.Plan:
    def read(session: Session, audience: Audience) -> trials.Plan | Seeding:
        return trials.plan(session, audience, request, program, reactor.seconds())

    def progressed(seeding: Seeding) -> None:
        if request.live:
            peer.send(Progress(id=request.id, done=seeding.done, total=seeding.total, seeding=True))

    while isinstance(plan := await read_as(peer, read), Seeding):
        progressed(plan)
        await peer.while_connected(peer.services.seedings.finished(request.league.lower(), progressed))
    return plan


class _Trial:
    """`turn` counts its address's trials, so that among guests a busy address delays only itself."""

    def __init__(self, peer: Peer, request: requests.Trial, plan: trials.Plan, turn: int) -> None:
        self._peer, self._request, self._plan, self._turn = peer, request, plan, turn
        self._fixtures = list(plan.to_play)
        self._ids = {fixture: peer.new_trial_id() for fixture in plan.own_fixtures}
        self._is_large = len(self._fixtures) > MATCHES_AT_ONCE
        self._results: MutableMapping[Fixture, Result] = PackedResults() if self._is_large else {}
        self._shown: dict[Fixture, MatchInfo] = {}
        self._done = 0
        self._over = False
        # Guests share one lane, so that many addresses buy no more of the workers than one account does.
        self._claimant = Claimant("player", plan.warriors[CANDIDATE].player)

    async def play(self) -> Report:
        peer, plan, scheduler = self._peer, self._plan, self._peer.services.scheduler
        matches = list(plan.to_play.values())
        try:
            if self._request.live and not self._is_large:
                await peer.while_connected(
                    play_with_previews(
                        scheduler, matches, self._claimant, self._turn, self._note, self._played
                    )
                )
            else:
                await self._play_in_parts(matches)
        finally:
            self._over = True
        results = self._results
        while probes := await peer.services.store.read(plan.probes, results):
            playing = scheduler.play_all(
                list(probes.values()), self._claimant, lambda *_: None, turn=self._turn
            )
            results.update(zip(probes, await peer.while_connected(playing), strict=True))
        report = await peer.services.store.read(plan.report, results, self._infos())
        if self._is_large:  # The connection keeps only its latest matches, and these should be among them.
            listed = {info.id for info in report.matches}
            for fixture in (one for one, number in self._ids.items() if number in listed):
                self._keep(fixture, self._shown[fixture], results[fixture])
        return structs.replace(report, notes=[*report.notes, *plan.notes])

    async def _play_in_parts(self, matches: list[Match]) -> None:
        for first in range(0, len(matches), MATCHES_AT_ONCE):
            some, played = matches[first : first + MATCHES_AT_ONCE], partial(self._played, first=first)
            await self._peer.while_connected(
                self._peer.services.scheduler.play_all(some, self._claimant, played, turn=self._turn)
            )

    def _played(self, index: int, result: Result, first: int = 0) -> None:
        self._done += 1
        self._note(first + index, result)

    def _note(self, index: int, result: Result) -> None:
        fixture, info = self._fixtures[index], None
        is_last_unknown = fixture not in self._results and len(self._results) + 1 == len(self._fixtures)
        self._results[fixture] = result
        if fixture in self._ids:
            info = self._shown[fixture] = self._plan.describe(fixture, result, self._ids[fixture])
            kept = _NO_ROUNDS if info.provisional else result
            self._keep(fixture, info, kept)
            self._peer.services.broadcasts.trial_played(self._peer, info, kept.rounds)
        self._tell(match=info if self._request.live else None)
        if self._request.live and is_last_unknown and self._done < len(self._fixtures):
            in_background(self._guess(dict(self._results), self._infos()))

    def _keep(self, fixture: Fixture, info: MatchInfo, result: Result) -> None:
        sealed = any(one in self._plan.sealed for one in fixture)
        self._peer.keep_trial(MatchView(info, self._plan.to_play[fixture], result, sealed))

    async def _guess(self, results: trials.Played, shown: Sequence[MatchInfo]) -> None:
        with suppress(*OUTAGES):
            report = await self._peer.services.store.read(self._plan.provisional_report, results, list(shown))
            if not self._over:
                self._tell(report=report)

    def _infos(self) -> list[MatchInfo]:
        return [self._shown[fixture] for fixture in self._ids]

    def _tell(self, match: MatchInfo | None = None, report: Report | None = None) -> None:
        self._peer.send(
            Progress(
                id=self._request.id, done=self._done, total=len(self._fixtures), match=match, report=report
            )
        )
