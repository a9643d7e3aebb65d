"""What a hill checks before a challenge: a warrior's size, its twin, and the warriors that it retires."""

from collections.abc import Iterable, Sequence

from corehill_arena.competition.hills.hill import Warrior
from corehill_arena.competition.hills.rules import HillRules
from corehill_arena.game import Game
from corehill_arena.support.diagnostics import InputError


def check_size(league: str, rules: HillRules, game: Game, name: str, size: int) -> None:
    if not rules.allows_size(size):
        raise InputError(
            f"{name} has {game.vocabulary.size.counted(size)}, and {league} allows {rules.max_size}.",
            "Shorten it, or choose another hill.",
        )


def twin_of(challenger: Warrior, others: Iterable[Warrior], rules: HillRules) -> Warrior | None:
    """A warrior with the very same code. A hill that allows copies minds only the player's own."""
    twins = (one for one in others if one.code == challenger.code)
    return next((one for one in twins if not rules.allow_copies or one.owner == challenger.owner), None)


def retired_by(challenger: Warrior, names: Sequence[str], others: Iterable[Warrior]) -> list[Warrior]:
    """The player's own warriors whose names start with one of `names`, as Redcode's `;kill` gives them."""
    starts = tuple(name.casefold() for name in names)
    own = (one for one in others if one.owner == challenger.owner)
    return sorted((one for one in own if one.name.casefold().startswith(starts)), key=lambda one: one.id)
