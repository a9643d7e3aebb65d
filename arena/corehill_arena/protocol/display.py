"""An `Explanation` as a notebook shows it."""

from corehill_arena.game import NOBODY
from corehill_arena.protocol.analysis import Explanation, Ground, Spending
from corehill_arena.support.notebook import bar, heading, square, squares, table, text, whole

MOST_LINES_SHOWN = 12


def explanation_html(explanation: Explanation) -> str:
    warriors, rounds = explanation.warriors, explanation.rounds
    names = [f"{square(seat)} {text(one.label or one.name)}" for seat, one in enumerate(warriors)]
    totals = [max(1, sum(one.energy.values())) for one in warriors]
    results = [
        [name, text(one.wins), text(one.mean_score)] for name, one in zip(names, warriors, strict=True)
    ]
    spending = [
        [
            text(kind),
            *(bar(seat, one.energy[kind] / totals[seat]) for seat, one in enumerate(warriors)),
            text(meaning),
        ]
        for kind, meaning in explanation.kinds.items()
    ]
    sentences = [*explanation.findings, *(moment.text for moment in explanation.moments)]
    return whole(
        heading(f"{len(rounds):,} of {explanation.round_count:,} rounds"),
        table(["Warrior", "Won", "Mean score"], results),
        f"<ul>{''.join(f'<li>{text(one)}</li>' for one in sentences)}</ul>",
        heading(f"Where the {text(explanation.effort)} went"),
        table(["On", *names, "Which is"], spending),
        _ground(explanation.ground) if explanation.ground.width else "",
        *(_lines(names[seat], seat, one) for seat, one in enumerate(warriors) if one.source),
    )


def _ground(ground: Ground) -> str:
    maps = [
        squares((square(None if one == NOBODY else one) for one in holders), ground.width)
        for holders in (ground.settlers, ground.holders)
    ]
    return heading(f"The ground in round {ground.round + 1}") + table(
        ["First holders", "Last holders"], [maps]
    )


def _lines(name: str, seat: int, warrior: Spending) -> str:
    source = dict(enumerate(warrior.source.expandtabs(4).split("\n"), 1))
    total = max(1, sum(line.energy for line in warrior.lines))
    dearest = sorted(warrior.lines, key=lambda line: -line.energy)[:MOST_LINES_SHOWN]
    rows = [
        [
            text(line.line),
            f'<code style="white-space:pre">{text(source[line.line])}</code>',
            bar(seat, line.energy / total),
        ]
        for line in sorted(dearest, key=lambda line: line.line)
        if line.line in source
    ]
    shown = table(["Line", "Source", "Share of the cost"], rows)
    return f"<details><summary>The dearest lines of {name}</summary>{shown}</details>"
