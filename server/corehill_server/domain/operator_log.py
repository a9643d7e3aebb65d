"""What operators and hosts did. An action and its line commit together."""

from sqlalchemy import Select, func, select, update
from sqlalchemy.orm import Session

from corehill_arena.protocol.hosting import Action
from corehill_arena.support.text import one_line
from corehill_server.store.database import Change
from corehill_server.store.models import Player
from corehill_server.store.player_models import OperatorAction

MAX_DETAIL_LENGTH = 500


def record(change: Change, action: str, detail: str = "", player: Player | None = None) -> None:
    """`action` is the command's name. Name a player only by `player`, so that deleting them erases it."""
    change.session.add(
        OperatorAction(
            at=change.now,
            operator=one_line(change.operator, MAX_DETAIL_LENGTH),
            host_id=change.host_id,
            action=action,
            player=player,
            detail=one_line(detail, MAX_DETAIL_LENGTH),
        )
    )


def newest(session: Session, player: Player | None, limit: int) -> list[Action]:
    query = select(OperatorAction).order_by(OperatorAction.id.desc()).limit(limit)
    return _actions(session, query.where(OperatorAction.player_id == player.id) if player else query)


def last_id(session: Session) -> int:
    return session.scalar(select(func.max(OperatorAction.id))) or 0


def since(session: Session, after_id: int, action: str) -> list[Action]:
    later = select(OperatorAction).where(OperatorAction.id > after_id, OperatorAction.action == action)
    return _actions(session, later.order_by(OperatorAction.id))


def erase_details(change: Change, player: Player) -> None:
    change.session.execute(
        update(OperatorAction).where(OperatorAction.player_id == player.id).values(detail="")
    )


def _actions(session: Session, query: Select[OperatorAction]) -> list[Action]:
    return [
        Action(
            at=one.at,
            operator=f"host {one.host.name}" if one.host else one.operator,
            action=one.action,
            player=one.player.name if one.player else None,
            detail=one.detail,
        )
        for one in session.scalars(query).all()
    ]
