"""Users' text stays text, and tables fit the terminal."""

import csv
import re

import pytest
from rich.cells import cell_len

from corehill.cli.output import counted, reflowed
from corehill_arena.protocol.messages import Error
from corehill_arena.protocol.records import LeagueInfo, Standing
from tests.client.wires import Scripted, framed
from tests.support.commands import attempt, corehill, written

MARKUP = "=[bold]x[/nope] :smile:"
ESCAPES = "\x1b]0;title\x07\x9b2J\u202e"
_OWN_STYLES = re.compile(r"\x1b\[[0-9;]*m")


def has_no_escapes(outcome):
    return not set(_OWN_STYLES.sub("", outcome.out + outcome.err)) & set("\x1b\x07\x9b\u202e")


def board_of(*names):
    figures = {"wins": 1482, "ties": 1000, "losses": 1000, "age": 100, "size": 256, "entry": 12345}
    lines = [Standing(rank=20, name=name, player=name, score=4446, **figures) for name in names]
    texts = dict.fromkeys(("name", "game", "title", "description"), names[0])
    league = LeagueInfo(
        format="hill", season=1, seasons=1, open=True, leader=None, settings={}, hill=None, **texts
    )
    return Scripted(
        get_leaderboard=lambda _: lines, get_league=lambda _: league, list_leagues=lambda _: [league]
    )


def test_a_name_is_never_markup_or_an_escape(player, hill):
    file = written("odd.core", f";name {MARKUP}\n;strategy {ESCAPES}\nISC !1 ; {ESCAPES}\nJMP !0")
    corehill("submit", written("plain.core", "ISC !2\nJMP !0"), "--league", hill, "--wait")
    report = corehill("submit", file, "--league", hill, "--wait", "--json").json
    for words in (
        ["leaderboard", hill],
        ["history", hill],
        ["entries"],
        ["status", report["id"]],
        ["source", report["id"]],
        ["match", report["matches"][0]["id"], "--rounds"],
        ["battle", file, file, "--budget", 10],
    ):
        assert MARKUP in corehill(*words).out
        assert has_no_escapes(corehill(*words, terminal=True))


@pytest.mark.parametrize("form", [[], ["--json"], ["--csv"]])
def test_a_server_cannot_steer_the_terminal(form):
    with board_of(ESCAPES) as server:
        assert has_no_escapes(corehill("leaderboard", "--server", server.address, *form, terminal=True))


def test_refusals_and_file_names_cannot_steer_the_terminal():
    def refuse(request):
        return framed(Error(id=request["id"], code="internal", message=ESCAPES))

    with Scripted(list_leagues=refuse) as server:
        assert has_no_escapes(attempt("leagues", "--server", server.address))
    for source in ("ISC !1", f"ISK {ESCAPES}"):
        assert has_no_escapes(attempt("check", written(f"{ESCAPES}.core", source)))


def test_csv_is_safe_in_a_spreadsheet():
    formulas = ["=1+1", "+1", "-1", "@SUM(A1)", " =1"]
    with board_of(*formulas, 'a,"b"') as server:
        rows = list(
            csv.DictReader(corehill("leaderboard", "--server", server.address, "--csv").out.splitlines())
        )
    assert [row["name"] for row in rows] == [*(f"'{formula}" for formula in formulas), 'a,"b"']
    assert rows[0]["score"] == "4446"


def test_long_names_are_cut_to_fit_and_numbers_never(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    with board_of("N" * 48, "\u5c71" * 48) as server:
        shown = _OWN_STYLES.sub("", corehill("leaderboard", "--server", server.address, terminal=True).out)
        piped = corehill("leaderboard", "--server", server.address).out
    rows = [line for line in shown.splitlines() if "4,446" in line]
    assert [cell_len(row) for row in rows] == [80, 80]
    assert all(
        row.split()[-7:] == ["4,446", "1,482", "1,000", "1,000", "100", "256", "12345"] for row in rows
    )
    assert "\u5c71" * 48 in piped


def test_prose_is_reflowed_and_layout_is_kept():
    assert reflowed("a\nb\nc\n\nd:\n  code\ne\n- f\n") == "a b c\n\nd:\n  code\ne\n- f"


def test_counting():
    assert [counted(1, "words"), counted(1200, "match")] == ["1 word", "1,200 matches"]
