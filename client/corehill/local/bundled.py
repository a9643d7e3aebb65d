"""Finding one hill, hole or mission among the league files, without loading all the others."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

from corehill_arena.competition.league_files import LeagueFile, Task, load_task
from corehill_arena.game import ModeName
from corehill_arena.game.registry import game_name_of, game_named, games
from corehill_arena.support.bundled import BUNDLED_LEAGUES
from corehill_arena.support.diagnostics import InputError, blaming, suggest
from corehill_arena.support.settings import parse_table
from corehill_arena.support.toml_files import read_toml


class TaskPlace(NamedTuple):
    """Where a hole or mission is, and of which kind."""

    path: Path
    game: str
    mode: ModeName

    @property
    def league(self) -> str:
        return self.path.parent.name

    def load(self) -> Task:
        return load_task(self.path, game_named(self.game), self.mode)

    def __str__(self) -> str:
        """What `--hole` takes to mean it."""
        bundled = self.path.parent.parent == BUNDLED_LEAGUES
        return f"{self.league}/{self.path.stem}" if bundled else str(self.path)


@cache
def bundled_leagues() -> dict[str, LeagueFile]:
    """In listing order, with their settings as written."""
    files = {path.stem: _read_league(path) for path in sorted(BUNDLED_LEAGUES.glob("*.toml"))}
    return dict(sorted(files.items(), key=lambda item: item[1].order))


def find_hill(name: str) -> LeagueFile:
    """A bundled hill, or the one in the league file at this path."""
    file = _read_league(Path(name)) if is_path(name) else bundled_leagues().get(name)
    if file is None or not file.format.has_hill:
        hills = [name for name, file in bundled_leagues().items() if file.format.has_hill]
        fix = suggest(name, hills, f"The bundled ones are {', '.join(hills)}.")
        raise InputError(f"There is no hill named {name!r} on this computer. {fix}")
    return file


def hill_path(name: str) -> Path:
    return Path(name) if is_path(name) else BUNDLED_LEAGUES / f"{name}.toml"


def hills_of(game: str) -> list[str]:
    return [name for name, file in bundled_leagues().items() if file.game == game and file.format.has_hill]


def main_hill(game: str) -> str | None:
    return next(iter(hills_of(game)), None)


def hill_for(name: str, game: str, path: Path, served: LeagueFile | None = None) -> LeagueFile:
    """`find_hill`, unless a server has given the hill, for the program at `path`."""
    hill = served or find_hill(name)
    if hill.game != game:
        raise InputError(f"{name} plays {hill.game}, and {path} is for {game}. Choose another.")
    return hill


def bundled_tasks(league: str | None = None) -> Iterator[TaskPlace]:
    leagues = {name: file for name, file in bundled_leagues().items() if file.format.has_tasks}
    if league and league not in leagues:
        fix = suggest(league, leagues, f"The bundled ones are {', '.join(leagues)}.")
        raise InputError(f"No league of holes or missions on this computer is named {league!r}. {fix}")
    for name, file in leagues.items():
        if league in (None, "", name):
            for path in sorted((BUNDLED_LEAGUES / name).glob("*.toml")):
                yield TaskPlace(path, file.game, file.format.mode)


def find_task(name: str, game: str | None = None) -> TaskPlace:
    """`name` is `HOLE`, `LEAGUE/HOLE` or the path of a hole's file. `game` tells namesakes apart."""
    if is_path(name):
        return _task_at(Path(name), game)
    league, _, hole = name.lower().rpartition("/")
    places = list(bundled_tasks(league))
    fitting = [place for place in places if game in (None, place.game)]
    found = [place for place in fitting if place.path.stem == hole]
    if len(found) == 1:
        return found[0]
    if found:
        raise InputError(f"Several leagues have a {hole}. Name one of {', '.join(map(str, found))}.")
    for place in places:
        if place.path.stem == hole:
            raise InputError(f"{place} is for the {place.game} game, not {game}. Choose another task.")
    advice = "`corehill holes` lists them; a server's own can be tried with `corehill submit --test`."
    fix = suggest(hole, (place.path.stem for place in fitting), advice)
    raise InputError(f"No bundled hole or mission is named {name!r}. {fix}")


def is_path(name: str) -> bool:
    return name.lower().endswith(".toml")


def _read_league(path: Path) -> LeagueFile:
    table = read_toml(path)
    with blaming(path):
        return parse_table(table, LeagueFile)


def _task_at(path: Path, game: str | None) -> TaskPlace:
    """Its league file says what it is. A task that stands alone is taken to fit the program."""
    folder = path.resolve().parent
    league_path = folder.parent / f"{folder.name}.toml"
    if league_path.is_file():
        league = _read_league(league_path)
        if league.format.has_tasks and game in (None, league.game):
            return TaskPlace(path, league.game, league.format.mode)
    beside = (path.with_suffix(machine.extensions[0]) for machine in games().values())
    game = game or next((game_name_of(solution) for solution in beside if solution.is_file()), None)
    if game is None:
        raise InputError(f"Nothing tells the game of {path}. Put it in a league's folder.")
    return TaskPlace(path, game, "golf" if "golf" in game_named(game).modes else "mission")
