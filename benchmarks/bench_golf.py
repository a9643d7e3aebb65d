"""Judging holes: 65,536 multiplications, with the cases made afresh and cached."""

from collections.abc import Iterator
from functools import partial
from itertools import count
from unittest import mock

from msgspec import structs

from benchmarks import Row, best_seconds
from corehill_arena.competition.league_files import load_league
from corehill_arena.game import Match
from corehill_arena.game.registry import game_named, play
from corehill_arena.support.bundled import BUNDLED_LEAGUES

# Cases are cached in memory by hole and seed, so a seed not yet used makes them afresh.
_new_seeds = count(1)


def measure() -> Iterator[Row]:
    matches = {**_house_matches("tle"), **_house_matches("dice")}
    multiply = matches["multiply"]
    endless = structs.replace(multiply, programs=[game_named("tle").assemble("nop\ngoto 0").code])
    verdict = play(multiply).verdict
    assert verdict is not None
    assert verdict.passed
    cold, warm, looping = best_seconds(
        partial(_play_cold, multiply), partial(play, multiply), partial(play, endless)
    )
    steps = verdict.metrics["steps"]
    yield Row(f"judge {verdict.cases:,} multiplications, making the cases", f"{cold:.2f} s")
    yield Row("the same, cases cached", f"{warm:.2f} s", detail=f"{steps / warm / 1e6:.0f} million steps/s")
    yield Row("judge an endless loop", f"{looping / warm:.3f}x that", detail=f"{looping * 1000:.1f} ms")

    times = best_seconds(*(partial(_play_cold, match) for match in matches.values()), repeats=2)
    seconds, name = max(zip(times, matches, strict=True))
    yield Row("slowest TLE or dice hole, making the cases", f"{seconds:.2f} s", detail=name)


def _house_matches(league: str) -> dict[str, Match]:
    game = game_named(league)
    return {
        task.name: game.new_match("golf", [game.assemble(task.solution or "").checked().code], task.settings)
        for task in load_league(BUNDLED_LEAGUES / f"{league}.toml").tasks
    }


def _play_cold(match: Match) -> None:
    with mock.patch("corehill_arena.toolkit.golf.packed.kept", lambda _, make: make()):  # Not from the disk.
        play(structs.replace(match, seed=next(_new_seeds)))
