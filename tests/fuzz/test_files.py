"""A damaged scenario, league or hole file is refused with a message, or else it can be stored and played."""

import base64
import json
import re
import shutil
from contextlib import suppress

import msgspec
import pytest

from corehill_arena.competition.league_files import load_league, load_task
from corehill_arena.game import RunOptions
from corehill_arena.game.registry import game_named
from corehill_arena.machines.cores.image import STATE_BYTES
from corehill_arena.support.bundled import BUNDLED_LEAGUES
from corehill_arena.support.diagnostics import InputError
from tests.fuzz.mutations import NUMBERS, ODDITIES, chances, mutated, showing

VALUES = [
    *NUMBERS[:18],
    *(
        "true",
        "nan",
        "inf",
        "0.5",
        "1979-05-27",
        "07:32:00",
        "[]",
        "[[]]",
        "[0]",
        "[0, 0]",
        "[9, 1]",
        "{}",
        "[{}]",
    ),
    *('[""]', '["."]', '["\\u0000"]', f'["{"x" * 300}"]', "[[0, 0], [1, 1]]", "{ a = 1 }", '{ a = "" }'),
    *(
        json.dumps(text)
        for text in [*ODDITIES, "a", "cores", "genes", "golf", "hill", "mission"]
        if text != "\ud800"
    ),
]
FORMULAS = [
    *(
        "9**9**9",
        "1 << 10**9",
        "-1 << 200",
        "[a] * 10**9",
        "'x' * 10**9",
        "range(10**30)",
        "max([])",
        "[[a]]",
        "a[0]",
    ),
    *(
        "(a for a in [1])",
        "[a for a in range(1000) for b in range(1000)]",
        "int('9' * 999)",
        "max",
        "a(1)",
        "(1)(2)",
    ),
    *(
        "factorial(-1)",
        "sum([[1]], [])",
        "sorted('ab')",
        "'\\0'",
        "'\\ud800'",
        "[1][::0]",
        "str(a)",
        "a if a else ''",
    ),
]
_VALUE = re.compile(r'(?<== )(?:"""(?s:.*?)"""|"[^"\n]*"|\[[^\[\]]*\]|[\w.]+)')


def damaged_toml(chance, corpus):
    """Mostly still TOML, so that it gets past the syntax."""
    if chance.random() < 0.3:
        return mutated(chance, corpus)
    text = chance.choice(corpus)
    if chance.random() < 0.3:
        lines = text.splitlines()
        lines.insert(chance.randint(0, len(lines)), chance.choice(chance.choice(corpus).splitlines()))
        return "\n".join(lines)
    found = chance.choice(list(_VALUE.finditer(text)))
    value = chance.choice(VALUES)
    if found[0].startswith('"') and chance.random() < 0.6:
        value = json.dumps(mutated(chance, [found[0].strip('"')] * 20 + FORMULAS))
    return text[: found.start()] + value + text[found.end() :]


def check_storable(loaded):
    """PostgreSQL takes no NUL in text."""
    assert not re.search(rb"(?<!\\)(\\\\)*\\u0000", msgspec.json.encode(loaded))


def texts(pattern):
    return [path.read_text() for path in sorted(BUNDLED_LEAGUES.glob(pattern))]


def test_damaged_scenarios():
    cores, played = game_named("cores"), 0
    corpus = texts("missions/*.xml")
    for chance in chances("scenarios", 300):
        state = base64.b64encode(chance.randbytes(STATE_BYTES)).decode()
        stateful = (
            '<?xml version="1.0"?><scenario><budget>300</budget><deck><listing>NOP</listing></deck>'
            f'<grid width="2" height="1"><core listing="0">{state}</core><core/></grid></scenario>'
        )
        text = mutated(chance, [*corpus, *[stateful] * 4])
        with showing(text), suppress(InputError):
            solo = cores.solo(text, ".xml", RunOptions(steps=300))
            solo.finish()
            json.dumps(solo.report())
            played += 1
    assert played


def test_damaged_league_files(tmp_path):
    path, corpus, loaded = tmp_path / "league.toml", texts("*.toml"), 0
    for chance in chances("leagues", 200):
        text = damaged_toml(chance, corpus)
        path.write_text(text, errors="replace")
        with showing(text):
            try:
                check_storable(load_league(path).file)
                loaded += 1
            except InputError as error:
                refusal = str(error)
                assert path.name in refusal
    assert loaded


@pytest.mark.parametrize(
    ("league", "game", "mode"),
    [
        ("tle", "tle", "golf"),
        ("dice", "dice", "golf"),
        ("genes", "genes", "golf"),
        ("missions", "cores", "mission"),
    ],
)
def test_damaged_holes_and_missions(tmp_path, league, game, mode):
    shutil.copytree(BUNDLED_LEAGUES / league, tmp_path, dirs_exist_ok=True)
    path, corpus, loaded = tmp_path / "damaged.toml", texts(f"{league}/*.toml"), 0
    for chance in chances(f"holes {league}", 150):
        text = damaged_toml(chance, corpus)
        path.write_text(text, errors="replace")
        with showing(text):
            try:
                task = load_task(path, game_named(game), mode)
            except InputError as error:
                refusal = str(error)
                assert path.name in refusal
                continue
            check_storable(task)
            # Workers check the stored settings again.
            stored = json.loads(json.dumps(task.settings))
            assert msgspec.json.encode(game_named(game).check_settings(mode, stored)) == msgspec.json.encode(
                stored
            )
            loaded += 1
    assert loaded
