"""The tables of tournaments and ratings.

Tournaments, their entrants and who was paired with whom are facts. Every figure is derived from them and
from the stored matches.
"""

from typing import Any

from sqlalchemy import JSON, ForeignKey, Index, UniqueConstraint, text
from sqlalchemy.orm import Mapped, mapped_column, relationship

from corehill_arena.protocol.statuses import PairingStatus, TournamentStatus
from corehill_arena.protocol.tournaments import FORMATS
from corehill_server.store.models import Base, Entry, EnumText, Player, Season, flag, one_of


class Tournament(Base):
    __tablename__ = "tournaments"
    __table_args__ = (
        Index(None, "status", "starts_at"),
        Index(None, "organiser_id", "created_at"),
        Index(None, "series", "id"),
        one_of("format", *FORMATS),
        one_of("status", *TournamentStatus),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str] = mapped_column(unique=True)
    key: Mapped[str | None]
    season_id: Mapped[int] = mapped_column(ForeignKey("seasons.id"))
    format: Mapped[str]
    rounds: Mapped[int | None]
    """The length asked for, of a Swiss."""
    ranked: Mapped[bool]
    organiser_id: Mapped[int | None] = mapped_column(ForeignKey("players.id"))
    series: Mapped[str | None]
    every: Mapped[float | None]
    """Its series' interval. The next edition opens when this one closes its entries."""
    status: Mapped[TournamentStatus] = mapped_column(EnumText(TournamentStatus))
    note: Mapped[str] = mapped_column(default="")
    created_at: Mapped[float]
    starts_at: Mapped[float | None]
    started_at: Mapped[float | None]
    ended_at: Mapped[float | None]
    turn: Mapped[int | None] = mapped_column(unique=True)
    """Its place in the order of starting, which is the order of rating."""
    size: Mapped[int] = mapped_column(default=0)
    round: Mapped[int] = mapped_column(default=0)
    pending: Mapped[int] = mapped_column(default=0)
    revision: Mapped[int] = mapped_column(default=0)
    policy: Mapped[int] = mapped_column(server_default="1")
    """The version of the rules of seeding and rating that it started under."""
    zone: Mapped[str | None]
    """The time zone whose clock its series keeps to. None is the server's own."""
    first_at: Mapped[float | None]
    """What that clock was to read at its series' first edition, in seconds since it read 1970."""
    title: Mapped[str] = mapped_column(default="", server_default=text("''"))
    description: Mapped[str] = mapped_column(default="", server_default=text("''"))
    refuse_copies: Mapped[bool] = flag()
    contest: Mapped[str | None]
    pace: Mapped[dict[str, Any] | None] = mapped_column(JSON(none_as_null=True))
    """A `Pace`, if it is a show."""
    allowed_round: Mapped[int | None]
    """The last round that a show may play for now."""
    resting_since: Mapped[float | None]
    """Since when a show has been between two rounds."""

    season: Mapped[Season] = relationship()
    organiser: Mapped[Player | None] = relationship()

    @property
    def called(self) -> str:
        """What people call it. One that was opened under a plain name has no title."""
        return self.title or self.name


class Entrant(Base):
    __tablename__ = "entrants"
    __table_args__ = (
        UniqueConstraint("tournament_id", "seed"),
        Index(None, "player_id", "place"),
        Index(None, "tournament_id", "place"),
    )

    tournament_id: Mapped[int] = mapped_column(ForeignKey("tournaments.id"), primary_key=True)
    player_id: Mapped[int] = mapped_column(ForeignKey("players.id"), primary_key=True)
    entry_id: Mapped[int] = mapped_column(ForeignKey("entries.id"))
    seed: Mapped[int]
    """The order of entry. At the start its gaps close, or a ranked tournament draws lots."""
    withdrawn: Mapped[bool] = mapped_column(default=False)
    score: Mapped[float] = mapped_column(default=0)
    wins: Mapped[int] = mapped_column(default=0)
    ties: Mapped[int] = mapped_column(default=0)
    losses: Mapped[int] = mapped_column(default=0)
    buchholz: Mapped[float] = mapped_column(default=0)
    sonneborn_berger: Mapped[float] = mapped_column(default=0)
    margin: Mapped[int] = mapped_column(default=0)
    out: Mapped[bool] = mapped_column(default=False)
    place: Mapped[int | None]
    """Its final rank, counting those who are barred."""

    entry: Mapped[Entry] = relationship(lazy="joined", innerjoin=True)


class Pairing(Base):
    """A `Bout`, under the same names."""

    __tablename__ = "pairings"
    __table_args__ = (
        UniqueConstraint("tournament_id", "revision"),
        one_of("status", *PairingStatus),
    )

    tournament_id: Mapped[int] = mapped_column(ForeignKey("tournaments.id"), primary_key=True)
    number: Mapped[int] = mapped_column(primary_key=True)
    revision: Mapped[int]
    match_id: Mapped[int | None] = mapped_column(ForeignKey("matches.id"), unique=True)
    round: Mapped[int]
    first: Mapped[int | None]
    second: Mapped[int | None]
    status: Mapped[PairingStatus] = mapped_column(EnumText(PairingStatus))
    winner: Mapped[int | None]
    first_wins: Mapped[int]
    second_wins: Mapped[int]
    ties: Mapped[int]
    airs_at: Mapped[float | None]
    """When its broadcast starts, if a show features it."""


class RatingStep(Base):
    """A player's rating as one tournament left it."""

    __tablename__ = "rating_steps"
    __table_args__ = (Index(None, "game", "turn"),)

    player_id: Mapped[int] = mapped_column(ForeignKey("players.id"), primary_key=True)
    game: Mapped[str] = mapped_column(primary_key=True)
    turn: Mapped[int] = mapped_column(ForeignKey("tournaments.turn"), primary_key=True)
    rating: Mapped[float]
    uncertainty: Mapped[float]
    tournaments: Mapped[int]


class Rating(Base):
    """A player's latest step."""

    __tablename__ = "ratings"
    __table_args__ = (Index(None, "game", "score"),)

    player_id: Mapped[int] = mapped_column(ForeignKey("players.id"), primary_key=True)
    game: Mapped[str] = mapped_column(primary_key=True)
    score: Mapped[float]
    rating: Mapped[float]
    uncertainty: Mapped[float]
    tournaments: Mapped[int]

    player: Mapped[Player] = relationship(lazy="joined", innerjoin=True)
