"""A list of records, as a table, as CSV or as JSON."""

import csv
import sys
from collections.abc import Callable, Mapping, Sequence
from datetime import UTC, datetime
from decimal import Decimal
from typing import TYPE_CHECKING, Literal, TypeVar

from corehill.cli.output import console, say, show_json
from corehill_arena.game import Round
from corehill_arena.protocol.records import EntryInfo, Standing
from corehill_arena.protocol.statuses import EntryStatus
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.labels import credit
from corehill_arena.support.text import printable, spreadsheet_text

if TYPE_CHECKING:
    from rich.text import Text

T = TypeVar("T")

Cell = str | int | float | Decimal | datetime | None
Columns = Mapping[str, Callable[[T], Cell]]
"""Each heading, with the way to its cell from a record."""

STANDING_COLUMNS: Columns[Standing] = {
    "Rank": lambda line: line.rank,
    "Name": lambda line: line.name,
    "Player": credit,
    "Score": lambda line: line.score,
    "Won": lambda line: line.wins,
    "Tied": lambda line: line.ties,
    "Lost": lambda line: line.losses,
    "Age": lambda line: line.age,
    "Size": lambda line: line.size,
    "Solved": lambda line: line.solved,
    "Medal": lambda line: line.medal,
    "Entry": lambda line: line.entry,
}
ENTRY_COLUMNS: Columns[EntryInfo] = {
    "Entry": lambda entry: entry.id,
    "Name": lambda entry: entry.name,
    "Player": credit,
    "League": lambda entry: league_and_task(entry),
    "Status": lambda entry: status_of(entry),
    "Rank": lambda entry: entry.rank,
    "Submitted": lambda entry: moment(entry.submitted_at),
}
ENTRY_CSV_COLUMNS: Columns[EntryInfo] = {
    **ENTRY_COLUMNS,
    "Player": lambda entry: entry.player,
    "Status": lambda entry: entry.status.replace("_", " "),
    "Season": lambda entry: entry.season,
}

# These are typed into later commands, so they have no thousands separator.
_ID_HEADINGS = {"Entry", "Match", "Token"}
_NARROWEST_TEXT = 8
_MOST_DECIMALS = 9


def league_and_task(entry: EntryInfo) -> str:
    return f"{entry.league}/{entry.task}" if entry.task else entry.league


def status_of(entry: EntryInfo) -> str:
    if not entry.season_ended:
        return entry.status.replace("_", " ")
    ending = "final rank" if entry.status == EntryStatus.RANKED else entry.status.replace("_", " ")
    return f"{ending} in season {entry.season}"


def moment(seconds: float | None) -> datetime | None:
    return None if seconds is None else datetime.fromtimestamp(seconds, UTC)


def round_table(names: list[str], rounds: list[Round]) -> tuple[list[str], list[list[Cell]]]:
    """Headings and rows. Rounds count from 1, as `watch --round` does."""
    return ["Round", "Places", *names], [
        [number, " ".join(f"{x},{y}" for x, y in one.places), *one.scores]
        for number, one in enumerate(rounds, 1)
    ]


def told_apart(figures: Sequence[float], fewest: int = 0) -> dict[float, Decimal]:
    """Each figure with the fewest decimals at which none of them looks like a different one."""
    for decimals in range(fewest, _MOST_DECIMALS + 1):
        shown = {figure: Decimal(f"{figure:.{decimals}f}") for figure in figures}
        if len(set(shown.values())) == len(shown):
            break
    return shown


def show_records(
    records: Sequence[T],
    columns: Columns[T],
    as_json: bool = False,
    as_csv: bool = False,
    *,
    title: str = "",
    empty: str = "There is nothing here yet.",
    bold: Callable[[T], bool] = lambda _: False,
) -> bool:
    """Print the records in the form asked for. True means a table for a person, which hints may follow."""
    rows = [[cell(record) for cell in columns.values()] for record in records]
    refuse_two_forms(as_json, as_csv)
    if as_json:
        show_json(records)
    elif as_csv:
        show_csv([heading.lower() for heading in columns], rows)
    else:
        if title:
            say(title, "bold")
        if rows:
            show_table(list(columns), rows, [bold(record) for record in records])
        else:
            say(empty)
    return not (as_json or as_csv)


def refuse_two_forms(as_json: bool, as_csv: bool) -> None:
    if as_json and as_csv:
        raise InputError("Give --json or --csv, not both.")


def show_csv(headings: Sequence[str], rows: Sequence[Sequence[Cell]]) -> None:
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerows([_csv_cell(cell) for cell in row] for row in [headings, *rows])


def show_table(
    headings: Sequence[str], rows: Sequence[Sequence[Cell]], bold: Sequence[bool] = (), cut: bool = True
) -> None:
    """Columns that are empty throughout are left out. Only text is cut, or folded, the widest first."""
    from rich.table import Table
    from rich.text import Text

    screen = console()
    kept = [at for at in range(len(headings)) if any(row[at] not in (None, "") for row in rows)]
    texts = [[_text(row[at], headings[at]) for at in kept] for row in rows]
    titles = [Text(printable(headings[at])) for at in kept]
    widths = [max(text.cell_len for text in column) for column in zip(titles, *texts, strict=True)]
    words = [place for place, at in enumerate(kept) if any(isinstance(row[at], str) for row in rows)]
    gap = 2 if sum(widths) + 2 * (len(kept) - 1) <= screen.width else 1
    while words and sum(widths) + gap * (len(kept) - 1) > screen.width:
        widest = max(words, key=widths.__getitem__)
        if widths[widest] <= _NARROWEST_TEXT:
            break
        widths[widest] -= 1
    table = Table(box=None, padding=(0, gap, 0, 0), pad_edge=False, header_style="bold underline")
    for at, title, width in zip(kept, titles, widths, strict=True):
        numeric = any(isinstance(row[at], int | float | Decimal) for row in rows)
        justify: Literal["left", "right"] = "right" if numeric else "left"
        table.add_column(
            title, justify=justify, no_wrap=cut, overflow="ellipsis" if cut else "fold", width=width
        )
    for number, line in enumerate(texts):
        table.add_row(*line, style="bold yellow" if bold and bold[number] else None)
    screen.print(table)


def show_facts(facts: Mapping[str, Cell]) -> None:
    """Labelled values, one a line. Empty ones are left out."""
    screen = console()
    shown = {
        printable(label): _text(value, label) for label, value in facts.items() if value not in (None, "")
    }
    indent = max(map(len, shown), default=0) + 2
    for label, value in shown.items():
        for number, line in enumerate(value.wrap(screen, max(_NARROWEST_TEXT, screen.width - indent))):
            screen.print(("" if number else label).ljust(indent), style="dim", end="")
            screen.print(line)


def _text(cell: Cell, heading: str = "") -> "Text":
    from rich.text import Text

    if isinstance(cell, datetime):
        return Text(f"{cell.astimezone():%Y-%m-%d %H:%M}")
    if isinstance(cell, float):
        return Text(f"{cell:,.1f}")
    if isinstance(cell, int | Decimal):
        return Text(str(cell) if heading in _ID_HEADINGS else f"{cell:,}")
    return Text(printable(" ".join((cell or "").split("\n"))))


def _csv_cell(cell: Cell) -> Cell:
    if isinstance(cell, datetime):
        return f"{cell:%Y-%m-%dT%H:%M:%SZ}"
    if not isinstance(cell, str):
        return cell
    return spreadsheet_text(cell)
