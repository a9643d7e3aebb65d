"""`spar`, `explain`, drafts and news, from the command and from Python."""

import json
import signal
import subprocess
from pathlib import Path
from unittest import mock

import pytest

import corehill as api
from corehill.local import cache
from corehill_arena.support.bundled import EXAMPLES
from tests.support.commands import MINER, WEED, corehill, refused, written
from tests.support.servers import BIN, scorer, tiny_hill

pytestmark = pytest.mark.slow

HILL = 'house = ["miner.core", "sower.core", "settler.core"]\n'


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "path", lambda: tmp_path / "notes" / "sparring.db")


def rows(report):
    return [(match["state_sha256"], match["seats"]) for match in report["matches"]]


def test_sparring_against_a_servers_hill_gives_its_trials_report(server, player, hill):
    for other, points in ((server.player(f"{player}-rival"), 9), (api.Client.from_saved_login(), 1)):
        other.wait(other.submit(scorer(points), hill).id)
    for file in (WEED, written("low.core", scorer(5))):
        here, there = (
            corehill(*words, file, "--league", hill, "--json").json
            for words in (["spar"], ["submit", "--test"])
        )
        assert here.keys() == there.keys()
        assert rows(here) == rows(there)
        assert (here["rank"], here["score"]) == (there["rank"], there["score"])
        assert [line["score"] for line in here["standings"]] == [line["score"] for line in there["standings"]]


@pytest.mark.parametrize("seats", [2, 3])
def test_the_house_is_played_once_and_the_change_is_shown(seats):
    league = written("own.toml", HILL + tiny_hill(seats=seats))
    file = written("mine.core", "work: ISC !1\nNXT work")
    first = corehill("spar", file, "--offline", "--league", league, "--json").json
    assert first["rank"] == 3
    with mock.patch("corehill.local.sparring.play_many", side_effect=AssertionError):
        written(file, "; only a comment\nloop: ISC !1\nNXT loop")
        assert "+0 points since the last trial" in corehill("spar", file, "--league", league).out
    written(file, "work: ISC !40\nTGT !1\nNXT work")
    assert "Change" in corehill("spar", file, "--league", league).out
    assert (
        api.spar(Path(file), league).matches[0].seats[-1].mean_score
        != first["matches"][0]["seats"][-1]["mean_score"]
    )


def test_a_copy_of_the_house_is_told_so():
    report = api.spar(MINER.read_text() + "\n[F0]\n1234", written("own.toml", HILL + tiny_hill()))
    assert (report.rank, report.original.name) == (None, "Miner")


@pytest.mark.filterwarnings("ignore:.*is left out")
def test_a_folder_is_a_field_without_the_file_itself_or_what_is_no_warrior():
    Path("stable").mkdir()
    for name, text in {
        "a.core": scorer(1),
        "B.CORE": scorer(9),
        "mine.core": scorer(5),
        "bad.core": "ISX",
        "notes.txt": "",
    }.items():
        written(f"stable/{name}", text, "utf-16")
    league = ["--league", written("own.toml", tiny_hill())]
    report = corehill(
        "spar", "stable/mine.core", "--against", "stable", "--against", MINER, *league, "--json"
    ).json
    assert [line["name"] for line in report["standings"]] == ["Miner", "scorer-9", "scorer-5", "scorer-1"]
    assert "stable/bad.core:1:1" in refused("spar", MINER, "--against", "stable/bad.core")
    Path("empty").mkdir()
    assert "no other .core file" in refused("spar", MINER, "--against", "empty")


def test_sparring_names_what_is_wrong():
    assert "--offline" in refused("spar", MINER)
    assert "Did you mean standard?" in refused("spar", MINER, "--offline", "--league", "standart")
    assert "plays genes" in refused("spar", MINER, "--offline", "--league", "dish")
    assert "no hill for the tle game" in refused("spar", written("a.tle", "halt"), "--offline")
    assert "is empty" in refused("spar", written("empty.core", ""), "--offline")
    assert "nano allows" in refused(
        "spar", written("long.core", "ISC !1\n" * 200), "--offline", "--league", "nano"
    )


def test_a_damaged_notebook_costs_only_time():
    league = written("own.toml", HILL + tiny_hill())
    first = api.spar(WEED, league)
    cache.path().write_bytes(b"damaged" * 1000)
    assert api.spar(WEED, league) == first


@pytest.mark.slow
def test_each_save_is_played_and_a_fault_does_not_end_the_watch():
    file, league = written("mine.core", scorer(1)), written("own.toml", HILL + tiny_hill())
    words = [BIN / "corehill", "spar", file, "--league", league, "--watch-file", "--json"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as watcher:
        try:
            assert json.loads(watcher.stdout.readline())["name"] == "scorer-1"
            written(file, "ISX")
            next(line for line in watcher.stderr if "Unknown mnemonic" in line)
            Path(written("new", scorer(2))).replace(file)
            assert json.loads(watcher.stdout.readline())["name"] == "scorer-2"
        finally:
            watcher.send_signal(signal.SIGTERM)


def test_explain_has_the_promised_keys_and_shows_each_line():
    league = ["--league", written("own.toml", tiny_hill())]
    miner, weed = corehill("explain", MINER, WEED, *league, "--json").json["warriors"]
    assert max(miner["energy"], key=miner["energy"].get) == "scoring"
    assert weed["energy"]["spreading"] > 0
    dearest = max(miner["lines"], key=lambda line: line["energy"])["line"]
    assert "ISC" in MINER.read_text().split("\n")[dearest - 1]
    shown = corehill("explain", written("a.core", scorer(1, "\x1b[2J[red]")), "weed", *league, "--round", 2)
    assert shown.out.startswith("Round 2. \ufffd[2J[red] won")
    assert "\x1b" not in shown.out
    assert shown.suggestion("Step through that round") == ["debug", "a.core", "weed", *league, "--round", "2"]


def test_explain_and_debug_name_what_is_wrong():
    assert "its rival" in refused("explain", MINER)
    assert "Choose from 1 to 78" in refused("explain", MINER, WEED, "--round", 79)
    assert "Choose from 1 to 78" in refused("debug", MINER, WEED, "--round", 79)
    assert "one game" in refused("explain", MINER, EXAMPLES / "dish/hermit.genes")
    assert "no battles" in refused("explain", *[written("a.tle", "halt")] * 2)
    assert "Name a rival" in refused("debug", MINER, "--round", 2)
    assert "--input means nothing to a duel" in refused("debug", MINER, WEED, "--input", "1")


def test_a_servers_match_is_explained_from_the_players_side(player, hill):
    corehill("submit", MINER, "--league", hill, "--wait")
    match = corehill("submit", WEED, "--league", hill, "--wait", "--json").json["matches"][0]["id"]
    assert "What each line of Weed cost" in corehill("explain", "--match", match).out


def test_drafts_are_stored_listed_and_deleted(player):
    for points in (1, 2):
        corehill("draft", "My idea", "--save", written("idea.core", scorer(points)))
    assert [(one["name"], one["league"]) for one in corehill("drafts", "--json").json] == [
        ("My idea", "standard")
    ]
    assert corehill("draft", "my idea").out == scorer(2)
    assert "Lines" in corehill("draft", "My idea", "--versions").out
    assert "there already" in refused("draft", "My idea", "--version", 1, "-o", "idea.core")
    corehill("draft", "My idea", "--version", 1, "-o", "old.core")
    assert Path("old.core").read_text() == scorer(1)
    assert "Did you mean My idea?" in refused("draft", "My ideas")
    corehill("draft", "My idea", "--delete")
    assert "no drafts" in corehill("drafts").out


def test_news_is_shown_and_then_counts_as_read(server, player, hill):
    corehill("submit", written("mine.core", scorer(1, "Mine")), "--league", hill, "--wait")
    rival = server.player(f"{player}-rival")
    rival.wait(rival.submit(scorer(2), hill).id)
    assert corehill("whoami").err == "", "a script is not told"
    assert "Mine is no longer its king" in corehill("news").out
    assert [item["unread"] for item in corehill("news", "--json").json] == [False]
