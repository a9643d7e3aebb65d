"""The settings of a culture: those of its dish, its death rate, its light and its chemistry."""

from collections.abc import Mapping
from typing import Annotated, Any

from msgspec import Meta, Struct, structs

from corehill_arena.machines.genes.biology import BALANCE, BATCH, FOOD, MAX_STACK, MINERAL, Balance
from corehill_arena.machines.genes.settings import Battle, Place, Side, parse_battle
from corehill_arena.support.diagnostics import bad_field
from corehill_arena.support.settings import parse_table

Rate = Annotated[float, Meta(ge=0, le=1)]
Byte = Annotated[int, Meta(ge=0, le=255)]
Amount = Annotated[int, Meta(ge=0, le=4096)]
Stock = Annotated[int, Meta(ge=0, le=100_000)]
"""All the matter of the largest dish must fit on one site."""
Share = Annotated[int, Meta(ge=0, le=BATCH)]
"""A reaction cannot make more matter than it takes."""
_BY_LEVEL = Meta(min_length=3, max_length=3)


class CultureSettings(Struct, frozen=True, kw_only=True):
    mutation_rate: Rate = 0.001
    death_rate: Rate = 0.002
    """A cell that repairs its wall never dies by itself, and in a full dish nothing is born."""
    material_decay: Rate = 0.01
    """No house genome takes up the material that the dead leave, so all matter would end up as that."""
    width: Side = 16
    height: Side = 16
    places: list[Place] = []
    stack_limit: Annotated[int, Meta(ge=2, le=MAX_STACK)] = MAX_STACK
    light: Annotated[tuple[Byte, ...], Meta(min_length=2, max_length=2)] = (
        BALANCE.dimmest_light,
        BALANCE.brightest_light,
    )
    mineral: Stock = BALANCE.site_stock[MINERAL]
    food: Stock = BALANCE.site_stock[FOOD]
    basal_energy: Amount = BALANCE.basal_energy
    wall_decay: Byte = BALANCE.wall_decay
    toxin_strength: Byte = BALANCE.toxin_strength
    leaf_yield: Annotated[tuple[Amount, ...], _BY_LEVEL] = BALANCE.leaf_yield
    burner_yield: Annotated[tuple[Amount, ...], _BY_LEVEL] = BALANCE.burner_yield
    builder_yield: Annotated[tuple[Share, ...], _BY_LEVEL] = BALANCE.builder_yield
    gland_yield: Annotated[tuple[Share, ...], _BY_LEVEL] = BALANCE.gland_yield

    def battle(self, founders: int) -> Battle:
        return parse_battle(self._shared_with(Battle.__struct_fields__), founders)

    def balance(self) -> Balance:
        dimmest, brightest = self.light
        return BALANCE._replace(
            dimmest_light=dimmest,
            brightest_light=brightest,
            site_stock=(self.mineral, self.food, 0, 0),
            **self._shared_with(Balance._fields),
        )

    def _shared_with(self, keys: tuple[str, ...]) -> dict[str, Any]:
        return {key: value for key, value in structs.asdict(self).items() if key in keys}


def parse_culture(settings: Mapping[str, Any], founders: int) -> CultureSettings:
    if isinstance(light := settings.get("light"), int):
        settings = {**settings, "light": [light, light]}
    parsed = parse_table(settings, CultureSettings)
    parsed.battle(founders)
    if parsed.light[0] > parsed.light[1]:
        raise bad_field("light", "the dimmest site has more than the brightest. Give the lower number first.")
    return parsed
