"""The bridge between pending matches in the database and jobs in the queue.

The database is the truth. A job lost in a crash is found again at the next start, and a result that is
recorded twice counts once, so nothing here needs to be remembered.
"""

from functools import partial
from weakref import WeakValueDictionary

from sqlalchemy import ColumnElement, func, select
from sqlalchemy.orm import Session
from twisted.internet.defer import DeferredLock
from twisted.logger import Logger

from corehill_arena.competition.hills import house_results
from corehill_arena.game import Match, Result
from corehill_server.domain import matches, referee
from corehill_server.domain.events import MatchesQueued
from corehill_server.running.scheduler.fair_queue import Claimant, Job
from corehill_server.running.scheduler.scheduler import Scheduler
from corehill_server.running.scheduler.warmer import Warmer
from corehill_server.store.database import Change, cause_of
from corehill_server.store.models import StoredMatch
from corehill_server.store.threaded import OUTAGES, Store
from corehill_server.support.threads import in_background, sleep

BATCH = 500
LONGEST_RETRY_SECONDS = 5.0
FAILURES_TO_GIVE_UP = 3
UNRECORDED = "Its result could not be recorded. See the server's log."

log = Logger()


class Backlog:
    def __init__(self, store: Store, scheduler: Scheduler, warmer: Warmer) -> None:
        self._store = store
        self._scheduler = scheduler
        self._warmer = warmer
        self._postponed: list[Job] = []
        self._loading = DeferredLock()
        self._recording: WeakValueDictionary[Claimant, DeferredLock] = WeakValueDictionary()
        self._held: set[int] = set()
        """The matches that are queued, being played, or waiting to be recorded."""
        self._newest_loaded = 0
        store.after_commit.append(self._committed)

    async def load(self) -> None:
        """Queues every pending match that is not held yet, whichever process planned or revived it."""
        postponed, self._postponed = self._postponed, []
        self._hand_on(postponed)
        await self._load_new()
        async with self._loading:
            # A copy from before the read, so that a match that is recorded meanwhile is not played again.
            revived = await self._store.read(_revived, self._newest_loaded, frozenset(self._held))
            for start in range(0, len(revived), BATCH):
                await self._queue(StoredMatch.id.in_(revived[start : start + BATCH]))

    async def _load_new(self) -> None:
        """Writers take turns, so ids commit in order."""
        async with self._loading:
            while await self._queue(StoredMatch.id > self._newest_loaded) == BATCH:
                pass

    async def _queue(self, which: ColumnElement[bool]) -> int:
        jobs = []
        for match_id, match, claimant, order in await self._store.read(_pending, which):
            self._held.add(match_id)
            self._newest_loaded = max(self._newest_loaded, match_id)
            jobs.append(Job(match, claimant, order, partial(self._finished, claimant, match_id)))
        self._hand_on(jobs)
        return len(jobs)

    def _hand_on(self, jobs: list[Job]) -> None:
        to_play = []
        for job in jobs:
            if job.claimant.kind != "house":
                to_play.append(job)
            elif known := house_results.find(job.digest):
                job.finished(known)
            elif job.match.mode != "battle" and self._warmer.has_yet_to_finish(job.match.game):
                # No player waits for a par, so it must not keep a worker busy with compiling.
                self._postponed.append(job)
            else:
                to_play.append(job)
        if to_play:
            self._scheduler.add(to_play)

    async def _load_if_possible(self) -> None:
        try:
            await self._load_new()
        except OUTAGES:
            log.warn("the database is unavailable; new matches wait for the next sweep")

    def _committed(self, change: Change) -> None:
        if MatchesQueued() in change.events:
            in_background(self._load_if_possible())

    def _finished(self, claimant: Claimant, match_id: int, outcome: Result | str) -> None:
        if isinstance(outcome, str):
            log.error("match {match} keeps failing and is set aside", match=match_id)
        in_background(self._record(claimant, match_id, outcome))

    async def _record(self, claimant: Claimant, match_id: int, outcome: Result | str) -> None:
        pause, failures = 0.1, 0
        while True:
            giving_up = failures >= FAILURES_TO_GIVE_UP
            try:
                # Short matches end faster than they are stored, so claimants take turns at the writer too.
                async with self._recording.setdefault(claimant, DeferredLock()):
                    await self._store.write(referee.conclude, match_id, UNRECORDED if giving_up else outcome)
                self._held.remove(match_id)
                return
            except OUTAGES as error:
                log.warn("cannot record match {match} yet: {error}", match=match_id, error=cause_of(error))
            except Exception:
                log.failure("cannot record match {match}", match=match_id)
                # If even setting it aside fails, the result was not at fault.
                failures = 0 if giving_up else failures + 1
            await sleep(pause)
            pause = min(2 * pause, LONGEST_RETRY_SECONDS)


def _revived(session: Session, newest: int, held: frozenset[int]) -> list[int]:
    """Pending matches up to `newest` that are not held. A count and a sum usually show that there is none."""
    pending = (matches.UNPLAYED, StoredMatch.id <= newest)
    count, total = session.execute(select(func.count(), func.sum(StoredMatch.id)).where(*pending)).one()
    if (count, total or 0) == (len(held), sum(held)):
        return []
    return sorted(set(session.scalars(select(StoredMatch.id).where(*pending))) - held)


def _pending(session: Session, which: ColumnElement[bool]) -> list[tuple[int, Match, Claimant, int]]:
    query = select(StoredMatch).where(matches.UNPLAYED, which)
    return [
        (match.id, matches.definition(match), _claimant(match), match.cause_id or 2**31)
        for match in session.scalars(query.order_by(StoredMatch.id).limit(BATCH)).all()
    ]


def _claimant(match: StoredMatch) -> Claimant:
    if match.payer is None:
        return Claimant("tournament", match.tournament or "")
    return Claimant("house" if match.payer.is_house else "player", match.payer.name)
