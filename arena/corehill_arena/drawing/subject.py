"""The match that a picture shows, and the moments of one of its rounds."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from msgspec import Struct

from corehill_arena.game import Match, Round, Snapshot, Verdict, finished
from corehill_arena.game.registry import game_of, mode_of
from corehill_arena.protocol.messages import Sample
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.labels import Identity

STEPS = 100
"""A round is shown in at most this many steps."""

_SLOW_START = 1.5
"""Ticks go by the time to this power, since most rounds are decided early."""
_MOST_COMPARED = 10
"""Of equally close rounds, the longest of this many is shown."""


class Subject(Struct, frozen=True, kw_only=True):
    match: Match
    seats: list[Identity]
    rounds: list[Round]
    """The whole match's."""
    verdict: Verdict | None = None
    place: str = ""
    """Where it was played, such as a hill's title."""
    site: str = "Corehill"


class Moment(NamedTuple):
    round: int
    tick: int
    length: int
    snapshot: Snapshot
    history: list[Sample]
    """The run's measures, up to and with this moment's."""

    @property
    def is_last(self) -> bool:
        return self.tick >= self.length


class Film:
    """One round of a match: by default the most closely fought. Making one simulates."""

    def __init__(self, subject: Subject, round_index: int | None = None) -> None:
        self.subject, self.game = subject, game_of(subject.match)
        self._open = mode_of(subject.match).round_opener(subject.match)
        count = len(subject.rounds)
        if round_index is not None and not 0 <= round_index < count:
            raise InputError(f"There is no such round: the match has {count:,}. Choose one of them.")
        choices = _closest(subject.rounds) if round_index is None else [round_index]
        lengths = {index: finished(self._open(index)).tick for index in choices}
        self.round = max(lengths, key=lengths.__getitem__)
        self.length = lengths[self.round]

    def moments(self, until: int | None = None) -> Iterator[Moment]:
        """From the first tick to `until`, or to the end."""
        if until is not None and not 0 <= until <= self.length:
            ticks = self.game.vocabulary.tick.counted(self.length)
            raise InputError(f"This round ends after {ticks}. Choose a tick from 0 to {self.length}.")
        end = self.length if until is None else until
        pace: Callable[[int], float] = (
            (lambda step: step) if end <= STEPS else (lambda step: end * (step / STEPS) ** _SLOW_START)
        )
        run, history = self._open(self.round), []
        for tick in sorted({min(end, round(pace(step))) for step in range(STEPS + 1)}):
            while run.tick < tick and not run.done:
                run.step(tick - run.tick)
            history.append(Sample(tick, {name: list(row) for name, row in run.measures().items()}))
            yield Moment(self.round, tick, self.length, run.snapshot(), history[:])


def _closest(rounds: list[Round]) -> list[int]:
    """The first few of the narrowest wins. Ties count only if no round was won: most are stalemates.

    Of a solution's runs, these are the ones with the lowest score, so that a failure is shown.
    """

    def margin(one: Round) -> float:
        best, *others = sorted(one.scores, reverse=True)
        if not others:
            return best
        return (best - others[0]) / (abs(best) + abs(others[0])) if best > others[0] else float("inf")

    margins = list(map(margin, rounds))
    least = min(margins)
    closest = [index for index, one in enumerate(margins) if one == least]
    return closest[: 1 if least == float("inf") else _MOST_COMPARED]
