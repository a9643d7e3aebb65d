"""Breeding a warrior on this computer. See `docs/bots/local-play.md`."""

import hashlib
import math
import os
import secrets
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

import msgspec
from msgspec import Struct

from corehill.local import opponents
from corehill.local.battles import League
from corehill.local.fitness import Fitness, judge_by
from corehill.local.opponents import YOU, Opponents
from corehill.local.sparring import challenge, remembered
from corehill.network.client import Client
from corehill_arena.competition.hills import admission
from corehill_arena.evolving.opposition import Opposition
from corehill_arena.evolving.racing import Work
from corehill_arena.evolving.search import MOST_KEPT, Founder, Search, State, check_marks
from corehill_arena.game import Result
from corehill_arena.game.batch import play_many
from corehill_arena.game.programs import Warrior, program_of
from corehill_arena.game.registry import game_of
from corehill_arena.game.sampling import Part, digest_of
from corehill_arena.protocol.records import Report
from corehill_arena.support.arguments import checks_arguments
from corehill_arena.support.diagnostics import InputError

T = TypeVar("T")

USUAL_SECONDS = 60
FOUNDERS_FROM_THE_HILL = 5
SAVE_SECONDS = 2
PRUNING_SHARE = 0.2
"""Of a search's seconds: how long it may go on afterwards, to remove dead lines."""


class Evolving(Struct, frozen=True, kw_only=True):
    """How a search stands. Until it has a champion, that has no `name`, `rank`, `score` or `source`."""

    seconds: float
    tried: int
    lines: int
    """How many warriors it keeps to breed from."""
    resumed: bool
    name: str = ""
    rank: int | None = None
    score: int | None = None
    source: str = ""
    fitness: float | None = None


class Evolved(Struct, frozen=True, kw_only=True):
    source: str
    name: str
    rank: int | None
    """None if it would take no place."""
    score: int | None
    tried: int
    seed: int
    report: Report
    """That of `spar`."""
    fitness: float | None = None
    """None without a fitness function."""


class _Saved(Struct, kw_only=True):
    purpose: bytes
    hill: bytes
    seconds: float
    state: State


class _OutOfTime(Exception):
    pass


OnUpdate = Callable[[Evolving], object]


@checks_arguments
def evolve(
    start: Sequence[Warrior] = (),
    league: League = "standard",
    *,
    against: Sequence[Warrior] = (),
    client: Client | None = None,
    seconds: float | None = None,
    candidates: int | None = None,
    seed: int | None = None,
    tune: bool = False,
    jobs: int | None = None,
    output: str | os.PathLike[str] | None = None,
    on_update: OnUpdate | None = None,
    settings: Mapping[str, Any] | None = None,
    fitness: Fitness | None = None,
    **named: Any,
) -> Evolved:
    """Breeds from `start`, or else from the best of those that `spar` would play.

    It stops after `seconds` or `candidates`, or when `on_update` gives True. With an `output` file, it saves
    as it goes, and the same call goes on from where an interrupted one was.

    With a `fitness` function, the champion is the `Candidate` to which that gives the highest number.
    """
    adjust = opponents.overriding({**(settings or {}), **named})
    rivals = opponents.find(os.fspath(league), against, client, None, adjust)
    return Evolution(rivals, start, seed, tune, jobs, Path(output) if output else None, fitness).run(
        seconds, candidates, on_update
    )


class Evolution:
    def __init__(
        self,
        rivals: Opponents,
        start: Sequence[Warrior],
        seed: int | None,
        tune: bool,
        jobs: int | None,
        output: Path | None,
        fitness: Fitness | None = None,
        on_progress: Callable[[int, int], None] | None = None,
    ) -> None:
        """`on_progress` follows the duels of a large field of opponents with one another."""
        self._jobs, self._output, self._tune = jobs, output, tune
        self._hill = hill = rivals.hill
        self._game = game_of(hill.template)
        self._game.breeding()
        if not hill.board:
            raise InputError(f"{hill.league} has no warriors to breed against. Name some, or another hill.")
        if len(start) > MOST_KEPT or (tune and not start):
            raise InputError(f"Give {int(tune)} to {MOST_KEPT} warriors to start from.")
        if output and any(
            isinstance(one, os.PathLike) and Path(one).resolve() == output.resolve() for one in start
        ):
            raise InputError(
                f"{output} is a warrior to start from, and would be lost. Choose another output."
            )
        self._given = [self._founder(one) for one in start]
        # An opponent from a file may be larger than the league allows, and then so would its children be.
        self._stock = {
            one.id: Founder(one.source, one.name)
            for one in hill.warriors.values()
            if hill.rules.allows_size(one.size)
        }
        if not self._given and not self._stock:
            raise InputError(
                f"Every opponent is larger than {hill.league} allows. Name a smaller warrior to start from."
            )
        if tune:
            check_marks(self._game, self._given, hill.template.settings)
        self._rivals = rivals.with_large_field_played(jobs, on_progress)
        self._opposition = Opposition(hill, YOU, self._rivals.known)
        self._judge = judge_by(fitness, self._opposition, jobs) if fitness else None
        bouts = [digest_of(self._opposition.match_of(bout)) for bout in self._opposition.bouts]
        self._saved = self._recalled(_digest(hill.league, self._given, tune), seed)
        # Nothing can tell whether a function is the same as before.
        self._hill_digest = secrets.token_bytes() if fitness else _digest(bouts)
        self._resumed = bool(self._saved.state.kept)
        self._members_results: dict[tuple[bytes, ...], Result] = {}
        self._deadline = math.inf

    def run(self, seconds: float | None, candidates: int | None, on_update: OnUpdate | None) -> Evolved:
        if (seconds is not None and not seconds > 0) or (candidates is not None and candidates < 1):
            raise InputError("The seconds and the candidates must be above 0.")
        limit = seconds or (math.inf if candidates else USUAL_SECONDS)
        self._write(self._saved_file, msgspec.msgpack.encode(self._saved))
        search = self._prepared()
        state, began, saved_at = search.state, time.monotonic() - self._saved.seconds, 0.0
        try:
            while not search.exhausted and (left := (candidates or math.inf) - state.tried) > 0:
                self._deadline = began + limit if state.kept else math.inf
                champion = state.champion
                self._drive(search.breed(left))
                self._saved.seconds = now = time.monotonic() - began
                if state.champion is not champion or now > saved_at + SAVE_SECONDS:
                    self._save(search)
                    saved_at = now
                if on_update and on_update(self._progress(search)) is True:
                    break
        except _OutOfTime:
            pass
        finally:
            self._save(search)
        champion, self._deadline = state.champion, time.monotonic() + PRUNING_SHARE * limit
        with suppress(_OutOfTime):
            self._drive(search.prune())
        if state.champion != champion:
            self._save(search)
            if on_update:
                on_update(self._progress(search))
        return self._confirmed(search)

    def _founder(self, warrior: Warrior) -> Founder:
        program = program_of(warrior, self._game.name)
        source, path = program.source_for(self._game, self._hill.template.settings), program.path or "unnamed"
        assembly = self._game.assemble(source, self._hill.template.settings).checked(str(path))
        if assembly.size == 0:
            raise InputError(f"{path} has no instructions. Start from another.")
        admission.check_size(self._hill.league, self._hill.rules, self._game, str(path), assembly.size)
        return Founder(source, assembly.name or program.name or "unnamed")

    def _prepared(self) -> Search:
        opposition, state = self._opposition, self._saved.state
        for fixture in opposition.unplayed():
            match = opposition.match_of(fixture)
            result = self._members_results[tuple(match.programs)] = remembered(match, self._jobs)
            opposition.note(fixture, result)
        leaders = [self._stock[one] for one in opposition.leaders() if one in self._stock]
        founders = self._given or leaders[:FOUNDERS_FROM_THE_HILL]
        search = Search(opposition, founders, state, self._tune, self._judge)
        if self._saved.hill != self._hill_digest:
            # The hill or the fitness function may have changed since the search was saved.
            earlier = {one.code: one for one in [*state.kept, *filter(None, [state.champion])]}
            again = [self._drive(search.measure(one.source, one.lineage)) for one in earlier.values()]
            state.kept, state.champion, state.recent, self._saved.hill = [], None, [], self._hill_digest
            for bred in again:
                search.adopt(bred)
        return search

    def _drive(self, work: Work[T]) -> T:
        try:
            parts = next(work)
            while time.monotonic() < self._deadline:
                parts = work.send(self._play(parts))
        except StopIteration as stop:
            finished: T = stop.value
            return finished
        raise _OutOfTime

    def _play(self, parts: list[Part]) -> list[Result]:
        """A founder from the hill has met the other members already."""
        known = [self._members_results.get(tuple(part.programs)) for part in parts]
        fresh = iter(
            play_many([part for part, whole in zip(parts, known, strict=True) if not whole], self._jobs)
        )
        return [
            part.result_from(whole.rounds) if whole else next(fresh)
            for part, whole in zip(parts, known, strict=True)
        ]

    def _progress(self, search: Search) -> Evolving:
        state = search.state
        progress = Evolving(
            seconds=self._saved.seconds, tried=state.tried, lines=len(state.kept), resumed=self._resumed
        )
        if state.champion is None:
            return progress
        standing, source = state.champion.standing, search.best_source()
        name = self._name_of(source)
        return msgspec.structs.replace(
            progress,
            name=name,
            rank=standing.rank,
            score=standing.score,
            source=source,
            fitness=state.champion.judged,
        )

    def _name_of(self, source: str) -> str:
        return self._game.assemble(source, self._hill.template.settings).name or "unnamed"

    def _confirmed(self, search: Search) -> Evolved:
        source, state = search.best_source(), search.state
        name = self._name_of(source)
        report = challenge(self._rivals, source, name, name, self._jobs, None)
        if self._saved_file:
            self._saved_file.unlink(missing_ok=True)
        return Evolved(
            source=source,
            name=name,
            rank=report.rank,
            score=report.score,
            tried=state.tried,
            seed=state.seed,
            report=report,
            fitness=state.champion.judged if state.champion else None,
        )

    @property
    def _saved_file(self) -> Path | None:
        return self._output and self._output.parent / f"{self._output.name}.search"

    def _recalled(self, purpose: bytes, seed: int | None) -> _Saved:
        """The saved search, if it is of this very call."""
        with suppress(OSError, msgspec.DecodeError):
            if self._saved_file:
                saved = msgspec.msgpack.decode(self._saved_file.read_bytes(), type=_Saved)
                if saved.purpose == purpose and seed in (None, saved.state.seed):
                    return saved
                raise InputError(
                    f"{self._saved_file} holds an unfinished search with other warriors, league or seed.",
                    "Delete it, or choose another output.",
                )
        state = State(seed=secrets.randbelow(10**6) if seed is None else seed)
        return _Saved(purpose=purpose, hill=b"", seconds=0, state=state)

    def _save(self, search: Search) -> None:
        self._write(self._saved_file, msgspec.msgpack.encode(self._saved))
        if search.state.kept:
            self._write(self._output, search.best_source().encode())

    def _write(self, path: Path | None, data: bytes) -> None:
        if path is None:
            return
        try:
            partial = path.parent / f".{path.name}.partial"
            partial.write_bytes(data)
            partial.replace(path)
        except OSError as error:
            raise InputError(f"Cannot write {path}: {error.strerror}. Choose another output.") from error


def _digest(*facts: object) -> bytes:
    return hashlib.sha256(msgspec.msgpack.encode(facts)).digest()
