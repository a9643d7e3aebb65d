"""What a `;redcode` line asks for."""

import pytest

from corehill import InputError
from corehill_arena.competition.league_marks import asks_for_trial, require_hill
from corehill_arena.machines.redcode.language import LANGUAGE


@pytest.mark.parametrize(
    ("hills", "expected"),
    [(["knano", "94nano"], "94nano"), (["94nano", "nano"], "nano"), (["knano", "94"], "knano")],
)
def test_the_best_fitting_hill_is_chosen(hills, expected):
    assert require_hill("nano", hills) == expected


def test_hills_that_fit_equally_are_named():
    with pytest.raises(InputError, match=r"any of several\. Name one of 88nano, 94nano,"):
        require_hill("nano", ["88nano", "94", "94nano", "knano"])


@pytest.mark.parametrize(
    ("opening", "expected"),
    [
        (";redcode-94 test", True),
        ("Dear hill,\n ;Redcode-94  quiet\tTEST\r", True),
        (";redcode test", True),
        (";redcode-test", False),
        (";redcode-94 testing", False),
        (";redcode-94\n;name test", False),
        (";redcode-94\ndat 0\n;redcode-94 test", False),
    ],
)
def test_only_the_word_test_on_the_opening_line_asks_for_a_trial(opening, expected):
    assert asks_for_trial(f"{opening}\nmov 0, 1", LANGUAGE) == expected
