"""Resident evolvers. Together they have one short job out at a time, and only while no other job waits."""

import secrets
from collections.abc import Mapping, Sequence
from typing import TypeVar

from twisted.internet.defer import CancelledError, Deferred
from twisted.internet.task import deferLater
from twisted.logger import Logger

from corehill_arena.competition.league_files import League
from corehill_arena.evolving.ancestry import Lineage
from corehill_arena.evolving.racing import Work
from corehill_arena.evolving.search import Search, State
from corehill_arena.game import Match, Result
from corehill_arena.game.registry import game_named, mode_of
from corehill_arena.game.sampling import Part, digest_of, part_of
from corehill_arena.protocol.messages import Refusal
from corehill_arena.support.diagnostics import InputError, suggest
from corehill_server.domain.leagues import residency
from corehill_server.domain.leagues.programs import Submission, prepare
from corehill_server.running.scheduler.fair_queue import RESIDENT, Claimant
from corehill_server.running.scheduler.scheduler import Scheduler
from corehill_server.store.threaded import OUTAGES, Store
from corehill_server.support.server_settings import Resident
from corehill_server.support.threads import Threads, reactor

T = TypeVar("T")

ROUNDS_A_JOB = 4
POLL_SECONDS = 0.25
_MOST_ATTEMPTS = 5

log = Logger()


def check_residents(residents: Mapping[str, Resident], leagues: Sequence[League]) -> None:
    hills = {one.name: one for one in leagues if one.file.format.has_hill}
    for name in residents:
        if name not in hills:
            fix = suggest(name, hills, f"The hills are {', '.join(hills)}.")
            raise InputError(f"[residents.{name}] names no hill of this server.", fix)
        if hills[name].file.hill.is_archive:
            raise InputError(
                f"[residents.{name}] names a hill with unlimited `places`, where each step of a search would "
                "meet the whole archive.",
                "Name a hill with a limit, or remove it.",
            )
        game_named(hills[name].file.game).breeding()


class Residents:
    def __init__(self, store: Store, scheduler: Scheduler) -> None:
        self._store, self._scheduler = store, scheduler
        self._residents: Mapping[str, Resident] = {}
        self._thinking = Threads("residents", 1)
        self._last_turns: dict[str, float] = {}
        self._running: Deferred[None] | None = None

    def start(self, residents: Mapping[str, Resident]) -> None:
        """After a reload that changes them, it drops the turn in progress."""
        if residents != self._residents:
            self.cancel()
            self._residents = residents
            self._running = Deferred.fromCoroutine(self._take_turns())
            self._running.addErrback(lambda failure: failure.trap(CancelledError))

    def cancel(self) -> None:
        if self._running is not None:
            self._running.cancel()

    def stop(self) -> None:
        self._thinking.stop()

    async def _take_turns(self) -> None:
        while self._residents:
            for league, terms in self._residents.items():
                await self._until_idle()
                try:
                    await self._turn(league, terms)
                except CancelledError:
                    raise
                except (Refusal, InputError, *OUTAGES) as error:
                    self._last_turns[league] = reactor.seconds()
                    log.warn(
                        "the resident of {league} has lost a turn: {error}", league=league, error=str(error)
                    )
                except Exception:
                    self._last_turns[league] = reactor.seconds()
                    log.failure("the resident of {league} has failed", league=league)
            await deferLater(reactor, 4 * POLL_SECONDS)

    async def _turn(self, league: str, terms: Resident) -> None:
        if league not in self._last_turns:
            self._last_turns[league] = await self._store.read(residency.last_challenge, league)
        if reactor.seconds() < self._last_turns[league] + 60 * terms.minutes:
            return
        survey = await self._store.read(residency.survey, league, terms.places)
        if survey is None:
            return
        if program := await self._bred(league, survey, terms.candidates):
            await self._challenge(league, survey.season_id, terms.places, program)
        self._last_turns[league] = reactor.seconds()

    async def _bred(self, league: str, survey: residency.Survey, candidates: int) -> Submission | None:
        """None unless it has found a warrior that does better than the one that it would replace."""
        opposition = survey.opposition
        for fixture in opposition.unplayed():
            result = await self._play(league, opposition.match_of(fixture))
            opposition.note(fixture, result)
        search = Search(opposition, survey.founders, state := State(seed=secrets.randbelow(10**6)))
        while state.tried < candidates and not search.exhausted:
            await self._drive(league, search.breed(candidates - state.tried))
        if state.champion is None or not state.champion.lineage.steps:
            return None
        await self._drive(league, search.prune())
        if survey.to_beat is not None:
            old = await self._drive(league, search.measure(survey.to_beat, Lineage(founder="")))
            if old.standing.merit >= state.champion.standing.merit:
                return None
        template = opposition.hill.template
        return await self._thinking.run(
            lambda: prepare(template.game, search.best_source(), "", template.settings)
        )

    async def _challenge(self, league: str, season_id: int, places: int, program: Submission) -> None:
        """Its matches are played first, in idle time, so that its challenge holds up nobody in the line."""
        results: dict[bytes, Result] = {}
        for _ in range(_MOST_ATTEMPTS):
            await self._until_idle()
            attempt = await self._store.read(residency.plan, season_id, places, program.assembly.code)
            for match in attempt.matches:
                if (digest := digest_of(match)) not in results:
                    results[digest] = await self._play(league, match)
            for digest, result in results.items():
                self._scheduler.results.put(digest, result)
            if await self._store.write(residency.challenge, season_id, places, attempt, program):
                log.info("the resident of {league} challenges with {name}", league=league, name=program.name)
                return

    async def _drive(self, league: str, work: Work[T]) -> T:
        def advance(results: list[Result] | None) -> list[Part] | StopIteration:
            try:
                return next(work) if results is None else work.send(results)
            except StopIteration as stop:
                return stop

        asked = await self._thinking.run(advance, None)
        while not isinstance(asked, StopIteration):
            asked = await self._thinking.run(advance, [await self._play(league, part) for part in asked])
        finished: T = asked.value
        return finished

    async def _play(self, league: str, match: Match) -> Result:
        mode = mode_of(match)
        wanted = match.rounds if isinstance(match, Part) else list(range(mode.round_count(match)))
        step = max(ROUNDS_A_JOB, mode.rounds_at_once(match)) if mode.can_split(match) else len(wanted)
        rounds = []
        for first in range(0, len(wanted), step):
            await self._until_idle()
            job = part_of(match, wanted[first : first + step])
            [result] = await self._scheduler.play_all([job], Claimant(RESIDENT, league), lambda *_: None)
            rounds += result.rounds
        return Result.of_rounds(rounds)

    async def _until_idle(self) -> None:
        while not self._scheduler.has_idle_worker:
            await deferLater(reactor, POLL_SECONDS)
