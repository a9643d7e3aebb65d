"""The machines that are installed: ours, and the entry points of the group `corehill.games`.

Nothing is looked up or imported until it is asked for, so that network commands start quickly.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cache, partial
from importlib import import_module
from itertools import chain, islice, takewhile
from pathlib import PurePath
from typing import NamedTuple

import msgspec

from corehill_arena.game import Game, Match, Mode, Result, Round, TaskMode
from corehill_arena.game.sampling import Part
from corehill_arena.protocol.records import GameInfo
from corehill_arena.support.diagnostics import InputError, nearest

GROUP = "corehill.games"
OUR_PACKAGE = "corehill"
HOW_TO_INSTALL = "Others come as packages to `pip install`: `corehill games` names those of a server."

# Ours have no entry points, since a search for those takes a tenth of a quick command's time.
_OURS = ("cores", "genes", "tle", "dice", "redcode")
_NAME = r"[a-z][a-z0-9-]{0,31}"
_EXTENSION = r"\.(?!txt$|toml$)[a-z0-9_-]{1,16}"


class BrokenPlugin(InputError):
    """A machine is installed, and cannot be used. The others still can."""


class _Plugin(NamedTuple):
    name: str
    package: str
    load: Callable[[], object]


def games() -> dict[str, Game]:
    """Every machine that works, in listing order. This imports them all."""
    return {game.name: game for game in each_game()}


def each_game() -> Iterator[Game]:
    """As `games`, but each is imported only when it is reached."""
    return _working(_plugins())


def problems() -> list[str]:
    """Why each machine that is installed, and is not among `games`, was left out."""
    return [fault for plugin in _plugins() if isinstance(fault := _loaded(plugin.name, plugin.package), str)]


@cache
def game_named(name: str) -> Game:
    plugin = _plugin_named(name)
    game = _loaded(plugin.name, plugin.package)
    if isinstance(game, str):
        raise BrokenPlugin(game)
    return game


def game_name_of(path: PurePath, known: Iterable[Game | GameInfo] | None = None) -> str | None:
    """The game, of those `known` or else installed, that a file's extension stands for.

    Notepad's added `.txt` is looked past.
    """
    name = path.name.lower().removesuffix(".txt")
    # Ours are named after their extensions, which no other machine may take, so one import will do.
    likely = (game_named(one) for one in _OURS if one.startswith(name.rpartition(".")[2]))
    candidates = chain(likely, each_game()) if known is None else known
    return next((game.name for game in candidates if name.endswith(tuple(game.extensions))), None)


def describe(game: Game) -> GameInfo:
    return _describe(game, _plugin_named(game.name).package)


def game_of(match: Match) -> Game:
    """The match's game, provided that this installation knows its rules."""
    game = game_named(match.game)
    if not 1 <= match.rules <= game.rules:
        raise InputError(
            f"This match uses version {match.rules} of the {match.game} rules, and this computer knows "
            f"up to version {game.rules}. Upgrade {_upgradable(game)}."
        )
    return game


def mode_of(match: Match) -> Mode:
    return game_of(match).mode(match.mode)


def rounds_of(match: Match) -> Iterator[Round]:
    """Each round as it is played, in order."""
    return mode_of(match).rounds(match)


def play(match: Match, between_rounds: Callable[[], None] = lambda: None) -> Result:
    """`between_rounds` may raise, to stop. It is not called where a mode has a `play` of its own."""
    mode = mode_of(match)

    def checked(rounds: Iterable[Round]) -> Iterator[Round]:
        step = mode.rounds_at_once(match)
        for count, one in enumerate(rounds, 1):
            yield one
            if count % step == 0:
                between_rounds()

    if isinstance(match, Part) and match.rounds:
        if mode.can_split(match):
            step = mode.rounds_at_once(match)
            batches = (match.rounds[at : at + step] for at in range(0, len(match.rounds), step))
            return Result.of_rounds(checked(one for some in batches for one in mode.play_rounds(match, some)))
        return match.result_from(list(islice(checked(mode.rounds(match)), max(match.rounds) + 1)))
    if type(mode).play is Mode.play:
        return Result.of_rounds(checked(mode.rounds(match)))
    return mode.play(match)


def _upgradable(game: Game) -> str:
    package = _plugin_named(game.name).package
    return "Corehill" if package == OUR_PACKAGE else package


def _plugins() -> Iterator[_Plugin]:
    """Ours come first, and so win any clash."""
    for name in _OURS:
        yield _Plugin(name, OUR_PACKAGE, partial(_load_ours, name))
    yield from _entry_points()


def _load_ours(name: str) -> object:
    return import_module(f"corehill_arena.machines.{name}.game").GAME


@cache
def _entry_points() -> list[_Plugin]:
    from importlib.metadata import distributions

    found: dict[tuple[str, str], _Plugin] = {}
    for package in distributions():
        # Unlike `entry_points()`, this parses no other package's file, and survives a damaged one.
        with suppress(OSError, TypeError, ValueError):
            if f"[{GROUP}]" in (package.read_text("entry_points.txt") or ""):
                owner = package.name or "an unnamed package"
                for entry in package.entry_points.select(group=GROUP):
                    found.setdefault((entry.name, owner), _Plugin(entry.name, owner, entry.load))
    # A checkout that was installed from an earlier version still lists ours.
    return [found[key] for key in sorted(found) if key[1] != OUR_PACKAGE]


def _plugin_named(name: str) -> _Plugin:
    for plugin in _plugins():
        if plugin.name == name:
            return plugin
    names = list(dict.fromkeys(plugin.name for plugin in _plugins()))
    choice = (
        f"Did you mean {near}?" if (near := nearest(name, names)) else f"The games are {', '.join(names)}."
    )
    raise InputError(f"There is no game named {name!r}. {choice} {HOW_TO_INSTALL}")


def _working(plugins: Iterable[_Plugin]) -> Iterator[Game]:
    return (game for one in plugins if isinstance(game := _loaded(one.name, one.package), Game))


@cache
def _loaded(name: str, package: str) -> Game | str:
    """The machine, or what is wrong with it."""
    plugin = next(one for one in _plugins() if (one.name, one.package) == (name, package))
    rivals = [] if package == OUR_PACKAGE else list(_plugins())
    try:
        for other in rivals:
            if other.name == name and other.package != package:
                raise BrokenPlugin(f"{other.package} has a game of the same name")
        game = _vetted(plugin.load(), name, package)
        for earlier in _working(takewhile(plugin.__ne__, rivals)):
            if shared := sorted({*earlier.extensions} & {*game.extensions}):
                raise BrokenPlugin(f"the extension {shared[0]} belongs to the {earlier.name} game")
    except (Exception, SystemExit) as error:
        cause = str(error) if isinstance(error, BrokenPlugin) else f"{type(error).__name__}: {error}"
        return (
            f"The {name} game, from the package {package}, cannot be used: {cause.rstrip('.')}. "
            f"Upgrade or uninstall {package}."
        )
    return game


def _vetted(game: object, name: str, package: str) -> Game:
    """Only what would harm the other machines, or is quick to see. `check_game` does the rest."""
    if not isinstance(game, Game):
        raise BrokenPlugin("its entry point must name an instance of `Game`")
    if missing := [
        key for key in ("name", "title", "extensions", "starter", "modes") if not hasattr(game, key)
    ]:
        raise BrokenPlugin(f"it has no `{missing[0]}`")
    if game.name != name or not re.fullmatch(_NAME, name):
        raise BrokenPlugin("its `name` must be its entry point's: up to 32 small letters, digits and hyphens")
    if not game.extensions or not all(re.fullmatch(_EXTENSION, one) for one in game.extensions):
        raise BrokenPlugin('its `extensions` must be a tuple such as (".abc",), without .txt or .toml')
    kinds = {"battle": Mode, "mission": TaskMode, "golf": TaskMode}
    if not game.modes or not all(isinstance(game.modes[key], kinds.get(key, ())) for key in game.modes):
        raise BrokenPlugin(
            'its `modes` must map "battle" to a `Mode`, or "mission" or "golf" to a `TaskMode`'
        )
    msgspec.convert(msgspec.to_builtins(_describe(game, package)), GameInfo)
    return game


def _describe(game: Game, package: str) -> GameInfo:
    return GameInfo(
        name=game.name,
        title=game.title,
        extensions=list(game.extensions),
        rules=game.rules,
        size_unit=game.size_unit,
        language=game.language,
        modes=list(game.modes),
        starter=game.starter,
        vocabulary=game.vocabulary,
        scenario_extensions=list(game.scenario_extensions),
        package=package,
        starters={name: mode.starter for name, mode in game.modes.items() if mode.starter},
        guide=game.guide or f"machines/{game.name}",
        debugs=game.debugger is not None,
        explains=game.explainer is not None,
        follows_places=game.debugger is None or game.debugger.follows_places,
    )
