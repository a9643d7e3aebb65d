"""The tables of contests. Their leagues are seasons, which do not exist before the start."""

from typing import Any

from sqlalchemy import ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from corehill_arena.protocol.statuses import ContestStatus
from corehill_server.store.models import Base, EnumText, Season, Setup, flag, one_of
from corehill_server.store.tournament_models import Tournament


class Contest(Base):
    __tablename__ = "contests"
    __table_args__ = (one_of("status", *ContestStatus),)

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str] = mapped_column(unique=True)
    status: Mapped[ContestStatus] = mapped_column(EnumText(ContestStatus), index=True)
    plan: Mapped[dict[str, Any]]
    """A `ContestPlan`."""
    starts_at: Mapped[float | None]
    ends_at: Mapped[float | None]
    frozen_at: Mapped[float | None]
    final_at: Mapped[float | None]
    finished_at: Mapped[float | None]
    """None too for one that finished before format 0009."""
    tournament_id: Mapped[int | None] = mapped_column(ForeignKey("tournaments.id"))
    opened: Mapped[bool] = mapped_column(default=False)
    """Whether a host has opened its sources."""
    note: Mapped[str] = mapped_column(default="")
    waits_for_host: Mapped[bool] = flag()
    """After an outage or a cancelled final, it takes no further step by itself."""
    served_at: Mapped[float | None]
    """When the server was last known to be taking its submissions."""
    lost_seconds: Mapped[float] = mapped_column(default=0, server_default="0")
    """The length of the outages close to its end."""

    tournament: Mapped[Tournament | None] = relationship()
    tasks: Mapped[list["ContestTask"]] = relationship(order_by="ContestTask.id", cascade="all, delete-orphan")
    seasons: Mapped[list[Season]] = relationship(
        primaryjoin="Contest.name == foreign(Season.contest)", order_by=Season.position, viewonly=True
    )

    @property
    def title(self) -> str:
        return str(self.plan["title"])


class ContestTask(Base):
    """A hole or mission as it was when a host chose or wrote it."""

    __tablename__ = "contest_tasks"
    __table_args__ = (UniqueConstraint("contest_id", "league", "name"),)

    id: Mapped[int] = mapped_column(primary_key=True)
    contest_id: Mapped[int] = mapped_column(ForeignKey("contests.id"))
    league: Mapped[str]
    """The contest's own league that it will be in."""
    name: Mapped[str]
    title: Mapped[str]
    statement: Mapped[str] = mapped_column(deferred=True)
    setup_id: Mapped[int] = mapped_column(ForeignKey("setups.id"))
    solution: Mapped[str | None] = mapped_column(deferred=True)
    written: Mapped[bool]

    setup: Mapped[Setup] = relationship(lazy="joined", innerjoin=True)
