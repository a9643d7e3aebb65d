"""Compiling a machine before anyone needs it, by using each of its parts on a short match."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from msgspec import structs

from corehill_arena.game import Game, Goal, Match, RunOptions, Solo
from corehill_arena.game.batch import shares_of_rounds
from corehill_arena.game.debugging import Seeking
from corehill_arena.game.registry import play
from corehill_arena.support.diagnostics import InputError

_MELEE_SEATS = 3
_SOLO_STEPS = 50


class _NoMutants(NamedTuple):
    code: bytes

    def code_of(self, genotype: int) -> bytes:
        return self.code

    def offspring(self, parent: int, code: bytes, tick: int) -> int:
        return parent


def warm(game: Game, *, only_playing: bool = False) -> None:
    """Playing comes first, since every rank and verdict waits for it."""
    samples = list(_samples(game))
    for match, _ in samples:
        play(match)
    if only_playing:
        return
    for match, sources in samples:
        run = game.start(match, 0)
        run.step(1)
        run.snapshot()
        run.inspect(0)
        run.measures()
        if match.mode == "battle":
            if game.explainer:
                game.explainer.audit(match, 0, sources)
            if game.measurer:
                game.measurer.measure(match, shares_of_rounds(match)[0])
            _debug(partial(game.debug_round, match, 0, sources))
    _debug(partial(game.solo, game.starter, game.extensions[0], RunOptions(steps=_SOLO_STEPS)))
    if culturer := game.culturer:
        programs = samples[0][0].programs[:1]
        population = culturer.start(programs, culturer.check_settings(culturer.sample_settings, 1), 0)
        population.step(1, _NoMutants(programs[0]))


def _samples(game: Game) -> Iterator[tuple[Match, list[str]]]:
    """A match of each kind that a machine may have a loop for, with its sources."""
    for name, mode in game.modes.items():
        source = mode.starter or game.starter
        for seats in sorted({mode.usual_seats, _MELEE_SEATS}.intersection(mode.seats)):
            try:
                blank = game.new_match(name, [b""] * seats, mode.sample_settings)
            except InputError:
                if seats == mode.usual_seats:
                    raise
                continue  # Not every mode has room for a melee in its sample.
            programs = [game.assemble(source, blank.settings).checked().code] * seats
            for rules in range(game.rules, 0, -1):
                yield structs.replace(blank, programs=programs, rules=rules), [source] * seats


def _debug(load: Callable[[], Solo]) -> None:
    with suppress(InputError):  # A machine may leave out its debugger, or a part of it.
        solo = load()
        if solo.cursor():
            solo.step()
        if isinstance(solo, Seeking):
            solo.seek(Goal(lines=frozenset({(0, 1)})), 1)
        solo.snapshot()
        solo.inspect(0)
        solo.finish()
