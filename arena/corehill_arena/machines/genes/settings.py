"""The settings of a battle, and where its founders stand in each round."""

from collections.abc import Mapping
from typing import Annotated, Any, NamedTuple

from msgspec import Meta, Struct

from corehill_arena.machines.genes.biology import MAX_PLAYERS, MAX_STACK
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.settings import parse_table
from corehill_arena.toolkit.golf.draws import Draws

MIN_SIDE, MAX_SIDE = 3, 64
MAX_BUDGET = 20_000
MAX_ROUNDS = 64
MAX_SITE_TICKS = 100_000_000
"""Sites times ticks times rounds, which bounds what one match can cost."""

Side = Annotated[int, Meta(ge=MIN_SIDE, le=MAX_SIDE)]
Place = Annotated[list[Annotated[int, Meta(ge=0)]], Meta(min_length=2, max_length=2)]

_TRIES_FOR_A_PLACE = 24


class Battle(Struct, frozen=True, kw_only=True):
    width: Side = 16
    height: Side = 16
    budget: Annotated[int, Meta(ge=1, le=MAX_BUDGET)] = 600
    """Ticks in a round."""
    rounds: Annotated[int, Meta(ge=1, le=MAX_ROUNDS)] = 4
    mutation_rate: Annotated[float, Meta(ge=0, le=1)] = 0.0
    stack_limit: Annotated[int, Meta(ge=2, le=MAX_STACK)] = MAX_STACK
    places: Annotated[list[Place], Meta(max_length=MAX_PLAYERS)] = []

    def round_count(self, players: int) -> int:
        """Rounded up, so that everyone takes every seat equally often."""
        return 1 if self.places else -(-self.rounds // players) * players


class Layout(NamedTuple):
    places: list[tuple[int, int]]
    seed: int


def parse_battle(settings: Mapping[str, Any], players: int) -> Battle:
    battle = parse_table(settings, Battle)
    if not 1 <= players <= MAX_PLAYERS:
        raise InputError(f"A dish takes 1 to {MAX_PLAYERS} genomes, not {players}.")
    if battle.places and len(battle.places) != players:
        raise InputError(
            f"Bad `places`: there are {len(battle.places)} for {players} genomes. Give one each."
        )
    for index, (x, y) in enumerate(battle.places):
        if x >= battle.width or y >= battle.height:
            raise InputError(
                f"Bad `places`: {x},{y} is outside the {battle.width}x{battle.height} dish. Count from 0."
            )
        if [x, y] in battle.places[:index]:
            raise InputError(f"Bad `places`: two founders are at {x},{y}. Move one.")
    work = battle.width * battle.height * battle.budget * battle.round_count(players)
    if work > MAX_SITE_TICKS:
        raise InputError(
            f"Bad `budget`: sites times ticks times rounds is {work:,}, and the limit is "
            f"{MAX_SITE_TICKS:,}. Lower one of them."
        )
    return battle


def layout_of(battle: Battle, players: int, seed: int, round_index: int) -> Layout:
    """Consecutive rounds share their places and their seed, and the players move round one seat."""
    deal, rotation = divmod(round_index, players)
    draws = Draws(seed * MAX_ROUNDS + deal)
    dish_seed = draws.between(0, 2**64 - 1)
    if battle.places:
        return Layout([(x, y) for x, y in battle.places], dish_seed)
    width, height = battle.width, battle.height
    seats = [(draws.between(0, width - 1), draws.between(0, height - 1))]
    if players == 2:
        # The light repeats every half dish, so both founders get the same surroundings.
        across, down = ((1, 1), (1, 0), (0, 1))[deal % 3]
        seats.append(
            ((seats[0][0] + across * width // 2) % width, (seats[0][1] + down * height // 2) % height)
        )
    while len(seats) < players:
        free = [(x, y) for y in range(height) for x in range(width) if (x, y) not in seats]
        tries = [draws.pick(free) for _ in range(_TRIES_FOR_A_PLACE)]
        seats.append(max(tries, key=lambda place: min(_distance(battle, place, seat) for seat in seats)))
    return Layout(seats[rotation:] + seats[:rotation], dish_seed)


def _distance(battle: Battle, one: tuple[int, int], other: tuple[int, int]) -> int:
    across, down = abs(one[0] - other[0]), abs(one[1] - other[1])
    return min(across, battle.width - across) + min(down, battle.height - down)
