"""Core Society: against a step-at-a-time C interpreter (the baseline), at scale, and at worst."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from statistics import median
from typing import Any

from msgspec import structs

from benchmarks import Row, baseline, best_seconds
from benchmarks.hostile import HOSTILE
from corehill_arena.game import Match, RunOptions
from corehill_arena.game.batch import play_many
from corehill_arena.machines.cores.game import GAME
from corehill_arena.support.bundled import EXAMPLES
from corehill_arena.support.source import read_source

CORES = 64
BUDGET = 320_000
PAIRS = 15


def measure() -> Iterator[Row]:
    duels = house_duels()
    yield _against_baseline(duels)
    yield _two_threads(duels)
    few_rounds = [_changed(duel, rounds=4) for duel in duels]
    yield _relative("ten times the budget", few_rounds, budget=10 * BUDGET, rounds=2)
    yield _relative("ten times the cells", few_rounds, width=32, height=20)
    yield _relative("ten times both", few_rounds, width=32, height=20, budget=10 * BUDGET, rounds=2)
    for name, source in HOSTILE.items():
        yield _hostile(name, source, few_rounds)
    yield _compilation()


def house_duels() -> list[Match]:
    """Each house replicator against the next, except those with RND or IFR, which the baseline lacks."""
    replicators = []
    for path in sorted(EXAMPLES.glob("*.core")):
        source = read_source(path)
        alone = GAME.solo(source, ".core", RunOptions())
        alone.finish()
        code = GAME.assemble(source).code
        uses_chance = any(mnemonic in GAME.disassemble(code) for mnemonic in ("RND", "IFR"))
        if alone.report()["territory"] > CORES // 2 and not uses_chance:
            replicators.append(code)
    pairs = zip(replicators, replicators[1:] + replicators[:1], strict=True)
    return [GAME.new_match("battle", list(pair), {}) for pair in pairs]


def _against_baseline(duels: list[Match]) -> Row:
    ours = theirs = 0.0
    instructions, agreed = 0, True
    for duel in duels:
        plain = baseline.play(duel)
        start = time.thread_time()
        result = GAME.play(duel)
        ours += time.thread_time() - start
        theirs, instructions = theirs + plain.seconds, instructions + plain.instructions
        agreed = agreed and result == plain.result
    grants = _grants(duels)
    detail = (
        f"{len(duels)} duels, {ours / len(duels) * 1e3:.0f} ms each; {ours / grants * 1e9:.1f} ns a grant "
        f"against {theirs / grants * 1e9:.1f}; {instructions / grants:.2f} instructions a grant; "
        f"{'all results equal' if agreed else 'RESULTS DIFFER'}"
    )
    work = "standard duels among house replicators, one thread"
    return Row(work, f"{theirs / ours:.2f}x a step-at-a-time C interpreter", detail, wrong=not agreed)


def _two_threads(duels: list[Match]) -> Row:
    work = "the same on two threads"
    if (os.cpu_count() or 1) < 2:
        return Row(work, "not measured", "this computer has one core")

    def on_baseline(jobs: int) -> None:
        with ThreadPoolExecutor(jobs) as pool:
            list(pool.map(baseline.play, duels[:1] * 4))

    # A shared computer's speed drifts, so each ratio comes from two runs in a row.
    works = [partial(play, jobs) for play in (partial(play_many, duels), on_baseline) for jobs in (1, 2)]
    pairs = [best_seconds(*works, repeats=1, clock=time.perf_counter) for _ in range(PAIRS)]
    gains = [one / two for one, two, _, _ in pairs]
    gain, plain_gain = median(gains), median(one / two for _, _, one, two in pairs)
    detail = (
        f"median of {PAIRS}, from {min(gains):.2f} to {max(gains):.2f}; the baseline gains {plain_gain:.2f}x"
    )
    return Row(work, f"{gain:.2f}x one thread", detail)


def _relative(work: str, ordinary: list[Match], **settings: Any) -> Row:
    ratio, detail = _cost_ratio([_changed(duel, **settings) for duel in ordinary], ordinary)
    return Row(work, f"{ratio:.2f}x the cost a grant", detail)


def _hostile(name: str, source: str, ordinary: list[Match]) -> Row:
    grid = '<grid width="8" height="8">' + '<core listing="0"/>' * CORES + "</grid>"
    scenario = f"<scenario><budget>{BUDGET}</budget><deck><listing/></deck>{grid}</scenario>"
    code = GAME.assemble(source).checked().code
    ratio, detail = _cost_ratio(
        [GAME.new_match("mission", [code], {"scenario": scenario, "listing": 0})], ordinary
    )
    return Row(f"every core hostile: {name}", f"{ratio:.1f}x an ordinary match", detail)


def _cost_ratio(matches: list[Match], ordinary: list[Match]) -> tuple[float, str]:
    seconds = best_seconds(partial(play_many, matches, 1), partial(play_many, ordinary, 1))
    cost, usual = seconds[0] / _grants(matches), seconds[1] / _grants(ordinary)
    return cost / usual, f"{cost * 1e9:.1f} ns a grant against {usual * 1e9:.1f}"


def _compilation() -> Row:
    script = (
        "from corehill_arena.machines.cores.game import GAME; "
        "GAME.play(GAME.new_match('battle', [b''], {})); "
        "import time; print(time.process_time())"
    )
    with tempfile.TemporaryDirectory() as cache:
        first, second = (
            subprocess.run(
                [sys.executable, "-c", script],
                env=os.environ | {"COREHILL_CACHE": cache},
                capture_output=True,
                text=True,
                check=True,
            )
            for _ in range(2)
        )
    once = "Compiling" in first.stderr and "Compiling" not in second.stderr
    detail = f"CPU time of the whole process; {float(second.stdout):.1f} s from then on"
    return Row(
        "first Core Society round, with compilation", f"{float(first.stdout):.1f} s", detail, wrong=not once
    )


def _changed(match: Match, **settings: Any) -> Match:
    return structs.replace(match, settings=match.settings | settings)


def _grants(matches: list[Match]) -> int:
    return sum(GAME.round_count(match) * match.settings.get("budget", BUDGET) for match in matches)
