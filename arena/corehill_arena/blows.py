"""What hit and killed each warrior, as sentences. A private source is empty, and none of it is told."""

from collections import Counter
from collections.abc import Iterator, Sequence
from statistics import median_low

from corehill_arena.game import NOBODY, Blow, Books, Game, Language, Vocabulary
from corehill_arena.protocol.studies import Moment, Spending
from corehill_arena.text import one_line

_LONGEST_QUOTE = 60


def moments(index: int, books: Books, warriors: Sequence[Spending], words: Vocabulary) -> list[Moment]:
    return [
        Moment(
            round=index,
            tick=blow.tick,
            place=blow.place,
            seat=blow.seat,
            fatal=blow.fatal,
            text=_told(blow, warriors, words),
        )
        for blow in sorted(books.blows, key=lambda blow: blow.tick)
    ]


def findings(books: Sequence[Books], warriors: Sequence[Spending], seat: int, game: Game) -> Iterator[str]:
    own = warriors[seat]
    suffered = [[blow for blow in one.blows if blow.seat == seat] for one in books]
    lost = [blows for blows in suffered if blows and blows[-1].fatal]
    if not lost:
        if any(one.blows for one in books):
            yield f"{own.name} never died."
        return
    when = f"{game.vocabulary.tick.one} {median_low(blows[-1].tick for blows in lost):,}"
    if len(books) == 1:
        yield f"{own.name} died at {when}."
    else:
        yield f"{own.name} died in {len(lost)} of {len(books)} rounds, half of those by {when}."

    def share(count: int) -> str:
        return "" if len(lost) == 1 else f", in {count} of the {len(lost)}"

    def cause(blow: Blow) -> str:
        if blow.by in (NOBODY, seat):
            return "running off its code" if blow.by == NOBODY else "its own code"
        rival = warriors[blow.by]
        if blow.by_line is None or not rival.source:
            return rival.name
        return f"line {blow.by_line} of {rival.name} ({quoted_line(rival, blow.by_line, game.language)})"

    [(killer, kills)] = Counter(cause(blows[-1]) for blows in lost).most_common(1)
    yield f"What finished {own.name} was {killer}{share(kills)}."
    first_hits = [blows[0] for blows in lost if blows[0].by not in (NOBODY, seat)]
    for hitter, hits in Counter(map(cause, first_hits)).most_common(1):
        if hitter != killer:
            yield f"The first damage to {own.name} came from {hitter}{share(hits)}."
    for line, hits in Counter(blow.line for blow in first_hits if blow.line and own.source).most_common(1):
        quoted = quoted_line(own, line, game.language)
        yield f"{own.name} was first hit in its line {line} ({quoted}){share(hits)}."


def quoted_line(warrior: Spending, line: int, language: Language) -> str:
    text = warrior.source.split("\n")[line - 1]
    for marker in language.comment_markers:
        text = text.partition(marker)[0]
    return one_line(text, _LONGEST_QUOTE)


def _told(blow: Blow, warriors: Sequence[Spending], words: Vocabulary) -> str:
    own = warriors[blow.seat]
    verb = "died" if blow.fatal else "first ran damaged code"
    opening = f"{own.name} {verb} at {words.tick.one} {blow.tick:,}, in {words.place.one} {blow.place}"
    if blow.by == NOBODY:
        return f"{opening}, which was empty."
    what = f"`{blow.instruction}`" if all(one.source for one in warriors) else "an instruction"
    line = f"its line {blow.line}" if blow.line and own.source else ""
    if blow.by == blow.seat:
        return f"{opening}, on {what} of its own{f', from {line}' if line else ''}."
    rival = warriors[blow.by]
    if not blow.struck_at:
        return f"{opening}, on {what} in the code of {rival.name}."
    doer = f"line {blow.by_line} of {rival.name}" if blow.by_line and rival.source else rival.name
    deed = (
        f"had altered {line or 'it'}" if blow.altered else f"had put it {f'over {line}' if line else 'there'}"
    )
    return f"{opening}, on {what}: {doer} {deed} at {words.tick.one} {blow.struck_at:,}."
