"""The league formats: what each kind of league is made of, and how it is won."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, Literal

from corehill_arena.competition.hills.reports import SECRET_SEED
from corehill_arena.competition.hills.rules import HillRules
from corehill_arena.game import Game, ModeName

FormatName = Literal["hill", "mission", "golf"]

_PRIVATE_SOURCES = (
    "Sources are private: everyone sees results and pictures, and only you see your code. A warrior can "
    "still read its rival in play, and `corehill verify` waits until both sources are opened."
)


@dataclass(frozen=True, kw_only=True)
class LeagueFormat(ABC):
    name: FormatName
    mode: ModeName
    """The mode that a machine must have for such a league."""
    part: str
    """What a contest or a medal calls one thing to win in it."""
    metrics: tuple[str, ...] = ()
    """A task has a board for each. The first is its main one."""

    has_hill: ClassVar[bool] = False
    """Whether its programs meet one another, under `HillRules`."""
    has_tasks: ClassVar[bool] = False
    """Whether each program is aimed at one of its tasks."""

    @abstractmethod
    def how_to_win(self, game: Game, rules: HillRules | None) -> list[str]:
        """Paragraphs for players."""


@dataclass(frozen=True, kw_only=True)
class _HillFormat(LeagueFormat):
    has_hill = True

    def how_to_win(self, game: Game, rules: HillRules | None) -> list[str]:
        assert rules is not None
        meeting = (
            "A challenger duels every member."
            if rules.seats == 2
            else f"Warriors fight in groups of {rules.seats}."
        )
        places = f"The hill has {rules.places} places: when it is full, the lowest falls off."
        if rules.is_archive:
            places = (
                f"The hill is an archive: nobody falls off, and a player may hold {rules.per_player} places."
            )
        paragraphs = [
            game.mode(self.mode).aim or "The highest score wins a round.",
            f"{meeting} {rules.ranking_method.describe(rules.seats)} {places}",
        ]
        if rules.secret:
            paragraphs.append(SECRET_SEED)
        if rules.sources == "private":
            paragraphs.append(_PRIVATE_SOURCES)
        return paragraphs


@dataclass(frozen=True, kw_only=True)
class _TaskFormat(LeagueFormat):
    scoring: str

    has_tasks = True

    def how_to_win(self, game: Game, rules: HillRules | None) -> list[str]:
        return [*filter(None, [game.mode(self.mode).aim]), self.scoring]


HILL = _HillFormat(name="hill", mode="battle", part="hill")
GOLF = _TaskFormat(
    name="golf",
    mode="golf",
    part="hole",
    metrics=("size", "steps"),
    scoring="Each hole has a board for the smallest solution, and one for the fewest steps. The best on a "
    "board earns 1,000 league points, and one that is twice as large or as slow earns 500.",
)
MISSION = _TaskFormat(
    name="mission",
    mode="mission",
    part="mission",
    metrics=("score",),
    scoring="Each mission has a board, led by the highest score. That earns 1,000 league points, and half "
    "of it earns 500.",
)
FORMATS: dict[str, LeagueFormat] = {one.name: one for one in (HILL, MISSION, GOLF)}


def format_playing(mode: str) -> LeagueFormat:
    return next(one for one in FORMATS.values() if one.mode == mode)
