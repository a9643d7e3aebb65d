"""The tables of what is a player's own: drafts, progress and news. Nothing that ranks depends on them."""

from sqlalchemy import BigInteger, ForeignKey, Index, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from corehill_server.store.models import Base, Entry


class StoredDraft(Base):
    __tablename__ = "drafts"
    __table_args__ = (UniqueConstraint("player_id", "key"),)

    id: Mapped[int] = mapped_column(primary_key=True)
    player_id: Mapped[int] = mapped_column(ForeignKey("players.id"))
    key: Mapped[str]
    league: Mapped[str]
    task: Mapped[str | None]
    name: Mapped[str]
    revision: Mapped[int]
    """That of its present text."""
    saved_at: Mapped[float]


class DraftText(Base):
    """A draft's present text, or an earlier one."""

    __tablename__ = "draft_texts"

    draft_id: Mapped[int] = mapped_column(ForeignKey("drafts.id"), primary_key=True)
    revision: Mapped[int] = mapped_column(primary_key=True)
    source: Mapped[str] = mapped_column(deferred=True)
    stored_bytes: Mapped[int]
    lines: Mapped[int]
    saved_at: Mapped[float]


class TaskPass(Base):
    """A task that a player passed in a trial. It goes by name, so it outlasts a season."""

    __tablename__ = "task_passes"

    player_id: Mapped[int] = mapped_column(ForeignKey("players.id"), primary_key=True)
    league: Mapped[str] = mapped_column(primary_key=True)
    task: Mapped[str] = mapped_column(primary_key=True)


class News(Base):
    """What one entry did to another player's, or how a tournament or contest ended.

    Names are read afresh, so moderation reaches them.
    """

    __tablename__ = "news"
    __table_args__ = (Index(None, "player_id", "id"), {"sqlite_autoincrement": True})

    id: Mapped[int] = mapped_column(primary_key=True)
    player_id: Mapped[int] = mapped_column(ForeignKey("players.id"))
    at: Mapped[float]
    kind: Mapped[str]
    entry_id: Mapped[int] = mapped_column(ForeignKey("entries.id"), index=True)
    by_id: Mapped[int] = mapped_column(ForeignKey("entries.id"), index=True)
    metric: Mapped[str | None]
    old: Mapped[int | None] = mapped_column(BigInteger)
    new: Mapped[int | None] = mapped_column(BigInteger)
    tournament: Mapped[str | None]
    place: Mapped[int | None]
    entrants: Mapped[int | None]
    unread: Mapped[bool]

    entry: Mapped[Entry] = relationship(foreign_keys=[entry_id], lazy="joined", innerjoin=True)
    by: Mapped[Entry] = relationship(foreign_keys=[by_id], lazy="joined", innerjoin=True)
