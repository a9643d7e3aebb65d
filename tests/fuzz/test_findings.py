"""Inputs that once got past a parser, or crashed it."""

import pytest

from corehill_arena.competition.league_files import load_league
from corehill_arena.support.diagnostics import InputError
from tests.support.golf import hole

HILL = 'game = "cores"\nformat = "hill"\n'
GOLF = 'game = "tle"\nformat = "golf"\n'


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"a.toml": HILL + f'house = ["{"x" * 300}"]'}, "`house`: Cannot read"),
        ({"a.toml": HILL + 'house = ["\\u0000"]'}, "Bad `house`"),
        ({"a.toml": HILL + 'title = "\\u0000"'}, "Bad `title`"),
        ({"a.toml": HILL + f"[hill]\nmax_age = {10**30}"}, "Bad `hill.max_age`"),
        ({"a.toml": HILL + f"[hill]\nmax_size = {10**30}"}, "Bad `hill.max_size`"),
        ({"a.toml": HILL + 'house = ["b.core"]', "b.core": "; to do"}, "b.core: This program is empty"),
        ({"a.toml": GOLF, "a/b.toml": hole().replace("Show it.", "\\u0000")}, "Bad `statement`"),
    ],
)
def test_a_league_is_refused_before_the_server_trips_on_it(tmp_path, files, words):
    (tmp_path / "a").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match=words):
        load_league(tmp_path / "a.toml")
