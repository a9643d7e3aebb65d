"""Assembly under a league's settings, and rounds that depend on earlier ones, on this computer."""

from pathlib import Path

import pytest

import corehill
from corehill_arena.analysis.replay import Replay
from corehill_arena.competition.league_files import load_league, load_leagues
from corehill_arena.game import competing, registry
from corehill_server.domain.leagues import work_limit
from tests.support import commands
from tests.support.commands import written


@pytest.fixture
def rich(purse):
    return written("rich.toml", 'game = "purse"\nformat = "hill"\n[settings]\nlimit = 20\n')


def scores_of(result):
    return [one.scores for one in result.rounds]


def test_a_source_assembles_under_the_settings_given_or_else_the_defaults(purse):
    assert corehill.assemble("limit", "purse").code == bytes([9])
    assert corehill.assemble("limit", game="purse", settings={"limit": 20}).code == bytes([20])
    assert corehill.disassemble(bytes([9]), "purse") == "limit"
    assert corehill.disassemble(bytes([9]), "purse", settings={"limit": 20}) == "9"
    with pytest.raises(corehill.InputError, match="Did you mean limit"):
        corehill.assemble("limit", "purse", {"limt": 20})


def test_a_plugins_own_settings_can_be_set_with_no_league(purse):
    files = written("most.purse", "limit"), written("some.purse", "15")
    given = ["--set", "limit=30", "--set", "rounds=1"]
    played = commands.corehill("battle", *files, *given, "--json").json
    result = corehill.battle(["limit", "15"], game="purse", limit=30, rounds=1)
    assert [one["scores"] for one in played["rounds"]] == scores_of(result) == [[30, 15]]
    assert commands.corehill("disassemble", files[0], *given, "--json").json["code"] == "1e"
    assert "Did you mean limit" in commands.refused("check", files[0], "--set", "limt=30")


def test_local_play_assembles_under_its_league(rich):
    assert scores_of(corehill.battle(["limit", "15"], rich, rounds=1)) == [[20, 15]]
    assert scores_of(corehill.battle(["limit", "15"], rich, rounds=1, limit=30)) == [[30, 15]]
    files = written("most.purse", "limit"), written("some.purse", "15")
    assert commands.corehill("battle", *files, "--league", rich, "--json").json["rounds"][0]["scores"] == [
        20,
        15,
    ]
    assert "Bid at most 9" in commands.refused("check", files[1])
    commands.corehill("check", files[1], "--league", rich)
    assert commands.corehill("disassemble", files[0], "--league", rich, "--json").json["code"] == "14"


@pytest.mark.parametrize("jobs", [1, 3])
def test_linked_rounds_are_played_once_each_and_in_order(purse, rich, jobs):
    result = corehill.battle(["2 save", "5"], rich, jobs=jobs)
    assert scores_of(result) == [[2, 5], [4, 5], [6, 5], [8, 5]]
    assert purse.STARTS == [0, 1, 2, 3]


def test_a_match_that_carries_nothing_needs_no_earlier_rounds(purse, rich):
    assert purse.GAME.play_round(corehill.new_match(["2", "5"], rich), 3).scores == [2, 5]
    assert purse.STARTS == [3]


def test_a_replay_seeks_among_linked_rounds(rich):
    replay = Replay(corehill.new_match(["2 save", "5"], rich), round_index=2)
    assert replay.frame().values["scores"] == [4, 0]
    for round_index, saved in [(0, 0), (3, 6), (1, 2)]:
        replay.seek(round_index)
        assert replay.frame().values["scores"] == [saved, 0]
        replay.seek(tick=2)
        assert replay.frame().values["scores"] == [saved + 2, 5]


def test_a_replay_does_not_start_from_the_first_round_for_each(purse, rich):
    replay = Replay(corehill.new_match(["1 save", "5"], rich, rounds=50))
    while not replay.paused:
        replay.advance(10)
    assert replay.frame().values["scores"] == [50, 5]
    assert len(purse.STARTS) <= 3 * 50


def test_whether_a_seed_is_secret_may_depend_on_the_rules(purse):
    assert registry.game_named("purse").has_secret_cases("mission", {})
    assert not registry.game_named("purse").mode("mission").has_secret_cases({}, 1)


@pytest.mark.parametrize("folder", ["leagues", "leagues/errands"])
@pytest.mark.parametrize("fault", ["a file", "a dead link", "forbidden"])
def test_an_unreadable_folder_of_leagues_or_tasks_is_named(purse, monkeypatch, folder, fault):
    folder = Path(folder)
    if folder.name == "errands":
        folder.parent.mkdir()
        written("leagues/errands.toml", 'game = "purse"\nformat = "mission"\n')
    if fault == "a file":
        folder.touch()
    elif fault == "a dead link":
        folder.symlink_to("unmounted")
    else:
        # No mode of a folder keeps root out.
        def iterdir(path, real=Path.iterdir):
            if path == folder:
                raise PermissionError(13, "Permission denied")
            return real(path)

        monkeypatch.setattr(Path, "iterdir", iterdir)
    with pytest.raises(corehill.InputError, match=f"Cannot read the folder {folder}: .* Make it a folder"):
        load_leagues(Path("leagues"))


def test_a_machine_that_states_no_limit_on_work_has_that_on_rounds(rich, monkeypatch):
    league = load_league(Path(rich))
    work_limit.check_file(league)
    monkeypatch.setattr(competing, "MAX_HILL_ROUNDS", 1)
    with pytest.raises(corehill.InputError, match="rounds, and a server's limit is 1"):
        work_limit.check_file(league)
