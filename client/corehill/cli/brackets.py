"""A knock-out bracket as lines of text, one line for each side that enters it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from rich.text import Text

from corehill.cli.tournament_tables import TIEBREAKS
from corehill_arena.competition.tournaments.stages import BRACKET_TITLES, stage_title
from corehill_arena.protocol.statuses import PairingStatus
from corehill_arena.protocol.tournaments import Pairing
from corehill_arena.support.text import printable

_NAME_WIDTH = 11
_SCORE_WIDTH = 4
_COLUMN_WIDTH = _NAME_WIDTH + _SCORE_WIDTH + 2
_TIEBREAK_MARKS = {"score": "t", "seed": "s"}


class Section(NamedTuple):
    """As many stages of one bracket as fit across the screen."""

    title: str
    pairings: list[Pairing]


def sections(pairings: Sequence[Pairing], width: int, everything: bool) -> Iterator[Section]:
    """Without `everything`, each bracket gives only the section that play has reached."""
    across = max(1, (width - _NAME_WIDTH) // _COLUMN_WIDTH)
    for bracket, title in BRACKET_TITLES.items():
        own = [one for one in pairings if one.bracket == bracket and not _is_unneeded_final(one)]
        last = max((one.stage for one in own), default=0)
        reached = max((one.stage for one in own if one.status != PairingStatus.WAITING), default=1)
        for end in reversed(range(last, 0, -across)):
            stages = range(max(1, end - across + 1), end + 1)
            if everything or reached in stages:
                ends = dict.fromkeys(stage_title(bracket, stage, last) for stage in (stages[0], end))
                heading = f"{title}: {' to '.join(ends).lower()}" if last > across else title
                yield Section(
                    heading, sorted((one for one in own if one.stage in stages), key=lambda one: one.id)
                )


def legend(pairings: Sequence[Pairing]) -> list[Text]:
    """A line that explains the marks in a drawing of `pairings`, if it has any."""
    used = {one.tiebreak for one in pairings}
    lines = [
        f"{mark}: a draw, won on the {TIEBREAKS[name]}"
        for name, mark in _TIEBREAK_MARKS.items()
        if name in used
    ]
    if any(one.status == PairingStatus.FORFEIT for one in pairings):
        lines.append("ff: forfeited")
    return [Text("; ".join(lines), "dim")] if lines else []


def draw(pairings: Sequence[Pairing], names: Mapping[int, str]) -> list[Text]:
    first, last = pairings[0].stage, pairings[-1].stage
    feeders: dict[int | None, list[Pairing]] = defaultdict(list)
    for pairing in pairings:
        feeders[pairing.winner_to].append(pairing)
    rows: list[dict[int, Text]] = []

    def place(pairing: Pairing) -> int:
        """Draws it with all that leads to it, and gives the row on which its winner leaves."""
        column, sides = pairing.stage - first, []
        # Where only one side comes from this bracket, it is the second.
        for side, feeder in enumerate([None, None, *feeders[pairing.id]][-2:]):
            if feeder and not _is_empty(feeder):
                sides.append(place(feeder))
            else:
                sides.append(len(rows))
                rows.append({})
            rows[sides[-1]][column] = _side(pairing, side, names)
        top, bottom = sides
        middle = (top + bottom + 1) // 2
        for row in range(top, bottom + 1):
            joint = "┐ " if row == top else "┘ " if row == bottom else "│ "
            if row == middle:
                joint = "┴─" if row == bottom else "├─"
            rows[row].setdefault(column, Text(" " * (_COLUMN_WIDTH - 2))).append(joint, "not bold dim")
        return middle

    for root in pairings:
        if root.stage == last and not _is_empty(root):
            row, drawn = place(root), "(draw)" if root.status == PairingStatus.PLAYED else ""
            rows[row][last - first + 1] = _name(names.get(root.winner or 0, drawn), "bold", " ")
    blank = Text(" " * _COLUMN_WIDTH)
    lines = [Text().join(row.get(column, blank) for column in range(max(row) + 1)) for row in rows]
    for line in lines:
        line.rstrip()
    return lines


def _side(pairing: Pairing, side: int, names: Mapping[int, str]) -> Text:
    seed = pairing.seeds[side]
    if seed is None:
        return _name("" if pairing.status == PairingStatus.WAITING else "(bye)", "dim", "─").append(
            "─" * _SCORE_WIDTH
        )
    won = seed == pairing.winner
    marks = {"played": str(pairing.wins[side]), "playing": "..", "forfeit": "" if won else "ff"}
    mark = marks.get(pairing.status, "")
    if won and pairing.tiebreak:
        mark += _TIEBREAK_MARKS.get(pairing.tiebreak, "")
    cell = _name(names[seed], "bold" if won else "dim" if pairing.winner else "", "─")
    return cell.append("─" * (_SCORE_WIDTH - len(mark)), "not bold dim").append(mark)


def _name(name: str, style: str, filler: str) -> Text:
    text = Text(printable(name), style)
    text.truncate(_NAME_WIDTH, overflow="ellipsis")
    gap = _NAME_WIDTH - text.cell_len
    return text.append(f"{' ' if name else ''}{filler * gap}"[:gap], "not bold dim")


def _is_empty(pairing: Pairing) -> bool:
    return pairing.status == PairingStatus.VOID and pairing.seeds == (None, None)


def _is_unneeded_final(pairing: Pairing) -> bool:
    return pairing.bracket == "final" and pairing.stage > 1 and pairing.seeds == (None, None)
