"""Having the archives' duels played and their boards scored. The database is the truth."""

import math
import time
from collections import defaultdict
from collections.abc import Awaitable, Callable
from functools import partial
from typing import NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import Session
from twisted.logger import Logger

from corehill_arena.competition.hills.lineups import Fixture
from corehill_arena.competition.tallies import Tally
from corehill_arena.game import Result
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_server.domain import duel_rows, referee
from corehill_server.domain.duel_rows import Played
from corehill_server.domain.events import ArchiveChanged
from corehill_server.domain.leagues import archive_ranking, archives, catalogue
from corehill_server.running.scheduler.blocks import BLOCK_SECONDS, Block, BlockResult, summary
from corehill_server.running.scheduler.fair_queue import Claimant, Job
from corehill_server.running.scheduler.scheduler import Scheduler
from corehill_server.store.database import Change, cause_of
from corehill_server.store.models import Entry, Season
from corehill_server.store.threaded import OUTAGES, Store
from corehill_server.support.threads import Threads, in_background, sleep

FIRST_BLOCK, LARGEST_BLOCK = 16, 2048
BLOCK_BYTES = 1024 * 1024
BLOCKS_AHEAD = 4
"""For each worker. So much of an import is let into the line, ahead of any player who comes later."""
ROWS_PLAYED_AT_ONCE = 40
GATHERING_SECONDS = 0.02
"""Results gather for so long, to be stored together."""
REST_SECONDS, REST_PER_SCORING = 1.0, 15
"""During an import, a board is scored at most so often, and for at most so small a part of the time."""

Pair = tuple[int, int]
"""A challenger and an opponent."""

log = Logger()


class Archives:
    def __init__(self, store: Store, scheduler: Scheduler) -> None:
        self._store, self._scheduler = store, scheduler
        self._scoring = Threads("scoring", 1)
        self._by_season: dict[int, _Player] = {}
        self._stopped = False
        store.after_commit.append(self._committed)

    async def sweep(self) -> None:
        """Finds the work that a restart, an outage or an operator's command has left."""
        for season_id in await self._store.read(archives.with_work):
            self._wake(season_id)

    def cancel(self) -> None:
        self._stopped = True
        for player in self._by_season.values():
            player.playing.cancel()
            player.ranking.cancel()

    def stop(self) -> None:
        self._scoring.stop()

    def _committed(self, change: Change) -> None:
        for event in change.events:
            if isinstance(event, ArchiveChanged):
                self._wake(event.season)

    def _wake(self, season_id: int) -> None:
        if self._stopped:
            return
        if season_id not in self._by_season:
            ranker = _Ranker(self._store, self._scheduler, self._scoring, season_id)
            self._by_season[season_id] = _Player(self._store, self._scheduler, season_id, _Chore(ranker.rank))
        self._by_season[season_id].playing.ask()


class _Chore:
    """Runs when asked, and again if it was asked meanwhile. After a failure, the next sweep asks."""

    def __init__(self, work: Callable[[], Awaitable[None]]) -> None:
        self._work = work
        self._asked = self._running = self._cancelled = False

    def ask(self) -> None:
        self._asked = True
        if not self._running:
            self._running = True
            in_background(self._run())

    def cancel(self) -> None:
        self._cancelled = True

    async def _run(self) -> None:
        try:
            while self._asked and not self._cancelled:
                self._asked = False
                await self._work()
        except OUTAGES as error:
            log.warn("an archive waits for the database: {error}", error=cause_of(error))
        finally:
            self._running = False


class _Order(NamedTuple):
    entry: int
    opponents: list[int]
    claimant: Claimant
    block: Block


class _Player:
    """Keeps the workers supplied with one archive's duels, and stores their results."""

    def __init__(self, store: Store, scheduler: Scheduler, season_id: int, ranking: _Chore) -> None:
        self._store, self._scheduler, self._season_id = store, scheduler, season_id
        self.playing, self.ranking = _Chore(self._exchange), ranking
        self._size = FIRST_BLOCK
        self._out: dict[int, list[_Order]] = defaultdict(list)
        """By challenger, the blocks that are queued, being played, or waiting to be stored."""
        self._answered: list[tuple[_Order, Result | str]] = []
        self._suspect: set[Pair] = set()
        """The duels of blocks that failed. Each is played alone, to find the one at fault."""

    async def _exchange(self) -> None:
        answered, workers = list(self._answered), max(1, self._scheduler.workers)
        await self._store.write(self._record, answered, BLOCKS_AHEAD * workers * self._size)
        del self._answered[: len(answered)]
        for order, outcome in answered:
            self._out[order.entry].remove(order)
            if not self._out[order.entry]:
                del self._out[order.entry]
            pairs = {(order.entry, one) for one in order.opponents} if isinstance(outcome, str) else set()
            self._suspect |= pairs
        self.ranking.ask()
        orders = await self._store.read(self._next_orders, 2 * workers + 1, self._size)
        for order in orders:
            self._out[order.entry].append(order)
        if not self._out:
            self._suspect.clear()
        self._scheduler.add(
            [
                Job(one.block, one.claimant, one.entry, partial(self._finished, one), cached=False)
                for one in orders
            ]
        )
        await sleep(GATHERING_SECONDS)

    def _finished(self, order: _Order, outcome: Result | str) -> None:
        if isinstance(outcome, BlockResult) and outcome.duels and outcome.seconds > 0:
            self._size = math.ceil(min(BLOCK_SECONDS * len(outcome.duels) / outcome.seconds, LARGEST_BLOCK))
        self._answered.append((order, outcome))
        # The house's results are stored together, when the workers are about to run short or at a sweep.
        unanswered = sum(map(len, self._out.values())) - len(self._answered)
        if order.claimant.kind != "house" or unanswered <= 2 * self._scheduler.workers:
            self.playing.ask()

    def _record(self, change: Change, answered: list[tuple[_Order, Result | str]], duels_ahead: int) -> None:
        results: dict[int, dict[int, Played]] = defaultdict(dict)
        for (entry, opponents, _, _), outcome in answered:
            if isinstance(outcome, Result):
                duels = (isinstance(outcome, BlockResult) and outcome.duels) or [summary(outcome)]
                for opponent, (tally, digest) in zip(opponents, duels, strict=False):
                    results[entry][opponent] = Played(
                        tally if entry < opponent else Tally(*tally[::-1]), digest
                    )
            elif len(opponents) == 1:
                log.error(
                    "the duel of entries {one} and {other} keeps failing", one=entry, other=opponents[0]
                )
                archives.give_up(change, entry, opponents[0], outcome)
        for entry, own in results.items():
            archives.record(change, entry, own)
        archives.let_house_in(change, change.session.get_one(Season, self._season_id), duels_ahead)

    def _next_orders(self, session: Session, most_a_row: int, size: int) -> list[_Order]:
        """Only `_exchange` changes what this reads of the object, and it waits for this."""
        season, slices = session.get_one(Season, self._season_id), []
        for row in archives.unfinished(session, season, ROWS_PLAYED_AT_ONCE):
            out = self._out.get(row.entry_id, [])
            taken = {one for order in out for one in order.opponents}
            free = [one for one in duel_rows.unplayed(row) if one not in taken]
            alone = [[one] for one in free if (row.entry_id, one) in self._suspect]
            free = [one for one in free if (row.entry_id, one) not in self._suspect]
            together = [free[at : at + size] for at in range(0, len(free), size)]
            slices += [(row.entry_id, some) for some in [*alone, *together][: max(0, most_a_row - len(out))]]
        ids = {one for entry, some in slices for one in (entry, *some)}
        codes = dict(session.execute(select(Entry.id, Entry.code).where(Entry.id.in_(ids))).all())
        return [_order(session.get_one(Entry, entry), some, codes) for entry, some in slices]


def _order(entry: Entry, opponents: list[int], codes: dict[int, bytes]) -> _Order:
    rules, setup = catalogue.hill_rules(entry.season), catalogue.hill_setup(entry.season)
    opponents = opponents[: 1 + BLOCK_BYTES // (len(entry.code) + max(len(codes[one]) for one in opponents))]
    seated = [[codes[one] for one in sorted((entry.id, opponent))] for opponent in opponents]
    (programs, seed), *later = [(pair, rules.ranked_seed(pair)) for pair in seated]
    block = Block(
        game=setup.game,
        rules=setup.rules,
        mode="battle",
        settings=setup.settings,
        programs=programs,
        seed=seed,
        later=later,
    )
    claimant = Claimant("house" if entry.player.is_house else "player", entry.player.name)
    return _Order(entry.id, opponents, claimant, block)


class _Ranker:
    def __init__(self, store: Store, scheduler: Scheduler, threads: Threads, season_id: int) -> None:
        self._store, self._scheduler, self._threads, self._season_id = store, scheduler, threads, season_id
        self._rested_at = 0.0

    async def rank(self) -> None:
        started = time.monotonic()
        step = await self._store.read(
            archive_ranking.next_step, self._season_id, time.time(), started < self._rested_at
        )
        if step is None:
            return
        played: dict[Fixture, Result] = {}
        while probes := await self._threads.run(step.probes, played):
            claimant = Claimant("player", step.player)
            try:
                results = await self._scheduler.play_all(list(probes.values()), claimant, lambda *_: None)
            except Refusal as refusal:
                if refusal.code == ErrorCode.UNAVAILABLE:
                    return
                break  # What cannot be played shows no copy.
            played |= zip(probes, results, strict=True)
        await self._store.write(referee.rank_archive, await self._threads.run(step.rank, played))
        self._rested_at = time.monotonic() + max(
            REST_SECONDS, REST_PER_SCORING * (time.monotonic() - started)
        )
