"""The reference's tables say what the code does, and the tutorial's programs do what it says."""

import re
from pathlib import Path

import msgspec

from corehill_arena.machines.genes import biology, genome, settings
from corehill_arena.machines.genes.biology import BALANCE, CHEMICALS, NAMED_POINTS, ORGANELLES, REACTIONS
from corehill_arena.machines.genes.game import GAME
from corehill_arena.machines.genes.lone import LoneCell
from corehill_arena.machines.genes.words import INSTRUCTIONS
from tests.genes.cultures import CellView, alone, code_of, dish, duel, house

DOCS = Path(__file__).parents[2] / "docs"
REFERENCE = (DOCS / "players/genes.md").read_text()
TUTORIAL = (DOCS / "players/genes-tutorial.md").read_text()
*LISTINGS, BETTER_LEAF = re.findall(r"(?s)```genes\n(.*?)```", TUTORIAL)
PROGRAMS = {listing.split()[1].removesuffix(".genes"): listing for listing in LISTINGS}

COSTS = {
    "steps_per_tick": "Steps that a cell may run",
    "basal_energy": "Basal energy",
    "dimmest_light": "the dimmest site",
    "brightest_light": "the brightest site",
    "step_energy": "Energy for a step",
    "cell_energy": "energy for Cell",
    "processor_energy": "energy for ProcCreate",
    "moved_word_energy": "energy for MoveGene",
    "ingested_toxin_energy": "energy for Ingest",
    "word_material": "Material for a word",
    "child_wall": "Material for Cell",
    "founder_wall": "founder's wall",
    "max_wall": "thickest wall",
    "wall_decay": "Wall that decays",
    "toxin_bite": "Toxin that acts",
    "toxin_strength": "one unit of toxin eats",
    "toxin_fading_shift": "toxin that fades",
    "diffusion_shift": "goes to each neighbour",
}


def tables(heading):
    """The rows of each table under a heading, without their header or any backticks."""
    section = re.search(rf"(?ms)^#+ {heading}\n(.*?)(?=^#+ |\Z)", REFERENCE)[1].replace("`", "")
    return [
        [[cell.strip() for cell in line.strip("|").split("|")] for line in table.splitlines()[2:]]
        for table in re.findall(r"(?m)(?:^\|.*\n)+", section)
    ]


def test_the_instruction_table():
    rows = [[one.mnemonic, f"{one.point:06X}", one.effect, one.summary] for one in INSTRUCTIONS]
    assert tables("Instructions") == [rows]


def test_the_tables_of_chemicals_organelles_and_reactions():
    columns = (BALANCE.capacity, BALANCE.portion, BALANCE.founder_stock, (*BALANCE.site_stock, 0, 0))
    assert tables("Chemicals")[0] == [
        [name, f"{NAMED_POINTS[name]:06X}", *map(str, amounts)]
        for name, *amounts in zip(CHEMICALS, *columns, strict=True)
    ]
    names, points = (", ".join(row[column] for row in tables("Organelles")[0]) for column in (0, 1))
    assert names == ", ".join(ORGANELLES)
    assert points == ", ".join(f"{NAMED_POINTS[name]:06X}" for name in ORGANELLES)
    yields = {row[0]: tuple(map(int, row[2:])) for row in tables("Reactions")[1]}
    assert yields == {name: getattr(BALANCE, f"{name}_yield") for name in REACTIONS}
    assert f"Yields are for {biology.BATCH} light or food" in REFERENCE


def test_the_table_of_costs_has_every_number():
    assert set(COSTS) == {name for name, value in BALANCE._asdict().items() if isinstance(value, int)}
    for (name, words), (what, amount) in zip(COSTS.items(), tables("Costs and rates")[0], strict=True):
        value = getattr(BALANCE, name)
        assert words in what
        assert amount == (f"1/{2**value}" if name.endswith("shift") else str(value))


def test_the_tables_of_limits_and_settings():
    assert [int(limit) for _, limit in tables("Limits")[0]] == [
        *(biology.MAX_GENOME_WORDS, biology.MAX_GENE_WORDS, biology.MAX_GENES, biology.MAX_PROCESSORS),
        *(biology.TURN_STEPS, biology.MAX_STACK, biology.PORT_QUEUE, biology.MAX_PLAYERS),
        settings.MAX_SITE_TICKS,
    ]
    defaults = GAME.check_settings("battle", {})
    assert [row[:3] for row in tables("Settings")[0]] == [
        [
            field.name,
            str(defaults[field.name]),
            f"{field.type.ge:g} to {field.type.le:g}" if hasattr(field.type, "ge") else "",
        ]
        for field in msgspec.inspect.type_info(settings.Battle).fields
    ]


def test_the_tables_of_frames():
    planes, values, lone_values = (
        set(", ".join(row[0] for row in table).split(", ")) for table in tables("Frames")
    )
    snapshot = dish(house("hermit")).snapshot()
    assert (planes, values) == (set(snapshot.planes), set(snapshot.values))
    assert lone_values == set(LoneCell(code_of(house("hermit")), 1, None).snapshot().values)


def test_the_tutorials_first_programs():
    assert all(GAME.assemble(source).diagnostics == [] for source in PROGRAMS.values())
    for name, steps in (("sum", 5), ("sum", 10), ("countdown", 1000)):
        report = alone(PROGRAMS[name], steps)
        assert report["failures"] == 0
        assert f"`{report['stack']}`" in TUTORIAL


def test_the_tutorials_copier_copies_itself():
    cell = LoneCell(code_of(PROGRAMS["copier"]), 1000, None)
    cell.step(1000)
    assert CellView(cell, 0).genes == genome.decode(code_of(PROGRAMS["copier"])) * 2


def test_the_tutorials_cells_die_live_and_spread():
    for name, population in {"countdown": 0, "hermit": 1, "sprout": 256}.items():
        run = dish(PROGRAMS[name])
        run.step(600)
        assert run.measures()["population"] == [population]
    assert code_of(PROGRAMS["sprout"]) == code_of(house("sprout"))


def test_the_tutorials_better_leaf_wins():
    better = PROGRAMS["sprout"].replace("leaf1 leaf1 Input Output", BETTER_LEAF)
    assert GAME.assemble(better).size == GAME.assemble(PROGRAMS["sprout"]).size + 7
    assert duel(better, PROGRAMS["sprout"]) == (4, 0)
