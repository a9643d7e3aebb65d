"""Saving a hill as plain files."""

import math
import os
import time
import unicodedata
import zlib
from collections.abc import Mapping, Sequence
from itertools import chain, combinations_with_replacement, count
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from corehill.network.connection import OnProgress
from corehill.network.session import Session
from corehill_arena.competition.hills import manifest
from corehill_arena.competition.hills.hill import HOUSE
from corehill_arena.protocol.boards import BLOCK_SIDE, GetFiles, GetMatrixBlock, ListMembers, WarriorFile
from corehill_arena.protocol.messages import MAX_PAGE, Refusal, Request
from corehill_arena.protocol.records import Standing
from corehill_arena.protocol.requests import GetLeague, ListGames
from corehill_arena.support.csv_files import csv_bytes
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.file_names import file_name_of

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

R = TypeVar("R")

_MOST_WAITS = 30
_DATE = "%Y-%m-%dT%H:%M:%SZ"
_FIGURES = ("score", "wins", "ties", "losses", "age", "size")


class Dump(NamedTuple):
    folder: Path
    warriors: int
    sources: int
    """Fewer than `warriors` if some are private."""
    frozen: bool
    """Whether it is a contest's board as it was at the freeze."""


def dump(session: Session, league: str, folder: Path, season: int | None, on_progress: OnProgress) -> Dump:
    """Progress counts parts: the sources of `MAX_PAGE` warriors, or a block of the matrix."""
    import numpy as np

    if os.path.lexists(folder) and not folder.is_dir():
        raise InputError(f"{folder} is not a folder.", "Name a new one.")
    info = _ask(session, GetLeague(league=league, season=season))
    members = _ask(session, ListMembers(league=league, season=info.season))
    ids = [line.entry or 0 for line in members]
    sides = [slice(first, first + BLOCK_SIDE) for first in range(0, len(ids), BLOCK_SIDE)]
    blocks = list(combinations_with_replacement(sides, 2))
    pages = math.ceil(len(ids) / MAX_PAGE)

    files: list[WarriorFile] = []
    while len(files) < len(ids):
        files += _ask(session, GetFiles(entries=ids[len(files) :][:MAX_PAGE]))
        on_progress(len(files) // MAX_PAGE, pages + len(blocks))
    wins, ties = np.zeros((2, len(ids), len(ids)), np.uint32)
    for done, (rows, columns) in enumerate(blocks, 1):
        asked = GetMatrixBlock(league=league, season=info.season, rows=ids[rows], columns=ids[columns])
        counts = np.frombuffer(zlib.decompress(_ask(session, asked).counts), "<u4")
        won, tied, lost = counts.reshape(3, len(asked.rows), -1)
        # Only a hill of duels can have more than one block, and there one's losses are the other's wins.
        wins[columns, rows], ties[columns, rows] = lost.T, tied.T
        wins[rows, columns], ties[rows, columns] = won, tied
        on_progress(pages + done, pages + len(blocks))

    names = _file_names(members, files, extensions_of(session, info.game))
    contents = {names[file.entry]: file.data for file in files if file.data is not None}
    contents |= {"wins.csv": _matrix(ids, wins), "ties.csv": _matrix(ids, ties)}
    contents[manifest.FILE_NAME] = _manifest(members, files, names)
    _save(folder, contents)
    return Dump(folder, len(members), len(names), info.frozen_at is not None)


def extensions_of(session: Session, game: str) -> list[str]:
    """From the server, since this computer may not have the machine."""
    return next((one.extensions for one in _ask(session, ListGames()) if one.name == game), [".txt"])


def _ask(session: Session, request: Request[R]) -> R:
    """Waits for as long as the server's rate limits say."""
    for _ in range(_MOST_WAITS):
        try:
            return session.call(request)
        except Refusal as refusal:
            if refusal.retry_after is None:
                raise
            time.sleep(refusal.retry_after)
    return session.call(request)


def _file_names(
    members: list[Standing], files: list[WarriorFile], extensions: Sequence[str]
) -> dict[int, str]:
    """By entry. They differ even where a disk ignores case. Imports, and then the oldest, choose first."""
    names: dict[int, str] = {}
    taken = {manifest.FILE_NAME, "wins.csv", "ties.csv"}

    def key(name: str) -> str:
        return unicodedata.normalize("NFKD", name).casefold()

    for line, file in sorted(
        zip(members, files, strict=True), key=lambda one: (not one[1].name, one[1].entry)
    ):
        if file.data is not None:
            wish = file_name_of(file.name, line.name, extensions)
            stem, dot, ending = wish.partition(".")
            others = (f"{stem}-{number}{dot}{ending}" for number in count(2))
            names[file.entry] = next(name for name in chain([wish], others) if key(name) not in taken)
            taken.add(key(names[file.entry]))
    return names


def _manifest(members: list[Standing], files: list[WarriorFile], names: Mapping[int, str]) -> bytes:
    def row(line: Standing, file: WarriorFile) -> list[object]:
        saved_as = names.get(file.entry, "")
        author = file.author or ("" if line.player == HOUSE else line.player)
        texts = [line.name, author, line.player, saved_as, "" if file.name == saved_as else file.name]
        date = "" if file.submitted_at is None else time.strftime(_DATE, time.gmtime(file.submitted_at))
        figures = [getattr(line, figure) for figure in _FIGURES]
        return [line.entry, line.rank, *map(manifest.escaped, texts), date, *figures]

    headings = ["entry", "rank", "name", "author", "player", "file", "original_file", "date", *_FIGURES]
    return csv_bytes(chain([headings], map(row, members, files)))


def _matrix(ids: list[int], counts: "NDArray[np.uint32]") -> bytes:
    rows = ([entry, *row.tolist()] for entry, row in zip(ids, counts, strict=True))
    return csv_bytes(chain([["entry", *ids]], rows))


def _save(folder: Path, contents: Mapping[str, bytes]) -> None:
    """Overwrites nothing. A file with the same bytes is kept, so that a broken run can be repeated."""
    path = folder
    try:
        missing = {name: data for name, data in contents.items() if not os.path.lexists(folder / name)}
        for name in sorted(contents.keys() - missing.keys()):
            path = folder / name
            if (
                not path.is_file()
                or path.stat().st_size != len(contents[name])
                or path.read_bytes() != contents[name]
            ):
                raise InputError(
                    f"{path} exists, with other contents, so nothing was saved.", "Name a new folder."
                )
        folder.mkdir(parents=True, exist_ok=True)
        for name, data in missing.items():
            with (path := folder / name).open("xb", buffering=0) as file:
                try:
                    while data:
                        data = data[file.write(data) :]
                except BaseException:
                    path.unlink()
                    raise
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.", "Choose another place.") from error
