"""How a command, whose process has no subscribers, has the running server announce its changes."""

from collections.abc import Iterable

from sqlalchemy import delete
from sqlalchemy.orm import Mapped, mapped_column

from corehill_server.store.database import Change
from corehill_server.store.models import Base


class Notice(Base):
    __tablename__ = "notices"

    topic: Mapped[str] = mapped_column(primary_key=True)


def leave(change: Change, topics: Iterable[str]) -> None:
    for topic in topics:
        change.session.merge(Notice(topic=topic))


def collect(change: Change) -> list[str]:
    return list(change.session.scalars(delete(Notice).returning(Notice.topic)))
