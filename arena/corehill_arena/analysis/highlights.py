"""What stands out: in an explanation, as sentences, and among a challenge's matches."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

from corehill_arena.analysis import hits
from corehill_arena.game import Game, Language, RoundStats, Vocabulary
from corehill_arena.protocol.analysis import Period, Spending
from corehill_arena.protocol.records import MatchInfo
from corehill_arena.protocol.statuses import MatchStatus

_NOTABLE_SHARE = 0.1
_PHRASES = {"idle": "to no effect", "rival": "on running a rival's code"}


def best_fight(matches: Sequence[MatchInfo], entry: int) -> int | None:
    """The closest match that the entry won, or else its closest. Of equals, the first."""

    def dullness(match: MatchInfo) -> tuple[bool, int]:
        own = max(seat.points for seat in match.seats if seat.entry == entry)
        lead = own - max(seat.points for seat in match.seats if seat.entry != entry)
        return lead <= 0, abs(lead)

    played = [match for match in matches if match.status == MatchStatus.FINISHED]
    return min(played, key=dullness).id if played else None


def findings(
    warriors: Sequence[Spending],
    periods: Sequence[Period],
    stats: Sequence[RoundStats],
    seat: int,
    game: Game,
) -> list[str]:
    """The warrior in `seat` beside its strongest rival."""
    others = [other for other in range(len(warriors)) if other != seat]
    if not others:
        return []
    seats = seat, max(others, key=lambda other: warriors[other].mean_score)
    own, rival = (warriors[one] for one in seats)
    return [
        *(_ground(warriors, seats, periods, len(stats), game.vocabulary) if stats[0].width else []),
        *(sentence for one in seats for sentence in hits.findings(stats, warriors, one, game)),
        *_habits(own, rival, game.vocabulary.effort),
        *_lines(own, rival, game.language),
    ]


def _ground(
    warriors: Sequence[Spending],
    seats: tuple[int, int],
    periods: Sequence[Period],
    rounds: int,
    words: Vocabulary,
) -> Iterator[str]:
    def places(count: float) -> str:
        return words.place.counted(round(count))

    own, rival = (warriors[one] for one in seats)
    less, more = sorted((own, rival), key=_total)
    if _total(more) > (1 + _NOTABLE_SHARE) * _total(less) > 0:
        times = _total(more) / _total(less)
        yield f"{more.label} had {times:,.1f} times as much energy to spend as {less.label}."
    yield (
        f"{own.label} was first into {places(own.settled / rounds)} a round, and {rival.label} into "
        f"{round(rival.settled / rounds)}. They ended with {round(periods[-1].held[seats[0]])} and "
        f"{round(periods[-1].held[seats[1]])}."
    )
    taker = max(seats, key=lambda one: warriors[one].taken)
    other = warriors[seats[taker == seats[0]]]
    if warriors[taker].taken >= rounds:
        so_far = list(accumulate(period.taken[taker] for period in periods))
        half = next(period for period, count in zip(periods, so_far, strict=True) if 2 * count >= so_far[-1])
        yield (
            f"{warriors[taker].label} took {places(warriors[taker].taken / rounds)} a round from its rival, "
            f"half of them by {words.tick.one} {half.tick:,}. "
            f"{other.label} took {round(other.taken / rounds) or 'none'}."
        )


def _habits(own: Spending, rival: Spending, effort: str) -> Iterator[str]:
    def gap(kind: str) -> float:
        return _share(own, kind) - _share(rival, kind)

    for kind in dict.fromkeys([max(own.energy, key=gap), min(own.energy, key=gap)]):
        if abs(gap(kind)) >= _NOTABLE_SHARE:
            yield (
                f"{own.label} spent {_share(own, kind):.0%} of its {effort} "
                f"{_PHRASES.get(kind, f'on {kind}')}, and {rival.label} {_share(rival, kind):.0%}."
            )


def _lines(own: Spending, rival: Spending, language: Language) -> Iterator[str]:
    if total := sum(line.energy for line in own.lines):
        dearest = max(own.lines, key=lambda line: line.energy)
        yield (
            f"The dearest line of {own.label}, with {dearest.energy / total:.0%} of its cost, is "
            f"line {dearest.line}: {hits.quoted_line(own, dearest.line, language)}"
        )
    for warrior in (own, rival):
        passed = sum(line.passed_on for line in warrior.lines)
        if passed and passed >= _NOTABLE_SHARE * _total(warrior):
            most = max(warrior.lines, key=lambda line: line.passed_on)
            yield (
                f"{warrior.label} moved {passed / max(1, _total(warrior)):.0%} of its energy about before "
                f"spending it, mostly at line {most.line}."
            )


def _total(warrior: Spending) -> int:
    return sum(warrior.energy.values())


def _share(warrior: Spending, kind: str) -> float:
    return warrior.energy[kind] / max(1, _total(warrior))
