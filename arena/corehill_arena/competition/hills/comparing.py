"""Whether one version of a warrior scores more than another: the matches to play, and what they show.

Like `Challenge`, this plays nothing, so the server and a player's own computer share it.
"""

import hashlib
import secrets
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from operator import sub
from statistics import fmean

from msgspec import structs

from corehill_arena.competition import confidence
from corehill_arena.competition.confidence import Sample
from corehill_arena.competition.hills import admission
from corehill_arena.competition.hills.hill import Hill, Warrior
from corehill_arena.competition.margins import by_deal, points_by_round
from corehill_arena.competition.tallies import POINTS_FOR_A_WIN
from corehill_arena.game import Match, Result, Round
from corehill_arena.game.registry import game_of, mode_of
from corehill_arena.protocol.records import Comparison, Difference
from corehill_arena.support.diagnostics import InputError

FULL_SCORE = 100 * POINTS_FOR_A_WIN
"""Scores here are points in 100 rounds."""
USUAL_MATCHES = 600
NEGLIGIBLE = 0.25
"""Play also stops once the whole interval is this near to 0."""

_SAME_CODE = "Both assemble to the same code, so nothing was played."
_EXACT = "The rounds cover every starting place, so other seeds would give the same figures."


@dataclass(eq=False)
class _Bout:
    """Some opponents, whom each version meets from the last seat, as a challenger does."""

    rivals: Sequence[Warrior]
    matches: tuple[Match, Match]
    """The old version's and the new one's."""
    played: int = 0
    samples: Counter[Sample] = field(default_factory=Counter)
    points: Counter[tuple[int, int]] = field(default_factory=Counter)
    """By version and rival's seat."""
    rounds: int = 0
    first_scores: object = None
    is_exact: bool = False
    """Whether its machine expects the seed to make no difference, and a second seed has made none."""

    def __post_init__(self) -> None:
        mode = mode_of(self.matches[0])
        self.may_be_exact = all(map(mode.ignores_seed, self.matches))
        self._can_split = all(map(mode.can_split, self.matches))

    def note(self, old: Sequence[Round], new: Sequence[Round]) -> None:
        own, count = len(self.rivals), len(old)
        # Rounds that hand something on to the next are not independent, so their whole match is one sample.
        size, totals = own + 1 if self._can_split else count, []
        for version, rounds in enumerate((old, new)):
            by_rival = [points_by_round(rounds, own, seat) for seat in range(own)]
            self.points.update({(version, seat): sum(points) for seat, points in enumerate(by_rival)})
            totals.append(by_deal(by_rival, size))
        lengths = [size] * (count // size) + [count % size] * bool(count % size)
        for (gain, length), seen in Counter(
            zip(map(sub, totals[1], totals[0]), lengths, strict=True)
        ).items():
            self.samples[Sample(gain / (POINTS_FOR_A_WIN * own * length), length / count)] += seen
        self.played, self.rounds = self.played + 1, self.rounds + len(old)
        if self.may_be_exact and self.played <= 2:
            scores = [sorted(one.scores for one in rounds) for rounds in (old, new)]
            self.is_exact, self.first_scores = scores == self.first_scores, scores

    @property
    def gain(self) -> float:
        """From -1 to 1."""
        seats = range(len(self.rivals))
        return fmean(self.score(1, seat) - self.score(0, seat) for seat in seats) / FULL_SCORE

    def score(self, version: int, seat: int) -> float:
        return 100 * self.points[version, seat] / self.rounds


class Comparing:
    """Play `next_matches`, give their results to `note`, and ask again until there are none.

    A *pass* plays both versions against every opponent. The two get the same seed against one opponent, and
    every opponent in every pass gets another.
    """

    def __init__(
        self, hill: Hill, old: Warrior, new: Warrior, seed: int | None, max_matches: int | None
    ) -> None:
        """With no `max_matches`, there is room for two passes, however many opponents there are."""
        for one in (old, new):
            admission.check_size(hill.league, hill.rules, game_of(hill.template), one.name, one.size)
        self._league, self._old, self._new = hill.league, old, new
        self._seed = secrets.randbelow(2**31) if seed is None else seed
        lineups = _lineups(_rivals_on(hill, new), hill.rules.seats - 1)
        self._notes = [_SAME_CODE] if old.code == new.code else []
        if max_matches is not None and max_matches < 2 * len(lineups):
            raise InputError(
                f"It takes {2 * len(lineups):,} matches to play every opponent once with both versions.",
                "Allow at least that many, or choose fewer opponents.",
            )
        self.max_matches = max_matches or max(USUAL_MATCHES, 4 * len(lineups))
        self._bouts = [
            _Bout(rivals, (_match(hill, rivals, old), _match(hill, rivals, new)))
            for rivals in (lineups if old.code != new.code else [])
        ]
        self._passes = self.matches = self._rounds = 0
        self._interval = self._interval_of(self._bouts)

    def next_matches(self) -> list[Match]:
        """The next pass, or nothing once the difference is clear or the matches are spent."""
        low, high = self._interval
        is_settled = low > 0 or high < 0 or max(-low, high) < NEGLIGIBLE
        # Which bouts are exact decides which samples count, so that is found out before the first look.
        must_confirm = self._passes == 1 and any(bout.may_be_exact for bout in self._bouts)
        if self._is_spent or (is_settled and not must_confirm):
            return []
        return [
            structs.replace(match, seed=self._seed_of(index))
            for index, bout in enumerate(self._bouts)
            if not bout.is_exact
            for match in bout.matches
        ]

    def note(self, results: Sequence[Result]) -> None:
        bouts = [bout for bout in self._bouts if not bout.is_exact]
        for bout, old, new in zip(bouts, results[::2], results[1::2], strict=True):
            bout.note(old.rounds, new.rounds)
        self._passes += 1
        self.matches += len(results)
        self._rounds += sum(len(result.rounds) for result in results)
        self._interval = self._interval_of(self._bouts)

    def summary(self) -> Comparison:
        """What the passes so far show, without the opponents. It is valid whenever play is stopped."""
        low, high = self._interval
        played = self._bouts if self._passes else []
        seats = [(bout, seat) for bout in played for seat in range(len(bout.rivals))]
        is_exact = all(bout.is_exact for bout in self._bouts)
        return Comparison(
            verdict="better" if low > 0 else "worse" if high < 0 else "unclear",
            difference=_scaled(fmean(bout.gain for bout in played)) if played else 0.0,
            low=low,
            high=high,
            old_score=_mean_score(seats, 0) if played else None,
            new_score=_mean_score(seats, 1) if played else None,
            exact=is_exact,
            spent=self._is_spent,
            league=self._league,
            seed=self._seed,
            matches=self.matches,
            max_matches=self.max_matches,
            rounds=self._rounds,
            notes=[*self._notes, *([_EXACT] if played and is_exact else [])],
        )

    def report(self) -> Comparison:
        """The opponents and folders come in the order of how much they add to the difference."""
        summary = self.summary()
        by_rival, by_folder = defaultdict(list), defaultdict(list)
        for bout in self._bouts if self._passes else []:
            for seat, rival in enumerate(bout.rivals):
                by_rival[rival].append((bout, seat))
                by_folder[rival.folder].append((bout, seat))
        count, sign = sum(map(len, by_rival.values())), -1 if summary.difference < 0 else 1

        def difference(seats: list[tuple[_Bout, int]], name: str, rival: Warrior | None) -> Difference:
            old, new = _mean_score(seats, 0), _mean_score(seats, 1)
            # A melee's samples are of all its rivals together.
            is_of_duels = all(len(bout.rivals) == 1 for bout, _ in seats)
            low, high = self._interval_of([bout for bout, _ in seats]) if is_of_duels else (None, None)
            gain = fmean(bout.score(1, seat) - bout.score(0, seat) for bout, seat in seats)
            return Difference(
                name=name,
                player=rival.player if rival else "",
                old_score=old,
                new_score=new,
                difference=_scaled(gain / FULL_SCORE),
                low=low,
                high=high,
                share=_scaled(gain / FULL_SCORE * len(seats) / count),
            )

        def ordered(lines: Iterable[Difference]) -> list[Difference]:
            return sorted(lines, key=lambda line: -sign * line.share)

        folders = by_folder if len(by_folder) > 1 else {}
        return structs.replace(
            summary,
            opponents=ordered(difference(seats, rival.name, rival) for rival, seats in by_rival.items()),
            folders=ordered(difference(seats, folder, None) for folder, seats in folders.items()),
        )

    @property
    def _is_spent(self) -> bool:
        return self.matches + 2 * sum(not bout.is_exact for bout in self._bouts) > self.max_matches

    @staticmethod
    def _interval_of(bouts: Sequence[_Bout]) -> tuple[float, float]:
        """Exact bouts add their gains, and no doubt."""
        known = sum(bout.gain for bout in bouts if bout.is_exact)
        samples: Counter[Sample] = Counter()
        for bout in (doubtful := [bout for bout in bouts if not bout.is_exact]):
            samples.update(bout.samples)
        low, high = (
            (known + len(doubtful) * end) / max(1, len(bouts)) for end in confidence.interval(samples)
        )
        return _scaled(low), _scaled(high)

    def _seed_of(self, bout: int) -> int:
        return int.from_bytes(hashlib.sha256(f"{self._seed} {self._passes} {bout}".encode()).digest()[:6])


def _rivals_on(hill: Hill, own: Warrior) -> list[Warrior]:
    """As on the hill itself, a player's other warriors do not count, unless nobody else is there."""
    members = [hill.warriors[one] for one in sorted(hill.warriors)]
    if not members:
        raise InputError(f"{hill.league} has no warriors to play against.", "Choose another hill.")
    return [one for one in members if one.owner != own.owner] or members


def _lineups(rivals: Sequence[Warrior], size: int) -> list[Sequence[Warrior]]:
    """Every rival is in equally many."""
    if len(rivals) <= size:
        return [rivals]
    return [[rivals[(first + step) % len(rivals)] for step in range(size)] for first in range(len(rivals))]


def _match(hill: Hill, rivals: Sequence[Warrior], own: Warrior) -> Match:
    return structs.replace(hill.template, programs=[one.code for one in (*rivals, own)])


def _mean_score(seats: Sequence[tuple[_Bout, int]], version: int) -> float:
    return _scaled(fmean(bout.score(version, seat) for bout, seat in seats) / FULL_SCORE)


def _scaled(share: float) -> float:
    """Rounded, so that gains which cancel out come to exactly 0."""
    return round(share * FULL_SCORE, 6) + 0.0
