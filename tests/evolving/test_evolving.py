import re
import signal
import subprocess
from pathlib import Path

import pytest

import corehill
from corehill.local import evolving
from corehill_arena.evolving import search
from corehill_arena.game.sampling import Part
from corehill_arena.support.bundled import EXAMPLES
from tests.evolving.hills import HOUSE, hill, hill_text
from tests.support.commands import corehill as command
from tests.support.commands import refused, written
from tests.support.servers import BIN, PATIENCE, wait_until

MINER = ";name Mine\nISE !1\nwork: ISC !1 ; tune 1..20\nNXT work\n"


@pytest.mark.parametrize(
    ("game", "rules"), [("cores", ""), ("cores", "seats = 3"), ("redcode", ""), ("genes", "")]
)
def test_a_seed_and_a_count_give_one_champion_on_any_threads_and_spar_agrees(game, rules):
    league, told = hill(game, rules), []
    one, other = (
        corehill.evolve(league=league, candidates=150, seed=3, jobs=jobs, on_update=told.append)
        for jobs in (1, 3)
    )
    assert (one, one.tried) == (other, 150)
    assert "Evolved from" in one.source
    trial = corehill.spar(one.source, league)
    assert (one.rank, one.score) == (trial.rank, trial.score) == (told[-1].rank, told[-1].score)


@pytest.mark.parametrize("game", ["cores", "redcode"])
def test_it_takes_a_small_hill(game):
    evolved = corehill.evolve(
        league=hill(game), candidates=1500, seed=1, on_update=lambda news: news.rank == 1
    )
    assert evolved.rank == 1
    assert evolved.report.original is None or not evolved.report.original.exact


@pytest.mark.parametrize(
    ("game", "founder"),
    [
        ("cores", ";author Some One\nwork: ISC !1\nNXT work\nWKN !7\nWKN !7\nunused:\n"),
        ("redcode", ";author Some One\nunused equ 9\nspl 0\nmov 9, <-3\njmp -1\ndat 0, 0\n"),
        ("genes", (EXAMPLES / "dish/sprout.genes").read_text().replace("Corehill", "Some One") + "unused:\n"),
    ],
    ids=["cores", "redcode", "genes"],
)
def test_a_champion_has_its_author_and_no_dead_line(game, founder):
    league = hill(game)
    evolved = corehill.evolve([founder], league, candidates=96, seed=1)
    assert "Evolved from" in evolved.source
    assert corehill.assemble(evolved.source, game).author == "Some One"
    assert not re.search(r"^unused(:$| equ)|WKN !7|dat 0, 0", evolved.source, re.M), evolved.source


def test_racing_plays_a_fraction_of_the_rounds_and_memory_is_bounded(monkeypatch):
    played, real, lines = [], evolving.play_many, []

    def counting(parts, jobs):
        played.extend(len(part.rounds) for part in parts)
        return real(parts, jobs)

    monkeypatch.setattr(evolving, "play_many", counting)
    monkeypatch.setattr(search, "MOST_KEPT", 3)
    corehill.evolve(league="nano", candidates=640, seed=1, on_update=lambda news: lines.append(news.lines))
    assert sum(played) < 640 * (8 * 46) / 10
    assert max(lines) == 3


def test_every_genome_of_a_large_brood_plays_an_opening_and_the_best_of_them_race(monkeypatch):
    asked, real = [], evolving.play_many

    def noting(parts, jobs):
        results = real(parts, jobs)
        asked.append(list(zip(parts, results, strict=True)))
        return results

    monkeypatch.setattr(evolving, "play_many", noting)
    options = {"league": hill("genes"), "settings": {"budget": 300}, "candidates": 192, "seed": 2}
    evolved = corehill.evolve(**options)
    members = {corehill.assemble(EXAMPLES / name, "genes").code for name in HOUSE["genes"]}

    def scores(heat):
        return {
            code: result.rounds[0].scores[seat]
            for part, result in heat
            for seat, code in enumerate(part.programs)
            if code not in members
        }

    openings = [at for at, heat in enumerate(asked) if heat and heat[0][0].settings["budget"] == 100]
    heats = [scores(asked[at]) for at in [*openings, openings[-1] + 1]]
    assert [len(heat) for heat in heats] == [evolved.tried, 96, 48, 24]
    barren = {code for code, score in heats[0].items() if score <= 100}
    assert barren
    assert barren.isdisjoint(heats[-1])
    assert evolved.score == corehill.spar(evolved.source, "small.toml", settings={"budget": 300}).score
    assert evolved == corehill.evolve(**options, jobs=3)


def test_linked_rounds_are_raced_in_their_own_order():
    match = corehill.new_match([EXAMPLES / "redcode" / "turncoat.red"] * 2, "94", rounds=8, cycles=4000)
    part = Part(**{key: getattr(match, key) for key in match.__struct_fields__}, rounds=[2, 5])
    whole, some = corehill.play_many([match, part])
    assert some.rounds == [whole.rounds[2], whole.rounds[5]]
    league = written("p.toml", 'game = "redcode"\nformat = "hill"\n[settings]\ncycles = 2000\nrounds = 12\n')
    evolved = corehill.evolve(
        league=league, against=[EXAMPLES / "redcode" / "turncoat.red"], candidates=64, seed=1
    )
    assert evolved.tried == 64


def test_a_size_limit_holds():
    evolved = corehill.evolve([MINER], hill("cores", "max_size = 3", ["miner.core"]), candidates=200, seed=1)
    assert corehill.assemble(evolved.source).size <= 3


def test_a_size_limit_holds_against_files_too():
    league, large = hill("cores", "max_size = 3", []), EXAMPLES / "weed.core"
    evolved = corehill.evolve([MINER], league, against=[large], candidates=200, seed=1)
    assert corehill.assemble(evolved.source).size <= 3
    for call in (
        corehill.spar,
        lambda warrior, *terms, **rivals: corehill.evolve([warrior], *terms, **rivals),
    ):
        with pytest.raises(corehill.InputError, match="small allows 3"):
            call(large, league, against=[large])


def test_it_breeds_only_from_opponents_that_fit_the_league():
    league, large = hill("cores", "max_size = 3", []), EXAMPLES / "weed.core"
    evolved = corehill.evolve(
        league=league, against=[large, written("miner.core", MINER)], candidates=64, seed=1
    )
    assert corehill.assemble(evolved.source).size <= 3
    with pytest.raises(corehill.InputError, match="Every opponent is larger than small allows"):
        corehill.evolve(league=league, against=[large])


def test_tuning_stops_when_every_value_has_been_tried():
    evolved = corehill.evolve([MINER], hill("cores"), tune=True, seconds=PATIENCE, seed=1)
    assert evolved.tried <= 0x20
    assert [line for line in evolved.source.split("\n")[2:] if "ISC" not in line] == [
        "ISE !1",
        "NXT work",
        "",
    ]
    assert evolved.score >= corehill.spar(MINER, "small.toml").score


def interrupt(news):
    if news.tried >= 64:
        raise KeyboardInterrupt


def test_an_interrupted_search_goes_on_to_the_same_end():
    options = {"league": hill("cores"), "candidates": 160, "seed": 5}
    with pytest.raises(KeyboardInterrupt):
        corehill.evolve(**options, output="best.core", on_update=interrupt)
    assert corehill.assemble(Path("best.core")).ok
    with pytest.raises(corehill.InputError, match="unfinished search"):
        corehill.evolve(**options | {"seed": 6}, output="best.core")
    told = []
    resumed = corehill.evolve(**options | {"seed": None}, output="best.core", on_update=told.append)
    assert (told[0].resumed, told[0].tried) == (True, 96)
    assert resumed == corehill.evolve(**options)
    assert Path("best.core").read_text() == resumed.source
    assert sorted(path.name for path in Path().glob("*best*")) == ["best.core"]


@pytest.mark.parametrize("meanwhile", ["the hill changes", "the file is damaged"])
def test_a_search_survives(meanwhile):
    options = {"league": hill("cores"), "candidates": 96, "seed": 5, "output": "best.core"}
    with pytest.raises(KeyboardInterrupt):
        corehill.evolve(**options, on_update=interrupt)
    if meanwhile == "the hill changes":
        hill("cores", house=["weed.core", "nano/tick.core"])
    else:
        Path("best.core.search").write_bytes(b"\xc1junk")
    told = []
    evolved = corehill.evolve(**options, on_update=told.append)
    assert (evolved.tried, evolved.score) == (96, told[-1].score)


def test_the_command():
    written("mine.core", MINER)
    ran = command("evolve", "mine.core", "--league", hill("cores"), "--candidates", 64, "--seed", 1, "--json")
    assert (ran.json["tried"], ran.json["file"]) == (64, "evolved.core")
    assert "tried" in ran.err
    assert (
        command("spar", "evolved.core", "--league", "small.toml", "--json").json["score"] == ran.json["score"]
    )
    again = command("evolve", "--league", "94nano", "--offline", "--seconds", 1, "-o", "out.red")
    assert command("check", again.suggestion("Enter it")[1]).status == 0


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--tune", "Give 1 to 12 warriors"),
        ("plain.core --tune", "`; tune`"),
        ("mine.core -o mine.core", "would be lost"),
        ("-o nowhere/out.core", "Cannot write"),
        ("-o .", "is a folder"),
        ("-o out.red", "is for redcode"),
        ("bad.core", "bad.core:1:1"),
    ],
)
def test_refusals_come_at_once_and_leave_nothing(words, cause):
    for name, source in {"mine.core": MINER, "plain.core": "ISC !1", "bad.core": "NONSENSE 1"}.items():
        written(name, source)
    assert cause in refused("evolve", "--league", hill("cores"), *words.split())
    assert Path("mine.core").read_text() == MINER
    assert not list(Path().glob("*.search"))


def test_ctrl_c_and_a_servers_hill(start_server, monkeypatch):
    server = start_server(leagues={"small.toml": hill_text("cores")})
    server.wait_until_idle()
    monkeypatch.setenv("COREHILL_SERVER", server.address)
    words = ["evolve", "--league", "small", "-o", "best.core", "--json"]
    process = subprocess.Popen([BIN / "corehill", *words], stderr=subprocess.PIPE, text=True)
    wait_until(Path("best.core").exists)
    process.send_signal(signal.SIGINT)
    assert "Run the same command again" in process.communicate(timeout=PATIENCE)[1]
    assert process.returncode == 130

    ran = command(*words, "--candidates", 1000)
    assert "Resumed" in ran.err
    ada = server.player("ada")
    report = ada.wait(ada.submit(Path("best.core").read_text(), "small").id).report
    assert (report.rank, report.score) == (ran.json["rank"], ran.json["score"])
