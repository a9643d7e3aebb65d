"""The arena's rules of admission to a hill, applied to its members and to those who wait in its line."""

from sqlalchemy import ColumnElement, func, select
from sqlalchemy.orm import Session

from corehill_arena.competition.hills import admission
from corehill_arena.game.registry import game_named
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.statuses import EntryStatus
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.labels import credit
from corehill_server.domain.leagues import catalogue, challenges
from corehill_server.domain.leagues.programs import Submission
from corehill_server.store.models import Entry, Player, Season

_CONTENDERS = select(Entry).where(Entry.status.in_([EntryStatus.RANKED, EntryStatus.WAITING]))


def check(session: Session, season: Season, player: Player | None, program: Submission) -> None:
    check_size(season, program)
    check_twin(session, season, player, program)
    if catalogue.hill_rules(season).is_archive:
        leaving = len(retired_by(session, season, player, program)) if player else 0
        check_room(session, season, -leaving)
        _check_share(session, season, player, leaving)


def check_twin(session: Session, season: Season, player: Player | None, program: Submission) -> None:
    same_code = _CONTENDERS.where(Entry.season_id == season.id, Entry.code == program.assembly.code)
    others = [challenges.warrior_of(entry) for entry in session.scalars(same_code)]
    if twin := admission.twin_of(challenges.candidate(player, program), others, catalogue.hill_rules(season)):
        where = "on" if session.get_one(Entry, twin.id).status == EntryStatus.RANKED else "waiting for"
        raise Refusal(
            ErrorCode.CONFLICT,
            f"This program is already {where} the {season.league} hill, as {twin.name} by {credit(twin)} "
            f"(entry {twin.id}). Change its code, not only its name or comments.",
        )


def check_size(season: Season, program: Submission) -> None:
    rules, game = catalogue.hill_rules(season), game_named(season.game)
    try:
        admission.check_size(season.league, rules, game, program.name, program.assembly.size)
    except InputError as error:
        raise Refusal(ErrorCode.BAD_SOURCE, str(error)) from error


def check_room(session: Session, season: Season, coming: int = 0) -> None:
    """Nobody falls off an archive, so a full one refuses. `coming` are others that would get in first."""
    rules = catalogue.hill_rules(season)
    if rules.is_archive and _count(session, season) + coming >= rules.capacity:
        raise Refusal(
            ErrorCode.LIMIT,
            f"The archive {season.league} is full: the limit is {rules.capacity:,} warriors. "
            "Choose another hill.",
        )


def _check_share(session: Session, season: Season, player: Player | None, leaving: int) -> None:
    most = catalogue.hill_rules(season).per_player
    if (
        player
        and not player.is_house
        and _count(session, season, Entry.player_id == player.id) - leaving >= most
    ):
        raise Refusal(
            ErrorCode.LIMIT,
            f"You have as many warriors on {season.league} as one player may, which is {most}, and nobody "
            "falls off an archive. Make room with `corehill retire`.",
        )


def _count(session: Session, season: Season, *which: ColumnElement[bool]) -> int:
    counting = _CONTENDERS.with_only_columns(func.count(Entry.id))
    return session.scalar(counting.where(Entry.season_id == season.id, *which)) or 0


def kills_waiting(season: Season) -> bool:
    """In a contest every warrior gets its challenge, which a frozen board or a recount may need."""
    return season.contest is None


def retired_by(session: Session, season: Season, player: Player, program: Submission) -> list[Entry]:
    """The player's warriors that submitting this program retires, oldest first."""
    own = session.scalars(_CONTENDERS.where(Entry.season_id == season.id, Entry.player_id == player.id)).all()
    killable = [entry for entry in own if entry.status == EntryStatus.RANKED or kills_waiting(season)]
    warriors = [challenges.warrior_of(entry) for entry in killable]
    retiring = admission.retired_by(challenges.candidate(player, program), program.assembly.retires, warriors)
    return [session.get_one(Entry, warrior.id) for warrior in retiring]
