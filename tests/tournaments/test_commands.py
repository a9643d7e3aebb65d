"""The `corehill` commands for tournaments and profiles, against a real server."""

import csv
import io
import time
from datetime import UTC, datetime
from pathlib import Path

import pytest
from rich.text import Text

from corehill.cli import brackets, cross_tables
from corehill.cli.tables import told_apart
from corehill.network.address import Address
from corehill.network.tokens import save_token
from corehill_arena.competition.tournaments.times import describe_duration, parse_duration, parse_time
from corehill_arena.protocol.tournaments import FORMATS
from corehill_arena.support.diagnostics import InputError
from tests.support.commands import corehill, refused, written
from tests.support.cups import enter
from tests.support.golf import solution
from tests.support.servers import scorer

pytestmark = pytest.mark.slow

NAMES = ["=1+1", "[bold]x[/]", "\x1b[31mred", "竜王の戦士" * 5]


@pytest.fixture
def as_ann(server, players, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, value in {
        "COREHILL_CONFIG": tmp_path,
        "COREHILL_SERVER": server.address,
        "COLUMNS": 80,
        "LINES": 24,
    }.items():
        monkeypatch.setenv(name, str(value))
    save_token(Address.parse(server.address), players[0].token)


@pytest.fixture
def fill(as_ann, players, cup):
    """Opens a tournament in which ann is the strongest, then eve, dan, cat and bob."""

    def fill(form):
        assert (
            corehill("tournament", "create", cup, "--league", "tiny", "--format", form, "--json").json[
                "status"
            ]
            == "open"
        )
        corehill("tournament", "enter", cup, written("best.core", scorer(9, "best")))
        for points, (player, name) in enumerate(zip(players[1:], NAMES, strict=True), 1):
            enter(player, cup, scorer(points, name))

    return fill


def rows(outcome):
    return list(csv.DictReader(io.StringIO(outcome.out)))


@pytest.mark.parametrize("form", FORMATS)
def test_from_creating_to_the_final_picture(fill, cup, form):
    fill(form)
    assert "(secret)" in corehill("tournament", "show", cup).out
    live = corehill("tournament", "start", cup, "--follow", terminal=True).out
    assert "\x1b[31m" not in live
    shown = corehill("tournament", "show", cup, "--json").json
    assert shown["status"] == "finished"
    assert shown["standings"][0].items() >= {"rank": 1, "name": "best", "player": "ann"}.items()
    scores = [line["score"] for line in shown["standings"]]
    assert scores == sorted(scores, reverse=True)
    picture = Text.from_ansi(corehill("tournament", "show", cup, terminal=True).out)
    assert all(line.cell_len <= 80 for line in picture.split())
    assert "[bold]x[/]" in picture.plain
    assert {"round-robin": "Cross-table", "swiss": "By round"}.get(form, "├─best") in picture.plain


def test_exports_hold_every_game_and_no_formula(fill, cup):
    fill("round_robin")
    assert corehill("tournament", "start", cup, "--json").json["status"] == "running"
    standings = rows(corehill("tournament", "show", cup, "--follow", "--csv"))
    assert standings == rows(corehill("tournament", "export", cup, "--csv"))
    assert [row["player"] for row in standings] == ["ann", "eve", "dan", "cat", "bob"]
    assert (standings[-1]["name"], standings[0]["sonneborn_berger"]) == ("'=1+1", "6")
    games = rows(corehill("tournament", "export", cup, "--table", "games"))
    assert sorted(row["status"] for row in games) == ["bye"] * 5 + ["played"] * 10
    assert not any(cell.startswith("=") for row in games for cell in row.values())
    eve = rows(corehill("tournament", "export", cup, "--table", "cross-table"))[1]
    assert (eve["v ann"], eve["v eve"], eve["v bob"]) == ("0", "", "1")
    everything = corehill("tournament", "export", cup).json
    assert (len(everything["standings"]), len(everything["pairings"])) == (5, 15)
    assert len(corehill("tournament", "games", cup, "--player", "BOB", "--json").json) == 5
    assert corehill("tournament", "games", cup, "--round", "1").suggestion("Watch one")[0] == "watch"

    assert cup in corehill("profile", "--all").out
    (record,) = (one for one in corehill("profile", "eve", "--against", "bob", "--json").json["head_to_head"])
    assert record["wins"] > 0 == record["losses"]
    assert "No hill has a king yet" in corehill("hall-of-fame", "tiny").out
    assert "Nobody is rated yet" in corehill("ratings", "genes").out


def test_replacing_withdrawing_and_cancelling(as_ann, cup):
    created = corehill("tournament", "create", cup.upper(), "--league", "tiny", "--at", "+2h", "--json").json
    assert created["starts_at"] == pytest.approx(time.time() + 7200, abs=600)
    first = corehill("tournament", "enter", cup, written("one.core", "JMP !0\n", "utf-16"), "--json").json
    assert (first["name"], first["replaced"]) == ("one", None)
    assert "in place of one" in corehill("tournament", "enter", cup, written("two.core", scorer(2))).out
    assert corehill("tournament", "withdraw", cup, "--json").json["standings"] == []
    assert cup in corehill("tournament", "list", "--status", "open").out
    corehill("tournament", "cancel", cup)
    assert "called it off" in corehill("tournament", "show", cup, "--follow").out


def test_a_league_s_points_by_size_and_by_steps(as_ann, players):
    for player, source in zip(players, [solution(skipped=7), solution(padding=1)], strict=False):
        player.wait(player.submit(source, "course", "show").id)
    by_size, by_steps = (
        corehill("leaderboard", "course", "--by", by, "--json").json for by in ("size", "steps")
    )
    assert [(line["player"], line["score"]) for line in by_size] == [("bob", 1000), ("ann", 333)]
    assert [(line["player"], line["score"]) for line in by_steps] == [("ann", 1000), ("bob", 667)]
    assert (
        by_steps[1]["exact_score"] == players[0].leaderboard("course", by="steps")[1].exact_score == 2000 / 3
    )
    assert "by steps" in corehill("leaderboard", "course", "--by", "steps").out
    assert "Choose size or steps" in refused("leaderboard", "course", "--by", "speed")
    assert "Use points or recursive or balanced" in refused("leaderboard", "tiny", "--by", "steps")
    assert "no tournament named" in refused("matches", "--tournament", "nonesuch")


def test_close_scores_are_shown_with_as_many_decimals_as_part_them():
    def shown(*figures):
        return list(map(str, told_apart(figures).values()))

    assert shown(1000, 1000, 666.67) == ["1000", "667"]
    assert shown(1000, 1000 * 131_840 / 131_841, 5) == ["1000.00", "999.99", "5.00"]


def test_refusals_name_their_cause(as_ann, cup):
    corehill("tournament", "create", cup, "--league", "tiny")
    Path("bad.core").write_text("NOPE 1\n")
    for words, cause in [
        (["create", cup, "--league", "tiny"], "is taken"),
        (["create", "x", "--league", "tiny", "--format", "ladder"], "The formats are round-robin"),
        (["create", "x", "--at", "soon"], "is not a time"),
        (["enter", cup, "bad.core"], "bad.core:1:1"),
        (["enter", cup, written("cell.genes", "")], "plays cores"),
        (["start", cup], "at least 2 entrants"),
        (["show", f"{cup}x"], f"Did you mean {cup}?"),
        (["games", cup, "--player", "zed"], "is not in"),
        (["export", cup, "--table", "game"], "Did you mean games?"),
        (["list", "--status", "over"], "Choose from open"),
    ]:
        assert cause in refused("tournament", *words)
    assert "no player named" in refused("profile", "nobody")
    assert "no game named" in refused("ratings", "chess")


def test_a_bracket_is_drawn_as_a_tree(domain):
    domain.start("cup", "single", [10, 20, 30])
    domain.play_round("cup")
    (section,) = brackets.sections(domain.pairings("cup"), 80, everything=True)
    assert [line.plain for line in brackets.draw(section.pairings, {1: "imp", 2: "dwarf", 3: "stone"})] == [
        "imp ───────────┐",
        "(bye) ─────────┴─imp ─────────..┐",
        "dwarf ────────0┐                ├─",
        "stone ────────1┴─stone ───────..┘",
    ]


def test_a_large_bracket_is_cut_into_sections_that_fit(domain):
    domain.start("cup", "double", range(33))
    pairings, names = domain.pairings("cup"), dict.fromkeys(range(1, 34), NAMES[3])
    sections = list(brackets.sections(pairings, 80, everything=True))
    assert sum(len(section.pairings) for section in sections) == len(pairings) - 1
    assert max(line.cell_len for section in sections for line in brackets.draw(section.pairings, names)) <= 80
    assert len(list(brackets.sections(pairings, 80, everything=False))) == 3
    for section in sections:
        assert section.pairings[-1].stage_title.lower() in section.title.lower()


def test_cross_tables(domain):
    def drawn(name, table):
        return [
            line.plain.replace("'s ", ":").split()
            for line in table(domain.get(name).standings, domain.pairings(name), 80)[1:]
        ]

    for form in ("rr", "swiss"):
        domain.start(form, form, [10, 10, 30])
    domain.play("rr")
    domain.play_round("swiss")
    assert drawn("rr", cross_tables.by_opponent) == [
        ["1", "30", "\\", "+", "+"],
        ["2", "p1:10", "-", "\\", "="],
        ["3", "p2:10", "-", "=", "\\"],
    ]
    assert drawn("swiss", cross_tables.by_round) == [
        ["1", "p2:10", "=3", "bye"],
        ["2", "30", "bye", "?3"],
        ["3", "p1:10", "=1", "?2"],
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("+90m", "2030-01-31T13:30"),
        ("in 1 hour 30 mins", "2030-01-31T13:30"),
        ("2d", "2030-02-02T12:00"),
        ("18:00Z", "2030-01-31T18:00"),
        ("9:30 utc", "2030-02-01T09:30"),
        (" 2030-03-01 8:00+02:00 ", "2030-03-01T06:00"),
        ("2030-03-01t08:00:00z", "2030-03-01T08:00"),
        ("1900000800", "2030-03-17T18:00"),
    ],
)
def test_times_as_people_type_them(text, expected):
    now = datetime(2030, 1, 31, 12, tzinfo=UTC).timestamp()
    assert parse_time(text, now, datetime) == datetime.fromisoformat(f"{expected}Z").timestamp()


def test_a_time_without_a_zone_is_local_and_an_unclear_one_is_refused():
    assert parse_time("2030-03-01 08:00", 0, datetime) == datetime(2030, 3, 1, 8).timestamp()
    for text in ("", "30", "01/02/2030", "25:00", "1 month", "-5m", "0001-01-01", "9" * 5000):
        with pytest.raises(InputError, match="is not a time"):
            parse_time(text, 1e9, datetime)
    assert [describe_duration(parse_duration(text)) for text in ("Weekly", "1.5h", "36 hours")] == [
        "1w",
        "1h30m",
        "1d12h",
    ]
