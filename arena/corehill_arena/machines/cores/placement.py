"""A battle's settings, and where its warriors start in each round."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Annotated, Any

from msgspec import Meta, Struct, structs

from corehill_arena.machines.cores.chance import Generator, state_from
from corehill_arena.machines.cores.limits import (
    MAX_BUDGET,
    MAX_MATCH_GRANTS,
    MAX_PLAYERS,
    MAX_ROUNDS,
    MAX_SIDE,
)
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.settings import parse_table

Place = tuple[int, int]
Placement = tuple[Place, ...]

DUEL_ROUNDS = 78
MELEE_ROUNDS = 24
_DRAWS_AT_EACH_DISTANCE = 256


class Battle(Struct, frozen=True, kw_only=True):
    width: Annotated[int, Meta(ge=1, le=MAX_SIDE)] = 8
    height: Annotated[int, Meta(ge=1, le=MAX_SIDE)] = 8
    budget: Annotated[int, Meta(ge=1, le=MAX_BUDGET)] = 320_000
    min_distance: Annotated[int, Meta(ge=1, le=MAX_SIDE)] = 4
    rounds: Annotated[int, Meta(ge=1, le=MAX_ROUNDS)] = DUEL_ROUNDS
    places: Placement = ()

    def distance(self, one: Place, other: Place) -> int:
        across, down = abs(one[0] - other[0]), abs(one[1] - other[1])
        return min(across, self.width - across) + min(down, self.height - down)

    def place_of(self, cell: int) -> Place:
        return cell % self.width, cell // self.width


def check_battle(settings: Mapping[str, Any], players: int) -> Battle:
    battle = parse_table(settings, Battle)
    grid = f"{battle.width}x{battle.height}"
    if not 1 <= players <= MAX_PLAYERS:
        raise InputError(f"A battle takes 1 to {MAX_PLAYERS} warriors, not {players}.")
    if players > battle.width * battle.height:
        raise InputError(f"A {grid} grid cannot hold {players} warriors. Raise `width` or `height`.")
    if battle.places and len(battle.places) != players:
        raise InputError(f"Bad `places`: {len(battle.places)} given for {players} warriors. Give one each.")
    for x, y in battle.places:
        if not (0 <= x < battle.width and 0 <= y < battle.height):
            raise InputError(f"Bad `places`: {x},{y} is outside the {grid} grid. Count from 0,0.")
        if battle.places.count((x, y)) > 1:
            raise InputError(f"Bad `places`: two warriors start at {x},{y}. Give each its own core.")
    if players > 2 and "rounds" not in settings:
        battle = structs.replace(battle, rounds=MELEE_ROUNDS)
    rounds = round_count(battle, players)
    if rounds * battle.budget > MAX_MATCH_GRANTS:
        raise InputError(
            f"Bad `budget`: {rounds} rounds of {battle.budget:,} pass the limit of {MAX_MATCH_GRANTS:,} "
            f"grants a match. Lower `budget` to {MAX_MATCH_GRANTS // rounds}, or play fewer `rounds`."
        )
    return battle


def round_count(battle: Battle, players: int) -> int:
    if battle.places or players == 1:
        return 1
    samples = -(-battle.rounds // players)
    return players * (min(samples, len(_offsets(battle))) if players == 2 else samples)


def has_fixed_places(battle: Battle, players: int) -> bool:
    """Whether they are the same for every seed."""
    return bool(battle.places) or (players == 2 and round_count(battle, 2) == 2 * len(_offsets(battle)))


@lru_cache(maxsize=64)
def placements(battle: Battle, players: int, seed: int) -> tuple[Placement, ...]:
    """Each round's places, in the order of the programs. Every set of places is played from every seat."""
    if battle.places or players == 1:
        return (battle.places or ((0, 0),),)
    generator = Generator(state_from(f"places {seed}"))
    count = round_count(battle, players) // players
    sets = _duels(battle, count, generator) if players == 2 else _melees(battle, players, count, generator)
    return tuple(places[turn:] + places[:turn] for places in sets for turn in range(players))


@lru_cache(maxsize=16)
def _offsets(battle: Battle) -> tuple[Place, ...]:
    least = min(battle.min_distance, battle.width // 2 + battle.height // 2)
    places = map(battle.place_of, range(battle.width * battle.height))
    return tuple(place for place in places if battle.distance((0, 0), place) >= least)


def _duels(battle: Battle, count: int, generator: Generator) -> list[Placement]:
    left = list(_offsets(battle))
    chosen = [left.pop(generator.below(len(left))) for _ in range(count)]
    return [((0, 0), place) for place in sorted(chosen, key=lambda place: place[::-1])]


def _melees(battle: Battle, players: int, count: int, generator: Generator) -> list[Placement]:
    least = min(battle.min_distance, battle.width // 2 + battle.height // 2)
    sets: list[Placement] = []
    while len(sets) < count:
        if places := _scatter(battle, players, least, generator):
            sets.append(places)
        else:
            least = max(1, least - 1)
    return sets


def _scatter(battle: Battle, players: int, least: int, generator: Generator) -> Placement | None:
    """Places at least `least` apart, if a fair number of draws finds them."""
    places: list[Place] = []
    for _ in range(_DRAWS_AT_EACH_DISTANCE):
        place = battle.place_of(generator.below(battle.width * battle.height))
        # The newcomer pushes out whoever is too near, so a crowded grid cannot jam.
        places = [*(other for other in places if battle.distance(place, other) >= least), place]
        if len(places) == players:
            return tuple(places)
    return None
