"""How `corehill-server reload` asks the running server to reload, and hears what came of it."""

import secrets

import msgspec
from sqlalchemy import delete, select
from sqlalchemy.orm import Mapped, Session, mapped_column

from corehill_arena.protocol.reloading import Effect
from corehill_server.store.database import Change
from corehill_server.store.models import Base

PATIENCE_SECONDS = 120
"""After this long, nobody waits for a request any more."""

Answer = list[Effect] | str
"""The text is an error."""


class ReloadRequest(Base):
    __tablename__ = "reload_requests"

    key: Mapped[str] = mapped_column(primary_key=True)
    at: Mapped[float]
    operator: Mapped[str]
    answer: Mapped[str | None]


def leave(change: Change) -> str:
    change.session.execute(delete(ReloadRequest).where(ReloadRequest.at < change.now - PATIENCE_SECONDS))
    change.session.add(
        ReloadRequest(key=(key := secrets.token_hex(8)), at=change.now, operator=change.operator)
    )
    return key


def unanswered(session: Session, now: float) -> dict[str, str]:
    """Each one's operator, by its key."""
    found = select(ReloadRequest.key, ReloadRequest.operator).order_by(ReloadRequest.at)
    return dict(
        session.execute(
            found.where(ReloadRequest.answer.is_(None), ReloadRequest.at >= now - PATIENCE_SECONDS)
        ).all()
    )


def answer(change: Change, key: str, outcome: Answer) -> None:
    if request := change.session.get(ReloadRequest, key):
        request.answer = msgspec.json.encode(outcome).decode()


def answer_to(session: Session, key: str) -> Answer | None:
    text = session.scalar(select(ReloadRequest.answer).where(ReloadRequest.key == key))
    found: Answer | None = msgspec.json.decode(text, type=Answer) if text else None
    return found


def withdraw(change: Change, key: str) -> None:
    change.session.execute(delete(ReloadRequest).where(ReloadRequest.key == key))
