"""The tasks that a player has passed in trials. It is their own word, so it earns nothing."""

from collections.abc import Sequence

from sqlalchemy import delete, select, tuple_
from sqlalchemy.orm import Session

from corehill_arena.protocol.drafts import TaskName
from corehill_server.domain.events import AccountChanged
from corehill_server.store.database import Change
from corehill_server.store.draft_models import TaskPass
from corehill_server.store.models import Player, Season, Task


def save(change: Change, player: Player, tasks: Sequence[TaskName]) -> None:
    existing = (
        select(Season.league, Task.name)
        .join(Season)
        .where(
            tuple_(Season.league, Task.name).in_([(one.league.lower(), one.task.lower()) for one in tasks])
        )
    )
    for league, task in change.session.execute(existing.distinct()).all():
        change.session.merge(TaskPass(player_id=player.id, league=league, task=task))
    change.announce(AccountChanged(player.id))


def has_passed(session: Session, player: Player | None, task: Task) -> bool:
    return bool(player and session.get(TaskPass, (player.id, task.season.league, task.name)))


def erase(session: Session, player: Player) -> None:
    session.execute(delete(TaskPass).where(TaskPass.player_id == player.id))
