import json
import random
import subprocess
import sys

import msgspec
import pytest

from corehill_arena.analysis.replay import FRAMES_PER_SECOND, Replay
from corehill_arena.game import NOBODY, RunOptions
from corehill_arena.machines.genes.game import GAME
from corehill_arena.machines.genes.settings import Battle, layout_of
from corehill_arena.support.diagnostics import InputError, SourceError
from tests.genes.cultures import alone, code_of, house

MELEE = ["nomad", "sprout", "scholar", "nettle", "tortoise", "commune", "phage", "challenger"]
# These stay the same whatever happens to the examples.
GROWER = """gene main
    top: environment food Ingest environment mineral Ingest leaf1 leaf1 Input Output
    gland1 gland1 Input Drop 0 Output wall 2 Output
    food ChemAmount 700 Lt top JB
    3 stock: burner1 burner1 Input Output builder1 builder1 Input Output 1 Sub Dup stock JB Drop
    gland1 gland1 Input Output north toxin Expel east 5 Output
    environment Input Dup Cell environment GeneCreate 1
    next: Over Over main Lookup Swap GeneRead GeneWrite 1 Add Dup size Lt next JB Drop
    Dup GeneComplete Dup 0 ProcCreate Swap MoveGene
"""
SOLVER = GROWER.replace("leaf1 leaf1 Input", "leaf2 Dup Input Over Input Over Over Div Mul Sub")


def match_of(*names, seed=0, **settings):
    return GAME.new_match("battle", [code_of(house(name)) for name in names], settings, seed)


def test_version_1_of_the_rules_keeps_its_results():
    match = GAME.new_match("battle", [code_of(GROWER), code_of(SOLVER)], {"mutation_rate": 0.002}, seed=7)
    result = GAME.play(match)
    assert [one.scores for one in result.rounds] == [
        [42780, 8345],
        [41463, 18802],
        [35073, 23946],
        [34882, 4817],
    ]
    assert result.state_sha256 == "240526cbbfba0a62fb4d96162fd440730f9b395049048c859c968d66110108e6"


def test_slices_and_snapshots_do_not_change_a_round():
    match = match_of("phage", "nettle", "nomad", mutation_rate=0.001)
    run, draw = GAME.start(match, 1), random.Random(0)
    while not run.done:
        run.step(draw.randrange(40))
        run.snapshot()
    run.step(5)
    assert (run.tick, run.result()) == (Battle().budget, GAME.play_round(match, 1))


def test_the_seed_matters_and_the_order_of_the_players_does_not():
    def scores(*names, seed):
        return [one.scores for one in GAME.play(match_of(*names, seed=seed, budget=100)).rounds]

    straight = scores("scholar", "nomad", seed=1)
    assert sorted(straight) == sorted(one[::-1] for one in scores("nomad", "scholar", seed=1))
    assert straight != scores("scholar", "nomad", seed=2**70)


@pytest.mark.parametrize("players", range(1, 9))
@pytest.mark.parametrize("side", [3, 16])
def test_everyone_takes_every_seat_equally_often(players, side):
    battle = Battle(width=side, height=side)
    rounds = [layout_of(battle, players, 3, index).places for index in range(battle.round_count(players))]
    assert all(len(set(places)) == players for places in rounds)
    assert len({tuple(sorted(places[seat] for places in rounds)) for seat in range(players)}) == 1


def test_places_play_one_round_there():
    match = match_of("hermit", "hermit", width=5, height=3, budget=10, places=[[4, 2], [0, 1]])
    (only,) = GAME.play(match).rounds
    assert (only.places, only.scores) == ([(4, 2), (0, 1)], [10, 10])
    assert GAME.start(match, 0).snapshot().planes["owner"] == bytes([255] * 5 + [1] + [255] * 8 + [0])


@pytest.mark.parametrize(
    ("settings", "players", "words"),
    [
        ({"widht": 8}, 2, "Did you mean width"),
        ({"width": 2}, 2, "`width`"),
        ({"height": 65}, 2, "`height`"),
        ({"budget": 20_001}, 2, "`budget`"),
        ({"width": 64, "height": 64, "budget": 20_000}, 2, "Lower one"),
        ({"mutation_rate": 1.5}, 2, "`mutation_rate`"),
        ({"mutation_rate": float("nan")}, 2, "`mutation_rate`"),
        ({"stack_limit": 65}, 2, "`stack_limit`"),
        ({"places": [[0, 0]]}, 2, "Give one each"),
        ({"places": [[0, 0], [0, 0]]}, 2, "Move one"),
        ({"places": [[0, 0], [16, 0]]}, 2, "outside"),
        ({}, 0, "1 to 8"),
        ({}, 9, "1 to 8"),
    ],
)
def test_bad_settings_name_their_key(settings, players, words):
    with pytest.raises(InputError, match=words):
        GAME.check_settings("battle", settings, players)


def test_checked_settings_survive_json_and_a_second_check():
    checked = GAME.check_settings("battle", {"places": [(1, 2)], "mutation_rate": 0})
    assert GAME.check_settings("battle", json.loads(json.dumps(checked))) == checked


def test_assembling_and_checking_import_neither_numba_nor_numpy():
    script = (
        "import sys; from corehill_arena.competition.league_files import *;"
        "from corehill_arena.machines.genes.game import GAME;"
        "[load_league(BUNDLED_LEAGUES / name) for name in ('dish.toml', 'genes.toml')];"
        "GAME.disassemble(GAME.assemble('gene a\\n1').code);"
        "sys.exit('numba' in sys.modules or 'numpy' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


def test_a_snapshot_shows_the_dish_and_the_activity_since_the_last():
    run = GAME.start(match_of("scholar", "nettle"), 0)
    run.step(100)
    snapshot = run.snapshot()
    assert {len(plane) for plane in snapshot.planes.values()} == {256}
    owners = snapshot.planes["owner"]
    assert [owners.count(0), owners.count(1)] == snapshot.values["population"] == run.measures()["population"]
    assert all(wall for wall, owner in zip(snapshot.planes["wall"], owners, strict=True) if owner != NOBODY)
    assert all(f"site_{name}" in snapshot.planes for name in snapshot.values["chemicals"])
    assert any(snapshot.planes["activity"])
    assert not any(run.snapshot().planes["activity"])


def test_a_busy_melee_is_watched_in_25_seconds_and_under_20_kb_a_second():
    replay, sizes = Replay(match_of(*MELEE, mutation_rate=0.001)), []
    frame = replay.frame()
    while frame.tick < frame.length:
        replay.advance(1 / FRAMES_PER_SECOND)
        frame = replay.frame()
        sizes.append(len(msgspec.msgpack.encode(frame)))
    assert len(sizes) == pytest.approx(25 * FRAMES_PER_SECOND, abs=1)
    assert max(sizes) * FRAMES_PER_SECOND < 20_000


def test_a_cell_is_shown_with_its_stacks_and_its_current_word():
    run = GAME.start(match_of("hermit", "sprout", places=[[0, 0], [3, 0]]), 0)
    run.step(1)
    cell, site, processors, gene, draft = run.inspect(3)
    assert (cell.title, site.title, processors.title) == ("Cell", "Site 3,0", "Processors")
    assert "draft" in draft.title
    (current,) = [index for index, row in enumerate(gene.rows) if row.current]
    assert f"g0+{current}" in processors.rows[0].text
    assert (gene.rows[2].text.split(), gene.rows[2].owner) == (["2", "Ingest"], 1)
    assert [panel.title for panel in run.inspect(100)] == ["Site 4,6"]
    with pytest.raises(InputError, match="no site 256"):
        run.inspect(256)


def test_the_debugger_follows_source_lines_and_copies_are_independent():
    source = "gene main\n1 more()\nmain Lookup 9 GeneWrite\ngene more\n2"
    solo = GAME.solo(source, ".genes", RunOptions(steps=8))
    twin, trail = solo.copy(), []
    while cursor := solo.cursor():
        trail.append((cursor.address, cursor.line))
        solo.step()
    assert trail[:4] == [("main+0", 2), ("main+1", 2), ("more+0", 5), ("main+2", 3)]
    assert trail[7:] == [("main+6", None)]
    assert twin.registers() == {"stack": [], "failures": 0}
    twin.finish()
    assert twin.report() == solo.report()
    assert solo.snapshot().values["stack"] == [1, 2, 9]
    assert [panel.title.split(" (")[0] for panel in solo.inspect(0)][2:] == ["Gene main", "Gene more"]


def test_with_input_the_task_is_the_only_organelle():
    report = alone("leaf1 LookupOrg Dup Input Output leaf1 HasInput", 7, input="5, 6")
    assert (report["output"], report["failures"]) == ([5], 1)


@pytest.mark.parametrize(
    "options", [{"slots": {0: 1}}, {"steps": -1}, {"steps": 10**10}, {"input": "x"}, {"input": "1 " * 257}]
)
def test_bad_run_options_are_refused(options):
    with pytest.raises(InputError):
        GAME.solo("gene a\n1", ".genes", RunOptions(**options))


def test_a_source_with_errors_does_not_run():
    with pytest.raises(SourceError, match="Did you mean Dup"):
        GAME.solo("gene a\nDupe", ".genes", RunOptions())
