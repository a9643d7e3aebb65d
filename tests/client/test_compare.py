"""`compare`, and the margins, subtotals and tables of `spar` and `battle`."""

import csv
import io
from pathlib import Path
from unittest import mock

import msgspec
import pytest

import corehill as api
from corehill.local import cache, comparing, opponents
from corehill_arena.support.bundled import EXAMPLES
from tests.support.commands import attempt, corehill, refused, written
from tests.support.servers import scorer, tiny_hill

pytestmark = pytest.mark.slow

NANO = ["--league", "94nano", "--offline"]
GRIT = (EXAMPLES / "redcode/nano/grit.red").read_text()


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "path", lambda: tmp_path / "notes" / "sparring.db")


@pytest.fixture
def bench():
    for number, folder in enumerate(["paper", "paper", "stone", "stone/old"]):
        Path("bench", folder).mkdir(parents=True, exist_ok=True)
        written(f"bench/{folder}/w{number}.red", f";name =W{number}\nmov 2, <-{7 + number}\njmp -1\n")
    return "bench"


def test_a_better_version_is_found_and_a_seed_repeats_it():
    written("idle.red", "jmp 0")
    words = [*NANO, "--rounds", 20, "--json"]
    found = corehill("compare", "idle.red", "grit", *words).json
    assert found["verdict"] == "better"
    assert 0 < found["low"] < found["difference"] < found["high"]
    shares = [line["share"] for line in found["opponents"]]
    assert shares == sorted(shares, reverse=True)
    assert sum(shares) == pytest.approx(found["difference"], abs=1e-4)
    again = api.compare(Path("idle.red"), "grit", "94nano", rounds=20, seed=found["seed"], jobs=1)
    assert msgspec.to_builtins(again) == found
    back = corehill("compare", "grit", "idle.red", *words, "--seed", found["seed"]).json
    assert (back["verdict"], back["low"], back["high"]) == ("worse", -found["high"], -found["low"])


def test_where_every_place_is_played_the_difference_is_that_of_two_spars(bench):
    found = api.compare("grit", "fleck", "94nano", against=[bench])
    old, new = (api.spar(one, "94nano", against=[bench], rank=False).total for one in ("grit", "fleck"))
    assert found.exact
    assert found.low == found.difference == found.high
    assert found.difference == pytest.approx(100 * (new.points - old.points) / (4 * 142))
    assert {line.name for line in found.folders} == {"bench/paper", "bench/stone", "bench/stone/old"}


def test_equal_versions_are_not_told_apart():
    said = corehill("compare", "grit", written("noted.red", f"; A note.\n{GRIT}"), *NANO).out
    assert "No difference" in said
    assert "same code" in said
    # Over every place these score the same in all, and differently against each opponent.
    one, other = (f"spl #1, <10\nmov 2, <{step}\ndjn -1, {{3\n" for step in (-30, -16))
    exact = api.compare(one, other, "94nano")
    assert (exact.verdict, exact.low, exact.high) == ("unclear", 0, 0)
    assert all(line.difference for line in exact.opponents)
    found = api.compare(one, other, "94nano", rounds=20, seed=1)
    assert (found.verdict, found.spent, found.matches) == ("unclear", True, 600)


@pytest.mark.parametrize("seats", [2, 3])
def test_duels_and_melees_meet_every_opponent_but_the_two_versions(seats):
    Path("all").mkdir()
    old, new, *_ = (written(f"all/{points}.core", scorer(points)) for points in (1, 9, 4, 5, 6, 20))
    league = written("own.toml", tiny_hill(seats=seats))
    found = corehill("compare", old, new, "--league", league, "--against", "all", "--json").json
    assert (found["verdict"], found["difference"]) == ("better", 225)
    assert [line["difference"] for line in found["opponents"]] == [300, 300, 300, 0]


def test_genomes_can_be_compared():
    found = api.compare(
        "hermit", "commune", "nursery", against=["tortoise"], max_matches=2, settings={"budget": 500}
    )
    assert (found.verdict, found.matches) == ("unclear", 2)


def test_an_interrupted_comparison_gives_what_it_has():
    real, calls = comparing.play_many, iter(range(3))

    def play_many(matches, jobs):
        if next(calls, None) is None:
            raise KeyboardInterrupt
        return real(matches, jobs)

    words = ["compare", "grit", "fleck", *NANO, "--against", "whisk", "--rounds", 2]
    with mock.patch.object(comparing, "play_many", play_many):
        outcome = attempt(*words, "--json")
    assert (outcome.status, outcome.json["so_far"]["matches"]) == (130, 6)


def test_bad_comparisons_are_refused():
    assert "at least that many" in refused("compare", "grit", "fleck", *NANO, "--max-matches", 3)
    assert "two versions of one warrior" in refused("compare", "grit", "miner", "--offline")
    assert "bad.red:1" in refused("compare", written("bad.red", "mov 0, nowhere"), "grit", *NANO)
    with pytest.raises(api.InputError, match="cannot be a seed"):
        api.compare("grit", "fleck", "94nano", seed=-1)


def test_subfolders_get_subtotals_and_no_rank_plays_only_the_warriors_duels(bench):
    words = ["spar", "grit", *NANO, "--against", bench, "--rounds", 50, "--seed", 3]
    ranked, alone = corehill(*words, "--json").json, corehill(*words, "--no-rank", "--json").json
    assert (alone["rank"], alone["standings"], alone["score"]) == (None, [], ranked["score"])
    assert alone["margin"] == alone["total"]["margin"] == ranked["margin"] > 0
    assert [(one["folder"], one["matches"]) for one in alone["folders"]] == [
        ("bench/paper", 2),
        ("bench/stone", 1),
        ("bench/stone/old", 1),
    ]
    assert sum(one["points"] for one in alone["folders"]) == alone["score"]
    percent = alone["total"]["percent"]
    assert percent["score"] == alone["score"] / 2 == 3 * percent["wins"] + percent["ties"]
    said = corehill(*words, "--no-rank").out
    assert f"a score of {percent['score']:.1f} ±" in said
    assert "rank" not in said
    assert f" {alone['matches'][0]['seats'][1]['exact_mean_score']:.2f} " in said
    updates = []
    api.spar("grit", "94nano", against=[bench], rank=False, on_update=updates.append)
    assert len(updates) == 4


def test_the_seed_and_the_csv_are_the_same_in_python(bench):
    table = corehill("spar", "grit", *NANO, "--against", bench, "--rounds", 50, "--seed", 3, "--csv").out
    for seed in (3, 4):
        api.spar("grit", "94nano", against=[bench], rounds=50, seed=seed, csv=f"{seed}.csv")
    assert Path("3.csv").read_text() == table != Path("4.csv").read_text()
    rows = list(csv.DictReader(io.StringIO(table)))
    assert sorted(row["against"] for row in rows) == [f"'=W{number}" for number in range(4)]
    assert {int(row["won"]) + int(row["tied"]) + int(row["lost"]) for row in rows} == {50}


def test_a_large_field_is_ranked_as_a_small_one_is(monkeypatch):
    field = [f"mov 2, <{step}\njmp -1, {step // 7}\n" for step in range(101)]
    terms = {"against": field, "rounds": 2}
    large = api.spar("grit", "94nano", **terms)
    assert len(large.standings) == 102
    bred = api.evolve(["grit"], "94nano", against=field, settings={"rounds": 2}, candidates=1, seed=1)
    assert len(bred.report.standings) == 102
    terms["against"] = field[:8]
    small = api.spar("grit", "94nano", **terms)
    monkeypatch.setattr(opponents, "LARGE_FIELD", 2)
    assert api.spar("grit", "94nano", **terms) == small


def test_a_battle_shows_its_margin_and_only_redcode_its_percentages():
    words = ["battle", "grit", "fleck", "--league", "94nano", "--rounds", 50]
    first, _ = corehill(*words, "--json").json["totals"]
    assert first["margin"] > 0
    assert f"a score of {first['points'] * 2:.1f} ±" in corehill(*words).out
    assert corehill("battle", "miner", "weed", "--rounds", 4, "--json").json["totals"][0]["percent"] is None
