import json
from pathlib import Path

import pytest

import corehill
from corehill import InputError, Match, Result
from corehill_arena.competition.league_files import load_league
from corehill_arena.game import match_files
from corehill_arena.game.registry import game_named
from corehill_arena.support.bundled import BUNDLED_LEAGUES
from tests.research.battles import BATTLES
from tests.support.commands import attempt, refused, written
from tests.support.commands import corehill as command


def played(kind="redcode", **others):
    warriors, league, terms = BATTLES[kind]
    match = corehill.new_match(warriors, league, **terms, **others)
    return match, corehill.play_many([match])[0]


def edited(change, kind="redcode"):
    match, result = played(kind)
    saved = json.loads(match.to_json(result))
    change(saved)
    return written("edited.json", json.dumps(saved))


@pytest.mark.parametrize("kind", BATTLES)
def test_they_come_back_equal_and_verify(kind):
    match, result = played(kind, seed=2**70)
    assert (Match.from_json(match.to_json()), Result.from_json(result.to_json())) == (match, result)
    file = Path(written("both.json", match.to_json(result)))
    assert (Match.from_json(file), Result.from_json(file.read_bytes())) == (match, result)
    assert command("verify", file, "--json").json["verified"]


@pytest.mark.parametrize("league", ["missions", "tle", "dice", "genes"])
def test_a_task_comes_back_with_its_verdict(league):
    loaded = load_league(BUNDLED_LEAGUES / f"{league}.toml")
    task, game = loaded.tasks[0], game_named(league.replace("missions", "cores"))
    mode = "mission" if league == "missions" else "golf"
    match = game.new_match(mode, [corehill.assemble(task.solution, game.name).code], task.settings)
    [result] = corehill.play_many([match])
    text = match.to_json(result)
    assert result.verdict.passed
    assert (Match.from_json(text), Result.from_json(text)) == (match, result)


def test_a_file_of_version_1_still_verifies():
    assert "verifies" in command("verify", Path(__file__).with_name("match-1.json")).out


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_saved_battle_verifies_after_an_editor_has_saved_it(encoding):
    shown = command("battle", "grit", "fleck", "--league", "94nano", "--save", "duel.json", "--json").json
    text = json.dumps(json.loads(Path("duel.json").read_text()) | {"note": "né"}, indent=2, sort_keys=True)
    checked = command("verify", written("duel.json", text.replace("\n", "\r\n"), encoding), "--json").json
    assert checked["state_sha256"] == checked["file_state_sha256"] == shown["state_sha256"]


def test_saving_spares_a_warrior_and_names_a_bad_place():
    mine = written("mine.core", "ISC !1")
    assert "does not end in .json" in attempt("battle", "--save", mine, "miner", "weed").err
    assert Path(mine).read_text() == "ISC !1"
    assert "Cannot write" in refused("battle", "miner", "weed", "--budget", 10, "--save", "no/such.json")
    assert "Give one of them" in refused("battle", "miner", "weed", "--watch", "--save", "a.json")


@pytest.mark.parametrize(
    ("change", "difference"),
    [
        (lambda saved: saved["result"].update(state_sha256="0"), "the hash"),
        (lambda saved: saved["result"]["rounds"].pop(), "rounds: the file has 3"),
        (lambda saved: saved["result"]["rounds"][1].update(scores=[1, 2]), "round 2's scores"),
        (lambda saved: saved["result"]["rounds"][1].update(state_sha256="\x1b[2J"), "round 2's hash"),
        (lambda saved: saved["result"].update(verdict={"passed": True, "metrics": {}}), "the verdict"),
        (lambda saved: saved["match"]["programs"].reverse(), "the hash"),
    ],
)
def test_a_changed_file_does_not_verify(change, difference):
    complaint = refused("verify", edited(change, "cores"))
    assert "does NOT verify" in complaint
    assert difference in complaint
    assert "\x1b" not in complaint


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda saved: saved.update(version=2, match=5), "version 2 of the format.*Upgrade"),
        (lambda saved: saved.pop("version"), "`version`"),
        (lambda saved: saved.pop("format"), "not a saved match.*--save"),
        (lambda saved: saved.pop("match"), "has no match"),
        (lambda saved: saved.pop("result"), r"has no result.*to_json\(result\)"),
        (lambda saved: saved["match"].pop("game"), "`match.game`: it is missing"),
        (lambda saved: saved["match"].update(game="chess"), "chess"),
        (lambda saved: saved["match"].update(rules=99), "version 99 of the redcode rules"),
        (lambda saved: saved["match"].update(programs=["!"]), r"`match.programs\[0\]`"),
        (lambda saved: saved["match"].update(programs=["AAAA", "AAAA"]), "no Redcode warrior"),
        (lambda saved: saved["match"]["settings"].update(core_size=10**9), "`core_size`: it must be at most"),
        (lambda saved: saved["match"]["settings"].update(max_length=1), r"`match.programs\[0\]`"),
        (lambda saved: saved["result"]["rounds"][0].update(scores=[]), "a score for every seat"),
    ],
)
def test_a_damaged_file_is_refused_by_name(change, message):
    file = Path(edited(change))
    with pytest.raises(InputError, match=f"edited.json: .*{message}"):
        match_files.saved_in(file)


@pytest.mark.parametrize(
    "given",
    [
        "",
        "[]",
        '{"format": "corehill-match"',
        "match.json",
        b"\0\1\2",
        "\ud800",
        {},
        None,
        '{"format":' + "[" * 10**5,
    ],
    ids=lambda given: ascii(given)[:20],
)
def test_what_is_no_match_is_an_input_error(given):
    for kind in (Match, Result):
        with pytest.raises(InputError):
            kind.from_json(given)


def test_the_limit_holds_both_ways(monkeypatch):
    match, result = played()
    text = match.to_json(result)
    monkeypatch.setattr(match_files, "MAX_BYTES", len(text) - 1)
    for call in (lambda: match.to_json(result), lambda: Match.from_json(text)):
        with pytest.raises(InputError, match="limit"):
            call()
    assert "limit" in refused("verify", written("long.json", text))


def test_a_files_name_as_text_is_told_to_be_a_path():
    with pytest.raises(InputError, match="Give a `Path`"):
        Match.from_json("saved.json")
