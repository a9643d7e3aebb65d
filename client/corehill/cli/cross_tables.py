"""Who did what against whom: by opponent for a round robin, and by round for a Swiss."""

from collections.abc import Iterator, Sequence

from rich.text import Text

from corehill_arena.protocol.statuses import PairingStatus
from corehill_arena.protocol.tournaments import Pairing, TournamentStanding
from corehill_arena.support.labels import labels
from corehill_arena.support.text import printable

_LABEL_WIDTH = 19
_STYLES = {"+": "bold cyan", "-": "dim", "=": ""}

Cells = dict[tuple[int, int], tuple[str, str]]
"""The text and style for a seed's row and a numbered column."""


def opponents_across(width: int, entrants: int) -> int:
    return max(1, (width - _LABEL_WIDTH) // _cell_width(entrants))


def by_opponent(
    standings: Sequence[TournamentStanding], pairings: Sequence[Pairing], width: int
) -> list[Text]:
    lines = {line.seed: number for number, line in enumerate(standings, 1)}
    cells: Cells = dict.fromkeys(lines.items(), ("\\", "dim"))
    for pairing, seed, opponent in _both_sides(pairings):
        if opponent in lines:
            sign = _sign(pairing, seed)
            cells[seed, lines[opponent]] = (sign, _STYLES.get(sign, "dim"))
    return _grid(standings, len(standings), cells, _cell_width(len(standings)), width)


def by_round(standings: Sequence[TournamentStanding], pairings: Sequence[Pairing], width: int) -> list[Text]:
    lines = {line.seed: number for number, line in enumerate(standings, 1)}
    cells: Cells = {}
    for pairing, seed, opponent in _both_sides(pairings):
        sign = _sign(pairing, seed)
        cells[seed, pairing.round] = (
            f"{sign}{lines[opponent]}" if opponent else "bye",
            _STYLES.get(sign, "dim"),
        )
    return _grid(standings, max(pairing.round for pairing in pairings), cells, 5, width)


def _cell_width(entrants: int) -> int:
    return 3 if entrants < 100 else 4


def _both_sides(pairings: Sequence[Pairing]) -> Iterator[tuple[Pairing, int, int | None]]:
    for pairing in pairings:
        for seed, opponent in (pairing.seeds, pairing.seeds[::-1]):
            if seed is not None:
                yield pairing, seed, opponent


def _sign(pairing: Pairing, seed: int) -> str:
    if pairing.winner is not None:
        return ("+" if pairing.winner == seed else "-") + "f" * (pairing.status == PairingStatus.FORFEIT)
    marks: dict[str, str] = {PairingStatus.PLAYED: "=", PairingStatus.PLAYING: "?"}
    return marks.get(pairing.status, "x")


def _grid(
    standings: Sequence[TournamentStanding], columns: int, cells: Cells, cell_width: int, width: int
) -> list[Text]:
    """Columns that do not fit go on in further blocks."""
    across = max(1, (width - _LABEL_WIDTH) // cell_width)
    digits, names = len(str(len(standings))), labels(standings)
    lines = []
    for first in range(1, columns + 1, across):
        shown = range(first, min(columns + 1, first + across))
        lines.append(Text(" " * _LABEL_WIDTH + "".join(f"{at:>{cell_width}}" for at in shown), "bold"))
        for number, (standing, name) in enumerate(zip(standings, names, strict=True), 1):
            line = Text(printable(f"{number:>{digits}} {name}"))
            line.truncate(_LABEL_WIDTH, overflow="ellipsis", pad=True)
            for at in shown:
                text, style = cells.get((standing.seed, at), ("", ""))
                line.append(text.rjust(cell_width), style)
            lines.append(line)
    return lines
