"""`corehill rank`, `corehill.rank` and `corehill.round_robin`."""

import csv
import io
import shutil
from itertools import combinations
from pathlib import Path

import pytest

import corehill as api
from corehill.local import cache, duelling
from corehill_arena.support.bundled import EXAMPLES
from tests.support.commands import corehill
from tests.support.servers import scorer, tiny_hill

pytestmark = pytest.mark.slow

NANO = ["gnat", "grit", "whisk", "fleck", "peep", "tagalong"]


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "path", lambda: tmp_path / "cache.db")


@pytest.fixture
def folder(tmp_path):
    return Path(shutil.copytree(EXAMPLES / "redcode" / "nano", tmp_path / "nano"))


def duels_played(warriors, **options):
    news = []
    api.rank(warriors, "94nano", on_update=news.append, **options)
    return news[-1].done if news else 0


@pytest.mark.parametrize(
    ("names", "league", "settings"),
    [
        ([*NANO, "grit", "gnat"], "94nano", {"rounds": 11}),
        (["weed", "miner", "sower"], "nano", {"budget": 4000}),
    ],
)
def test_a_round_robin_is_the_battles_of_its_list_in_order_whether_played_or_recalled(
    names, league, settings
):
    pairs = list(combinations(range(len(names)), 2))
    results = api.play_pairings([(names[one], names[other]) for one, other in pairs], league, **settings)
    for _ in ("played", "recalled"):
        found = api.round_robin(names, league, **settings)
        assert [name.lower() for name in found.names] == names
        for (one, other), result in zip(pairs, results, strict=True):
            assert (found.wins[one, other], found.ties[one, other]) == result.tally(0)
            assert (found.wins[other, one], found.ties[other, one]) == result.tally(1)
        assert not found.wins.diagonal().any()
    backwards = api.round_robin(names[::-1], league, **settings)
    assert backwards.wins[0, 1] == api.battle([names[-1], names[-2]], league, **settings).tally(0)[0]


def test_only_new_pairs_and_new_settings_are_played(folder):
    assert [duels_played(folder), duels_played(folder)] == [15, 0]
    (folder / "imp.red").write_text("mov 0, 1")
    (folder / "gnat.red").rename(folder / "zz.red")
    assert [duels_played(folder), duels_played(folder, rounds=2), duels_played(folder, seed=1)] == [6, 21, 21]
    cache.path().write_bytes(b"damaged" * 1000)
    assert [duels_played(folder), duels_played(folder)] == [21, 0]


def test_an_interrupted_run_keeps_what_it_has_played(folder):
    seen = []

    def interrupt(news):
        seen.append(news.done)
        if news.done >= 5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        api.rank(folder, "94nano", on_update=interrupt)
    assert 0 < duels_played(folder) == 15 - seen[-1]


def test_the_oldest_results_make_way(monkeypatch):
    monkeypatch.setattr(cache, "MAX_BYTES", 1000)
    cache.keep_all({b"%d" % number: number for number in range(50)})
    kept = [number for number in range(50) if cache.recall(b"%d" % number, int) is not None]
    assert kept == list(range(40, 50))


def test_names_of_files_change_no_duel_and_copies_no_balanced_score(folder):
    def scores():
        return {line.name: line.score for line in api.rank(folder, "94nano", by="balanced", rounds=11)}

    before, wins = scores(), api.round_robin(folder, "94nano", rounds=11).wins
    (folder / "gnat.red").rename(folder / "zz.red")
    assert (api.round_robin([folder], "94nano", rounds=11).wins == wins).all()
    for copy in "ab":
        shutil.copy(folder / "peep.red", folder / f"{copy}.red")
    assert scores() == before


def test_the_command_gives_text_json_and_csv_and_names_what_it_skips(folder):
    (folder / "bad.red").write_text("mov 0, nowhere")
    (folder / "empty.red").touch()
    (folder / "sum.red").write_text(";name =SUM(A1)\ndat 0, 0")
    with pytest.warns(UserWarning, match="is left out") as told:
        ran = corehill("rank", folder, folder / "bad.red", "--league", "94nano", "--json")
    assert [Path(str(one.message).split()[0]).name for one in told] == ["bad.red", "empty.red"]
    (folder / "bad.red").unlink()
    (folder / "empty.red").unlink()
    assert [line["rank"] for line in ran.json] == [1, 2, 3, 4, 5, 6, 7]
    assert all(line["score"] == 3 * line["wins"] + line["ties"] for line in ran.json)
    assert (ran.json[-1]["name"], ran.json[-1]["file"]) == ("=SUM(A1)", str(folder / "sum.red"))
    rows = list(csv.DictReader(io.StringIO(corehill("rank", folder, "--league", "94nano", "--csv").out)))
    assert [(row["file"], int(row["score"])) for row in rows] == [
        (one["file"], one["score"]) for one in ran.json
    ]
    assert not rows[-1]["name"].startswith("=")
    text = corehill("rank", folder, "--league", "94nano", "--by", "recursive").out
    assert "7 warriors, by recursive" in text
    assert "Duels played: 0." in text


def test_it_takes_a_leagues_method_and_size_limit_from_a_file_or_a_server(server, hill, tmp_path):
    (tmp_path / "hill.toml").write_text(tiny_hill(ranking="recursive", max_size=2))
    (tmp_path / "all").mkdir()
    for points in (1, 2, 3):
        (tmp_path / "all" / f"{points}.core").write_text(scorer(points) + "NOP\n" * (points == 3))
    with pytest.warns(UserWarning, match="3.core is left out, since it has 3 words, and the hill allows 2"):
        ran = corehill("rank", tmp_path / "all", "--league", tmp_path / "hill.toml", "--json")
    assert [(line["name"], line["score"]) for line in ran.json] == [("scorer-2", 300_000), ("scorer-1", 0)]
    served = corehill("rank", tmp_path / "all", "--league", hill, "--json").json
    assert [line["name"] for line in served] == ["scorer-3", "scorer-2", "scorer-1"]


def test_bad_input_is_refused_before_any_duel(folder, monkeypatch):
    monkeypatch.setattr(duelling, "MAX_WARRIORS", 5)
    for function, warriors, league, options, words in [
        (api.rank, folder, "94nano", {"by": "elo"}, "Use points or recursive or balanced"),
        (api.rank, folder, "standard", {}, "no warrior to rank. Name .core files"),
        (api.rank, folder, "94nano", {}, "6 warriors, and the limit of a round robin is 5"),
        (api.rank, NANO[:2], "94nano", {"jobs": 0}, "Cannot play with 0 jobs"),
        (api.round_robin, "gnat", "94nano", {}, "must be a list"),
        (api.round_robin, ["gnat", 7], "94nano", {}, "cannot be of type int"),
        (api.round_robin, ["gnat", "mov 0, nowhere"], "94nano", {}, "nowhere"),
    ]:
        with pytest.raises(api.InputError, match=words):
            function(warriors, league, **options)
    assert not cache.path().exists()
