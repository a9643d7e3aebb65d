"""Phrases, and putting words off, change nothing but the speed."""

import random

import numpy as np
import pytest

from corehill_arena.machines.genes import genome, phrases, world
from corehill_arena.machines.genes.biology import MAX_GENE_WORDS, NAMED_POINTS
from corehill_arena.machines.genes.dish import DishRun
from corehill_arena.machines.genes.lone import LoneCell
from corehill_arena.machines.genes.settings import Battle
from corehill_arena.machines.genes.stack_words import LAST_STACK_WORD
from corehill_arena.machines.genes.words import INSTRUCTIONS, POINT_MASK, Op
from tests.genes.cultures import dish, house

WORDS = {one.op: one.word for one in INSTRUCTIONS} | {Op.NOTHING: 0xFF000000, Op.CALL_NEAREST: 0x02000000}
NUMBERS = [0, 0, 1, 2, 3, 11, POINT_MASK, *NAMED_POINTS.values()]


def spelt(phrase, draw):
    return [WORDS.get(op) or draw.choice(NUMBERS) for op in phrase]


def test_only_the_last_word_of_a_phrase_reaches_beyond_the_stack():
    assert all(op <= LAST_STACK_WORD for phrase in phrases.PHRASES for op in phrase[:-1])


def test_each_phrase_is_found():
    for number, phrase in enumerate(phrases.PHRASES):
        cell = LoneCell(genome.encode([spelt(phrase, random.Random(1))]), 0, None).cell
        assert cell["genes"][0]["phrases"][0] == number


@pytest.mark.parametrize("seed", range(60))
def test_a_dish_ends_as_it_does_word_by_word(seed):
    draw = random.Random(seed)

    def gene():
        fork = [0, WORDS[Op.LOOKUP], 3, WORDS[Op.PROC_CREATE]] * draw.randrange(2)
        chosen = [draw.choice([(Op.PUSH,), draw.choice(phrases.PHRASES)]) for _ in range(draw.randint(1, 90))]
        return [*fork, *(word for phrase in chosen for word in spelt(phrase, draw))][:MAX_GENE_WORDS]

    codes = [genome.encode([gene() for _ in range(draw.randint(1, 3))]) for _ in range(4)]
    battle = Battle(width=3, height=3, stack_limit=draw.choice([2, 5, 9, 64]))
    fast, plain = (DishRun(battle, codes, seed, 0) for _ in range(2))
    genes = plain.world.cells["genes"]
    genes["phrases"] = genes["ops"]
    for _ in range(6):
        ticks = draw.randint(1, 20)
        fast.step(ticks)
        plain.step(ticks)
        assert fast.result() == plain.result()


@pytest.mark.parametrize("side", [8, 24])
def test_no_result_depends_on_memory_that_was_not_cleared(side, monkeypatch):
    def played(byte):
        def filled(count, record):
            return np.full(count * record.itemsize, byte, np.uint8).view(record)

        with monkeypatch.context() as patch:
            patch.setattr(world.np, "empty", filled)
            run = dish(
                *map(house, ["phage", "nomad", "nettle"]), width=side, height=side, mutation_rate=0.002
            )
        run.step(300)
        return run.result(), run.snapshot(), [run.inspect(place) for place in range(side * side)]

    dish(house("phage")).step(1)  # Compiling needs the real `empty`.
    assert played(0) == played(0xFF) == played(0x55)
