import itertools
from collections import Counter

import pytest

import corehill
from corehill import InputError
from corehill_arena.machines.redcode.game import BATTLES, GAME
from corehill_arena.machines.redcode.placement import placements
from corehill_arena.machines.redcode.settings import check_terms
from tests.redcode.samples import DWARF, HOUSE, IMP, SITTER

COUNTER = "ldp #1, n\nadd #1, n\nstp.b n, #1\nsne #3, n\nn dat 0\njmp 0"
"""It dies in the third round, by its own count."""


def seconds_places(league, **options):
    return [one.places[1][0] for one in corehill.battle([IMP, IMP], league, cycles=1, **options).rounds]


def test_nano_plays_every_place_with_each_side_moving_first():
    places = seconds_places("94nano")
    assert sorted(places[0::2]) == sorted(places[1::2]) == list(range(5, 76))


def test_a_sample_is_even_and_fixed_by_its_seed():
    places = seconds_places("94nop")
    for half in (places[0::2], places[1::2]):
        assert len(half) == 100
        assert all(0 <= place - (100 + 7801 * part // 100) < 79 for part, place in enumerate(sorted(half)))
    assert places == seconds_places("94nop") != seconds_places("94nop", seed=1)


@pytest.mark.parametrize(("players", "size"), [(3, 8000), (8, 800), (36, 3600), (5, 520)])
def test_no_melee_is_too_crowded(players, size):
    terms = check_terms({"core_size": size, "rounds": 50}, players)
    for places in placements(terms, players, 7):
        ring = sorted(places)
        assert min(after - before for before, after in itertools.pairwise([*ring, size])) >= 100


def test_a_death_in_a_melees_last_step_ends_the_round():
    result = corehill.battle([SITTER, SITTER, "dat 0"], "94", cycles=1, rounds=3)
    assert [one.scores for one in result.rounds] == [[4, 4, 0]] * 3


@pytest.mark.parametrize("jobs", [1, 2])
def test_pspace_links_the_rounds_however_they_are_played(jobs):
    match = corehill.new_match([COUNTER, SITTER], "94", rounds=60)
    [result] = corehill.play_many([match], jobs)
    assert [index for index, one in enumerate(result.rounds) if one.scores == [0, 3]] == [2]
    assert not BATTLES.can_split(match)
    assert GAME.play_round(match, 2) == result.rounds[2]
    assert corehill.explain([COUNTER, SITTER], "94", round=2).warriors[1].wins == 1


def test_a_pin_shares_pspace_but_for_cell_0():
    writer, reader = "stp #7, #1\njmp 0", "nop 0\nldp #1, 1\njmn 0, #0\ndat 0"
    lives = [
        corehill.battle([f"pin 1\n{writer}", f"pin {pin}\n{reader}"], "94", rounds=1).rounds[0].scores[1]
        for pin in (1, 8001)
    ]
    assert lives == [1, 0]


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"min_distance": 50}, "could overlap"),
        ({"core_size": 150}, "need 200 cells"),
        ({"pspace_size": 9000}, "larger than the core"),
        ({"first_place": 99}, "at least 100"),
        ({"rounds": 0}, "at least one"),
        ({"core_size": 65_537}, "core_size"),
    ],
)
def test_bad_settings(settings, words):
    with pytest.raises(InputError, match=words):
        corehill.battle([IMP, IMP], "94", **settings)


def test_the_largest_core_and_queue_hold():
    limits = {"core_size": 65_536, "processes": 65_536, "cycles": 200_000, "rounds": 1}
    match = corehill.new_match(["spl 0, -1\nmul.x #-1, -1\njmp -2"] * 2, "94", **limits)
    run = GAME.start(match, 0)
    run.step(10**6)
    assert run.measures()["processes"] == [65_536] * 2
    assert run.result() == GAME.play_round(match, 0)


@pytest.mark.parametrize(
    "code", [b"\0\0abc", b"\0\0" + b"\xff" * 6, corehill.assemble("jmp 99", "redcode").code]
)
def test_code_that_does_not_fit_never_reaches_the_engine(code):
    with pytest.raises(InputError, match="Assemble it"):
        corehill.battle([code, IMP], "94nano")


def test_a_picture_has_each_cells_owner_and_last_use():
    run = GAME.start(corehill.new_match([DWARF, "seq 9, 10\ndat 0\njmp 0"], "94", first_place=1000), 0)
    run.step(4)
    picture = run.snapshot()
    meanings = [None, *(meaning for _, meaning in picture.values["marks"])]
    seen = {
        at: (picture.planes["owner"][at], meanings[picture.planes["mark"][at]]) for at in (0, 2, 7, 8, 1009)
    }
    assert seen == {
        0: (0, "executed"),
        2: (0, "process"),
        7: (0, "written"),
        8: (255, None),
        1009: (1, "read"),
    }
    assert picture.values["processes"] == [1, 1]
    assert not any(run.snapshot().planes["activity"])


def explained(*warriors):
    return corehill.explain(warriors, "94", rounds=1, first_place=1001)


def test_an_explanation_says_what_killed_it_where_and_when():
    explanation = explained(SITTER, DWARF)
    # Bomb 1,749 lands on 1001 + 3 + 4 * 1749 = 8000, in the dwarf's turn 3 * 1749 - 1.
    assert [one.text for one in explanation.moments] == [
        "Sitter died at step 10,493, in cell 0, on `DAT.F #0, #-1004`: line 3 of Dwarf had put it over its "
        "line 2 at step 10,492."
    ]
    assert "What finished Sitter was line 3 of Dwarf (mov 2, @2)." in explanation.findings
    sitter, dwarf = explanation.warriors
    assert +Counter(sitter.energy) == {"looping": 5246, "rival": 1}
    assert {line.line: line.runs for line in dwarf.lines} == {2: 1749, 3: 1749, 4: 1748, 5: 0}


@pytest.mark.parametrize(
    ("own", "rival", "told"),
    [
        ("jmp 50", SITTER, ["died at step 3, in cell 50, which was empty"]),
        ("nop 0\ndat 5", SITTER, ["on `DAT.F #0, $5` of its own, from its line 2"]),
        (
            "jmp 0",
            "jmp 1, {-1001\njmp 0",
            ["line 1 of Warrior 2 had altered its line 1 at step 2", "was empty"],
        ),
        ("jmp 1002", "jmp 0\ndat 1", ["in the code of Warrior 2"]),
    ],
)
def test_other_ways_to_die(own, rival, told):
    for moment, words in zip(explained(own, rival).moments, told, strict=True):
        assert words in moment.text


def test_a_scanners_stun_is_told_apart_from_its_kill():
    explanation = corehill.explain([HOUSE / "confetti.red", HOUSE / "lookout.red"], "94nop")
    hit, death = [one for one in explanation.moments if one.seat == 0]
    assert (hit.fatal, death.fatal, hit.tick < death.tick) == (False, True, True)
    assert explanation.warriors[0].energy["rival"] > sum(explanation.warriors[0].energy.values()) / 4
