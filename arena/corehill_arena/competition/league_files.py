"""League files. A league is `NAME.toml`; its holes or missions are the TOML files in the folder `NAME`."""

import os
import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Annotated, TypeVar

from msgspec import Meta, Struct, field, structs

from corehill_arena.competition.formats import FORMATS, FormatName, LeagueFormat
from corehill_arena.competition.hills.rules import HillRules
from corehill_arena.game import Assembly, Game, ModeName, Settings
from corehill_arena.game.assemblies import assembly_of
from corehill_arena.game.registry import game_named
from corehill_arena.support.bundled import BUNDLED_LEAGUES, EXAMPLES
from corehill_arena.support.diagnostics import InputError, blaming
from corehill_arena.support.settings import parse_table
from corehill_arena.support.source import read_source
from corehill_arena.support.toml_files import read_toml

T = TypeVar("T")

NAME_PATTERN = r"[a-z0-9][a-z0-9-]{0,31}"
MAX_ATTACHMENT_BYTES = 512 * 1024


class LeagueFile(Struct, frozen=True, kw_only=True):
    game: str
    format_name: FormatName = field(name="format")
    title: Annotated[str, Meta(max_length=80)] = ""
    description: Annotated[str, Meta(max_length=2000)] = ""
    order: int = 100
    leads_to: Annotated[str, Meta(pattern=rf"^({NAME_PATTERN})?\Z")] = ""
    """The league that a player is sent on to from this one's last task."""
    house: list[str] = []
    """Warriors that seed a hill: paths from the league file's folder, or else from the examples."""
    hill: HillRules = field(default_factory=HillRules)
    settings: Settings = {}

    @property
    def format(self) -> LeagueFormat:
        return FORMATS[self.format_name]


class TaskFile(Struct, frozen=True, kw_only=True):
    """A hole or mission. Its house solution is the file beside it with the game's extension."""

    title: Annotated[str, Meta(max_length=80)]
    statement: Annotated[str, Meta(max_length=8000)]
    order: int = 100
    settings: Settings = {}
    attach: dict[str, str] = {}
    """Settings whose text is in another file of the same folder, such as a mission's scenario."""


class Task(Struct, frozen=True, kw_only=True):
    name: str
    title: str
    statement: str
    order: int
    settings: Settings
    solution: str | None


class HouseProgram(Struct, frozen=True):
    name: str
    source: str


class League(Struct, frozen=True, kw_only=True):
    name: str
    file: LeagueFile
    """With every default of its settings filled in."""
    house: list[HouseProgram]
    tasks: list[Task]
    private: bool
    """Whether players' sources are kept from other players."""
    bundled: bool
    written: list[str]
    """The terms that its file sets, such as `hill.places`. The others are defaults."""


def load_leagues(*folders: Path) -> list[League]:
    """The leagues in `folders`, in listing order. A later folder's file replaces one of the same name."""
    paths = {path.stem: path for folder in folders for path in _toml_files(folder)}
    return sorted(
        _load_each(load_league, paths.values()), key=lambda league: (league.file.order, league.name)
    )


def load_league(path: Path) -> League:
    table = read_toml(path)
    with blaming(path):
        file = parse_table(table, LeagueFile)
        with blaming("`game`"):
            game = game_named(file.game)
        mode = file.format.mode
        if mode not in game.modes:
            raise InputError(f"Bad `format`: the {game.name} game has no {file.format_name} leagues.")
        if file.format.has_hill:
            with blaming("[settings]"):
                file = structs.replace(
                    file, settings=game.check_settings(mode, file.settings, file.hill.seats)
                )
        elif misplaced := [key for key in ("house", "hill", "settings") if key in table]:
            raise InputError(f"`{misplaced[0]}` belongs to hills only. Remove it.")
        with blaming("`house`"):
            house = [_house_program(path.parent, name, game, file) for name in file.house]
    task_files = _toml_files(path.with_suffix("")) if file.format.has_tasks else []
    tasks = _load_each(lambda task: load_task(task, game, mode), task_files)
    tasks.sort(key=lambda one: (one.order, one.name))
    written = [f"{part}.{key}" for part in ("hill", "settings") for key in table.get(part, {})]
    bundled = path.parent == BUNDLED_LEAGUES
    return League(
        name=_name_of(path),
        file=file,
        house=house,
        tasks=tasks,
        private=file.hill.sources == "private",
        bundled=bundled,
        written=written,
    )


def load_task(path: Path, game: Game, mode: ModeName) -> Task:
    table = read_toml(path)
    with blaming(path):
        file = parse_table(table, TaskFile)
        attached = {
            key: read_source(path.parent / name, MAX_ATTACHMENT_BYTES) for key, name in file.attach.items()
        }
        with blaming("[settings]"):
            settings = game.check_settings(mode, file.settings | attached)
    solution_path = path.with_suffix(game.extensions[0])
    solution = read_source(solution_path) if os.path.lexists(solution_path) else None
    if solution is not None:
        _assembled(game, solution, settings, solution_path)
    return Task(
        name=_name_of(path),
        title=file.title,
        statement=file.statement.strip(),
        order=file.order,
        settings=settings,
        solution=solution,
    )


def _load_each(load: Callable[[Path], T], paths: Iterable[Path]) -> list[T]:
    """Names every bad file at once."""
    loaded, errors = [], []
    for path in paths:
        try:
            loaded.append(load(path))
        except InputError as error:
            errors.append(error)
    if errors:
        raise errors[0] if len(errors) == 1 else InputError("\n".join(map(str, errors)))
    return loaded


def _assembled(game: Game, source: str, settings: Settings, path: Path) -> Assembly:
    assembly = assembly_of(game, source, settings).checked(str(path))
    if assembly.size == 0:
        raise InputError(f"{path}: This program is empty. Write at least one instruction, or remove it.")
    return assembly


def _toml_files(folder: Path) -> list[Path]:
    try:
        found = list(folder.iterdir())
    except OSError as error:
        # A dead link is no absent folder: passing over it would close its leagues.
        if isinstance(error, FileNotFoundError) and not folder.is_symlink():
            return []
        fix = "Make it a folder that this user may read, or remove it."
        raise InputError(f"Cannot read the folder {folder}: {error.strerror}.", fix) from error
    return sorted(path for path in found if path.suffix.lower() == ".toml" and not path.name.startswith("."))


def _name_of(path: Path) -> str:
    if not re.fullmatch(NAME_PATTERN, path.stem):
        raise InputError(f"{path}: Rename the file, using at most 32 small letters, digits and hyphens.")
    return path.stem


def _house_program(folder: Path, name: str, game: Game, file: LeagueFile) -> HouseProgram:
    # Unlike Path's own method, this does not raise for a name that is too long.
    path = next(filter(os.path.exists, [folder / name, EXAMPLES / name]), folder / name)
    source = read_source(path)
    assembly = _assembled(game, source, file.settings, path)
    if not file.hill.allows_size(assembly.size):
        raise InputError(f"{name} has {assembly.size} {game.size_unit}, more than `max_size`. Leave it out.")
    return HouseProgram(assembly.name or path.stem, source)
