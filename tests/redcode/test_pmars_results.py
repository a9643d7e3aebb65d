"""What pMARS 0.9.2 assembled, printed and left in the core."""

import json
from pathlib import Path

import pytest

import corehill
from corehill_arena.game import finished
from corehill_arena.machines.redcode.game import BATTLES, GAME
from corehill_arena.machines.redcode.instructions import unpack
from tests.redcode.samples import settings_of
from tests.support.commands import attempt, written
from tests.support.commands import corehill as command

VECTORS = [json.loads(line) for line in Path(__file__).with_name("vectors.jsonl").read_text().splitlines()]


def printed(folder, flags, sources):
    files = [folder / f"{seat}.red" for seat in range(len(sources))]
    for file, source in zip(files, sources, strict=True):
        file.write_bytes(source.encode())
    return command("pmars", "-b", "-k", *flags.split(), *files).out.splitlines()


def test_the_vectors_scores(tmp_path):
    assert len(VECTORS) == 395
    for vector in VECTORS:
        assert printed(tmp_path, vector["flags"], vector["warriors"]) == vector["output"], vector


def test_random_command_lines(tmp_path, monkeypatch):
    """Those with -A are as pMARS 0.9.4 answered them."""
    monkeypatch.chdir(tmp_path)
    cases = Path(__file__).with_name("command_lines.jsonl").read_text().splitlines()
    assert len(cases) == 200
    for case in map(json.loads, cases):
        for name, text in case["files"].items():
            written(name, text)
        outcome = attempt("pmars", *case["arguments"], stdin=case["stdin"].encode())
        has_error = any(line.startswith("Error") for line in outcome.err.splitlines())
        assert (outcome.status, outcome.out, has_error) == (case["status"], case["output"], case["error"]), (
            case
        )


def test_a_watched_round_leaves_the_vectors_core_and_the_ranked_result():
    for vector in VECTORS:
        settings = {"pspace_size": 0} | settings_of(vector["flags"])
        match = corehill.new_match(vector["warriors"], "94", **settings)
        carried, rounds = b"", []
        for index in range(settings["rounds"]):
            run = finished(BATTLES.start_with(match, index, carried))
            carried = BATTLES.carried_from(run)
            rounds.append(run.result())
        assert [unpack(word).text() for word in run.battle.core.tolist()] == vector["core"], vector
        assert rounds == GAME.play(match).rounds


def test_published_warriors_assemble_to_the_same_listings(published):
    for warrior in published("warriors.jsonl"):
        settings = settings_of(warrior["flags"])
        code = corehill.assemble(warrior["source"], "redcode", settings).checked(warrior["name"]).code
        text = corehill.disassemble(code, "redcode")
        lines = [line for line in text.splitlines() if not line.startswith("PIN")]
        assert lines == [f"ORG {warrior['start']}", *warrior["listing"]], warrior["name"]
        assert corehill.assemble(text, "redcode", settings).code == code


@pytest.mark.slow
def test_published_warriors_fight_to_the_same_results(published, tmp_path):
    sources = {warrior["name"]: warrior["source"] for warrior in published("warriors.jsonl")}
    for battle in published("battles.jsonl"):
        seated = [sources[name] for name in battle["warriors"]]
        assert printed(tmp_path, battle["flags"], seated) == battle["output"], battle
