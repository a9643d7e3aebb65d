"""Who may do what to a tournament."""

from sqlalchemy.orm import Session

from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.statuses import TournamentStatus
from corehill_server.domain.tournaments import entering, rounds
from corehill_server.store.models import Player
from corehill_server.store.tournament_models import Entrant, Tournament


def require_in_charge(player: Player, tournament: Tournament) -> None:
    if not _is_in_charge(player, tournament):
        organiser = tournament.organiser.name if tournament.organiser else "the server's operator"
        raise Refusal(ErrorCode.FORBIDDEN, f"{tournament.called} is organised by {organiser}. Ask them.")


def require_may_cancel(player: Player, tournament: Tournament) -> None:
    require_in_charge(player, tournament)
    if _is_too_late_to_cancel(player, tournament):
        entering.require_open(tournament, "Only a host or the server's operator can cancel it now.")


def available_actions(session: Session, viewer: Player | None, tournament: Tournament) -> list[str]:
    """What to offer this viewer now. A guest is offered `enter`, and logs in on the way."""
    is_open = tournament.status == TournamentStatus.OPEN
    is_running = tournament.status == TournamentStatus.RUNNING
    actions = ["enter"] if is_open else []
    if viewer is None or not (is_open or is_running):
        return actions
    entrant = session.get(Entrant, (tournament.id, viewer.id))
    if entrant and not (entrant.out or entrant.withdrawn or rounds.is_barred(entrant)):
        actions.append("withdraw")
    if _is_in_charge(viewer, tournament):
        if is_open:
            actions.append("start")
        elif tournament.pace is not None:
            actions.append("pace")
        if not _is_too_late_to_cancel(viewer, tournament):
            actions.append("cancel")
    return actions


def _is_in_charge(player: Player, tournament: Tournament) -> bool:
    return player.host or tournament.organiser_id == player.id


def _is_too_late_to_cancel(player: Player, tournament: Tournament) -> bool:
    return tournament.status == TournamentStatus.RUNNING and not player.host
