"""A dish in culture: its heredity, its saved state, and the bounds on its records."""

import json
import re
from itertools import pairwise
from pathlib import Path

import msgspec
import numpy as np
import pytest

from corehill_arena.evolving import census, muller, phylogeny
from corehill_arena.evolving.culture import Culture, Plan, Saved
from corehill_arena.machines.genes import genome
from corehill_arena.machines.genes.game import GAME
from corehill_arena.support.diagnostics import InputError
from tests.genes.cultures import code_of, dish, house, total_matter

CULTURER = GAME.culturing()
MIXED = ("phage", "commune", "nomad", "nettle", "tortoise")


def founded(*sources, seed=0, **settings):
    programs = [code_of(source if "\n" in source else house(source)) for source in sources]
    checked = CULTURER.check_settings({"width": 8, "height": 8} | settings, len(programs))
    names = [str(seat) for seat in range(len(programs))]
    return Culture.founded(
        Plan(game="genes", rules=1, names=names, programs=programs, settings=checked, seed=seed)
    )


def run(culture, ticks):
    while culture.population.tick < ticks and not culture.population.extinct:
        culture.advance(ticks)
    return culture


def restored(saved):
    return Culture.restored(msgspec.msgpack.decode(saved, type=Saved))


def genes_in(world):
    for place in np.flatnonzero(world.sites["alive"]):
        cell = world.cells[place]
        for slot in np.flatnonzero(cell["gene_ids"]):
            yield place, cell["genes"][slot], cell["pedigrees"][slot]


def words_of(gene):
    return tuple(gene["words"][: gene["length"]].tolist())


def test_without_deaths_and_decay_it_is_a_round_of_a_match():
    culture = run(founded(*MIXED, seed=3, death_rate=0, material_decay=0, mutation_rate=0.01), 400)
    match = dish(*map(house, MIXED), seed=3, width=8, height=8, mutation_rate=0.01)
    match.step(400)
    assert culture.population.world.sha256() == match.world.sha256()


def test_deaths_keep_the_dish_breeding_and_conserve_matter():
    still, turning = (founded("sprout", death_rate=rate, mutation_rate=0.003) for rate in (0, 0.005))
    matter = total_matter(turning.population)
    early = [run(culture, 1500).tree.last_id for culture in (still, turning)]
    assert run(still, 3000).tree.last_id == early[0]
    assert run(turning, 3000).tree.last_id > early[1] + 50
    assert total_matter(turning.population) == matter


def test_a_genotype_is_the_code_in_its_cells_and_descends_from_their_owner():
    culture, seen = founded(*MIXED, mutation_rate=0.005, death_rate=0.005), set()
    for tick in range(50, 1500, 50):
        for _, gene, pedigree in genes_in(run(culture, tick).population.world):
            genotype = culture.tree.genotypes[pedigree["genotype"]]
            assert genotype.founder == gene["owner"] + 1
            assert pedigree["marks"] or words_of(gene) in genome.split(genotype.code)
            seen.add(genotype.id)
        assert sum(culture.population.counts().values()) == culture.population.world.dish["population"].sum()
    assert len(seen) > 50


@pytest.mark.parametrize("name", ["sprout", "phage"])
def test_a_new_genotype_is_the_child_of_one_next_door(name):
    culture, checked = founded(name, mutation_rate=0.005, death_rate=0.005, width=5, height=5), 0
    world, tree = culture.population.world, culture.tree
    for tick in range(1, 1200):
        before, last = {(place, int(one["genotype"])) for place, _, one in genes_in(world)}, tree.last_id
        run(culture, tick)
        for place, _, pedigree in genes_in(world) if tree.last_id > last else []:
            if pedigree["genotype"] > last and not pedigree["marks"]:
                child = tree.genotypes[pedigree["genotype"]]
                assert any((near, child.parent) in before for near in world.sites["neighbours"][place])
                if len(child.code) == len(parent := tree.code_of(child.parent)):
                    flips = np.frombuffer(child.code, "<u4") ^ np.frombuffer(parent, "<u4")
                    assert max(int(flip).bit_count() for flip in flips) == 1
                checked += 1
    assert checked > 15


@pytest.mark.parametrize("name", ["sprout", "scholar", "phage", "nomad"])
def test_true_copies_are_the_founder(name):
    culture = run(founded(name, mutation_rate=0, death_rate=0), 600)
    assert culture.population.counts().keys() == {1}
    assert culture.population.counts()[1] > 5


def test_a_gene_that_is_not_passed_on_is_one_step():
    culture = run(founded("commune", mutation_rate=0), 300)
    [survivor] = culture.commonest(1)
    assert culture.tree.last_id == 2
    assert CULTURER.changes(*(one.code for one in survivor.line)) == ["lost g0"]


def test_a_gene_that_follows_the_processor_joins_the_genome():
    pause = "120 pause: 1 Sub Dup pause JB Drop"
    ending = f"Over MoveGene {pause} extra GeneCreate Swap MoveGene\ngene extra\nextra"
    late = house("sprout").replace("Swap MoveGene", ending)
    culture = run(founded(late, mutation_rate=0, death_rate=0, width=4, height=4), 2000)
    assert culture.population.counts()[1] > 8
    assert culture.tree.last_id > 1  # For a while, each child had only the first gene.


def test_a_saved_culture_goes_on_as_if_it_had_not_stopped():
    settings = {"mutation_rate": 0.01, "death_rate": 0.004, "light": [20, 90], "stack_limit": 16}
    whole, broken = run(founded(*MIXED, **settings), 1500), founded(*MIXED, **settings)
    for tick in (0, 1, 33, 77, 78, 200, 431, 990, 1499, 1500):
        broken = restored(run(broken, tick).save())
    assert broken.population.world.sha256() == whole.population.world.sha256()
    assert broken.save() == whole.save()
    assert broken.samples() == whole.samples()


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ((3,), 8),  # The owner.
        ((4,), 7),  # The running processor.
        ((8, 0), [2, 0, [0, 0]]),  # More of a problem has been read than there is.
        ((9, 0), [1] * 5),  # A port's queue.
        ((10, 0, 1), 9),  # A gene's owner.
        ((10, 0, 3), [0] * 257),
        ((11, 0, 0), 15),  # A processor's gene.
        ((11, 0, 1), 300),
        ((11, 0, 3), [0] * 65),
    ],
)
def test_a_saved_dish_that_would_mislead_compiled_code_is_refused(path, value):
    culture = founded("sprout")
    saved = msgspec.msgpack.decode(culture.population.save())
    part = next(filter(None, saved["cells"]))
    for index in path[:-1]:
        part = part[index]
    part[path[-1]] = value
    with pytest.raises((ValueError, msgspec.DecodeError)):
        CULTURER.restore(msgspec.msgpack.encode(saved), culture.plan.settings, 1)


def test_the_records_stay_bounded_and_true(monkeypatch):
    def line(culture):
        return culture.commonest(1)[0].line

    def small():
        return founded("sprout", mutation_rate=0.008, death_rate=0.006)

    whole = run(small(), 7_000)
    monkeypatch.setattr(phylogeny, "MOST_ANCESTORS", 0)
    monkeypatch.setattr(census, "MOST_SAMPLES", 20)
    thinned = run(restored(run(small(), 4_555).save()), 7_000)
    assert thinned.save() == run(small(), 7_000).save()
    assert len(whole.tree.genotypes) < 500 < whole.tree.last_id
    assert [one.depth for one in line(whole)] == list(range(len(line(whole))))
    assert all(child.parent == parent.id for parent, child in pairwise(line(whole)))
    assert 1 < len(line(thinned)) < len(line(whole))
    assert {one.code for one in line(thinned)} < {one.code for one in line(whole)}

    samples = thinned.samples()
    assert [sample.tick for sample in samples] == [*range(0, 7_000, 640), 7_000]
    ancestors = {row.genotype: row.ancestor for sample in samples for row in sample.rows()}
    assert all(ancestor in ancestors for genotype, ancestor in ancestors.items() if genotype != 1)


def test_an_endless_line_of_descent_is_thinned():
    tree, tip, largest = phylogeny.Phylogeny.of([b"0"]), 1, 0
    for step in range(1, 10 * phylogeny.MOST_ANCESTORS):
        tip = tree.offspring(tip, b"%d" % step, step)
        largest = max(largest, len(tree.genotypes))
        if tree.overgrown:
            tree.prune({tip})
    line = list(tree.line_of(tip))
    assert largest < 1.4 * phylogeny.MOST_ANCESTORS
    assert (line[0].depth, line[1].depth, line[-1].id) == (step, step - 1, 1)


def test_the_bands_of_a_plot_hold_every_cell_and_nest():
    culture = run(founded("sprout", "scholar", mutation_rate=0.005, death_rate=0.005), 3000)
    samples, rarest = culture.samples(), culture.commonest(100)[-1].line[-1].id
    bands = muller.bands_of(samples, [rarest])
    assert 10 < len(bands) <= muller.MOST_BANDS + 3
    assert rarest in [band.genotype for band in bands]
    assert list(sum(band.own for band in bands)) == [sum(row.cells for row in one.rows()) for one in samples]
    for band in bands:
        edges = [band.low, *(edge for one in band.children for edge in (one.low, one.low + one.whole))]
        assert (np.diff([*edges, band.low + band.whole], axis=0) > -1e-9).all()


@pytest.mark.parametrize(
    ("after", "told"),
    [
        ("gene a\n1 2 Add 5\ngene b\n9 Dup", ["g0+3: 4 -> 5"]),
        ("gene a\n1 2 0x01000101 4\ngene b\n9 Drop", ["g0+2: Add -> Add (0x01000101)", "g1+1: Dup -> Drop"]),
        ("gene a\n1 Add 4\ngene b\n9 Dup 7", ["g0+1: lost 2", "g1+2: gained 7"]),
        ("gene b\n9 Dup", ["lost g0"]),
        ("gene a\n1 2 Add 4\ngene b\n9 Dup\ngene c\n3", ["gained g2"]),
    ],
)
def test_changes_are_told_and_the_source_is_the_very_genome(after, told):
    before, after = code_of("gene a\n1 2 Add 4\ngene b\n9 Dup"), code_of(after)
    assert CULTURER.changes(before, after) == told
    assert code_of(CULTURER.source(after, before, "Child", ["A note."])) == after


def test_light_and_chemistry_reach_the_dish():
    world = founded("sprout", light=7, food=5, leaf_yield=[1, 2, 3], basal_energy=9).population.world
    assert set(world.sites["light"]) == {7}
    assert set(world.sites["matter"][:, 1]) == {5}
    assert (list(world.dish["balance"]["leaf_yield"]), world.dish["balance"]["basal_energy"]) == (
        [1, 2, 3],
        9,
    )
    assert run(founded("sprout", light=0, food=0), 5000).population.extinct


@pytest.mark.parametrize(
    "settings",
    [{"light": 256}, {"light": [9, 3]}, {"builder_yield": [1, 2, 129]}, {"leaf_yield": [1]}, {"budget": 5}],
)
def test_bad_settings_are_named(settings):
    with pytest.raises(InputError, match=f"`{next(iter(settings))}"):
        CULTURER.check_settings(settings, 1)


def test_the_manual_has_each_setting_and_its_default():
    page = (Path(__file__).parents[2] / "docs/players/culture.md").read_text()
    listed = {key: json.loads(value) for key, value in re.findall(r"(?m)^\| `(\w+)` \| ([\d\[].*?) \|", page)}
    defaults = CULTURER.check_settings({}, 1)
    assert listed.items() <= defaults.items()
    assert defaults.keys() - listed.keys() == {"mutation_rate", "width", "height", "places", "stack_limit"}
