"""The engine against the model, on memory that no sane author would write."""

import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from corehill_arena.machines.cores import indirection, plain_steps, view
from corehill_arena.machines.cores.assembler import assemble
from corehill_arena.machines.cores.grid import Grid
from corehill_arena.machines.cores.image import unpack
from corehill_arena.machines.cores.instructions import FORMS, Op
from corehill_arena.machines.cores.listings import listed_words
from corehill_arena.machines.cores.state import AGENDA, OWNER_SHIFT
from corehill_arena.toolkit.compiled import kernel
from corehill_arena.toolkit.watching import Watches
from tests.cores import model

# Each diet makes some corner of the engine busy: winding back, waking, or ranking many energised cores.
DIETS = {
    "all": list(Op),
    "meddling": [Op[name] for name in ("TGT", "STW", "SIP", "RDW", "QIP", "QCE", "QTC", "INC", "NXT", "ISC")],
    "private": [op for op in Op if op < Op.SIP and op not in (Op.RND, Op.IFR)] + [Op.TGT],
    "energy": [Op.BST] * 4 + [Op[name] for name in ("RSV", "TGT", "WKN", "QUE", "QCE", "SIP", "STW")],
    "refunds": [Op.BST] * 20 + [Op.RSV] * 10 + [Op.TGT],
}
# Short loops in empty memory run far ahead, and repeat themselves until a meddler comes by.
CALM_LINES = [
    *("RDW {a} {b}", "RDW {a} ~{b}", "ISE !{n}", "ISC !{n}", "ISC {a}", "QSE {a}", "TGT !{side}", "TGT {a}"),
    *(
        "INC {a}",
        "DEC {a}",
        "NOT {a}",
        "INC {a}\nAND {a} !3",
        "SET {a} {b}",
        "IFZ {a}",
        "IFL {a} !{n}",
        "0\n0",
    ),
]
MEDDLING_LINES = [
    *(
        "STW {a} {b}",
        "STW {a} !{n}",
        "STW {code} {code}",
        "STW ~{a} !C101",
        "SIP {code}",
        "SIP {a}",
        "DSC !{n}",
    ),
    *("WKN !{n}", "DSE !{n}", "BST !{n}", "QIP {a}", "QCE {a}", "QTC {a}", "RND {a}"),
]
LOOPS = {"calm loops": 0.05, "meddling loops": 0.3}
ALL_DIETS = ["noise", *DIETS, *LOOPS]
SHAPES = [(1, 1), (2, 1), (1, 3), (2, 2), (3, 3), (5, 4), (8, 8), (9, 8), (13, 10)]


def random_word(chance, diet):
    if diet == "noise":
        return chance.getrandbits(16)
    if chance.random() < 0.03:
        return chance.choice([0, 1, 0x100, 0xFFFF, chance.getrandbits(16)])
    op = chance.choice(DIETS[diet])
    if FORMS[op].operands == "N" and chance.random() < 0.9:
        return FORMS[op].opcode | 0x100 | chance.choice([0, 1, 1, 1, 2, 3, 5, 20])
    flags = chance.choice([0, 0x100, 0x200, 0x300] if len(FORMS[op].operands) == 2 else [0, 0, 0x100])
    return FORMS[op].opcode | flags | chance.randrange(chance.choice([8, 32, 256]))


def words_of(source):
    return list(unpack(assemble(source).assembly.checked().code))


def random_loop(chance, meddling):
    lines = [
        chance.choice(MEDDLING_LINES if chance.random() < meddling else CALM_LINES).format(
            a=chance.choice(["20", "21", "60"]),
            b=chance.choice(["20", "21", "60", "1"]),
            code=chance.randrange(8),
            n=chance.choice(["0", "1", "1", "2", "9", "FF"]),
            side=chance.randrange(5),
        )
        for _ in range(chance.randrange(8))
    ]
    ending = chance.choice(["NXT 0", "NXT 0", "NXT 0\nNXT 0", "stop: NXT stop", "0"])
    return words_of("\n".join([*lines, ending]))


def random_memory(chance, diet):
    if diet in LOOPS:
        return random_loop(chance, LOOPS[diet])
    return [random_word(chance, diet) for _ in range(256)]


def random_pair(seed, diet):
    """A grid and a model in the same random state."""
    chance = random.Random(f"{seed} {diet}")
    width, height = chance.choice(SHAPES)
    players = chance.choice([0, 2, 3, 8])
    memories = [random_memory(chance, diet) for _ in range(4)] + [[0] * 256]
    owners = [*range(players or 3), model.NOBODY]
    wild = chance.random() < 0.3
    cores = []
    for _ in range(width * height):
        core = model.Core(list(chance.choice(memories)), chance.choices(owners, k=256))
        core.ip, core.target = chance.randrange(256), chance.randrange(5)
        if diet in LOOPS and chance.random() < 0.8:
            core.ip, core.owners = 0, [chance.choice(owners)] * 256
        if wild:
            core.target, core.shield = chance.choice([core.target, 200]), chance.choice([0, 0, 3, 255])
            core.energy, core.charge = chance.choice([0, 1, 2, 30, 255]), chance.choice([0, 0, 9, 254, 255])
        cores.append(core)
    grid = Grid(width, height, chance.randrange(1, 40 * len(cores) + 600), players, str(seed))
    for place, core in enumerate(cores):
        grid.restore(place, core.state())
        grid.cores["memory"][place] = np.array(core.words) | np.array(core.owners) << OWNER_SHIFT
    return grid, model.Model(width, cores, players, str(seed))


def assert_same(grid, plain):
    assert (grid.tick, grid.scores) == (plain.granted, plain.scores)
    assert grid.state_sha256() == plain.sha256()
    assert view.owners(grid.cores["memory"]).tolist() == [core.owners for core in plain.cores]
    assert grid.cores["refunds"].tolist() == [core.refunds for core in plain.cores]


@pytest.mark.parametrize("diet", ALL_DIETS)
def test_it_agrees_with_the_model_at_full_speed_and_in_slices(diet):
    for seed in range(50):
        grid, plain = random_pair(seed, diet)
        sliced, chance = grid.copy(), random.Random(seed)
        while not sliced.done:
            sliced.step(chance.choice([0, 1, 7, 64, 500, 2000]))
            plain.run(sliced.tick)
            assert (sliced.scores, sliced.cores["ip"].tolist()) == (plain.scores, [c.ip for c in plain.cores])
        assert_same(sliced, plain)
        grid.step(chance.choice([0, 0, grid.budget // 3]))
        grid.finish()
        assert_same(grid, plain)


@pytest.mark.parametrize("diet", ALL_DIETS)
def test_long_runs_at_full_speed_equal_watched_ones(diet):
    for seed in range(100, 500 if diet in LOOPS else 160):
        grid, _ = random_pair(seed, diet)
        grid.budget = 40_000
        watched = grid.copy()
        grid.finish()
        watched.step(grid.budget)
        assert grid.result() == watched.result()
        assert (view.owners(grid.cores["memory"]) == view.owners(watched.cores["memory"])).all()


# The second core of each pair aims at the first.
PAIRS = {
    "a shield that it reads is weakened": ("ISE !40\ntop: QSE 20\nADD 21 20", "ISC !20\nWKN !1"),
    "only its shield differs at each turn": ("top: QSE 20\nIFG 20 !30\nISC !1\nSET 20 !0\nISE !1", "0"),
    "a word that is read changes in a burst": ("top: ISC !20\nRSV !3\nINC 20", "RDW 21 20\nADD 22 21"),
    "its changes only add up to nothing": ("top: INC 20\nDEC 21", "0"),
    "a score is taken as it is earned": ("top: ISC !1", "ISE !30\nDSC !40"),
    "it saves for longer than the calendar": ("top:" + " ISC !FF\n" * 9, "0"),
}


@pytest.mark.parametrize("name", PAIRS)
def test_a_loop_that_runs_ahead_agrees_with_the_model(name):
    first, second = PAIRS[name]
    memories = [words_of(f"{first}\nNXT top"), words_of(f"TGT !1\ntop: {second}\nNXT top")]
    cores = [model.Core(words, [owner] * 256) for owner, words in enumerate(memories)]
    grid = Grid(2, 1, 10_000, 2, "0")
    for place, core in enumerate(cores):
        grid.load(place, core.state()[:512], place)
    plain = model.Model(2, cores, 2, "0")
    plain.run(grid.budget)
    grid.finish()
    assert_same(grid, plain)


def next_place(grid, steps):
    nowhere = listed_words([]), np.zeros((1, plain_steps.NO_ORIGIN + 1), bool), plain_steps.NO_PLACE
    state = grid.totals, np.empty(1, AGENDA), grid.cores, grid.budget
    return plain_steps.seek(*state, *nowhere, steps, view.colours(grid.cores), Watches().table)[1]


@pytest.mark.parametrize("diet", ["all", "energy", "refunds"])
def test_pausing_meets_every_instruction_of_the_model_in_order(diet):
    for seed in range(12):
        grid, plain = random_pair(seed, diet)
        grid.budget = min(grid.budget, 200)
        grid.cores["energy"] = grid.cores["charge"] = 0
        for core in plain.cores:
            core.energy = core.charge = 0
        met, place = [], next_place(grid, 0)
        while place != plain_steps.NO_PLACE:
            met.append((place, int(grid.cores["ip"][place])))
            place = next_place(grid, 1)
        plain.run(grid.budget)
        assert met == [(at, ip) for at, ip, word in plain.executed if word]
        assert_same(grid, plain)


def test_every_opcode_is_decoded_as_the_model_decodes_it():
    chance = random.Random(0)
    for head in range(256):
        words = [head << 8 | 3, *(chance.getrandbits(16) for _ in range(255))]
        core = model.Core(words, [0] * 256, energy=255)
        grid = Grid(1, 1, 1, 0, "0")
        grid.restore(0, core.state())
        grid.load(0, core.state()[:512], 0)
        plain = model.Model(1, [core], 0, "0")
        plain.run(1)
        grid.finish()
        assert_same(grid, plain)


def test_a_grid_full_of_energy_and_refunds_ends():
    grid = Grid(32, 32, 1000, 0, "0")
    for place in range(32 * 32):
        grid.restore(place, model.Core([0xB701] * 256, target=place % 4, energy=255).state())
    grid.finish()
    assert grid.done
    assert grid.cores["energy"].sum() <= 1


@kernel
def follow(memory, address, depth):
    return indirection.follow(memory, address, depth)


@given(
    st.permutations(range(256)) | st.lists(st.integers(0, 2**26), min_size=256, max_size=256),
    st.integers(0, 255),
)
def test_following_indirections_ends_where_a_walk_does(slots, start):
    memory, address = np.array(slots, np.uint32), start
    for depth in range(256):
        assert follow(memory, start, depth) == address
        address = slots[address] % 256
