"""How a league is won, in words."""

from corehill_arena.game import Game
from corehill_arena.ranking.tallies import POINTS_FOR_A_TIE, POINTS_FOR_A_WIN
from corehill_arena.ranking.terms import HillRules

PRIVATE_SOURCES = (
    "Sources are private: everyone sees results and pictures, and only you see your code. A warrior can "
    "still read its rival in play, and `corehill verify` waits until both sources are opened."
)

SECRET_SEED = (
    "Each ranked match draws its own starting places from a secret, so that nobody can tune to them. A trial "
    "uses public ones, and its figures differ a little from a submission's."
)

_TASKS = {
    "golf": "Each hole has a board for the smallest solution, and one for the fewest steps. The best on a "
    "board earns 1,000 league points, and one that is twice as large or as slow earns 500.",
    "mission": "Each mission has a board, led by the highest score. That earns 1,000 league points, and half "
    "of it earns 500.",
}


def how_to_win_tasks(game: Game, mode: str) -> list[str]:
    return [*filter(None, [game.mode(mode).aim]), _TASKS[mode]]


def how_to_win_a_hill(game: Game, rules: HillRules) -> list[str]:
    meeting = (
        "A challenger duels every member. Each round is worth"
        if rules.seats == 2
        else f"Warriors fight in groups of {rules.seats}. Against each rival, a round is worth"
    )
    ranking = (
        f"{meeting} {POINTS_FOR_A_WIN} points if won and {POINTS_FOR_A_TIE} if tied, and the most "
        f"points make the king. The hill has {rules.places} places: when it is full, the lowest falls off."
    )
    return [
        game.mode("battle").aim or "The highest score wins a round.",
        ranking,
        *[SECRET_SEED] * bool(rules.secret),
    ]
