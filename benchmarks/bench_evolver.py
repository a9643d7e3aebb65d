"""The evolver beside a plain hill-climber with the same mutations, and beside the last release."""

import random
import subprocess
import sys
import time
from collections.abc import Iterator
from statistics import median

import corehill
from benchmarks import Row
from benchmarks.released import VERSION, released
from benchmarks.timed_calls import Version, version
from corehill.local import opponents
from corehill.local.evolving import Evolving
from corehill.local.sparring import remembered
from corehill_arena.evolving.mutating import Mutation
from corehill_arena.evolving.opposition import Opposition, Standing
from corehill_arena.game.batch import play_many
from corehill_arena.game.registry import game_of

SEEDS = range(1, 6)
PATIENCE_SECONDS = 90
NANO_SECONDS = 30
SHORT_RUN = 500
SEARCH_SECONDS = {"dish": 45, "standard": 10}

_PEAK = (
    "import corehill, resource, sys; corehill.evolve(league='nano', candidates=int(sys.argv[1]), seed=1); "
    "print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)"
)


def measure() -> Iterator[Row]:
    hill = opponents.of_house("standard").hill
    opposition = Opposition(hill, opponents.YOU, {})
    # The house's own duels are played once and cached, for both.
    for fixture in opposition.unplayed():
        opposition.note(fixture, remembered(opposition.match_of(fixture), None))
    times = [(_evolver(seed), _climber(opposition, seed)) for seed in SEEDS]
    own, plain = (median(column) for column in zip(*times, strict=True))
    detail = "medians; by seed, " + ", ".join(f"{one:.1f} s against {other:.0f}" for one, other in times)
    yield Row(
        "time to rank 1 on `standard`",
        f"{own / plain:.2f}x a plain hill-climber's",
        f"{detail}. Each gives up after {PATIENCE_SECONDS} s",
    )

    sweeps = [_nano(seed) for seed in SEEDS]
    took = ", ".join("never" if one is None else f"{one:.1f} s" for one in sweeps)
    reached = f"{sum(one is not None for one in sweeps)} of {len(SEEDS)} seeds"
    yield Row(f"rank 1 on `nano`, beating every house warrior, in {NANO_SECONDS} s", reached, took)

    short, long = (
        int(subprocess.check_output([sys.executable, "-c", _PEAK, str(count)]))
        for count in (SHORT_RUN, 10 * SHORT_RUN)
    )
    detail = f"peak resident size on `nano`: {short >> 10} MB for {SHORT_RUN} candidates"
    yield Row("memory in a run ten times as long", f"{long / short:.2f}x", detail)

    with released() as release, version(release.environment) as old, version() as new:
        for league, seconds in SEARCH_SECONDS.items():
            after, before = ([_score(one, league, seed, seconds) for seed in SEEDS[:3]] for one in (new, old))
            yield Row(
                f"the champion's score on `{league}` after {seconds} s of processor time, against {VERSION}",
                f"{sum(after) / sum(before):.2f}x",
                f"by seed, {after} against {before}",
            )


def _score(evolver: Version, league: str, seed: int, seconds: float) -> int:
    in_time = [score for spent, _, score in evolver.search(league, seed, seconds) if spent <= seconds]
    return in_time[-1] if in_time else 0


def _evolver(seed: int) -> float:
    started, reached = time.perf_counter(), [float(PATIENCE_SECONDS)]

    def stop_at_the_top(news: Evolving) -> bool:
        if news.rank == 1:
            reached[0] = time.perf_counter() - started
        return news.rank == 1

    evolved = corehill.evolve(seconds=PATIENCE_SECONDS, seed=seed, on_update=stop_at_the_top)
    return reached[0] if evolved.rank == 1 else PATIENCE_SECONDS


def _climber(opposition: Opposition, seed: int) -> float:
    """From the king, on all cores. It keeps whatever scores no less."""
    hill = opposition.hill
    started, chance, game = time.perf_counter(), random.Random(seed), game_of(hill.template)
    settings, source = hill.template.settings, hill.warriors[opposition.leaders()[0]].source

    def standing_of(code: bytes) -> Standing:
        results = play_many([opposition.match_of(bout, code) for bout in opposition.bouts])
        return opposition.standing([result.rounds for result in results])

    seen = {code := game.assemble(source, settings).code}
    best = opposition.standing(
        [remembered(opposition.match_of(bout, code), None).rounds for bout in opposition.bouts]
    )
    while (elapsed := time.perf_counter() - started) < PATIENCE_SECONDS:
        if best.rank == 1 and best.lead > 0:
            return elapsed
        mutation = Mutation(game.breeding(), source, chance, settings)
        mutation.change([one.source for one in hill.warriors.values()])
        child = game.assemble(mutation.source, settings)
        if child.ok and child.code not in seen:
            seen.add(child.code)
            if (standing := standing_of(child.code)).score >= best.score:
                source, best = mutation.source, standing
    return PATIENCE_SECONDS


def _nano(seed: int) -> float | None:
    """The whole call, which stops at the first champion that sweeps the house."""
    started = time.perf_counter()

    def sweeps(source: str) -> bool:
        report = corehill.spar(source, "nano")
        return report.rank == 1 and all(
            match.seats[1].wins > match.seats[1].losses for match in report.matches
        )

    evolved = corehill.evolve(
        league="nano",
        seconds=NANO_SECONDS,
        seed=seed,
        on_update=lambda news: news.rank == 1 and sweeps(news.source),
    )
    return time.perf_counter() - started if sweeps(evolved.source) else None
