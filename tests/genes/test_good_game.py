"""What makes the dish worth playing, under its real balance."""

import random
import re
import tomllib
from collections import Counter

import pytest

from corehill_arena.competition.league_files import load_league
from corehill_arena.machines.genes import genome
from corehill_arena.machines.genes.activity import INFECTED, POISONED
from corehill_arena.machines.genes.biology import BALANCE, NAMED_POINTS
from corehill_arena.machines.genes.dish import DishRun
from corehill_arena.machines.genes.settings import Battle
from corehill_arena.machines.genes.words import INSTRUCTIONS
from corehill_arena.support.bundled import BUNDLED_LEAGUES, EXAMPLES
from tests.genes.cultures import code_of, dish, duel, house, living, total_matter

USUAL = Battle()
SITES = USUAL.width * USUAL.height
SWEEP = (USUAL.rounds, 0)
WORDS = {one.mnemonic: one.word for one in INSTRUCTIONS}


def changed(source, old, new):
    assert old in source
    return source.replace(old, new)


def played(*sources, **settings):
    run = dish(*sources, **settings)
    run.step(USUAL.budget)
    return run


def scholar_at(level):
    """Scholar with easier organelles and their shorter solver, saving up what its child costs there."""
    solver, reactions, food = {
        1: ("Dup Input", "builder3 builder3 builder3 burner3 burner3", 592),
        2: ("Dup Input Over Input Over Over Div Mul Sub", "builder3 builder3 builder3 burner3 burner3", 540),
    }[level]
    source = re.sub(r"(?s)Dup Input Over Input.*?Drop Output", f"{solver} Output", house("scholar"))
    source = changed(changed(source, "builder3 builder3 burner3 burner3", reactions), "480", str(food))
    return re.sub("(leaf|burner|builder)3", rf"\g<1>{level}", changed(source, "1500", "1200"))


def test_a_founder_that_only_idles_dies():
    run = played("gene idle\n0 Drop")
    assert run.measures() == {"score": [BALANCE.founder_wall - 1], "population": [0]}


def test_a_founder_that_feeds_and_repairs_lives_through_any_match():
    run = dish(house("hermit"), budget=20_000, width=4, height=4)
    run.step(20_000)
    assert run.measures() == {"score": [20_000], "population": [1]}


def test_a_replicator_covers_the_dish_with_true_copies():
    run = played(house("sprout"))
    cells = living(run)
    # A founder has only four neighbours, so nearly all of these are grandchildren and beyond.
    assert len(cells) == run.measures()["population"][0] == SITES
    assert {cell.genes[0] for cell in cells} == set(genome.decode(code_of(house("sprout"))))


def test_there_is_no_colony_without_copying():
    run = played(changed(house("sprout"), "Swap GeneRead GeneWrite", "Drop Drop Drop"))
    assert run.measures()["population"][0] <= 5


@pytest.mark.parametrize("easier", [1, 2])
def test_a_harder_problem_beats_an_otherwise_equal_genome(easier):
    assert played(scholar_at(easier)).measures()["population"] == [SITES]
    assert duel(scholar_at(2) if easier == 1 else house("scholar"), scholar_at(easier)) == SWEEP


def test_toxin_wins_a_pairing_that_is_lost_without_it():
    assert duel(house("nettle"), house("scholar")) == SWEEP
    assert duel(house("scholar"), changed(house("nettle"), "Dup toxin Expel", "Dup light Expel")) == SWEEP
    assert any(
        flags & POISONED for flags in played(house("nettle"), house("scholar")).snapshot().planes["activity"]
    )


def test_mopping_up_is_a_defence_against_toxin():
    wins, losses = duel(house("tortoise"), house("nettle"))
    assert wins > losses
    assert duel(house("nettle"), changed(house("tortoise"), "toxin Ingest", "light Ingest")) == SWEEP


def test_a_borrowed_badge_is_a_defence_against_toxin():
    assert duel(house("commune"), house("nettle")) == SWEEP
    assert duel(house("nettle"), changed(house("commune"), "Dup 1 Output", "Dup 1 Drop Drop")) == SWEEP


def test_infection_takes_over_a_careless_colony():
    assert duel(house("phage"), house("scholar")) == SWEEP
    run = played(house("phage"), house("scholar"))
    assert run.measures()["population"][1] == 0
    assert sum(bool(flags & INFECTED) for flags in run.snapshot().planes["activity"]) > SITES // 2


def test_closed_ports_are_a_defence_against_infection():
    assert duel(house("tortoise"), house("phage")) == SWEEP
    assert duel(house("phage"), changed(house("tortoise"), "CloseGene", "OpenGene")) == SWEEP


def test_sharing_food_through_ports_helps():
    assert duel(house("commune"), changed(house("commune"), "Dup food Expel", "Dup light Expel")) == SWEEP


def test_signals_through_ports_help():
    assert duel(house("nettle"), changed(house("nettle"), "Dup HasInput kin JF", "Dup Not kin JF")) == SWEEP


def test_no_house_strategy_beats_all_the_others():
    assert duel(house("phage"), house("commune")) == SWEEP
    assert duel(house("commune"), house("tortoise")) == SWEEP
    assert duel(house("tortoise"), house("phage")) == SWEEP


def test_a_genome_wins_as_often_as_it_loses_against_itself():
    assert duel(house("nettle"), house("nettle"), seed=5) == (2, 2)


def test_with_mutation_variants_arise_and_are_inherited():
    (original,) = genome.decode(code_of(house("scholar")))
    variants = Counter(
        cell.genes[0] for cell in living(played(house("scholar"), mutation_rate=0.004)) if cell.genes
    )
    del variants[original]
    assert len(variants) > 10
    # One word in 250 has one of its 32 bits flipped, so five cells cannot share a variant by chance.
    assert max(count for gene, count in variants.items() if len(gene) == len(original)) >= 5


def test_the_hill_holds_every_house_genome_but_the_challenger():
    path = BUNDLED_LEAGUES / "dish.toml"
    listed = {name.removeprefix("dish/") for name in tomllib.loads(path.read_text())["house"]}
    assert listed == {file.name for file in (EXAMPLES / "dish").iterdir()} - {"challenger.genes"}
    assert len(load_league(path).house) >= 6


@pytest.mark.parametrize("name", ["nomad", "scholar", "nettle", "tortoise", "commune", "phage", "challenger"])
def test_each_colony_covers_half_an_empty_dish(name):
    assert played(house(name)).measures()["population"][0] > SITES // 2


def random_genome(draw):
    """Raw noise seldom gets past an operand check, so most words come in phrases that can work."""
    organelles = [point for point in NAMED_POINTS.values() if point < 256]

    def phrase():
        port, chemical = draw.choice([8, 16, 24, 32, 40]), draw.getrandbits(24)
        organelle, gene = draw.choice(organelles), [draw.getrandbits(24), WORDS["Lookup"]]
        return draw.choice(
            [
                [draw.getrandbits(32)],
                [draw.getrandbits(25)],
                [draw.randrange(9), draw.choice(INSTRUCTIONS).word],
                [organelle, organelle, WORDS["Input"], WORDS["Output"]],
                [organelle, chemical, WORDS[draw.choice(["Output", "Expel", "Ingest"])]],
                [port, chemical, WORDS[draw.choice(["Expel", "Ingest"])]],
                [port, WORDS["Cell"]],
                [*gene, port, WORDS["MoveGene"]],
                [*gene, draw.randrange(4), WORDS[draw.choice(["ProcCreate", "GeneWrite"])]],
                [chemical, WORDS["GeneCreate"], WORDS[draw.choice(["GeneComplete", "GeneDestroy"])]],
            ]
        )

    lengths = [draw.randint(1, 30) for _ in range(draw.randint(1, 6))]
    return genome.encode([[word for _ in range(length) for word in phrase()] for length in lengths])


def assert_orderly(run, ticks):
    matter = total_matter(run)
    for _ in range(ticks):
        steps, cells = int(run.world.dish["steps"]), int(run.world.sites["alive"].sum())
        run.step(1)
        assert total_matter(run) == matter
        assert run.world.dish["steps"] - steps <= cells * BALANCE.steps_per_tick
    owners = Counter(cell.owner for cell in living(run))
    assert run.measures()["population"] == [owners[seat] for seat in range(len(run.measures()["score"]))]


@pytest.mark.parametrize("seed", range(40))
def test_random_genomes_conserve_matter_at_every_tick_within_the_step_bound(seed):
    draw = random.Random(seed)
    battle = Battle(width=draw.randint(3, 6), height=draw.randint(3, 6), mutation_rate=0.1)
    programs = [random_genome(draw) for _ in range(draw.randint(1, 8))]
    rich = BALANCE._replace(founder_stock=BALANCE.capacity, basal_energy=400)
    assert_orderly(DishRun(battle, programs, seed, 0, rich if seed % 2 else BALANCE), 200)


def test_a_mutating_melee_conserves_matter_at_every_tick():
    names = ["nomad", "sprout", "scholar", "nettle", "tortoise", "commune", "phage", "challenger"]
    assert_orderly(dish(*map(house, names), mutation_rate=0.01), USUAL.budget)
