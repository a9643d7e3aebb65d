"""The hill that `spar` and the evolver play on this computer: a server's, the house's, or files."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from msgspec import structs

from corehill.local.bundled import find_hill, hill_path
from corehill.local.served import hill_of
from corehill.local.warrior_files import WarriorFile, read_warriors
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
from corehill_arena.support.diagnostics import InputError

LARGE_FIELD = 30
"""With more members than this, only the tallies of their duels with one another are kept."""
YOU = NEW_OWNER
"""The `owner` of the sparring player's warriors."""
Adjust = Callable[[Settings], Settings]
"""From a league's settings to those to play by."""


class ServerOnlyHill(InputError):
    """Only its server can play it."""

    league: LeagueInfo


@dataclass(frozen=True)
class Opponents:
    hill: Hill
    history: ChallengeHistory
    player: str = "you"
    known: Tallies = field(default_factory=dict)
    """The members' duels with one another, where a server has played them."""
    has_secret_seed: bool = False

    def with_seed(self, seed: int | None) -> "Opponents":
        if seed is None:
            return self
        hill = replace(self.hill, template=structs.replace(self.hill.template, seed=seed))
        return replace(self, hill=hill, known={})

    def with_large_field_played(
        self, jobs: int | None, on_progress: Callable[[int, int], None] | None = None
    ) -> "Opponents":
        """A small field's matches are left to the caller, who may want their rounds."""
        if self.known or self.hill.rules.seats > 2 or len(self.hill.warriors) <= LARGE_FIELD:
            return self
        from corehill.local.duelling import all_duels
        from corehill_arena.competition.hills.ranking.field import DuelTable

        ids = sorted(self.hill.warriors)
        codes = [self.hill.warriors[one].code for one in ids]
        return replace(self, known=DuelTable(ids, all_duels(self.hill.template, codes, jobs, on_progress)))


def find(
    league: str,
    against: Sequence[programs.Warrior],
    client: Client | None,
    own: Path | None,
    adjust: Adjust | None = None,
    earlier: Path | None = None,
) -> Opponents:
    """The challenger's `own` file, and that of an `earlier` version, are left out of folders in `against`."""
    if against:
        return of_files(against, league, client, [one for one in (own, earlier) if one], adjust)
    return of_server(client, league, adjust) if client else of_house(league, adjust)


def overriding(settings: Mapping[str, Any] | None, rounds: int | None = None) -> Adjust | None:
    changes = dict(settings or {})
    if rounds is not None and changes.setdefault("rounds", rounds) != rounds:
        raise InputError("`rounds` is given twice.", "Leave it out of `settings`.")
    return (lambda own: {**own, **changes}) if changes else None


def of_server(client: Client, league: str, adjust: Adjust | None = None) -> Opponents:
    info = client.call(GetLeague(league=league))
    empty, you = _empty_server_hill(info, adjust), client.player or GUEST
    trial = f"`corehill submit FILE --league {league} --test`"
    if info.private:
        raise _only_on_server(
            info, f"The sources on {league} are private, so it can be played only by its server. Use {trial}."
        )
    try:
        matrix = client.call(GetMatrix(league=league))
    except Refusal as refusal:
        if refusal.code != ErrorCode.LIMIT or refusal.retry_after is not None or not empty.rules.is_archive:
            raise
        raise _only_on_server(
            info,
            f"{league} has too many warriors to download for each run. Use {trial}, or save them with "
            f"`corehill dump {league} -o FOLDER` and add `--against FOLDER`.",
        ) from refusal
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
        warriors[entry] = warrior._replace(
            id=entry, owner=owner, name=line.name, player=line.player, author=line.author
        )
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
    but: Sequence[Path],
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
    game = game_of(empty.template)
    warriors = list(map(_of_file, read_warriors(against, game, empty.template.settings, but=but)))
    if not warriors:
        folders = ", ".join(map(str, against))
        raise InputError(f"There is no other {game.extensions[0]} file in {folders}. Name some warriors.")
    roomy = structs.replace(empty.rules, places=len(warriors) + 1, allow_copies=True, max_age=None)
    found = _without_owners(replace(empty, rules=roomy), warriors)
    return replace(found, player=client.player or GUEST) if client else found


def _only_on_server(league: LeagueInfo, message: str) -> ServerOnlyHill:
    error = ServerOnlyHill(message)
    error.league = league
    return error


def _of_file(file: WarriorFile) -> Warrior:
    """Its file's name stands for its player's."""
    size, code, player = file.assembly.size, file.assembly.code, file.path.name if file.path else file.name
    return Warrior(0, None, file.name, player, size, code, file.source, folder=file.folder)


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
