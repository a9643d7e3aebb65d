"""Whom to spar against, and on what terms: a server's hill, the house, or files."""

import os
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import msgspec
from msgspec import structs

from corehill.api import Client
from corehill.bundled import find_hill, hill_path
from corehill_arena.diagnostics import InputError, InputWarning
from corehill_arena.game import Match
from corehill_arena.leagues import load_league
from corehill_arena.protocol.records import LeagueInfo
from corehill_arena.protocol.requests import GetLeague, GetMatrix
from corehill_arena.ranking.hill import Member
from corehill_arena.ranking.lineups import Fixture
from corehill_arena.ranking.tallies import Tally
from corehill_arena.ranking.terms import HillRules
from corehill_arena.registry import game_named, game_of
from corehill_arena.reports import HOUSE, Who
from corehill_arena.source import programs_in, read_source

MAX_OPPONENTS = 99
YOU = 0
"""The sparring player's number."""


@dataclass
class Field:
    league: str
    rules: HillRules
    blank: Match
    """Any of its matches, but for the programs."""
    player: str = "you"
    board: list[Member] = field(default_factory=list)
    who: dict[int, Who] = field(default_factory=dict)
    sources: dict[int, str] = field(default_factory=dict)
    known: dict[Fixture, list[Tally]] = field(default_factory=dict)
    """The members' duels with one another, where a server has played them."""

    def add(self, member: Member, name: str, player: str, source: str, file: str) -> None:
        assembly = game_of(self.blank).assemble(source, self.blank.settings).checked(file)
        self.board.append(member)
        self.sources[member.id] = source
        self.who[member.id] = Who(member.id, assembly.name or name, player, assembly.size, assembly.code)


def of_server(client: Client, league: str) -> Field:
    info = client.call(GetLeague(league=league))
    found = _terms_of_server(client, info)
    if info.private:
        raise InputError(
            f"The sources on {league} are private, so it can be played only by its server. "
            f"Use `corehill submit FILE --league {league} --test`."
        )
    matrix = client.call(GetMatrix(league=league))
    players: dict[str, int | None] = {found.player: YOU, HOUSE: None}
    ids = [line.entry or 0 for line in matrix.standings]
    for entry, line, row in zip(ids, matrix.standings, matrix.cells, strict=True):
        tally = Tally(line.wins or 0, line.ties or 0, line.losses or 0)
        player = players.setdefault(line.player, len(players))
        member = Member(id=entry, player=player, age=line.age or 0, rank=line.rank, tally=tally)
        found.add(member, line.name, line.player, client.source(entry), f"entry {entry}")
        for other, cell in zip(ids, row, strict=True):
            if cell and entry < other and found.rules.seats == 2:
                own = Tally(cell.wins, cell.ties, cell.losses)
                found.known[entry, other] = [own, Tally(*reversed(own))]
    return found


def of_house(league: str) -> Field:
    found = _terms_at_home(league)
    for number, warrior in enumerate(load_league(hill_path(league)).house, 1):
        found.add(Member(id=number, player=None), warrior.name, HOUSE, warrior.source, warrior.name)
    return found


def of_files(paths: Sequence[Path], league: str, client: Client | None, own: Path | None) -> Field:
    """Everyone gets a place, copies too. A folder's file that is `own`, or does not assemble, is left out."""
    found = (
        _terms_of_server(client, client.call(GetLeague(league=league))) if client else _terms_at_home(league)
    )
    found.rules = HillRules(places=MAX_OPPONENTS + 1, seats=found.rules.seats, allow_copies=True)
    files = list(dict.fromkeys(_files_in(paths, found.blank.game, own)))
    if len(files) > MAX_OPPONENTS:
        raise InputError(f"That is {len(files):,} opponents, and the limit is {MAX_OPPONENTS}. Name fewer.")
    for number, file in enumerate(files, 1):
        try:
            found.add(Member(id=number, player=None), file.stem, file.name, read_source(file), str(file))
        except InputError:
            if file in paths:
                raise
            warnings.warn(
                f"{file} is left out. `corehill check` on it tells why.", InputWarning, stacklevel=2
            )
    if not found.board:
        ending = game_named(found.blank.game).extensions[0]
        raise InputError(
            f"There is no other {ending} file in {', '.join(map(str, paths))}. Name some warriors."
        )
    return found


def _files_in(paths: Sequence[Path], game_name: str, own: Path | None) -> Iterator[Path]:
    game = game_named(game_name)
    for path in paths:
        if not os.path.isdir(path):  # noqa: PTH112  Unlike `is_dir`, it never raises.
            yield path
            continue
        for file in programs_in(path, game.extensions, game.scenario_extensions):
            if own is None or file.resolve() != own.resolve():
                yield file


def _terms_at_home(league: str) -> Field:
    hill = find_hill(league)
    blank = game_named(hill.game).new_match("battle", [b""] * hill.hill.seats, hill.settings, hill.hill.seed)
    return Field(hill_path(league).stem, hill.hill, blank)


def _terms_of_server(client: Client, info: LeagueInfo) -> Field:
    if info.hill is None:
        raise InputError(f"{info.name} is no hill. For its holes and missions, use `corehill test`.")
    if info.seeding:
        raise InputError(f"{info.name} is still being seeded. Try again shortly, or spar against the house.")
    rules = msgspec.convert(
        {key: info.hill[key] for key in info.hill if key in HillRules.__struct_fields__}, HillRules
    )
    blank = game_named(info.game).new_match("battle", [b""] * rules.seats, info.settings, rules.seed)
    return Field(
        info.name, rules, structs.replace(blank, rules=info.rules or blank.rules), client.player or "(guest)"
    )
