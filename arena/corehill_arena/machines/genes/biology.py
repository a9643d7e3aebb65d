"""What a cell is made of: its bounds, chemicals and organelles, and the numbers that balance the dish."""

from typing import NamedTuple

MAX_GENES = 16
MAX_GENE_WORDS = 256
MAX_PROCESSORS = 8
MAX_STACK = 64
MAX_GENOME_WORDS = 1024
MAX_PLAYERS = 8
PORT_QUEUE = 4
TURN_STEPS = 32

# The first four are matter: they can lie on a site, and their sum with walls and genes never changes.
CHEMICALS = ("mineral", "food", "material", "toxin", "energy", "light")
MINERAL, FOOD, MATERIAL, TOXIN, ENERGY, LIGHT = range(len(CHEMICALS))
KINDS_OF_MATTER = 4
CHEMICAL_SPACING = 0x20
"""Chemicals lie on the x axis of point space, this far apart."""

REACTIONS = ("leaf", "burner", "builder", "gland")
LEAF, BURNER, BUILDER, GLAND = range(len(REACTIONS))
LEVELS = 3
ECHO, REMAINDER, COMMON_DIVISOR = range(LEVELS)
BATCH = 128
"""The food that a burner, builder or gland takes at once. Yields are for this much food or light."""

ORGANELLES = (
    *("task", "north", "east", "south", "west", "environment", "wall"),
    *(f"{reaction}{level + 1}" for reaction in REACTIONS for level in range(LEVELS)),
)
TASK, FIRST_PORT, ENVIRONMENT, WALL, FIRST_REACTION = 0, 1, 5, 6, 7
PORTS = 4
ORGANELLE_SPACING = 0x08
"""Organelles lie on the z axis of point space, this far apart. An organelle's id is its point."""

NAMED_POINTS = {
    **{name: (index * CHEMICAL_SPACING) << 16 for index, name in enumerate(CHEMICALS)},
    **{name: index * ORGANELLE_SPACING for index, name in enumerate(ORGANELLES)},
}


class Balance(NamedTuple):
    """Every cost, yield and rate. A tuple has one number for each chemical, or else for each level."""

    steps_per_tick: int = 512
    basal_energy: int = 24
    step_energy: int = 1
    """1, or 0 for free energy."""
    cell_energy: int = 256
    processor_energy: int = 16
    moved_word_energy: int = 1
    ingested_toxin_energy: int = 2

    word_material: int = 1
    child_wall: int = 120
    founder_wall: int = 160
    max_wall: int = 240
    wall_decay: int = 1
    toxin_bite: int = 4
    toxin_strength: int = 4
    toxin_fading_shift: int = 4
    diffusion_shift: int = 6

    capacity: tuple[int, ...] = (4096, 4096, 4096, 4096, 4096, 1024)
    portion: tuple[int, ...] = (512, 512, 128, 32, 512, 0)
    founder_stock: tuple[int, ...] = (256, 512, 256, 0, 1024, 0)
    site_stock: tuple[int, ...] = (2048, 384, 0, 0)
    dimmest_light: int = 32
    brightest_light: int = 48

    leaf_yield: tuple[int, ...] = (40, 52, 68)
    burner_yield: tuple[int, ...] = (896, 1120, 1408)
    builder_yield: tuple[int, ...] = (80, 100, 128)
    gland_yield: tuple[int, ...] = (64, 88, 128)


BALANCE = Balance()

FREE_ENERGY = BALANCE._replace(
    step_energy=0,
    cell_energy=0,
    processor_energy=0,
    moved_word_energy=0,
    ingested_toxin_energy=0,
    founder_stock=(256, 512, 4096, 0, 2048, 512),
)
"""For a cell on its own, which has material for every word that it can hold."""
