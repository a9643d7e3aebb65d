"""The rules' finer points, each by its effect."""

import pytest

from corehill_arena.machines.cores import view
from corehill_arena.machines.cores.chance import Generator
from corehill_arena.machines.cores.game import GAME
from corehill_arena.machines.cores.grid import Grid
from corehill_arena.machines.cores.scenario import read_scenario
from tests.cores.samples import battle, scenario


def played(*listings, budget):
    grid = Grid.of_scenario(read_scenario(scenario(listings, range(len(listings)), budget=budget)), 0)
    grid.finish()
    return grid


@pytest.mark.parametrize(
    ("instruction", "before", "after"),
    [
        ("INC x", 0xFFFF, 0),
        ("DEC x", 0, 0xFFFF),
        ("SUB x !2", 1, 0xFFFF),
        ("ADD x -1", 5, 4),
        ("MUL x !FFFF", 0xFFFF, 1),
        ("DIV x !0", 7, 7),
        ("MOD x !0", 7, 7),
        ("SQT x", 0xFFFF, 0xFF),
        ("SQT x", 24, 4),
        ("MAX x !8000", 1, 0x8000),
        ("QCE x", 9, 1),
        ("QTC x", 9, 4),
        ("IFZ x\nSET x !1100\nINC x", 3, 4),
    ],
)
def test_effect_on_a_word(instruction, before, after):
    grid = played(f"{instruction}\nJMP !0\n[40]\nx: {before:#x}", budget=9)
    assert view.words(grid.cores["memory"])[0, 0x40] == after


def test_the_second_word_of_an_instruction_at_ff_is_at_0():
    grid = played("NXT FF\n[FF]\n0x2040", budget=2)
    assert (view.words(grid.cores["memory"])[0, 0x40], grid.cores["ip"][0]) == (0x82FF, 1)


def test_the_sixteenth_refund_in_a_row_gives_nothing():
    assert played("RSV !1\n" * 256, budget=2).cores["ip"][0] == 16 + 1
    assert played("RSV !1\n" * 15 + "ISC !1\nNXT 0", budget=2).scores == [1]


def test_the_refund_count_is_per_core():
    chain = ["TGT !1\nBST !1\nJMP !0"] * 20 + ["TGT !4\nISC !1\nJMP !0"]
    assert played(*chain, budget=21 + 2).scores == [1]


def test_the_run_ends_with_the_last_grant_though_energy_is_left():
    grid = played("RSV !5\nISC !5", budget=5)
    assert (grid.scores, grid.cores["energy"][0]) == ([0], 5)


def test_a_shield_stops_writes_and_jumps_even_from_its_own_core():
    grid = played("ISE !1\nSTW 40 !7\nJMP !0", "TGT !3\nSTW 41 !7\nSIP 9\nJMP !0", budget=20)
    assert not view.words(grid.cores["memory"])[0, 0x40:].any()
    assert grid.cores["ip"][0] == 3


def test_a_hit_costs_its_numeral_but_takes_at_most_15():
    def shield_after(laps):
        return played("ISE !14\nJMP !0", "TGT !3\nWKN !20\nJMP !0", budget=2 * laps).cores["shield"][0]

    assert (shield_after(0x20), shield_after(0x21)) == (20, 5)


def test_a_planted_word_scores_for_whoever_wrote_it():
    planter = "TGT !1\nSTW 81 !8280\nSTW 80 !C101\nSIP 80\nJMP !0"
    match = battle(planter, "JMP !0", width=2, height=1, budget=2 * 23, places=[[0, 0], [1, 0]])
    assert GAME.play(match).rounds[0].scores == [10, 0]


def test_dsc_takes_from_every_other_player_and_stops_at_0():
    warriors = ["ISC !3\nISE !9\nDSC !5\nJMP !0", "ISC !9\nJMP !0", "ISC !2\nJMP !0"]
    match = battle(*warriors, width=3, height=1, budget=90, places=[[0, 0], [1, 0], [2, 0]])
    assert GAME.play(match).rounds[0].scores == [3, 4, 0]


def test_the_generator_is_splitmix64():
    generator = Generator(0)
    assert [generator.below(2**64) for _ in range(2)] == [0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4]
