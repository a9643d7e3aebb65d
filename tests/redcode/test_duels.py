"""Where the fast duel loop stops and starts again, it agrees with the plain loop that viewers watch."""

import random

import numpy as np
import pytest

import corehill
from corehill_arena.game import finished
from corehill_arena.machines.redcode import threaded_code
from corehill_arena.machines.redcode.duels import STRETCH
from corehill_arena.machines.redcode.game import GAME
from corehill_arena.machines.redcode.instructions import Address, Modifier, Op, Parts
from corehill_arena.machines.redcode.placement import placements
from corehill_arena.machines.redcode.rounds import battle_of, survivors_of
from corehill_arena.machines.redcode.settings import check_terms
from corehill_arena.toolkit.compiled import fused, kernel
from tests.redcode.samples import SITTER


@pytest.mark.parametrize("turn", [STRETCH // 2 + offset for offset in (-1, 0, 1, 2)])
def test_a_death_as_the_queue_is_moved_counts_only_within_the_cycles(turn):
    warriors = [f"djn 0, #{turn - 1}", SITTER]
    for cycles, scores in ((turn - 1, [1, 1]), (turn, [0, 3])):
        result = corehill.battle(warriors, "94", core_size=STRETCH, cycles=cycles, rounds=2)
        assert [one.scores for one in result.rounds] == [scores] * 2


def test_a_write_to_the_rivals_next_instruction_takes_effect_at_once():
    result = corehill.battle(["mov 2, 1000\njmp 0", SITTER], "94", first_place=1000, cycles=1, rounds=1)
    assert result.rounds[0].scores == [3, 0]


@pytest.mark.parametrize("processes", [1, 7, 8, 255, 20_000])
def test_long_duels_in_a_crowded_core_leave_the_same_core(processes):
    chance, size, ties = random.Random(processes), 40, 0
    ops = [*Op, *[Op.SPL] * 8, *[Op.JMP, Op.MOV] * 3]

    def warrior():
        lines = [
            Parts(
                chance.choice(ops),
                chance.choice([*Modifier]),
                chance.choice([*Address]),
                chance.randrange(size),
                chance.choice([*Address]),
                chance.randrange(size),
            ).text()
            for _ in range(size // 2)
        ]
        return "\n".join(lines)

    settings = {"core_size": size, "max_length": size // 2, "min_distance": size // 2, "pspace_size": 4}
    for _ in range(40):
        match = corehill.new_match(
            [warrior(), warrior()], "94", **settings, processes=processes, cycles=2 * STRETCH, rounds=2
        )
        terms, watched = check_terms(match.settings, 2), finished(GAME.start(match, 0))
        battle = battle_of(match, terms)
        [survivors] = survivors_of(battle, np.array(placements(terms, 2, match.seed)), [0])
        assert [survivors & 1, survivors >> 1] == [bool(one) for one in watched.measures()["processes"]]
        assert battle.core.tolist() == watched.battle.core.tolist()
        assert battle.pspaces.tolist() == watched.battle.pspaces.tolist()
        ties += survivors == 3
    assert ties


@fused
def step(case, state, program):
    at, total, _ = state
    total = total + 1 if case else 1000 // total
    return at + 2 < len(program), (at + 1, total, program[min(at + 2, len(program) - 1)])


@fused
def next_key(state):
    return state[-1]


def test_threaded_code_uses_no_stack_for_its_steps_and_hands_on_errors():
    run = threaded_code.threaded(step, next_key, lambda: {0: 0, 2: 1, 3: 1})

    @kernel
    def total_of(program):
        return run(program[0], (np.int64(0), np.int64(0), program[1]), program)[1]

    assert total_of(np.array([2, 3, 0, 2, 0])) == 501
    assert total_of(np.full(2_000_001, 2)) == 2_000_000
    with pytest.raises(ZeroDivisionError):
        total_of(np.array([0, 2]))
