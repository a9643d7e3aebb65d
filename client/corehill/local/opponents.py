"""The hill that `spar` and the evolver play on this computer: a server's, the house's, or files."""

import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from msgspec import structs

from corehill.local.bundled import find_hill, hill_path
from corehill.local.served import hill_of
from corehill.network.client import Client
from corehill_arena.competition.hills.hill import GUEST, HOUSE, NEW_OWNER, Hill, Warrior
from corehill_arena.competition.hills.lineups import Fixture, Tallies
from corehill_arena.competition.hills.rules import HillRules
from corehill_arena.competition.hills.scoring import Member
from corehill_arena.competition.league_files import load_league
from corehill_arena.competition.tallies import Tally
from corehill_arena.game import Match, Settings, programs
from corehill_arena.game.registry import game_named, game_of
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.records import ChallengeHistory, LeagueInfo, Matrix
from corehill_arena.protocol.requests import GetChallengeHistory, GetLeague, GetMatrix
from corehill_arena.support.arguments import warn_caller
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.source import programs_in

MAX_OPPONENTS = 99
YOU = NEW_OWNER
"""The `owner` of the sparring player's warriors."""
Adjust = Callable[[Settings], Settings]
"""From a league's settings to those to play by."""


@dataclass(frozen=True)
class Opponents:
    hill: Hill
    history: ChallengeHistory
    player: str = "you"
    known: Tallies = field(default_factory=dict)
    """The members' duels with one another, where a server has played them."""
    has_secret_seed: bool = False


def find(
    league: str,
    against: Sequence[programs.Warrior],
    client: Client | None,
    own: Path | None,
    adjust: Adjust | None = None,
) -> Opponents:
    """`own` is the challenger's file, which is left out of any folder in `against`."""
    if against:
        return of_files(against, league, client, own, adjust)
    return of_server(client, league, adjust) if client else of_house(league, adjust)


def overriding(settings: Mapping[str, Any] | None) -> Adjust | None:
    return (lambda own: {**own, **settings}) if settings else None


def of_server(client: Client, league: str, adjust: Adjust | None = None) -> Opponents:
    info = client.call(GetLeague(league=league))
    empty, you = _empty_server_hill(info, adjust), client.player or GUEST
    if info.private:
        raise InputError(
            f"The sources on {league} are private, so it can be played only by its server. "
            f"Use `corehill submit FILE --league {league} --test`."
        )
    matrix = client.call(GetMatrix(league=league))
    owners: dict[str, int | None] = {you: YOU, HOUSE: None}
    board, warriors = [], {}
    for line in matrix.standings:
        entry, owner = line.entry or 0, owners.setdefault(line.player, len(owners))
        tally = Tally(line.wins or 0, line.ties or 0, line.losses or 0)
        board.append(
            Member(
                id=entry, player=owner, age=line.age or 0, rank=line.rank, tally=tally, score=int(line.score)
            )
        )
        warrior = _assembled(empty, client.source(entry), line.name, f"entry {entry}")
        warriors[entry] = warrior._replace(id=entry, owner=owner, name=line.name, player=line.player)
    hill = replace(empty, board=board, warriors=warriors)
    known = _duels_in(matrix) if hill.rules.seats == 2 and adjust is None else {}
    return Opponents(
        hill, _history_from(client, hill), you, known, bool(info.hill and info.hill.get("has_secret"))
    )


def of_house(league: str, adjust: Adjust | None = None) -> Opponents:
    empty = _empty_local_hill(league, adjust)
    house = load_league(hill_path(league)).house
    return _without_owners(empty, [_assembled(empty, one.source, one.name, one.name) for one in house])


def of_files(
    against: Sequence[programs.Warrior],
    league: str,
    client: Client | None,
    own: Path | None,
    adjust: Adjust | None,
) -> Opponents:
    """The league's terms hold, but everyone gets a place, copies too.

    A folder's file that does not assemble is left out.
    """
    empty = (
        _empty_server_hill(client.call(GetLeague(league=league)), adjust)
        if client
        else _empty_local_hill(league, adjust)
    )
    roomy = structs.replace(empty.rules, places=MAX_OPPONENTS + 1, allow_copies=True, max_age=None)
    game, named = game_of(empty.template), list(map(_as_path, against))
    paths = [one for one in named if isinstance(one, Path)]
    files = [
        *dict.fromkeys(_files_in(paths, game.name, own)),
        *(one for one in named if not isinstance(one, Path)),
    ]
    if len(files) > MAX_OPPONENTS:
        raise InputError(f"That is {len(files):,} opponents, and the limit is {MAX_OPPONENTS}. Name fewer.")
    warriors = []
    for file in files:
        try:
            program = programs.program_of(file, game.name)
            source, name = program.source_for(game, empty.template.settings), program.name or "unnamed"
            warrior = _assembled(empty, source, name, program.file)
            warriors.append(warrior._replace(player=program.path.name if program.path else warrior.name))
        except InputError:
            if not isinstance(file, Path) or file in paths:
                raise
            warn_caller(f"{file} is left out. `corehill check` on it tells why.")
    if not warriors:
        ending = game.extensions[0]
        raise InputError(
            f"There is no other {ending} file in {', '.join(map(str, paths))}. Name some warriors."
        )
    found = _without_owners(replace(empty, rules=roomy), warriors)
    return replace(found, player=client.player or GUEST) if client else found


def _assembled(hill: Hill, source: str, name: str, file: str) -> Warrior:
    """As the house's. `name` serves if the source gives none."""
    assembly = game_of(hill.template).assemble(source, hill.template.settings).checked(file)
    return Warrior(0, None, assembly.name or name, HOUSE, assembly.size, assembly.code, source)


def _without_owners(empty: Hill, warriors: Sequence[Warrior]) -> Opponents:
    numbered = {number: warrior._replace(id=number) for number, warrior in enumerate(warriors, 1)}
    hill = replace(empty, board=[warrior.as_member() for warrior in numbered.values()], warriors=numbered)
    return Opponents(hill, _assumed_history(hill))


def _duels_in(matrix: Matrix) -> dict[Fixture, list[Tally]]:
    ids = [line.entry or 0 for line in matrix.standings]
    return {
        (entry, other): [Tally(cell.wins, cell.ties, cell.losses), Tally(cell.losses, cell.ties, cell.wins)]
        for entry, row in zip(ids, matrix.cells, strict=True)
        for other, cell in zip(ids, row, strict=True)
        if cell and entry < other
    }


def _history_from(client: Client, hill: Hill) -> ChallengeHistory:
    try:
        return client.call(GetChallengeHistory(league=hill.league))
    except Refusal as refusal:
        if refusal.code != ErrorCode.BAD_REQUEST:
            raise
        return _assumed_history(hill)  # The server is older than that request.


def _assumed_history(hill: Hill) -> ChallengeHistory:
    """That of a new player on a hill where every member is established, as the house's warriors are."""
    return ChallengeHistory(established=list(hill.warriors))


def _as_path(opponent: programs.Warrior) -> programs.Warrior:
    """Here text may also name a file or a folder."""
    if isinstance(opponent, str) and re.search(r"\s", opponent):
        return Path(opponent) if programs.is_file_name(opponent) or os.path.lexists(opponent) else opponent
    return Path(opponent) if isinstance(opponent, str | os.PathLike) else opponent


def _files_in(paths: Sequence[Path], game_name: str, own: Path | None) -> Iterator[Path]:
    game = game_named(game_name)
    for path in paths:
        if not os.path.isdir(path):  # noqa: PTH112  Unlike `is_dir`, it never raises.
            yield path
            continue
        for file in programs_in(path, game.extensions, game.scenario_extensions):
            if own is None or file.resolve() != own.resolve():
                yield file


def _empty_local_hill(league: str, adjust: Adjust | None) -> Hill:
    file = find_hill(league)
    template = _template(file.game, file.hill, file.settings, adjust)
    return Hill(hill_path(league).stem, file.hill, template, [], {})


def _empty_server_hill(info: LeagueInfo, adjust: Adjust | None) -> Hill:
    rules = hill_of(info).terms.hill
    if info.seeding:
        raise InputError(f"{info.name} is still being seeded. Try again shortly, or spar against the house.")
    template = _template(info.game, rules, info.settings, adjust)
    return Hill(info.name, rules, structs.replace(template, rules=info.rules or template.rules), [], {})


def _template(game: str, rules: HillRules, settings: Settings, adjust: Adjust | None) -> Match:
    played_by = adjust(settings) if adjust else settings
    return game_named(game).new_match("battle", [b""] * rules.seats, played_by, rules.seed)
