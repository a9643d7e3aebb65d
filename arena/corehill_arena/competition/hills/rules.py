"""The terms of a hill: the `[hill]` table of its league file."""

import hmac
from collections.abc import Sequence
from typing import Annotated, Any, Literal

from msgspec import Meta, Struct, msgpack, structs

from corehill_arena.competition.hills.ranking import METHODS
from corehill_arena.competition.hills.ranking.method import RankingMethod
from corehill_arena.support.diagnostics import InputError

SHORTEST_SECRET = 16
MOST_IN_ARCHIVE = 5000
"""Ranking holds every duel in memory, and their number grows with the square of this."""
PER_PLAYER, PER_PLAYER_IN_ARCHIVE = 3, 50


class HillRules(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    places: Annotated[int, Meta(ge=2, le=100)] | Literal["unlimited"] = 20
    """An unlimited hill is an archive: everyone meets everyone once, and nobody falls off."""
    per_player: Annotated[int, Meta(ge=1, le=100)] = 0
    """The default depends on `places`. An archive refuses a warrior beyond it, as none can fall off."""
    seats: Annotated[int, Meta(ge=2, le=8)] = 2
    """Warriors in one match: 2 for duels, more for melees."""
    max_age: Annotated[int, Meta(ge=1, lt=2**31)] | None = None
    max_size: Annotated[int, Meta(ge=1, lt=2**31)] | None = None
    seed: Annotated[int, Meta(ge=0, lt=2**31)] = 0
    secret: Annotated[str, Meta(max_length=200)] = ""
    """With this, each ranked match has a seed of its own, which nobody can know before it is played."""
    allow_copies: bool = False
    newcomers_win_ties: bool = False
    """Whether, of several with the lowest score, the earliest falls off, and not the latest."""
    sources: Literal["public", "private"] = "public"
    ranking: str = "points"
    """One of `ranking.METHODS`."""

    def __post_init__(self) -> None:
        if not self.per_player:
            structs.force_setattr(
                self, "per_player", PER_PLAYER_IN_ARCHIVE if self.is_archive else PER_PLAYER
            )
        if self.is_archive and self.seats > 2:
            raise ValueError(
                "Unlimited `places` are for duels only. Remove `seats`, or give a number of places"
            )
        if self.is_archive and self.max_age:
            raise ValueError("Nobody falls off a hill with unlimited `places`. Remove `max_age`")
        if 0 < len(self.secret) < SHORTEST_SECRET:
            raise ValueError(f"Its `secret` could be guessed. Use at least {SHORTEST_SECRET} characters")
        if self.ranking not in METHODS:
            raise ValueError(f"There is no `ranking` named {self.ranking[:40]!r}. Use {' or '.join(METHODS)}")
        if self.ranking not in self.rankings:
            raise ValueError(
                f"The `ranking` {self.ranking} needs a duel between each pair, which a hill of melees "
                "does not have. Use points"
            )

    @property
    def is_archive(self) -> bool:
        return self.places == "unlimited"

    @property
    def capacity(self) -> int:
        """The most members that it can have."""
        return MOST_IN_ARCHIVE if self.places == "unlimited" else self.places

    @property
    def ranking_method(self) -> RankingMethod:
        return METHODS[self.ranking]

    @property
    def rankings(self) -> dict[str, RankingMethod]:
        """The methods that can rank it."""
        return {name: method for name, method in METHODS.items() if self.seats == 2 or method.suits_melees}

    def ranked_by(self, ranking: str) -> "HillRules":
        terms: dict[str, Any] = {**structs.asdict(self), "ranking": ranking}
        try:
            return HillRules(**terms)
        except ValueError as error:
            raise InputError(f"{error}.") from error

    def allows_size(self, size: int) -> bool:
        return self.max_size is None or size <= self.max_size

    def shown(self) -> dict[str, Any]:
        """All that anybody may know."""
        terms = structs.asdict(self)
        return {"has_secret": bool(terms.pop("secret"))} | terms

    def ranked_seed(self, programs: Sequence[bytes], rematch: int = 0) -> int:
        """It may be shown: it tells nothing of the seed that any other programs would get."""
        if not self.secret:
            return self.seed + rematch
        message = msgpack.encode([self.seed + rematch, programs])
        return int.from_bytes(hmac.digest(self.secret.encode(), message, "sha256")[:6])
