import math

import pytest

from corehill_arena.game import NOBODY
from corehill_arena.machines.genes.activity import BORN, DIED, INFECTED, POISONED
from corehill_arena.machines.genes.biology import (
    BALANCE,
    BATCH,
    CHEMICALS,
    NAMED_POINTS,
    ORGANELLES,
    PORT_QUEUE,
)
from corehill_arena.machines.genes.words import TRUE, squared_distance
from tests.genes.cultures import EAST_SITE, PAD, STEPS, WEST_SITE, CellView, alone, scripts, total_matter

STOCK = dict(zip(CHEMICALS, BALANCE.founder_stock, strict=True))
PORTION = dict(zip(CHEMICALS, BALANCE.portion, strict=True))
GROUND = dict(zip(CHEMICALS, BALANCE.site_stock, strict=False))
SOLVERS = {
    1: "Dup Input Output",
    2: "Dup Input Over Input Over Over Div Mul Sub Output",
    3: "Dup Input Over Input euclid: Swap Over Over Over Div Mul Sub Dup euclid JB Drop Output",
}
PARCEL = "gene parcel\n0x0000F0 Drop"


def gained(cell, **start):
    """What a script changed, beyond the cost of its steps."""
    before = STOCK | {"energy": STOCK["energy"] - STEPS} | start
    return {
        name: cell.held[name] - before[name] for name in CHEMICALS[:-1] if cell.held[name] != before[name]
    }


def stock(**amounts):
    return tuple((STOCK | amounts).values())


def test_a_cell_measures_its_chemicals_and_its_wall():
    cell = CellView(scripts("energy ChemAmount food ChemAmount toxin ChemAmount light ChemAmount WallAmount"))
    assert cell.stack == [STOCK["energy"] - 4, STOCK["food"], 0, cell.held["light"], BALANCE.founder_wall]
    assert BALANCE.dimmest_light <= cell.held["light"] <= BALANCE.brightest_light


def test_chemicals_and_organelles_are_found_by_nearest_point():
    def nearest(point, names):
        return min(names, key=lambda name: (squared_distance(point, NAMED_POINTS[name]), NAMED_POINTS[name]))

    amounts = {name: alone(f"{name} ChemAmount", 2)["stack"][0] for name in CHEMICALS}
    for coordinate in range(256):
        point = coordinate * 0x010101
        expected = [amounts[nearest(point, CHEMICALS)], NAMED_POINTS[nearest(point, ORGANELLES)]]
        assert alone(f"{point} ChemAmount {point} LookupOrg", 4)["stack"] == expected


@pytest.mark.parametrize(
    "body",
    [
        "9 Input",
        "0x800 HasInput",
        "wall Input",
        "task Input",
        "task 1 Output",
        "environment 1 Output",
        "north Input",
        "wall food Expel",
        "north light Expel",
        "north energy Expel",
        "environment energy Expel",
        "environment energy Ingest",
        "north food Ingest",
        "environment CloseChem environment food Ingest",
        "environment CloseChem environment food Expel",
        "wall CloseChem wall 9 Output",
        "builder1 CloseChem builder1 Dup Input Output",
        "builder1 Dup Input 1 Add Output",
        "builder1 0 Output",
        "builder2 Dup Input Output",
        "builder1 Input Drop builder1 Input",
        "wall Cell",
        "main Lookup north MoveGene",
        "main Lookup environment MoveGene",
    ],
)
def test_what_an_organelle_cannot_do_fails_and_changes_nothing(body):
    cell = CellView(scripts(body))
    assert (cell.stack, cell.failures, gained(cell), cell.wall) == ([], 1, {}, BALANCE.founder_wall)


@pytest.mark.parametrize("what", ["Gene", "Chem"])
def test_ports_open_and_close_one_at_a_time(what):
    other = "Chem" if what == "Gene" else "Gene"
    look = f"east IsOpen{what} "
    body = f"{look} east Close{what} {look} west IsOpen{what} east IsOpen{other} east Open{what} {look}"
    assert CellView(scripts(body)).stack == [TRUE, 0, TRUE, TRUE, TRUE]


@pytest.mark.parametrize("level", SOLVERS)
@pytest.mark.parametrize(("reaction", "product"), [("builder", "material"), ("gland", "toxin")])
def test_food_becomes_matter_and_the_waste_is_mineral(reaction, product, level):
    made = getattr(BALANCE, f"{reaction}_yield")[level - 1]
    expected = {"food": -BATCH, product: made} | ({"mineral": BATCH - made} if made < BATCH else {})
    assert gained(CellView(scripts(f"{reaction}{level} {SOLVERS[level]}"))) == expected


@pytest.mark.parametrize("level", SOLVERS)
def test_food_burns_to_energy(level):
    expected = {"food": -BATCH, "mineral": BATCH, "energy": BALANCE.burner_yield[level - 1]}
    assert gained(CellView(scripts(f"burner{level} {SOLVERS[level]}"))) == expected


@pytest.mark.parametrize("level", SOLVERS)
def test_a_leaf_spends_the_stored_light_on_mineral(level):
    body = f"leaf{level} {SOLVERS[level]}"
    cell = CellView(scripts(body, dimmest_light=BATCH, brightest_light=BATCH))
    made = BALANCE.leaf_yield[level - 1]
    assert (gained(cell), cell.held["light"]) == ({"mineral": -made, "food": made}, 0)
    assert gained(CellView(scripts(body, founder_stock=stock(mineral=3))), mineral=3)["food"] == 3


def test_problems_vary_and_have_no_common_answer():
    reading = "task leaf3 Input Output task leaf3 Input Output leaf3 0 Output"
    numbers = alone(reading, 11 * 128)["output"]
    answers = [math.gcd(a, b) for a, b in zip(numbers[::2], numbers[1::2], strict=True)]
    assert max(map(answers.count, answers)) <= 4
    assert alone("leaf2 HasInput leaf2 Input leaf2 Input Drop Drop leaf2 HasInput", 10)["stack"] == [TRUE, 0]


def test_the_wall_is_mended_with_material_up_to_its_limit():
    cell = CellView(scripts("wall 30 Output WallAmount wall 9999 Output"))
    assert (cell.stack, cell.wall) == ([BALANCE.founder_wall + 30], BALANCE.max_wall)
    assert gained(cell) == {"material": BALANCE.founder_wall - BALANCE.max_wall}


def test_the_environment_gives_and_takes_portions():
    cell = CellView(scripts("environment mineral Ingest environment material Expel"))
    assert gained(cell) == {"mineral": PORTION["mineral"], "material": -PORTION["material"]}
    assert cell.ground == GROUND | {"mineral": GROUND["mineral"] - PORTION["mineral"], "material": 128}


def test_matter_beyond_a_cells_capacity_falls_on_its_site():
    run = scripts("builder3 " + SOLVERS[3], founder_stock=stock(material=4090))
    assert (CellView(run).held["material"], CellView(run).ground["material"]) == (4096, BATCH - 6)


def test_the_environment_names_the_free_ports():
    body = "environment Input Dup Cell " * 3 + "environment HasInput"
    *ports, room = CellView(scripts(body, "", founder_stock=stock(material=999, energy=2000))).stack
    assert (sorted(ports), room) == ([NAMED_POINTS[name] for name in ("north", "south", "west")], 0)


def test_ports_carry_a_short_queue_of_values():
    offers = " ".join(f"east {value} Output" for value in range(1, PORT_QUEUE + 2))
    run = scripts(offers, "east HasInput west HasInput" + " west Input" * PORT_QUEUE + " west HasInput")
    assert CellView(run).failures == 1
    assert CellView(run, EAST_SITE).stack == [0, TRUE, 1, 2, 3, 4, 0]


@pytest.mark.parametrize("chemical", ["mineral", "food", "material", "energy"])
def test_an_open_port_takes_in_a_chemical(chemical):
    run = scripts(f"east {chemical} Expel", "")
    sent = min(PORTION[chemical], STOCK[chemical])
    assert (gained(CellView(run)), gained(CellView(run, EAST_SITE))) == ({chemical: -sent}, {chemical: sent})


def test_what_a_closed_port_refuses_falls_on_its_site():
    refuser = CellView(scripts("east CloseChem", "west food Expel"))
    assert (gained(refuser), refuser.ground["food"]) == ({}, GROUND["food"] + PORTION["food"])


def test_toxin_eats_the_wall_unless_it_is_taken_in():
    armed = stock(toxin=PORTION["toxin"])
    run = scripts("east toxin Expel", "", founder_stock=armed)
    lost = BALANCE.toxin_bite * BALANCE.toxin_strength
    assert [CellView(run, place).wall for place in (WEST_SITE, EAST_SITE)] == [160, 160 - lost]
    assert run.snapshot().planes["activity"][EAST_SITE] == BORN | POISONED
    mopper = CellView(scripts("east toxin Expel", "environment toxin Ingest", founder_stock=armed), EAST_SITE)
    assert mopper.wall == BALANCE.founder_wall
    assert gained(mopper, toxin=32) == {"toxin": 32, "energy": -32 * BALANCE.ingested_toxin_energy}


def test_a_child_is_paid_for_empty_open_and_wears_its_parents_values():
    run = scripts("north 7 Output east CloseGene east CloseChem east Cell east IsOpenGene east IsOpenChem")
    parent, child = CellView(run), CellView(run, EAST_SITE)
    assert gained(parent) == {"material": -BALANCE.child_wall, "energy": -BALANCE.cell_energy}
    assert parent.stack == [TRUE, TRUE]
    assert (child.alive, child.wall, child.owner, child.genes) == (True, BALANCE.child_wall, NOBODY, [])
    assert not any(child.held.values())
    assert child.record["open_to_genes"].all()
    assert child.record["open_to_chemicals"].all()
    assert child.record["outboxes"]["count"].tolist() == [1, 0, 0, 0]
    assert run.measures()["population"] == [1]


def test_a_child_needs_a_free_site_and_material():
    assert CellView(scripts("east Cell", "")).failures == 1
    poor = scripts("east Cell 1 GeneCreate main Lookup 1 GeneWrite", founder_stock=stock(material=0))
    assert (CellView(poor).failures, CellView(poor, EAST_SITE).alive) == (3, False)


def test_words_and_processors_are_paid_for_and_a_destroyed_gene_is_mineral():
    cell = CellView(scripts("1 GeneCreate Dup 2 GeneWrite Dup 3 GeneWrite GeneDestroy"))
    assert gained(cell) == {"material": -3, "mineral": 3}
    cell = CellView(scripts("parcel Lookup 0 ProcCreate", genes=PARCEL))
    assert gained(cell) == {"energy": -BALANCE.processor_energy}


def test_a_cell_stalls_without_energy_and_pays_off_its_debt():
    run = scripts("east Cell", founder_stock=stock(energy=10), basal_energy=24)
    assert (run.world.dish["steps"], CellView(run).held["energy"]) == (4, 30 - BALANCE.cell_energy)
    run.step(9)
    assert run.world.dish["steps"] == 4
    run.step(1)
    assert run.world.dish["steps"] == 4 + 30 + 10 * 24 - BALANCE.cell_energy


def test_a_moved_gene_takes_its_processors_and_their_stacks():
    run = scripts("41 42 east Cell main Lookup east MoveGene")
    parent, child = CellView(run), CellView(run, EAST_SITE)
    assert (parent.genes, parent.processors, parent.owner) == ([], 0, NOBODY)
    assert (len(child.genes[0]), child.stack, child.owner) == (STEPS, [41, 42], 0)
    assert parent.held["energy"] == STOCK["energy"] - 10 - BALANCE.cell_energy - STEPS


def test_a_caller_left_behind_in_another_cell_is_gone():
    genes = "gene leaver\n0x0000F0 Lookup east MoveGene"
    child = CellView(scripts("east Cell leaver()", genes=genes), EAST_SITE)
    assert (child.failures, child.record["processors"][0]["pc"]) == (1, 0)


@pytest.mark.parametrize(("processors", "owner"), [(0, 1), (1, 1), (2, 0)])
def test_a_cell_counts_for_whoever_owns_most_of_its_processors(processors, owner):
    run = scripts("parcel Lookup " + "Dup 0 ProcCreate " * processors + "east MoveGene", "", genes=PARCEL)
    host = CellView(run, EAST_SITE)
    assert (host.owner, host.gene_owners) == (owner, [1, 1, 0])
    assert run.measures()["population"] == ([2, 0] if owner == 0 else [1, 1])
    assert run.snapshot().planes["activity"][EAST_SITE] & INFECTED


@pytest.mark.parametrize(
    "host",
    ["east CloseGene", "1 GeneCreate Drop " * 14, "parcel Lookup 0 ProcCreate " * 7],
    ids=["closed", "full of genes", "full of processors"],
)
def test_a_gene_that_cannot_enter_stays_where_it_is(host):
    run = scripts(host, "parcel Lookup Dup 0 ProcCreate west MoveGene", genes=PARCEL)
    sender = CellView(run, EAST_SITE)
    assert (len(sender.genes), sender.processors, sender.failures) == (2, 2, 1)


def test_a_gene_belongs_to_the_owner_of_the_gene_that_made_it():
    genes = f"gene maker\n0x0000F0 GeneCreate ProcDestroy{PAD}"
    run = scripts("maker Lookup Dup 0 ProcCreate east MoveGene", "1 GeneCreate", genes=genes)
    assert CellView(run, EAST_SITE).gene_owners == [1, 1, 0, 1, 0]


def test_a_dead_cells_matter_returns_to_its_site():
    run = scripts("", ticks=0, wall_decay=BALANCE.founder_wall)
    before = total_matter(run)
    run.step(1)
    site = CellView(run)
    left = {name: GROUND[name] + STOCK[name] for name in GROUND}
    assert site.ground == left | {"mineral": left["mineral"] + BALANCE.founder_wall + STEPS}
    assert (site.alive, total_matter(run), run.measures()["score"]) == (False, before, [0])
    assert run.snapshot().planes["activity"][WEST_SITE] & DIED


def test_matter_spreads_evenly_round_the_torus_and_toxin_fades():
    run = scripts("", ticks=0, diffusion_shift=BALANCE.diffusion_shift)
    run.world.sites["matter"][0, 2:] = (640, 16)
    run.step(1)
    material = run.world.sites["matter"][:, 2]
    assert {place: material[place] for place in material.nonzero()[0]} == {
        0: 600,
        1: 10,
        4: 10,
        5: 10,
        20: 10,
    }
    assert CellView(run, 0).ground["toxin"] == 15
