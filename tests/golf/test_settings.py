import json
import re
import subprocess
import sys
import tomllib

import pytest

from corehill_arena.game.registry import game_named
from corehill_arena.support.diagnostics import InputError
from corehill_arena.toolkit.golf.formula import Formula, functions_for
from corehill_arena.toolkit.golf.notation import Notation
from tests.golf.helpers import holes
from tests.support.docs import DOCS, code_blocks

DOUBLE = {
    "inputs": [{"name": "n"}],
    "answer": "2 * n % 256",
    "examples": [{"input": "3", "output": "6"}],
    "step_limit": 10,
}
SEQUENCE = {"name": "n", "length": [0, 3]}


def check(game="tle", **changes):
    return game_named(game).check_settings("golf", DOUBLE | changes)


@pytest.mark.parametrize("game", ["tle", "dice"])
def test_checked_settings_are_json_and_check_unchanged(game):
    for task in holes(game).values():
        stored = json.loads(json.dumps(task.settings, sort_keys=True))
        assert game_named(game).check_settings("golf", stored) == stored == task.settings
        assert all(set(example) == {"input", "output"} for example in stored["examples"])


def test_examples_are_rewritten_as_they_are_shown():
    assert check(examples=[{"input": " 03 ", "output": "6,"}])["examples"] == [{"input": "3", "output": "6"}]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"anwser": "1"}, "Did you mean answer?"),
        ({"step_limit": 0}, "Bad `step_limit`"),
        ({"examples": []}, "Bad `examples`"),
        ({"examples": [{"input": "3", "output": "7"}]}, "given as '7', but `answer` makes it '6'"),
        ({"examples": [{"input": "3 4", "output": "6"}]}, "'3 4' is not among the inputs"),
        ({"edge_cases": ["256"]}, "Bad `edge_cases`: '256' is not a value"),
        ({"answer": "2 * n"}, "for the input '255': It has a value outside 0 to 255"),
        ({"answer": "18 // n"}, "for the input '0': integer division or modulo by zero"),
        ({"answer": "2 * m"}, "Unknown name `m`"),
        ({"answer": "[6, 6][: n // 2]"}, "It has 0 values"),
        ({"inputs": [{"name": "n", "min": 9, "max": 3}]}, "must be in order"),
        ({"inputs": [{"name": "n", "letters": "AB"}]}, "works in numbers"),
        ({"inputs": [{"name": "n", "length": [3, 1]}]}, "Swap the two"),
        ({"inputs": [{"name": "n", "counted": True}]}, "needs a `length`"),
        ({"inputs": [{"name": "n"}, {"name": "n"}]}, "same name"),
        ({"inputs": [SEQUENCE, SEQUENCE | {"name": "m"}]}, "Only one part may vary"),
        ({"inputs": [{"name": "n"}, {"length": [0, 8]}]}, "has 8 slots"),
        (
            {"inputs": [{"name": "n"}, {"length": [0, 1], "max": 200}], "step_limit": 10**6},
            "Lower it to 9,668",
        ),
        ({"recipes": [{"m": "1"}]}, "No part is named `m`"),
        ({"recipes": [{"n": "n + 256"}]}, "Recipe 1 strays outside"),
        ({"judge": "best"}, "Bad `judge`"),
    ],
)
def test_a_bad_hole_is_refused_naming_the_key(changes, message):
    with pytest.raises(InputError, match=re.escape(message)):
        check(**changes)


def test_a_hole_is_golf_for_one():
    with pytest.raises(InputError, match="one program"):
        game_named("tle").check_settings("golf", DOUBLE, 2)
    with pytest.raises(InputError, match="no battle mode"):
        game_named("dice").check_settings("battle", {})


def evaluate(text, work=10**7):
    return Formula(text, ["n"], functions_for(Notation.of_letters("ABC")), work).evaluate({"n": 12})


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("[fibonacci(n), factorial(4), gcd(n, 18), isqrt(n), bit_count(n)]", [144, 24, 6, 3, 2]),
        ("sum(d for d in range(1, n)\n if n % d == 0)", 16),
        ("[count('ABA', 'A'), index([5, n], 12), int(str(n)[::-1])]", [2, 1, 21]),
        ("letter(value('B') + 1) + str(n > 1)", "C1"),
    ],
)
def test_expressions(text, value):
    assert evaluate(text) == value


@pytest.mark.parametrize(
    "text",
    [
        *[
            "n.real",
            "open('x')",
            "lambda: 1",
            "f'{n}'",
            "1.5",
            "n / 2",
            "None",
            "{1}",
            "abs",
            "",
            "1; 2",
            "n +",
        ],
        *["9**9**9", "2**-1", "1 << 9999", "factorial(10**9)", "fibonacci(10**9)", "range(10**9)"],
        *["'A' * 10**9", "[0] * 2000", "[[0] * 999] * 999", "'%999999999d' % 1", "int('9' * 999)"],
        *["[1 for a in range(999) for b in range(999) if 0]", "-" * 1999 + "1", "(" * 900 + "1" + ")" * 900],
        *["[1 for n[0] in [1]]", "[1 for [a, b] in [1]]", "[x for x in [1]] and x", "[1][0](2)", "1\0"],
    ],
)
def test_expressions_outside_the_language_or_its_bounds_are_refused(text):
    with pytest.raises(InputError):
        evaluate(text)


def test_work_is_bounded_over_all_evaluations():
    formula = Formula("n + 1", ["n"], {}, work=30)
    assert [formula.evaluate({"n": n}) for n in range(10)] == list(range(1, 11))
    with pytest.raises(InputError, match="too many operations"):
        formula.evaluate({"n": 0})


def test_loading_the_leagues_imports_neither_numba_nor_numpy():
    script = (
        "import sys\n"
        "from corehill_arena.competition.league_files import BUNDLED_LEAGUES, load_league\n"
        "for name in ('tle', 'dice'): load_league(BUNDLED_LEAGUES / f'{name}.toml')\n"
        "print(sorted({'numba', 'numpy'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[]\n"


def test_the_docs_holes_load_and_every_function_is_listed():
    tle, dice = (tomllib.loads(block)["settings"] for block in code_blocks("players/holes.md", "toml"))
    assert game_named("tle").check_settings("golf", tle)["step_limit"] == tle["step_limit"]
    assert game_named("dice").check_settings("golf", dice)["recipes"] == dice["recipes"]
    page = (DOCS / "players/holes.md").read_text()
    assert [name for name in functions_for(Notation.of_letters("A")) if f"`{name}" not in page] == []
