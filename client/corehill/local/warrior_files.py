"""From the files, folders and warriors that a player names to assembled warriors."""

import os
import re
from collections.abc import Collection, Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from corehill_arena.game import Assembly, Game, Settings, programs
from corehill_arena.support.arguments import warn_caller
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.source import programs_in

MAX_WARRIORS = 10_000
MAX_DEPTH = 8
"""Of subfolders, below a folder that is named."""


class WarriorFile(NamedTuple):
    name: str
    """The one in its source, or else its file's."""
    path: Path | None
    """None for a warrior that was given as text or code."""
    folder: str
    """The folder that it was found in, or nothing if it was named itself."""
    source: str
    assembly: Assembly


class _Found(NamedTuple):
    warrior: programs.Warrior
    folder: str = ""


def read_warriors(
    named: Iterable[programs.Warrior],
    game: Game,
    settings: Settings,
    *,
    but: Collection[Path] = (),
    skip_named: bool = False,
) -> list[WarriorFile]:
    """In the order named. A folder gives its files but for those in `but`, and then its subfolders'.

    A folder's file that does not assemble is left out, with a warning. One that was named itself raises
    `InputError`, unless `skip_named` is set. A file that is reached twice counts once.
    """
    found = list(islice(_once(_expanded(named, game, but)), MAX_WARRIORS + 1))
    if len(found) > MAX_WARRIORS:
        raise InputError(f"That is more than {MAX_WARRIORS:,} warriors, which is the limit.", "Name fewer.")
    warriors = []
    for one in found:
        try:
            warriors.append(_assembled(one, game, settings))
        except InputError:
            is_file = isinstance(one.warrior, Path) and os.path.lexists(one.warrior)
            if not (one.folder or (skip_named and is_file)):
                raise
            warn_caller(f"{one.warrior!s} is left out. `corehill check` on it tells why.")
    return warriors


def _assembled(found: _Found, game: Game, settings: Settings) -> WarriorFile:
    program = programs.program_of(found.warrior, game.name)
    source = program.source_for(game, settings)
    assembly = game.assemble(source, settings).checked(program.file)
    return WarriorFile(
        assembly.name or program.name or "unnamed", program.path, found.folder, source, assembly
    )


def _expanded(named: Iterable[programs.Warrior], game: Game, but: Collection[Path]) -> Iterator[_Found]:
    left_out = set(map(os.path.realpath, but))
    visited: set[str] = set()
    for one in map(_as_path, named):
        if isinstance(one, Path) and os.path.isdir(one):  # noqa: PTH112  Unlike `is_dir`, it never raises.
            for file in _files_below(one, game, visited, MAX_DEPTH):
                if os.path.realpath(file) not in left_out:
                    yield _Found(file, str(file.parent))
        else:
            yield _Found(one)


def _once(found: Iterable[_Found]) -> Iterator[_Found]:
    seen: set[Path] = set()
    for one in found:
        if isinstance(one.warrior, Path):
            if (path := one.warrior.absolute()) in seen:
                continue
            seen.add(path)
        yield one


def _files_below(folder: Path, game: Game, visited: set[str], depth: int) -> Iterator[Path]:
    """`visited` keeps a link from leading round in a circle."""
    if (real := os.path.realpath(folder)) in visited:
        return
    visited.add(real)
    files = programs_in(folder, game.extensions, game.scenario_extensions)
    # macOS puts `__MACOSX` in a zip file, with a file of metadata for each real one.
    inside = (one for one in sorted(folder.iterdir()) if not one.name.startswith((".", "__MACOSX")))
    subfolders = list(filter(os.path.isdir, inside))
    yield from (file for file in files if file not in subfolders)
    for subfolder in subfolders:
        if not depth:
            warn_caller(f"{subfolder} is left out, since it is more than {MAX_DEPTH} folders deep.")
        elif not os.access(subfolder, os.R_OK):
            warn_caller(f"{subfolder} is left out, since it cannot be read.")
        else:
            yield from _files_below(subfolder, game, visited, depth - 1)


def _as_path(warrior: programs.Warrior) -> programs.Warrior:
    """Here text may also name a file or a folder."""
    if isinstance(warrior, str) and re.search(r"\s", warrior):
        return Path(warrior) if programs.is_file_name(warrior) or os.path.lexists(warrior) else warrior
    return Path(warrior) if isinstance(warrior, str | os.PathLike) else warrior
