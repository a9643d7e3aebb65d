"""The tables about players: rivalries and reigns (both derived), what operators did, and who may get in."""

from sqlalchemy import ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column, relationship

from corehill_server.store.models import Base, Entry, Player, Season, flag


class Rivalry(Base):
    """One player's matches against another. Each pair has a row from both sides."""

    __tablename__ = "rivalries"
    __table_args__ = (Index(None, "player_id", "played", "rival_id", "game"),)

    player_id: Mapped[int] = mapped_column(ForeignKey("players.id"), primary_key=True)
    rival_id: Mapped[int] = mapped_column(ForeignKey("players.id"), primary_key=True)
    game: Mapped[str] = mapped_column(primary_key=True)
    played: Mapped[int]
    wins: Mapped[int]
    losses: Mapped[int]


class Reign(Base):
    """A warrior's unbroken time at the top of a hill, from one of the hill's events to another."""

    __tablename__ = "reigns"
    __table_args__ = (
        Index(None, "season_id", "first_event_id"),
        Index(None, "season_id", "defences", "first_event_id"),
    )

    first_event_id: Mapped[int] = mapped_column(ForeignKey("hill_events.id"), primary_key=True)
    last_event_id: Mapped[int] = mapped_column(ForeignKey("hill_events.id"), index=True)
    season_id: Mapped[int] = mapped_column(ForeignKey("seasons.id"))
    entry_id: Mapped[int] = mapped_column(ForeignKey("entries.id"))
    crowned_at: Mapped[float]
    ended_at: Mapped[float | None]
    defences: Mapped[int]

    season: Mapped[Season] = relationship()
    entry: Mapped[Entry] = relationship(lazy="joined", innerjoin=True)


# The hall of fame reads the longest-lived from the top of this.
Index("ix_entries_season_id_age_id", Entry.season_id, Entry.age, Entry.id)


class OperatorAction(Base):
    __tablename__ = "operator_actions"

    id: Mapped[int] = mapped_column(primary_key=True)
    at: Mapped[float]
    operator: Mapped[str]
    action: Mapped[str]
    player_id: Mapped[int | None] = mapped_column(ForeignKey("players.id"), index=True)
    """Whom it concerns."""
    detail: Mapped[str]
    host_id: Mapped[int | None] = mapped_column(ForeignKey("players.id"))
    """The host who did it, in place of an `operator`."""

    player: Mapped[Player | None] = relationship(lazy="joined", foreign_keys=[player_id])
    host: Mapped[Player | None] = relationship(foreign_keys=[host_id])


class RegistrationSettings(Base):
    """Who may join. It has one row."""

    __tablename__ = "door"

    id: Mapped[int] = mapped_column(primary_key=True)
    registration: Mapped[str]
    join_code: Mapped[str]
    configured: Mapped[str]
    """What the server's settings said at its last start. A host's choice stands until they say otherwise."""
    host_key_sha256: Mapped[str | None]
    """Of the link that makes the first host."""
    approval: Mapped[bool] = flag()
    """Whether a new account waits for a host before it may submit."""
    approval_configured: Mapped[bool] = flag()
    """As `configured`, for `approval`."""


class RecoverySecret(Base):
    """A reset link's key, which expires, or a recovery code, which does not. Each sets a password once."""

    __tablename__ = "recovery_secrets"

    sha256: Mapped[str] = mapped_column(primary_key=True)
    player_id: Mapped[int] = mapped_column(ForeignKey("players.id"), index=True)
    created_at: Mapped[float]
    expires_at: Mapped[float | None]
    host_id: Mapped[int | None] = mapped_column(ForeignKey("players.id"))
    """The host who made the link, unless an operator did."""

    player: Mapped[Player] = relationship(foreign_keys=[player_id], lazy="joined", innerjoin=True)


IS_CODE = RecoverySecret.expires_at.is_(None)
