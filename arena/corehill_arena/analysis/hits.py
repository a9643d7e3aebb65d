"""What hit and killed each warrior, as sentences. A private source is empty, and none of it is told."""

from collections import Counter
from collections.abc import Iterator, Sequence
from statistics import median_low

from corehill_arena.game import NOBODY, Game, Hit, Language, RoundStats, Vocabulary
from corehill_arena.game.explaining import circumstances
from corehill_arena.protocol.analysis import Moment, Spending
from corehill_arena.support.text import one_line

_LONGEST_QUOTE = 60


def moments(index: int, stats: RoundStats, warriors: Sequence[Spending], words: Vocabulary) -> list[Moment]:
    return [
        Moment(
            round=index,
            tick=hit.tick,
            place=hit.place,
            seat=hit.seat,
            fatal=hit.fatal,
            text=_told(hit, warriors, words),
        )
        for hit in sorted(stats.blows, key=lambda hit: hit.tick)
    ]


def findings(
    stats: Sequence[RoundStats], warriors: Sequence[Spending], seat: int, game: Game
) -> Iterator[str]:
    own = warriors[seat]
    suffered = [[hit for hit in one.blows if hit.seat == seat] for one in stats]
    lost = [hits for hits in suffered if hits and hits[-1].fatal]
    if not lost:
        if any(one.blows for one in stats):
            yield f"{own.label} never died."
        return
    when = f"{game.vocabulary.tick.one} {median_low(hits[-1].tick for hits in lost):,}"
    if len(stats) == 1:
        yield f"{own.label} died at {when}."
    else:
        yield f"{own.label} died in {len(lost)} of {len(stats)} rounds, half of those by {when}."

    def share(count: int) -> str:
        return "" if len(lost) == 1 else f", in {count} of the {len(lost)}"

    def cause(hit: Hit) -> str:
        if hit.by in (NOBODY, seat):
            return "running off its code" if hit.by == NOBODY else "its own code"
        rival = warriors[hit.by]
        if hit.by_line is None or not rival.source:
            return rival.label
        return f"line {hit.by_line} of {rival.label} ({quoted_line(rival, hit.by_line, game.language)})"

    [(killer, kills)] = Counter(cause(hits[-1]) for hits in lost).most_common(1)
    yield f"What finished {own.label} was {killer}{share(kills)}."
    first_hits = [hits[0] for hits in lost if hits[0].by not in (NOBODY, seat)]
    for hitter, hits in Counter(map(cause, first_hits)).most_common(1):
        if hitter != killer:
            yield f"The first damage to {own.label} came from {hitter}{share(hits)}."
    for line, hits in Counter(hit.line for hit in first_hits if hit.line and own.source).most_common(1):
        quoted = quoted_line(own, line, game.language)
        yield f"{own.label} was first hit in its line {line} ({quoted}){share(hits)}."


def quoted_line(warrior: Spending, line: int, language: Language) -> str:
    text = warrior.source.split("\n")[line - 1]
    for marker in language.comment_markers:
        text = text.partition(marker)[0]
    return one_line(text, _LONGEST_QUOTE)


def _told(hit: Hit, warriors: Sequence[Spending], words: Vocabulary) -> str:
    names, public = [one.label for one in warriors], [bool(one.source) for one in warriors]
    verb = "died" if hit.fatal else "first ran damaged code"
    return f"{names[hit.seat]} {verb} {circumstances(hit, names, public, words)}"
