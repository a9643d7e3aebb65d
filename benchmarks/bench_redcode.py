"""Redcode beside exhaust-ma. `COREHILL_REDCODE_DATA` names a folder with published warriors."""

import json
import os
import random
import subprocess
import sys
import time
from collections.abc import Iterator
from functools import partial
from itertools import combinations
from pathlib import Path
from statistics import median

import corehill
from benchmarks import Row, best_seconds
from benchmarks.released import VERSION, released
from corehill_arena.game import Match, Result
from corehill_arena.game.batch import play_many
from corehill_arena.machines.redcode.image import decode
from corehill_arena.machines.redcode.instructions import unpack
from corehill_arena.support.bundled import EXAMPLES

DUELS, ROUNDS, PAIRS = 100, 30, 7
CANDIDATES, NANO_PAIRS = 200, 5

EVOLVER = """
import hashlib, json, sys, time
import corehill

field, candidates = json.load(sys.stdin)
field = [bytes.fromhex(code) for code in field]
corehill.battle(field[:2], "94nano")
started, digest = time.process_time(), hashlib.sha256()
for candidate in candidates:
    for result in corehill.play_pairings([[candidate, rival] for rival in field], "94nano", jobs=1):
        digest.update(result.state_sha256.encode())
print(time.process_time() - started, digest.hexdigest())
"""


def measure() -> Iterator[Row]:
    sources, whose = _warriors("94nop", EXAMPLES / "redcode")
    chance = random.Random(1)
    pairs = list(combinations(sources, 2))
    duels = [
        corehill.new_match(pair, "94nop", rounds=ROUNDS)
        for pair in chance.sample(pairs, min(DUELS, len(pairs)))
    ]
    results = play_many(duels)
    yield _against_exhaust(duels, results, whose)

    works = [partial(play_many, duels, jobs) for jobs in (1, 2)]
    gains = [
        one / two
        for _ in range(PAIRS)
        for one, two in [best_seconds(*works, repeats=1, clock=time.perf_counter)]
    ]
    detail = f"median of {PAIRS}, from {min(gains):.2f} to {max(gains):.2f}"
    yield Row("the same on two threads", f"{median(gains):.2f}x one thread", detail)
    yield _as_an_evolver(chance)

    times = sorted(
        best_seconds(
            *(partial(corehill.assemble, one, "redcode") for one in sources), clock=time.perf_counter
        )
    )
    detail = f"median of {len(times)} {whose}; the slowest {times[-1] * 1000:.0f} ms"
    yield Row("assembling a warrior", f"{median(times) * 1000:.1f} ms", detail)


def _warriors(hill: str, house: Path) -> tuple[list[str], str]:
    if folder := os.environ.get("COREHILL_REDCODE_DATA"):
        records = map(json.loads, (Path(folder) / "warriors.jsonl").read_text().splitlines())
        return [one["source"] for one in records if one["hill"] == hill], "published warriors"
    sources = [path.read_text() for path in sorted(house.glob("*.red"))]
    return [source for source in sources if "ldp" not in source], "house warriors"


def _against_exhaust(duels: list[Match], results: list[Result], whose: str) -> Row:
    """Its C functions are called directly, as its Python class can neither place warriors nor start them."""
    work = "94nop duels, one thread, against exhaust-ma"
    try:
        import exhaust_ma
        from _exhaust_ma import ffi, lib
    except ImportError:
        return Row(work, "not measured", "`make bench` installs exhaust-ma")
    settings, deaths = exhaust_ma.CoreSettings(), ffi.new("unsigned int[]", 2)
    images = [[decode(code) for code in duel.programs] for duel in duels]
    loaded = [
        [exhaust_ma.Warrior.from_lines(settings, [unpack(word).text() for word in one.words]) for one in pair]
        for pair in images
    ]
    differing = set()

    def theirs() -> None:
        for number, (pair, warriors, result) in enumerate(zip(images, loaded, results, strict=True)):
            for index, played in enumerate(result.rounds):
                lib.sim_clear_core()
                for warrior, (place, _) in zip(warriors, played.places, strict=True):
                    lib.sim_load_warrior(place, warrior.code_ptr, len(warrior))
                order = index % 2, 1 - index % 2
                starts = [(played.places[seat][0] + pair[seat].start) % settings.core_size for seat in order]
                alive = lib.sim_mw(2, starts, deaths)
                if played.leaders != ([0, 1] if alive == 2 else [1 - order[deaths[0]]]):
                    differing.add((number, index))

    with exhaust_ma.Core(settings):
        times = [best_seconds(partial(play_many, duels, 1), theirs, repeats=1) for _ in range(PAIRS)]
    ratios = [other / own for own, other in times]
    each = min(own for own, _ in times) / len(duels) / ROUNDS
    detail = (
        f"{len(duels)} duels of {whose}, {each * 1e6:.0f} us a round; median of {PAIRS}, "
        f"from {min(ratios):.2f} to {max(ratios):.2f}; {len(differing)} rounds differ"
    )
    return Row(work, f"{median(ratios):.2f}x", detail, wrong=bool(differing))


def _as_an_evolver(chance: random.Random) -> Row:
    """Each candidate is a new source, and one call plays it against a field of six."""
    sources, whose = _warriors("nano", EXAMPLES / "redcode" / "nano")
    codes = [corehill.new_match([source] * 2, "94nano").programs[0] for source in sources]
    field, candidates = [code.hex() for code in chance.sample(codes, 6)], []
    for _ in range(CANDIDATES):
        words = [unpack(word) for word in decode(chance.choice(codes)).words]
        words[-1] = words[-1]._replace(b=chance.randrange(80))
        candidates.append("\n".join(word.text() for word in words))
    job = json.dumps([field, candidates])

    def run(environment: dict[str, str]) -> tuple[float, str]:
        command = [sys.executable, "-P", "-c", EVOLVER]
        done = subprocess.run(command, input=job, env=environment, check=True, capture_output=True, text=True)
        seconds, digest = done.stdout.split()
        return float(seconds), digest

    with released() as release:
        runs = [(run(dict(os.environ)), run(release.environment)) for _ in range(NANO_PAIRS)]
    (new, digest), (old, old_digest) = map(min, zip(*runs, strict=True))
    detail = (
        f"{CANDIDATES * len(field) / new:,.0f} duels of 142 rounds a second, among {whose}; "
        f"best of {NANO_PAIRS}"
    )
    work = "nano duels through `play_pairings`"
    return Row(work, f"{old / new:.2f}x the speed of {VERSION}", detail, wrong=digest != old_digest)
