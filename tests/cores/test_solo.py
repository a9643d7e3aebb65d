"""What the debugger is given."""

import pytest

from corehill_arena.game import RunOptions
from corehill_arena.machines.cores.game import GAME
from corehill_arena.support.diagnostics import InputError, SourceError
from tests.cores.samples import GAMBLER, REPLICATOR, SCORER, battle, report, scenario


def cursors(text, suffix=".core", **options):
    solo, seen = GAME.solo(text, suffix, RunOptions(**options)), []
    while cursor := solo.cursor():
        seen.append(cursor)
        solo.step()
    assert solo.report() == report(text, suffix, **options)
    return seen


def test_a_warrior_alone_plays_as_in_a_battle_of_one():
    [played] = GAME.play(battle(GAMBLER, seed=3)).rounds
    alone = report(GAMBLER, ".core", seed=3)
    assert (alone["score"], alone["state_sha256"]) == (played.scores[0], played.state_sha256)
    assert (alone["grants"], alone["territory"]) == (320_000, 64)


def test_steps_pass_over_charging_and_empty_words_but_not_a_written_nop():
    seen = cursors("NOP\n\n[10]\ntop: ISC !10\nNXT top", steps=64 * 49)
    assert [(one.address, one.instruction, one.line) for one in seen] == [
        ("00", "NOP", 1),
        ("10", "ISC !10", 4),
        ("11", "NXT 10", 5),
        ("10", "ISC !10", 4),
    ]


def test_copies_in_other_cores_map_to_their_source_lines():
    lines = REPLICATOR.split("\n")
    copies = [one for one in cursors(REPLICATOR, steps=20_000) if one.place]
    assert len({one.line for one in copies}) > 15
    assert all(one.instruction[:3] in lines[one.line - 1] for one in copies)


def test_moved_patched_and_made_up_words():
    mover = "TGT !1\nSTW 80 x\nSTW 81 y\nSTW 82 !8100\nSIP 80\n"
    mover += "INC z\nz: ISE !1\nJMP !2\nx: ISE !2\ny: JMP !1\nNXT y"
    seen = cursors(scenario(["", mover], [1, -1], budget=24), ".xml")
    origins = {(one.place, one.address): (one.listing, one.line) for one in seen}
    assert origins[0, "09"] == (1, 7)
    assert [origins[1, address] for address in ("80", "81", "82")] == [(1, 9), (1, 10), (1, 4)]
    assert cursors("INC 40\nNXT 40", steps=64 * 3)[-1].line is None


def test_registers_are_those_of_the_core_about_to_run():
    solo = GAME.solo(scenario([SCORER], [-1, 0]), ".xml", RunOptions())
    assert solo.registers() == {
        **{"core": "1,0", "target": "self", "energy": 0, "shield": 0, "charge": 15},
        **{"score": 0, "grants": 31},
    }
    solo.finish()
    solo.step()
    assert (solo.cursor(), solo.registers()) == (None, {"score": 48, "grants": 100})


def test_a_copy_goes_its_own_way():
    solo = GAME.solo(GAMBLER, ".core", RunOptions(steps=9000))
    for _ in range(40):
        solo.step()
    twin, cursor, panels = solo.copy(), solo.cursor(), solo.inspect(0)
    solo.finish()
    assert (twin.cursor(), twin.inspect(0)) == (cursor, panels)
    twin.finish()
    assert twin.report() == solo.report()


def test_refusals():
    with pytest.raises(SourceError, match="Unknown mnemonic"):
        report("MOV 0 1", ".core")
    with pytest.raises(InputError, match="`listings` means nothing"):
        report(SCORER, ".core", listings={0: SCORER})
