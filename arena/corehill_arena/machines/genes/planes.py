"""The dish's amounts as arrays, for `simulate`. A snapshot has only their shades."""

from corehill_arena.machines.genes.biology import CHEMICALS, KINDS_OF_MATTER, LIGHT
from corehill_arena.machines.genes.state import Records
from corehill_arena.machines.genes.world import World


def exact_planes(world: World) -> dict[str, Records]:
    _, sites, cells = world
    alive = sites["alive"] != 0
    held = {name: cells["chemicals"][:, at] * alive for at, name in enumerate(CHEMICALS) if at != LIGHT}
    lying = {f"site_{name}": sites["matter"][:, at] for at, name in enumerate(CHEMICALS[:KINDS_OF_MATTER])}
    return {"wall": cells["wall"] * alive, "light": sites["light"]} | held | lying
