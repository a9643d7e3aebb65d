"""The tables. Entries, matches and hill events are facts; boards and tallies are derived from them."""

from enum import StrEnum
from typing import Any, TypeVar

from sqlalchemy import (
    JSON,
    BigInteger,
    CheckConstraint,
    ColumnElement,
    Dialect,
    Double,
    ForeignKey,
    Index,
    MetaData,
    Text,
    TypeDecorator,
    UniqueConstraint,
    case,
    false,
)
from sqlalchemy.ext.hybrid import hybrid_property
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column, relationship

from corehill_arena.competition.formats import FORMATS, LeagueFormat
from corehill_arena.competition.hills.hill import BOT, HOUSE
from corehill_arena.competition.hills.policies import POLICIES, Policy
from corehill_arena.competition.hills.scoring import Departure, Ruling
from corehill_arena.protocol.statuses import EntryStatus, MatchStatus
from corehill_server.store.enums import HillEventKind, MatchKind, Sharing

E = TypeVar("E", bound=StrEnum)

REMOVED_NAME = "(removed)"
HIDDEN_NAME = "(hidden)"


class EnumText(TypeDecorator[E]):
    """An enum in a `TEXT` column. SQLAlchemy's own `Enum` would make the column a `VARCHAR`."""

    impl = Text
    cache_ok = True

    def __init__(self, enum: type[E]) -> None:
        super().__init__()
        self.enum = enum

    def process_bind_param(self, value: E | None, dialect: Dialect) -> str | None:
        return None if value is None else self.enum(value).value

    def process_result_value(self, value: str | None, dialect: Dialect) -> E | None:
        return None if value is None else self.enum(value)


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
    return CheckConstraint(f"{column} IN ({', '.join(repr(str(value)) for value in values)})", name=column)


def flag() -> Mapped[bool]:
    return mapped_column(default=False, server_default=false())


class Player(Base):
    __tablename__ = "players"

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str]
    folded_name: Mapped[str] = mapped_column(unique=True)
    password_hash: Mapped[str | None]
    banned: Mapped[bool] = mapped_column(default=False)
    created_at: Mapped[float]
    host: Mapped[bool] = flag()
    deleted: Mapped[bool] = flag()
    """Its row stays, without its name, so that others' results still have an opponent."""
    ban_reason: Mapped[str | None]
    banned_until: Mapped[float | None] = mapped_column(index=True)
    """When a timer lifts the ban. Until it has, `banned` alone decides."""
    awaiting_approval: Mapped[bool] = flag()

    @property
    def is_active(self) -> bool:
        return not (self.banned or self.deleted)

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
    def owner(self) -> int | None:
        """Its number to the rules of a hill, where the house's warriors belong to nobody."""
        return None if self.is_house else self.id


ACTIVE = ~Player.banned & ~Player.deleted
PEOPLE = ~Player.deleted & Player.name.not_in([HOUSE, BOT])
COMPETING = (Player.name != HOUSE) & ~Player.banned
"""Those who can hold a place on the board of a task."""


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
    """A league for as long as its stored results stay valid under its terms."""

    __tablename__ = "seasons"
    __table_args__ = (UniqueConstraint("league", "number"), one_of("format", *FORMATS))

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
    private: Mapped[bool] = flag()
    """Whether the sources that it takes in are sealed."""
    contest: Mapped[str | None]
    """The contest that it belongs to. It then has no file."""
    closes_at: Mapped[float | None]
    frozen_at: Mapped[float | None]
    """While this is set, readers get its boards as they were then."""
    recount: Mapped[dict[str, Any] | None] = mapped_column(JSON(none_as_null=True))
    """The `Progress` of a recount of its hill, while one is under way."""
    unannounced: Mapped[bool] = flag()
    """Whether it has ended, and its players have yet to be told their places."""

    setup: Mapped[Setup | None] = relationship()
    successor: Mapped["Season | None"] = relationship(
        primaryjoin="and_(remote(foreign(Season.league)) == Season.league, "
        "remote(foreign(Season.number)) == Season.number + 1)",
        viewonly=True,
        uselist=False,
    )

    @property
    def ended_at(self) -> float | None:
        """When the next season began. A league that is only closed may go on with this one."""
        return None if self.open or self.successor is None else self.successor.started_at

    @property
    def league_format(self) -> LeagueFormat:
        return FORMATS[self.format]


HILL_SEASONS = Season.format.in_([one.name for one in FORMATS.values() if one.has_hill])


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
        Index(None, "status", "season_id", "turn"),
        Index(None, "task_id", "player_id"),
        Index(None, "imported", "author"),
        one_of("status", *EntryStatus),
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
    status: Mapped[EntryStatus] = mapped_column(EnumText(EntryStatus))
    turn: Mapped[int | None]
    """Its place in its hill's line, given once the player's earlier challenges are over."""
    rank: Mapped[int | None]
    score: Mapped[int | None] = mapped_column(BigInteger)
    age: Mapped[int | None]
    metrics: Mapped[dict[str, Any]] = mapped_column(default=dict)
    stored_bytes: Mapped[int] = mapped_column(server_default="0")
    sharing: Mapped[Sharing] = mapped_column(EnumText(Sharing), default=Sharing.USUAL, server_default="usual")
    imported: Mapped[bool] = flag()
    """Whether an operator brought it in from elsewhere. The house then holds it for its `author`."""
    hidden: Mapped[bool] = flag()
    """Whether a host has hidden its name and text. It keeps its results."""
    carried: Mapped[bool] = flag()
    """Whether a host or an operator brought it over from an earlier season."""
    file_name: Mapped[str | None]
    """Of the file that it was imported from."""
    file_bytes: Mapped[bytes | None] = mapped_column(deferred=True)
    """That file, where it is not just `source` in UTF-8."""

    player: Mapped[Player] = relationship(lazy="joined", innerjoin=True)
    season: Mapped[Season] = relationship()
    task: Mapped[Task | None] = relationship()

    @hybrid_property
    def is_withdrawn_from_view(self) -> bool:
        """Whether its code is shown to no other player, not even in a replay."""
        return self.status == EntryStatus.REMOVED or self.player.deleted

    @is_withdrawn_from_view.inplace.expression
    @classmethod
    def _is_withdrawn_from_view(cls) -> ColumnElement[bool]:
        return (cls.status == EntryStatus.REMOVED) | cls.player.has(Player.deleted)

    @hybrid_property
    def credited_author(self) -> str:
        """The author under whom it is shown in place of the house. Hiding or removing it ends that."""
        return self.author if self.imported and self.status != EntryStatus.REMOVED else ""

    @credited_author.inplace.expression
    @classmethod
    def _credited_author(cls) -> ColumnElement[str]:
        return case((cls.imported & (cls.status != EntryStatus.REMOVED), cls.author), else_="")


class StoredMatch(Base):
    """A pending match is a job: this table is the durable queue."""

    __tablename__ = "matches"
    __table_args__ = (
        Index(None, "status", "id"),
        Index(None, "cause_id", "status"),
        Index(None, "listed", "id"),
        Index(None, "league", "listed", "id"),
        Index(None, "tournament", "listed", "id"),
        one_of("kind", *MatchKind),
        one_of("status", *MatchStatus),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    key: Mapped[str] = mapped_column(unique=True)
    """Names what the match is for, so that it can never be planned twice."""
    kind: Mapped[MatchKind] = mapped_column(EnumText(MatchKind))
    probe: Mapped[bool] = flag()
    """Whether it only tests if a challenger is a copy, and counts for no score."""
    league: Mapped[str]
    tournament: Mapped[str | None]
    cause_id: Mapped[int | None] = mapped_column(ForeignKey("entries.id"))
    """The submission that waits for it."""
    payer_id: Mapped[int | None] = mapped_column(ForeignKey("players.id"))
    """Whose share of the workers it uses, outside a tournament."""
    setup_id: Mapped[int] = mapped_column(ForeignKey("setups.id"))
    seed: Mapped[int] = mapped_column(BigInteger)
    status: Mapped[MatchStatus] = mapped_column(EnumText(MatchStatus), default=MatchStatus.PENDING)
    withheld: Mapped[bool] = flag()
    """Played, but still pending to every reader, until a paced tournament has broadcast it."""
    retried: Mapped[bool] = flag()
    """Whether it was queued again after it had been set aside."""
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
        one_of("kind", *HillEventKind),
        one_of("ruling", *Ruling),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    season_id: Mapped[int] = mapped_column(ForeignKey("seasons.id"))
    entry_id: Mapped[int | None] = mapped_column(ForeignKey("entries.id"))
    """None for an event that concerns the whole hill."""
    kind: Mapped[HillEventKind] = mapped_column(EnumText(HillEventKind))
    at: Mapped[float]
    as_of: Mapped[float] = mapped_column(server_default="0")
    """When the latest submission or act that its board reflects arrived. A freeze goes by this."""
    policy_number: Mapped[int] = mapped_column("policy", server_default="1")
    ruling: Mapped[Ruling] = mapped_column(EnumText(Ruling), server_default="counted")
    """What a challenge was found to count as, at the time."""
    original_id: Mapped[int | None] = mapped_column(ForeignKey("entries.id"), index=True)
    """The member that a challenger is a copy, or a near copy, of."""
    cause_id: Mapped[int | None] = mapped_column(ForeignKey("entries.id"))
    """For a retirement, the submission that asked for it with `;kill`."""
    details: Mapped[dict[str, Any] | None] = mapped_column(JSON(none_as_null=True), deferred=True)
    """For a recount or a snapshot, the `members` that it found.

    For new terms, the rules that they `replaced`, and the members that were `too_large`.
    """

    season: Mapped[Season] = relationship()
    entry: Mapped[Entry | None] = relationship(lazy="joined", foreign_keys=[entry_id])
    cause: Mapped[Entry | None] = relationship(foreign_keys=[cause_id])
    original: Mapped[Entry | None] = relationship(foreign_keys=[original_id])

    @property
    def policy(self) -> Policy:
        """The version of the ranking rules that it was applied under."""
        return POLICIES[self.policy_number]


class HillPlace(Base):
    """A warrior as an event left it: on the board with a `rank`, or off it with a `departure`.

    An archive keeps the whole board of its latest event only. Earlier ones keep their warrior and their king.
    """

    __tablename__ = "hill_places"
    __table_args__ = (
        Index(None, "entry_id", "event_id"),
        Index(None, "event_id", "position"),
        CheckConstraint("(rank IS NULL) <> (departure IS NULL)", name="on_or_off"),
    )

    event_id: Mapped[int] = mapped_column(ForeignKey("hill_events.id"), primary_key=True)
    entry_id: Mapped[int] = mapped_column(ForeignKey("entries.id"), primary_key=True)
    rank: Mapped[int | None]
    position: Mapped[int | None]
    """Its line on the board. Under policy 1, rank and age give the order."""
    departure: Mapped[Departure | None] = mapped_column(EnumText(Departure))
    age: Mapped[int]
    score: Mapped[int] = mapped_column(BigInteger, server_default="0")
    wins: Mapped[int]
    ties: Mapped[int]
    losses: Mapped[int]

    entry: Mapped[Entry] = relationship(lazy="joined", innerjoin=True)


class DuelRow(Base):
    """A challenger's duels on an archive, with everyone who came before it. `duel_rows.py` packs them."""

    __tablename__ = "duel_rows"
    __table_args__ = (Index(None, "season_id", "first_match"),)

    entry_id: Mapped[int] = mapped_column(ForeignKey("entries.id"), primary_key=True)
    season_id: Mapped[int] = mapped_column(ForeignKey("seasons.id"))
    first_match: Mapped[int] = mapped_column(unique=True)
    """The match id of its first duel. The others follow on."""
    planned: Mapped[int]
    unplayed: Mapped[int]
    finished_at: Mapped[float | None]
    opponents: Mapped[bytes]
    tallies: Mapped[bytes]
    hashes: Mapped[bytes] = mapped_column(deferred=True)


class Best(Base):
    """A player's best passing entry on one board of a task."""

    __tablename__ = "bests"

    task_id: Mapped[int] = mapped_column(ForeignKey("tasks.id"), primary_key=True)
    metric: Mapped[str] = mapped_column(primary_key=True)
    player_id: Mapped[int] = mapped_column(ForeignKey("players.id"), primary_key=True, index=True)
    entry_id: Mapped[int] = mapped_column(ForeignKey("entries.id"))
    value: Mapped[int] = mapped_column(BigInteger)

    entry: Mapped[Entry] = relationship(lazy="joined", innerjoin=True)
