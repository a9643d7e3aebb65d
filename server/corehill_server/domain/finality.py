"""Which results are final. Only a disqualification changes those. A removal or a deletion hides a name."""

from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.protocol.statuses import ContestStatus, EntryStatus, TournamentStatus
from corehill_server.domain.contests import lookup
from corehill_server.domain.leagues import catalogue
from corehill_server.store.models import Entry
from corehill_server.store.tournament_models import Entrant, Tournament


def is_final(session: Session, entry: Entry) -> bool:
    """Whether the contest, tournament or season that it played in has finished."""
    season = entry.season
    if entry.status in (EntryStatus.WAITING, EntryStatus.SET_ASIDE):
        return False
    if _has_finished_a_tournament(session, entry):
        return True
    if season.contest:
        return lookup.find(session, season.contest).status == ContestStatus.FINISHED
    if season.open or entry.status == EntryStatus.ENTERED:
        return False
    return catalogue.is_played_out(session, season)


def outlasts_its_account(session: Session, entry: Entry) -> bool:
    """Once a contest is judged, a player who has seen its ranking must not be able to alter it by leaving."""
    contest = lookup.find(session, entry.season.contest) if entry.season.contest else None
    is_judged = contest is not None and contest.status in (ContestStatus.ENDED, ContestStatus.FINAL)
    return is_judged or is_final(session, entry)


def _has_finished_a_tournament(session: Session, entry: Entry) -> bool:
    own = (Entrant.player_id == entry.player_id) & (Entrant.entry_id == entry.id)
    finished = select(Tournament.id).join(Entrant).where(own, Tournament.status == TournamentStatus.FINISHED)
    return session.scalar(finished.limit(1)) is not None
