"""What operators did. An action and its line commit together."""

from sqlalchemy import select, update
from sqlalchemy.orm import Session

from corehill_arena.text import one_line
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
            action=action,
            player=player,
            detail=one_line(detail, MAX_DETAIL_LENGTH),
        )
    )


def newest(session: Session, player: Player | None, limit: int) -> list[OperatorAction]:
    query = select(OperatorAction).order_by(OperatorAction.id.desc()).limit(limit)
    return list(session.scalars(query.where(OperatorAction.player_id == player.id) if player else query))


def erase_details(change: Change, player: Player) -> None:
    change.session.execute(
        update(OperatorAction).where(OperatorAction.player_id == player.id).values(detail="")
    )
