"""What the words of `battle`, `explain` and `debug` name: files, then examples, then a server's entries."""

import os
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NamedTuple

import typer

from corehill.cli.files import ProgramFile, read_program, read_programs
from corehill.cli.options import chosen_server, connect
from corehill.cli.output import command_line, complain
from corehill.network.address import Address, ServerUnreachable
from corehill_arena.game.programs import located
from corehill_arena.game.registry import game_name_of, game_named
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.labels import credit
from corehill_arena.support.text import MAX_NAME_LENGTH

if TYPE_CHECKING:
    from corehill.local.served import Served, ServedHill

WARRIORS_HELP = "Files, examples by name, or a server's entries by number or name."
League = Annotated[
    str | None, typer.Option(metavar="NAME", help="Take the settings of a hill, or of a league file.")
]


class Lineup(NamedTuple):
    programs: list[ProgramFile]
    league: str | None
    """The one that was named, or else that of a server's entry."""
    served: "ServedHill | None" = None
    server: Address | None = None
    """None unless it was asked."""


def line_up(words: Sequence[Path], league: str | None, game: str | None, *, scenario: bool = False) -> Lineup:
    """With `scenario`, the one word may name a scenario."""
    at_home = partial(_at_home, words, league, game, scenario)
    wanted = [word for word in words if _may_be_an_entry(word)]
    if not wanted and not is_the_servers(league):
        return at_home()
    own = [word for word in words if word not in wanted]
    programs = dict(zip(own, read_programs(own, game), strict=True))
    if not knows_a_server():
        return at_home("To take it from a server, add --server ADDRESS.")
    try:
        served, server = _fetched(wanted, list(programs.values()), league, game)
    except ServerUnreachable as error:
        if not chosen_server():
            at_home(f"It may be a server's. {error.cause}")
        raise
    for word, (info, source) in zip(wanted, served.entries, strict=True):
        programs[word] = ProgramFile(Path(f"entry {info.id}"), game_named(info.game), source, info.name)
        complain(f"Entry {info.id} is {info.name} by {credit(info)}, from {info.league}.")
    league = served.hill.name if served.hill else league
    return Lineup([programs[word] for word in words], league, served.hill, server)


def _may_be_an_entry(word: Path) -> bool:
    """What is written like a file stays one, so that a slip in its name asks no server."""
    if os.path.lexists(word) and not os.path.isdir(word):  # noqa: PTH112  Unlike `is_dir`, it never raises.
        return False
    is_name = len(word.parts) == 1 and 0 < len(word.name) <= MAX_NAME_LENGTH
    return is_name and located(word) == word and not game_name_of(word)


def is_the_servers(league: str | None) -> bool:
    if not league:
        return False
    from corehill.local.bundled import bundled_leagues, is_path

    return not is_path(league) and bool(chosen_server() or league not in bundled_leagues())


def knows_a_server() -> bool:
    from corehill.network.tokens import load_token

    return bool(chosen_server() or os.environ.get("COREHILL_SERVER") or load_token(Address.parse(None)))


def _at_home(
    words: Sequence[Path], league: str | None, game: str | None, scenario: bool, note: str = ""
) -> Lineup:
    """`note` is for the error about whatever is not on this computer."""
    try:
        programs = [read_program(words[0], game, scenarios=True)] if scenario else read_programs(words, game)
        if note and league:
            from corehill.local.bundled import find_hill

            find_hill(league)
    except InputError as error:
        if note:
            raise InputError(f"{error}\n{note}") from error
        raise
    return Lineup(programs, league)


def _fetched(
    wanted: list[Path], own: list[ProgramFile], league: str | None, game: str | None
) -> tuple["Served", Address]:
    from corehill.local.served import fetch
    from corehill.network.lookup import UnknownName

    game = own[0].game if own else game and game.lower()
    with connect(chosen_server()) as client:
        if own and not league and own[0].mark:
            league = client.hill_named_by(own[0].source, game)
        try:
            return fetch(client, list(map(str, wanted)), league, game, command_line), client.address
        except UnknownName as error:
            raise InputError(f"{error}\nNo file or example has that name either.") from error
