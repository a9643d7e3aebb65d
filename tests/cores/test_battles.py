import json
import subprocess
import sys
import zlib
from collections import Counter
from itertools import combinations

import numpy as np
import pytest

from corehill_arena.game import NOBODY
from corehill_arena.game.batch import play_many
from corehill_arena.machines.cores.game import GAME
from corehill_arena.machines.cores.placement import check_battle, placements
from corehill_arena.support.diagnostics import InputError
from tests.cores.samples import GAMBLER, REPLICATOR, RIVAL, SCORER, battle, code, scenario


def mission(source, seed=0, **settings):
    text = scenario(["DSC !1\nISE !1\nNXT 0", ";name Blank"], [0, -1, -1, 1, -1, -1], width=3, budget=20_000)
    return GAME.new_match("mission", [code(source)], {"scenario": text, "listing": 1} | settings, seed)


def places_of(players, seed=0, **settings):
    checked = check_battle(settings, players)
    return checked, placements(checked, players, seed)


# A change to any of these changes stored results, and so needs a new rules version.
@pytest.mark.parametrize(
    ("match", "pinned"),
    [
        (battle(REPLICATOR, RIVAL), "238d52f7cc48373be241908306b148db17761b42253b7d94b3c7ad7e2a7f2dcf"),
        (
            battle(GAMBLER, RIVAL, budget=40_000, seed=7),
            "12bfd08db73da1c5e29cde6a1e8d71453b907a47d714872fd392d85b750529ab",
        ),
        (
            battle(REPLICATOR, GAMBLER, width=16, height=16, rounds=6, seed=1),
            "99e94bb19706a77148e23b5188fd697a0f07f9252753f65bff2a192f4c387832",
        ),
        (
            battle(*[REPLICATOR, RIVAL, GAMBLER, SCORER] * 2, budget=30_000, seed=2),
            "1d1add3ca4fb3a8a34f2cd987abbb5e9f84c2b94fb4af9daf0d3bc677ba865a9",
        ),
        (mission(GAMBLER, seed=3), "9dc813b3ef9f2645650b504e0c4a76f01df5c6b0c71f47c0da1b81775fb2ab4d"),
    ],
)
def test_pinned_results(match, pinned):
    assert GAME.play(match).state_sha256 == pinned


def test_the_standard_duel_plays_every_far_offset_from_both_seats():
    settings, rounds = places_of(2)
    far = {(x, y) for x in range(8) for y in range(8) if min(x, 8 - x) + min(y, 8 - y) >= 4}
    assert (settings.budget, len(rounds)) == (320_000, 78)
    assert set(rounds) == {((0, 0), place) for place in far} | {(place, (0, 0)) for place in far}
    assert places_of(2, seed=5)[1] == rounds


def test_a_warrior_wins_as_often_as_it_loses_against_itself():
    result = GAME.play(battle(RIVAL, RIVAL, budget=60_000))
    assert result.tally(0) == result.tally(1)
    assert result.tally(0)[0] > 0


def test_swapping_the_warriors_swaps_the_tally():
    one, other = (GAME.play(battle(*pair, budget=60_000)) for pair in [(RIVAL, SCORER), (SCORER, RIVAL)])
    assert (one.tally(0), one.tally(1)) == (other.tally(1), other.tally(0))


def test_a_round_played_alone_repeats_the_one_in_its_match_even_with_chance():
    played = GAME.play_round(battle(GAMBLER, RIVAL, budget=30_000, seed=4), 11)
    alone = battle(GAMBLER, RIVAL, budget=30_000, seed=4, places=played.places)
    assert GAME.play(alone).rounds == [played]
    assert GAME.play(battle(GAMBLER, RIVAL, budget=30_000, seed=5, places=played.places)).rounds != [played]


@pytest.mark.parametrize("players", range(2, 9))
@pytest.mark.parametrize(("width", "height"), [(4, 2), (8, 1), (8, 8), (16, 16), (64, 64)])
def test_samples_give_every_warrior_the_same_places(players, width, height):
    settings, rounds = places_of(players, width=width, height=height)
    assert len(rounds) == GAME.round_count(battle(*[SCORER] * players, width=width, height=height))
    seen = [Counter(places[seat] for places in rounds) for seat in range(players)]
    assert seen == [seen[0]] * players
    least = 4 if width >= 16 else 2 if (width, height) == (8, 8) else 1
    assert all(settings.distance(*pair) >= least for places in rounds for pair in combinations(places, 2))


def test_a_grid_too_small_for_the_distance_uses_its_farthest_cores():
    assert places_of(2, width=2, height=2)[1] == (((0, 0), (1, 1)), ((1, 1), (0, 0)))


def test_one_warrior_plays_one_round():
    assert [one.scores for one in GAME.play(battle(SCORER, budget=64 * 17 * 3)).rounds] == [[48]]


@pytest.mark.parametrize(
    ("settings", "players", "named"),
    [
        ({"widht": 8}, 2, "Did you mean width"),
        ({"width": 0}, 2, "`width`"),
        ({"height": 65}, 2, "`height`"),
        ({"budget": "many"}, 2, "`budget`"),
        ({"budget": 100_000_000}, 2, "Lower `budget` to 12820512"),
        ({"rounds": 1001}, 2, "`rounds`"),
        ({}, 0, "1 to 8 warriors"),
        ({}, 9, "1 to 8 warriors"),
        ({"width": 1, "height": 1}, 2, "cannot hold 2"),
        ({"places": [[0, 0]]}, 2, "1 given for 2"),
        ({"places": [[0, 0], [8, 0]]}, 2, "8,0 is outside"),
        ({"places": [[0, -1], [1, 0]]}, 2, "0,-1 is outside"),
        ({"places": [[1, 1], [1, 1]]}, 2, "two warriors start at 1,1"),
        ({"places": [[1], [1, 1]]}, 2, "`places"),
    ],
)
def test_bad_settings_name_their_key(settings, players, named):
    with pytest.raises(InputError, match=named):
        GAME.check_settings("battle", settings, players)


def test_checked_settings_survive_storage_and_checking_again():
    for players, given in [(2, {}), (5, {}), (1, {"places": [(1, 2)]})]:
        settings = GAME.check_settings("battle", given, players)
        assert GAME.check_settings("battle", json.loads(json.dumps(settings)), players) == settings


@pytest.mark.parametrize("index", [-1, 78])
def test_a_round_that_does_not_exist_is_refused(index):
    with pytest.raises(InputError, match="the match has 78"):
        GAME.start(battle(SCORER, SCORER), index)


@pytest.mark.parametrize("program", [b"\1", bytes(514)])
def test_bytes_that_are_no_program_are_refused(program):
    with pytest.raises(InputError, match="not an assembled"):
        GAME.play(GAME.new_match("battle", [program], {}))


def test_a_mission_replaces_only_the_players_listing_and_is_judged_by_its_goal():
    run = GAME.start(mission(SCORER), 0)
    snapshot = run.snapshot()
    assert snapshot.values["owners"] == ["Player", "Listing 0"]
    assert list(snapshot.planes["owner"]) == [1, NOBODY, NOBODY, 0, NOBODY, NOBODY]
    score = GAME.play(mission(SCORER)).verdict.metrics["score"]
    assert 0 < score < 20_000 / 6 * 16 / 17 - 1000
    assert [GAME.play(mission(SCORER, goal=goal)).verdict.passed for goal in (score, score + 1)] == [
        True,
        False,
    ]


@pytest.mark.parametrize(
    ("settings", "named"),
    [
        ({"listing": 2}, "Bad `listing`.*0, 1"),
        ({"scenario": "<a"}, "Bad `scenario`"),
        ({"goal": -1}, "`goal`"),
    ],
)
def test_bad_missions_name_their_key(settings, named):
    with pytest.raises(InputError, match=named):
        mission(SCORER, **settings)


@pytest.mark.parametrize("jobs", [1, 3, None])
def test_a_batch_equals_its_matches_played_one_by_one(jobs):
    matches = [battle(GAMBLER, RIVAL, budget=5000), mission(SCORER), battle(SCORER)]
    assert play_many(iter(matches), jobs) == [GAME.play(match) for match in matches]
    assert play_many([], jobs) == []


def test_a_batch_passes_on_errors():
    with pytest.raises(InputError, match="not an assembled"):
        play_many([battle(SCORER, SCORER, budget=10), GAME.new_match("battle", [b"\1", b""], {})], 2)
    with pytest.raises(InputError, match="0 jobs"):
        play_many([], 0)


def test_watching_ends_where_playing_does_within_the_bandwidth():
    match = battle(GAMBLER, RIVAL)
    run, sent, frames = GAME.start(match, 3), 0, 0
    before = np.frombuffer(b"".join(run.snapshot().planes.values()), np.uint8)
    while not run.done:
        run.step(round(run.pace / 10))
        planes = np.frombuffer(b"".join(run.snapshot().planes.values()), np.uint8)
        sent, frames, before = sent + len(zlib.compress(planes ^ before)), frames + 1, planes
    assert run.result() == GAME.play_round(match, 3)
    assert frames == 200
    assert sent / 20 < 20_000
    held = [run.snapshot().planes["owner"].count(player) for player in (0, 1)]
    assert run.measures() == {"score": run.result().scores, "territory": held}


def test_a_snapshot_shows_what_happened_since_the_last():
    busy = "TGT !1\nSTW 40 !7\nWKN !1\nISC !1\nBST !1\nJMP !0"
    run = GAME.start(battle(busy, width=3, height=1, places=[[0, 0]]), 0)
    run.step(3 * 5)
    planes = run.snapshot().planes
    assert list(planes["activity"]) == [1 | 2 | 4 | 8 | 16, 32 | 64, 0]
    assert [at for at, written in enumerate(planes["written"]) if written] == [0x140]
    assert (planes["words"][0x140], planes["filled"][0x140], planes["words"][0x141]) == (0, 1, NOBODY)
    assert (list(planes["owner"]), list(planes["target"])) == ([0, NOBODY, NOBODY], [1, 4, 4])
    later = run.snapshot().planes
    assert not any(later["activity"] + later["written"])


def test_inspecting_marks_the_current_row_and_folds_zeros():
    run = GAME.start(battle("SET 40 !5\nNXT 30", width=1, height=1), 0)
    run.step(2)
    registers, memory = run.inspect(0)
    assert registers.rows[0].text.split() == ["ip", "30"]
    assert [(row.text.split(), row.owner, row.current) for row in memory.rows] == [
        (["00", "2040", "0005", "SET", "40", "!5"], 0, False),
        (["02", "8230", "NXT", "30"], 0, False),
        (["03", "0000", "(45", "zero", "words)"], 0, False),
        (["30", "0000", "(16", "zero", "words)"], 0, True),
        (["40", "0005", "0x0005"], 0, False),
        (["41", "0000", "(191", "zero", "words)"], 0, False),
    ]
    with pytest.raises(InputError, match="no core 1"):
        run.inspect(1)


def test_assembling_and_checking_load_no_compiler():
    script = f"""
import sys
from corehill_arena.machines.cores.game import GAME
GAME.disassemble(GAME.assemble("ISC !1").code)
GAME.round_count(GAME.new_match("battle", [b"", b""], {{}}))
GAME.check_settings("mission", {{"scenario": {scenario([""], [0])!r}, "listing": 0}})
print(sorted({{"numba", "numpy"}} & set(sys.modules)))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[]\n"
