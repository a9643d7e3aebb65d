"""Reading the `warriors.csv` of a folder that is imported."""

import csv
import io
import unicodedata
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from corehill_arena.competition.hills import manifest
from corehill_arena.support.diagnostics import InputError, blaming
from corehill_arena.support.source import decode
from corehill_arena.support.text import MAX_NAME_LENGTH, one_line, printable

MAX_BYTES = 8 * 1024 * 1024
MAX_FILE_NAME = 255


class Credits(NamedTuple):
    """What the manifest says of one file. What it leaves empty is taken from the file."""

    name: str = ""
    author: str = ""
    original_file: str = ""
    date: float | None = None


def read_credits(folder: Path, now: float) -> dict[str, Credits]:
    """By `key_of` the file's name. It is empty if the folder has no manifest."""
    if not (path := folder / manifest.FILE_NAME).exists():
        return {}
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.", "Check the file.") from error
    with blaming(path):
        if len(data) > MAX_BYTES:
            raise InputError(f"It is longer than the limit of {MAX_BYTES:,} bytes.", "Shorten it.")
        text = decode(data, str(path)).lstrip()  # Not `normalise`, which would alter a file's name.
    # A spreadsheet may save it with another separator.
    separator = max(",;\t", key=text.partition("\n")[0].count)
    rows = csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True)
    found: dict[str, Credits] = {}
    try:
        headings = ["_".join(heading.lower().split()) for heading in next(rows, [])]
        if "file" not in headings:
            raise InputError(
                f"{path} has no column `file`.",
                "Name it in the first line, or move that file out of the folder.",
            )
        for row in rows:
            cells = {heading: manifest.unescaped(cell) for heading, cell in zip(headings, row, strict=False)}
            if not (name := key_of(cells.get("file", ""))):
                continue
            found[name] = Credits(
                one_line(cells.get("name", ""), MAX_NAME_LENGTH),
                one_line(cells.get("author", ""), MAX_NAME_LENGTH),
                printable(cells.get("original_file", ""))[:MAX_FILE_NAME],
                _date(cells.get("date", "").strip(), now, f"{path}:{rows.line_num}"),
            )
    except csv.Error as error:
        raise InputError(f"{path}:{rows.line_num}: {error}.", "Save it as CSV.") from error
    return found


def key_of(file_name: str) -> str:
    """Some disks decompose the accents in a name."""
    return unicodedata.normalize("NFC", file_name).strip()


def _date(text: str, now: float, where: str) -> float | None:
    if not text:
        return None
    try:
        moment = datetime.fromisoformat(text)
    except ValueError as error:
        fix = "Write it like 2004-05-31 or 2004-05-31T18:00:00Z, or leave it empty."
        raise InputError(f"{where}: {one_line(text, 40)!r} is not a date.", fix) from error
    seconds = moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
    if not 0 <= seconds <= now + 24 * 3600:
        raise InputError(f"{where}: The date {text} is before 1970 or in the future.", "Correct it.")
    return min(seconds, now)
