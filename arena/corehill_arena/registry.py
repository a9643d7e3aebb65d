"""The list of machines. Each is imported only when it is asked for."""

from functools import cache
from importlib import import_module
from pathlib import PurePath
from typing import NamedTuple

from corehill_arena.diagnostics import InputError, suggest
from corehill_arena.game import Game, Match, Result


class Machine(NamedTuple):
    title: str
    extensions: tuple[str, ...]


# The folder of the same name holds `game.py`, whose `GAME` is the machine's `Game`.
MACHINES = {
    "cores": Machine("Core Society", (".core", ".xml")),
    "genes": Machine("Gene cells", (".genes",)),
    "tle": Machine("TLE computer", (".tle",)),
    "dice": Machine("Dice computer", (".dice", ".asm")),
}


@cache
def game_named(name: str) -> Game:
    if name not in MACHINES:
        mend = suggest(name, MACHINES, f"The games are {', '.join(MACHINES)}.")
        raise InputError(f"There is no game named {name!r}. {mend}")
    game: Game = import_module(f"corehill_arena.{name}.game").GAME
    return game


def game_name_of(path: PurePath) -> str | None:
    """The game that a file's extension stands for. Notepad's added `.txt` is looked past."""
    name = path.name.lower().removesuffix(".txt")
    return next((game for game, machine in MACHINES.items() if name.endswith(machine.extensions)), None)


def game_of(match: Match) -> Game:
    """The match's game, provided that this installation knows its rules."""
    game = game_named(match.game)
    if not 1 <= match.rules <= game.rules:
        raise InputError(
            f"This match uses version {match.rules} of the {match.game} rules, and this Corehill knows "
            f"up to version {game.rules}. Upgrade Corehill."
        )
    return game


def play(match: Match) -> Result:
    return game_of(match).play(match)
