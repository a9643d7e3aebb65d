"""What a debugger or an explanation looks at: a match, with its sources."""

from typing import NamedTuple

from sqlalchemy.orm import Session

from corehill_arena.game import Match
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.registry import game_named
from corehill_server.domain import matches
from corehill_server.domain.leagues import catalogue, privacy
from corehill_server.domain.leagues.submissions import Submission
from corehill_server.store.models import Player


class Subject(NamedTuple):
    match: Match
    names: list[str]
    sources: list[str]
    seat: int
    """The asker's own."""
    sealed: list[bool]
    """By seat, whether the asker may not read that source."""


def of_match(session: Session, viewer: Player | None, match_id: int, seat: int) -> Subject:
    stored = matches.match_with_id(session, match_id)
    privacy.check_not_frozen(viewer, stored)
    entries = [one.entry for one in stored.seats]
    if stored.setup.mode != "battle":
        raise Refusal(ErrorCode.BAD_REQUEST, f"Match {match_id} is no battle. Choose one from a hill.")
    if not all(entry.public for entry in entries):
        raise Refusal(
            ErrorCode.FORBIDDEN, f"A source of match {match_id} is not public. Choose another match."
        )
    if stored.status != "finished":
        raise Refusal(ErrorCode.CONFLICT, f"Match {match_id} has no result yet. Ask again once it has.")
    _check_seat(seat, len(entries))
    names, sources = [entry.name for entry in entries], [entry.source for entry in entries]
    sealed = [privacy.is_sealed_from(viewer, entry) for entry in entries]
    return Subject(matches.definition(stored), names, sources, seat, sealed)


def of_program(
    session: Session,
    viewer: Player | None,
    program: Submission,
    league: str,
    task_name: str | None,
    opponents: list[int],
    seat: int | None,
) -> Subject:
    season = catalogue.find_open_season(session, league)
    if task := catalogue.task_for_entry(session, season, task_name):
        # Not the hole's own seed, which draws its secret cases.
        seed = 0 if season.format == "golf" else task.seed
        return Subject(
            matches.define(task.setup, [program.assembly.code], seed),
            [program.name],
            [program.source],
            0,
            [False],
        )
    setup = catalogue.hill_setup(season)
    game_named(season.game).check_settings("battle", setup.settings, len(opponents) + 1)
    seated = [
        (one.code, one.name, one.source, privacy.is_sealed_from(viewer, one))
        for one in catalogue.public_warriors(session, season, opponents)
    ]
    seat = len(seated) if seat is None else seat
    _check_seat(seat, len(seated) + 1)
    seated.insert(seat, (program.assembly.code, program.name, program.source, False))
    codes, names, sources, sealed = zip(*seated, strict=True)
    match = matches.define(setup, list(codes), catalogue.hill_rules(season).seed)
    return Subject(match, list(names), list(sources), seat, list(sealed))


def listings_of(subject: Subject) -> list[str]:
    """Its sources. One that an earlier version assembled otherwise gives way to its disassembly."""
    game, settings = game_named(subject.match.game), subject.match.settings
    return [
        source if game.assemble(source, settings).code == code else game.disassemble(code, settings)
        for source, code in zip(subject.sources, subject.match.programs, strict=True)
    ]


def _check_seat(seat: int, seats: int) -> None:
    if seat >= seats:
        raise Refusal(ErrorCode.BAD_REQUEST, f"There is no seat {seat}. Choose from 0 to {seats - 1}.")
