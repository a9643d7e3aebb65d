"""The tables. Entries, matches and hill events are facts; boards and tallies are derived from them."""

from typing import Any

from sqlalchemy import (
    JSON,
    BigInteger,
    CheckConstraint,
    Double,
    ForeignKey,
    Index,
    MetaData,
    Text,
    UniqueConstraint,
    false,
)
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column, relationship

from corehill_arena import reports

HOUSE = reports.HOUSE
BOT = "(bot)"
"""The player of every resident evolver. No person can have such a name, so it marks itself."""
REMOVED_NAME = "(removed)"


class Base(DeclarativeBase):
    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
            "ck": "ck_%(table_name)s_%(constraint_name)s",
        }
    )
    type_annotation_map = {str: Text, float: Double, dict[str, Any]: JSON}  # noqa: RUF012


def one_of(column: str, *values: str) -> CheckConstraint:
    return CheckConstraint(f"{column} IN ({', '.join(map(repr, values))})", name=column)


class Player(Base):
    __tablename__ = "players"

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str]
    folded_name: Mapped[str] = mapped_column(unique=True)
    password_hash: Mapped[str | None]
    banned: Mapped[bool] = mapped_column(default=False)
    created_at: Mapped[float]
    host: Mapped[bool] = mapped_column(default=False, server_default=false())

    @property
    def is_house(self) -> bool:
        return self.name == HOUSE

    @property
    def is_bot(self) -> bool:
        return self.name == BOT

    @property
    def is_ours(self) -> bool:
        return self.is_house or self.is_bot

    @property
    def is_deleted(self) -> bool:
        return self.banned and self.password_hash is None


class LoginToken(Base):
    __tablename__ = "tokens"
    __table_args__ = ({"sqlite_autoincrement": True},)

    id: Mapped[int] = mapped_column(primary_key=True)
    player_id: Mapped[int] = mapped_column(ForeignKey("players.id"), index=True)
    sha256: Mapped[str] = mapped_column(unique=True)
    label: Mapped[str]
    created_at: Mapped[float]


class Setup(Base):
    """What matches have in common: all of a `Match` but its programs and seed. It never changes."""

    __tablename__ = "setups"

    id: Mapped[int] = mapped_column(primary_key=True)
    sha256: Mapped[str] = mapped_column(unique=True)
    game: Mapped[str]
    rules: Mapped[int]
    mode: Mapped[str]
    settings: Mapped[dict[str, Any]] = mapped_column(deferred=True)


class Season(Base):
    """A league for as long as its operator left its terms alone."""

    __tablename__ = "seasons"
    __table_args__ = (UniqueConstraint("league", "number"), one_of("format", "hill", "mission", "golf"))

    id: Mapped[int] = mapped_column(primary_key=True)
    league: Mapped[str]
    number: Mapped[int]
    game: Mapped[str]
    format: Mapped[str]
    title: Mapped[str]
    description: Mapped[str]
    position: Mapped[int]
    setup_id: Mapped[int | None] = mapped_column(ForeignKey("setups.id"))
    hill: Mapped[dict[str, Any]]
    open: Mapped[bool]
    started_at: Mapped[float]
    bundled: Mapped[bool | None]
    """Whether its file is one of ours. None until a server has looked."""
    written: Mapped[str | None]
    """The keys that an operator's file sets, such as `hill.places`, with spaces between."""
    leads_to: Mapped[str | None]
    private: Mapped[bool] = mapped_column(default=False, server_default=false())
    """Whether the sources that it takes in are sealed."""
    contest: Mapped[str | None]
    """The contest that it belongs to. It then has no file."""
    closes_at: Mapped[float | None]
    frozen_at: Mapped[float | None]
    """While this is set, readers get its boards as they were then."""

    setup: Mapped[Setup | None] = relationship()


class Task(Base):
    """A hole or mission. A new `setup` means new cases."""

    __tablename__ = "tasks"
    __table_args__ = (UniqueConstraint("season_id", "name"),)

    id: Mapped[int] = mapped_column(primary_key=True)
    season_id: Mapped[int] = mapped_column(ForeignKey("seasons.id"))
    name: Mapped[str]
    title: Mapped[str]
    statement: Mapped[str]
    position: Mapped[int]
    setup_id: Mapped[int] = mapped_column(ForeignKey("setups.id"))
    seed: Mapped[int] = mapped_column(BigInteger)
    open: Mapped[bool]

    season: Mapped[Season] = relationship()
    setup: Mapped[Setup] = relationship()


class Entry(Base):
    __tablename__ = "entries"
    __table_args__ = (
        UniqueConstraint("player_id", "key"),
        Index(None, "player_id", "id"),
        Index(None, "player_id", "submitted_at", "stored_bytes"),
        Index(None, "season_id", "id"),
        Index(None, "season_id", "turn", unique=True),
        Index(None, "status", "season_id"),
        Index(None, "task_id", "player_id"),
        one_of(
            "status",
            *("waiting", "ranked", "missed", "fallen", "aged", "retired"),
            *("passed", "failed", "entered", "set_aside", "removed"),
        ),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    player_id: Mapped[int] = mapped_column(ForeignKey("players.id"))
    key: Mapped[str]
    """Chosen by the client, so that a retry finds this entry instead of making another."""
    season_id: Mapped[int] = mapped_column(ForeignKey("seasons.id"))
    task_id: Mapped[int | None] = mapped_column(ForeignKey("tasks.id"))
    name: Mapped[str]
    author: Mapped[str]
    strategy: Mapped[str]
    source: Mapped[str] = mapped_column(deferred=True)
    code: Mapped[bytes]
    size: Mapped[int]
    public: Mapped[bool]
    submitted_at: Mapped[float]
    status: Mapped[str]
    turn: Mapped[int | None]
    """Its place in its hill's line, given once the player's earlier challenges are over."""
    rank: Mapped[int | None]
    score: Mapped[int | None] = mapped_column(BigInteger)
    age: Mapped[int | None]
    metrics: Mapped[dict[str, Any]] = mapped_column(default=dict)
    stored_bytes: Mapped[int] = mapped_column(server_default="0")
    sharing: Mapped[str] = mapped_column(default="usual", server_default="usual")
    """Who reads its source: `sealed` for its author alone, `opened` for everyone, or by the `usual` rules."""

    player: Mapped[Player] = relationship(lazy="joined", innerjoin=True)
    season: Mapped[Season] = relationship()
    task: Mapped[Task | None] = relationship()


class StoredMatch(Base):
    """A pending match is a job: this table is the durable queue. One with a result awaits its broadcast."""

    __tablename__ = "matches"
    __table_args__ = (
        Index(None, "status", "id"),
        Index(None, "cause_id", "status"),
        Index(None, "listed", "id"),
        Index(None, "league", "listed", "id"),
        Index(None, "tournament", "listed", "id"),
        one_of("kind", "challenge", "judging", "tournament", "friendly"),
        one_of("status", "pending", "finished", "set_aside"),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    key: Mapped[str] = mapped_column(unique=True)
    """Names what the match is for, so that it can never be planned twice."""
    kind: Mapped[str]
    league: Mapped[str]
    tournament: Mapped[str | None]
    cause_id: Mapped[int | None] = mapped_column(ForeignKey("entries.id"))
    """The submission that waits for it."""
    payer_id: Mapped[int | None] = mapped_column(ForeignKey("players.id"))
    """Whose share of the workers it uses, outside a tournament."""
    setup_id: Mapped[int] = mapped_column(ForeignKey("setups.id"))
    seed: Mapped[int] = mapped_column(BigInteger)
    status: Mapped[str] = mapped_column(default="pending")
    listed: Mapped[bool] = mapped_column(default=False)
    """Finished, and open to everyone."""
    finished_at: Mapped[float | None]
    round_count: Mapped[int] = mapped_column(default=0)
    state_sha256: Mapped[str | None]
    error: Mapped[str | None]
    result: Mapped[bytes | None] = mapped_column(deferred=True)
    counts_after: Mapped[int | None]
    """For a match played late: the last hill event that had to do without it."""

    setup: Mapped[Setup] = relationship()
    cause: Mapped[Entry | None] = relationship()
    payer: Mapped[Player | None] = relationship()
    seats: Mapped[list["Seat"]] = relationship(order_by="Seat.seat", lazy="selectin")


class Seat(Base):
    __tablename__ = "seats"
    __table_args__ = (Index(None, "entry_id", "match_id"), Index(None, "player_id", "match_id"))

    match_id: Mapped[int] = mapped_column(ForeignKey("matches.id"), primary_key=True)
    seat: Mapped[int] = mapped_column(primary_key=True)
    entry_id: Mapped[int] = mapped_column(ForeignKey("entries.id"))
    player_id: Mapped[int] = mapped_column(ForeignKey("players.id"))
    wins: Mapped[int] = mapped_column(default=0)
    ties: Mapped[int] = mapped_column(default=0)
    losses: Mapped[int] = mapped_column(default=0)

    entry: Mapped[Entry] = relationship(lazy="joined", innerjoin=True)


class HillEvent(Base):
    """One change of a hill. The places of a season's latest event are its board."""

    __tablename__ = "hill_events"
    __table_args__ = (
        UniqueConstraint("entry_id", "kind"),
        Index(None, "season_id", "id"),
        one_of("kind", "challenge", "retirement", "removal", "rescore"),
        one_of("ruling", "counted", "repeated", "slight", "copy"),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    season_id: Mapped[int] = mapped_column(ForeignKey("seasons.id"))
    entry_id: Mapped[int] = mapped_column(ForeignKey("entries.id"))
    kind: Mapped[str]
    at: Mapped[float]
    policy: Mapped[int] = mapped_column(server_default="1")
    """The version of the ranking rules that it was applied under."""
    ruling: Mapped[str] = mapped_column(server_default="counted")
    """What a challenge was found to be worth at the time: a `Ruling`."""
    original_id: Mapped[int | None] = mapped_column(ForeignKey("entries.id"), index=True)
    """The member that a challenger is a copy, or a near copy, of."""

    season: Mapped[Season] = relationship()
    entry: Mapped[Entry] = relationship(lazy="joined", innerjoin=True, foreign_keys=[entry_id])
    original: Mapped[Entry | None] = relationship(foreign_keys=[original_id])


class HillPlace(Base):
    """A warrior as an event left it: on the board with a `rank`, or off it with a `departure`."""

    __tablename__ = "hill_places"
    __table_args__ = (
        Index(None, "entry_id", "event_id"),
        CheckConstraint("(rank IS NULL) <> (departure IS NULL)", name="on_or_off"),
    )

    event_id: Mapped[int] = mapped_column(ForeignKey("hill_events.id"), primary_key=True)
    entry_id: Mapped[int] = mapped_column(ForeignKey("entries.id"), primary_key=True)
    rank: Mapped[int | None]
    position: Mapped[int | None]
    """Its line on the board. Under policy 1, rank and age give the order."""
    departure: Mapped[str | None]
    age: Mapped[int]
    wins: Mapped[int]
    ties: Mapped[int]
    losses: Mapped[int]

    entry: Mapped[Entry] = relationship(lazy="joined", innerjoin=True)


class Best(Base):
    """A player's best passing entry on one board of a task."""

    __tablename__ = "bests"

    task_id: Mapped[int] = mapped_column(ForeignKey("tasks.id"), primary_key=True)
    metric: Mapped[str] = mapped_column(primary_key=True)
    player_id: Mapped[int] = mapped_column(ForeignKey("players.id"), primary_key=True, index=True)
    entry_id: Mapped[int] = mapped_column(ForeignKey("entries.id"))
    value: Mapped[int] = mapped_column(BigInteger)

    entry: Mapped[Entry] = relationship(lazy="joined", innerjoin=True)
