"""Finding which of a brood, if any, is worth playing in full.

All play the same few rounds, and are compared with their parent on just those. The best go on to more.
Where a machine has short rounds, called openings, those first choose who may race.
"""

from collections import Counter
from collections.abc import Generator, Sequence
from random import Random
from statistics import fmean
from typing import TypeVar

from msgspec import structs

from corehill_arena.competition.hills.hill import CANDIDATE
from corehill_arena.evolving.opposition import Opposition, worth
from corehill_arena.game import Result, Round, Settings
from corehill_arena.game.registry import mode_of
from corehill_arena.game.sampling import Part, part_of

T = TypeVar("T")

Work = Generator[list[Part], list[Result], T]
"""It yields rounds to be played, and is sent their results."""

Form = list[list[float]]
"""The `worth` of every round of every bout."""

_SURVIVORS = (12, 4, 2, 1)
_SHARES = (1 / 512, 1 / 64, 1 / 16, 1 / 4)
"""Of all the rounds, by the end of each heat."""
_LEAST_GAINS = (-0.5, -0.15, -0.03, 0.0)
_NOISE = 0.01
_EASY_BOUT = 0.1
"""The weight of a bout that the parent never loses, where one that it always loses has about 1."""


class Runner:
    """A candidate, with the rounds that it has played so far."""

    def __init__(self, code: bytes, opposition: Opposition) -> None:
        self._matches = [opposition.match_of(bout, code) for bout in opposition.bouts]
        self._seats = [bout.index(CANDIDATE) for bout in opposition.bouts]
        self._stakes = opposition.stakes
        self._rounds: list[dict[int, Round]] = [{} for _ in self._matches]

    def wanted(self, bout: int, order: Sequence[int], count: int) -> Part | None:
        """What it lacks of the first `count` rounds in that order. Linked rounds go in their own."""
        match = self._matches[bout]
        indexes = order[:count] if mode_of(match).can_split(match) else range(count)
        lacking = sorted(index for index in indexes if index not in self._rounds[bout])
        return part_of(match, lacking) if lacking else None

    def note(self, bout: int, part: Part, result: Result) -> None:
        self._rounds[bout].update(zip(part.rounds, result.rounds, strict=True))

    def gain(self, parent: Form) -> float | None:
        """The mean over bouts, so that those played most count no more. None if it has done just the same."""
        gains = {
            bout: [worth(played, self._seats[bout]) - parent[bout][index] for index, played in rounds.items()]
            for bout, rounds in enumerate(self._rounds)
            if rounds
        }
        if not any(map(any, gains.values())):
            return None
        return fmean(map(fmean, gains.values()), [self._stakes[bout] for bout in gains])

    def all_rounds(self) -> list[list[Round]]:
        return [[rounds[index] for index in sorted(rounds)] for rounds in self._rounds]

    def form(self) -> Form:
        return [
            [worth(one, seat) for one in rounds]
            for rounds, seat in zip(self.all_rounds(), self._seats, strict=True)
        ]


def screen(
    codes: list[bytes], places: int, opening: Settings, opposition: Opposition, chance: Random
) -> Work[list[bytes]]:
    """Those that lead by most in the same openings. The better half play another, until they fit `places`."""
    margins = dict.fromkeys(codes, 0.0)
    while len(codes) > places:
        [bout] = chance.choices(opposition.bouts, opposition.stakes)
        matches = [structs.replace(opposition.match_of(bout, code), settings=opening) for code in codes]
        index = chance.randrange(mode_of(matches[0]).round_count(matches[0]))
        results = yield [part_of(match, [index]) for match in matches]
        for code, result in zip(codes, results, strict=True):
            margins[code] += worth(result.rounds[0], bout.index(CANDIDATE), share_of_margin=1)
        codes = sorted(codes, key=lambda code: -margins[code])[: max(places, len(codes) // 2)]
    return codes


def race(
    runners: list[Runner], parent: Form, opposition: Opposition, chance: Random, or_equal: bool = False
) -> Work[Runner | None]:
    """The winner has played every round. With `or_equal`, it may have done no better than its parent."""
    match = opposition.match_of(opposition.bouts[0])
    mode, count = mode_of(match), len(parent[0])
    total, order = count * len(parent), chance.sample(range(count), count)
    weights = [
        stake * (_EASY_BOUT + (1 - fmean(bout)) ** 2)
        for stake, bout in zip(opposition.stakes, parent, strict=True)
    ]
    drawn = chance.choices(range(len(parent)), weights, k=total)
    # Where rounds are cheap, they also tell little.
    length = max(2, min(mode.rounds_at_once(match), total // 32))
    for survivors, share, least in zip(_SURVIVORS, _SHARES, _LEAST_GAINS, strict=True):
        length = max(length, round(share * total))
        yield from _play(runners, order, {bout: min(count, n) for bout, n in Counter(drawn[:length]).items()})
        found = {runner: runner.gain(parent) for runner in runners}
        if or_equal:
            gains = {runner: gain or 0 for runner, gain in found.items() if (gain or 0) > least - _NOISE}
        else:
            gains = {runner: gain for runner, gain in found.items() if gain is not None and gain > least}
        runners, length = sorted(gains, key=lambda runner: -gains[runner])[:survivors], 2 * length
    for runner in runners:
        yield from play_in_full(runner, opposition)
    return next(iter(runners), None)


def play_in_full(runner: Runner, opposition: Opposition) -> Work[None]:
    count = mode_of(opposition.hill.template).round_count(opposition.match_of(opposition.bouts[0]))
    yield from _play([runner], range(count), dict.fromkeys(range(len(opposition.bouts)), count))


def _play(runners: list[Runner], order: Sequence[int], counts: dict[int, int]) -> Work[None]:
    asked = [
        (runner, bout, part)
        for runner in runners
        for bout, count in counts.items()
        if (part := runner.wanted(bout, order, count))
    ]
    if asked:
        results = yield [part for _, _, part in asked]
        for (runner, bout, part), result in zip(asked, results, strict=True):
            runner.note(bout, part, result)
