"""The tables of announcements that are on their way to webhooks."""

from typing import Any

from sqlalchemy import ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column, relationship

from corehill_server.store.contest_models import Contest
from corehill_server.store.models import Base, Entry
from corehill_server.store.tournament_models import Tournament


class StoredWebhook(Base):
    """One of the server's webhooks, so that a command in another process knows whom to tell."""

    __tablename__ = "webhooks"

    key: Mapped[str] = mapped_column(primary_key=True)
    """The hash of its URL, which is never stored."""
    leagues: Mapped[str | None]
    """With spaces between. None for all."""
    added_at: Mapped[float]
    not_before: Mapped[float]
    """When its service allows the next request."""


class Announcement(Base):
    """One event, for one webhook. Names are read when it is sent, so moderation reaches them."""

    __tablename__ = "announcements"
    __table_args__ = (Index(None, "webhook_key", "id"), {"sqlite_autoincrement": True})

    id: Mapped[int] = mapped_column(primary_key=True)
    webhook_key: Mapped[str] = mapped_column(ForeignKey("webhooks.key"))
    kind: Mapped[str]
    at: Mapped[float]
    due_at: Mapped[float | None]
    """None until its board is revealed."""
    held: Mapped[bool]
    """Whether it was made to wait. It is then sent only if it is still true."""
    done: Mapped[bool]
    """It stays for a while after it is sent, so that repeats can be counted."""
    entry_id: Mapped[int | None] = mapped_column(ForeignKey("entries.id"))
    beaten: Mapped[dict[str, Any]]
    """For a record, the earlier record by metric, or None where there was none."""
    tournament_id: Mapped[int | None] = mapped_column(ForeignKey("tournaments.id"))
    contest_id: Mapped[int | None] = mapped_column(ForeignKey("contests.id"))

    entry: Mapped[Entry | None] = relationship()
    tournament: Mapped[Tournament | None] = relationship()
    contest: Mapped[Contest | None] = relationship()
