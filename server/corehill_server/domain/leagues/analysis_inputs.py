"""What a debugger or an explanation looks at: a match, with its sources."""

from typing import NamedTuple

from msgspec import structs
from sqlalchemy.orm import Session

from corehill_arena.competition.hills.hill import GUEST
from corehill_arena.game import Match
from corehill_arena.game.assemblies import assembly_of
from corehill_arena.game.registry import game_named
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.statuses import MatchStatus
from corehill_arena.support.labels import Identity
from corehill_server.domain import matches
from corehill_server.domain.audience import Audience
from corehill_server.domain.leagues import catalogue, opponents
from corehill_server.domain.leagues.programs import Submission
from corehill_server.store.models import Entry


class AnalysisInput(NamedTuple):
    match: Match
    seated: list[Identity]
    sources: list[str]
    seat: int
    """The asker's own."""
    sealed: list[bool]
    """By seat, whether the asker may not read that source."""


def of_match(session: Session, audience: Audience, match_id: int, seat: int) -> AnalysisInput:
    stored = matches.match_with_id(session, match_id)
    audience.check_result(stored)
    entries = [one.entry for one in stored.seats]
    if stored.setup.mode != "battle":
        raise Refusal(ErrorCode.BAD_REQUEST, f"Match {match_id} is no battle. Choose one from a hill.")
    if not all(entry.public for entry in entries):
        raise Refusal(
            ErrorCode.FORBIDDEN, f"A source of match {match_id} is not public. Choose another match."
        )
    if stored.status != MatchStatus.FINISHED:
        raise Refusal(ErrorCode.CONFLICT, f"Match {match_id} has no result yet. Ask again once it has.")
    _check_seat(seat, len(entries))
    seated, sources = list(map(_identity, entries)), list(map(audience.source_of, entries))
    sealed = [not audience.may_inspect(entry) for entry in entries]
    return AnalysisInput(matches.definition(stored), seated, sources, seat, sealed)


def of_program(
    session: Session,
    audience: Audience,
    program: Submission,
    league: str,
    task_name: str | None,
    entry_ids: list[int],
    seat: int | None,
) -> AnalysisInput:
    own = Identity(program.name, audience.player.name if audience.player else GUEST)
    season = catalogue.find_open_season(session, league)
    if task := catalogue.task_for_entry(session, season, task_name):
        match = matches.define(task.setup, [program.assembly.code], task.seed)
        return AnalysisInput(
            match if audience.sees_seed(match) else structs.replace(match, seed=0),
            [own],
            [program.source],
            0,
            [False],
        )
    setup = catalogue.hill_setup(season)
    game_named(season.game).check_settings("battle", setup.settings, len(entry_ids) + 1)
    seated = [
        (one.code, _identity(one), audience.source_of(one), not audience.may_inspect(one))
        for one in opponents.public_warriors(session, season, entry_ids)
    ]
    seat = len(seated) if seat is None else seat
    _check_seat(seat, len(seated) + 1)
    seated.insert(seat, (program.assembly.code, own, program.source, False))
    codes, identities, sources, sealed = zip(*seated, strict=True)
    match = matches.define(setup, list(codes), catalogue.hill_rules(season).seed)
    return AnalysisInput(match, list(identities), list(sources), seat, list(sealed))


def listing_of(match: Match, seat: int, source: str) -> str:
    """The source, or a disassembly if an earlier version assembled it otherwise. It needs no transaction."""
    game, code = game_named(match.game), match.programs[seat]
    if assembly_of(game, source, match.settings).code == code:
        return source
    return game.disassemble(code, match.settings)


def _identity(entry: Entry) -> Identity:
    return Identity(entry.name, entry.player.name, entry.id)


def _check_seat(seat: int, seats: int) -> None:
    if seat >= seats:
        raise Refusal(ErrorCode.BAD_REQUEST, f"There is no seat {seat}. Choose from 0 to {seats - 1}.")
