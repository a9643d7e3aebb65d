"""`corehill culture`, and the folder that it keeps."""

import hashlib
import signal
import subprocess
import sys
from pathlib import Path

import msgspec
import pandas as pd
import pytest
from PIL import Image

import corehill as api
from corehill.local import culture_results
from corehill.local.culture_folder import CultureFolder
from corehill_arena.evolving.culture import Survivor
from corehill_arena.machines.genes import genome
from corehill_arena.support.bundled import EXAMPLES
from tests.support.commands import corehill, refused, written
from tests.support.servers import wait_until

SMALL = ("--mutation-rate", 0.005, "--set", "width=8", "--set", "height=8", "--set", "death_rate=0.004")
SAVING_OFTEN = """
from corehill.cli import main
from corehill.local import culturing
culturing.SAVE_SECONDS, culturing.SAVING_SHARE = 0, 0.5
main()
"""


def culture(folder, ticks, *words, genomes=("sprout", "scholar")):
    return corehill("culture", *genomes, "--ticks", ticks, *SMALL, "-o", folder, *words)


def files_in(folder):
    return {path.name: path.read_bytes() for path in Path(folder).glob("[!.]*")}


def test_the_files_agree_with_one_another():
    told = culture("run", 3000, "--seed", 2, "--json").json
    census = pd.read_csv("run/census.csv")
    assert not census.duplicated(["tick", "genotype"]).any()
    assert not census.isna().any().any()
    assert census[census.tick == 0].founder.tolist() == ["Sprout", "Scholar"]
    last = census[census.tick == 3000].set_index("genotype")
    assert (last.cells.sum(), len(last), last.cells.max()) == (
        told["cells"],
        told["genotypes"],
        told["survivors"][0]["cells"],
    )
    tree = CultureFolder(Path("run")).load().tree
    assert len(told["survivors"]) == 5
    for one in told["survivors"]:
        assembly, ancestry = api.assemble(Path(one["file"]), "genes"), pd.read_csv(one["ancestry"])
        assert (assembly.code, assembly.name) == (tree.code_of(one["genotype"]), one["name"])
        assert (assembly.size, assembly.diagnostics) == (last["size"][one["genotype"]], [])
        assert ancestry.parent.tolist() == [0, *ancestry.genotype[:-1]]
        assert ancestry.genotype.iloc[-1] == one["genotype"]
        assert ancestry.changes[1:].str.match(r"g0\+\d+: ").all()
    with Image.open("run/muller.png") as plot:
        assert len(plot.getcolors(1 << 24)) > 1000


def test_a_survivor_is_accepted_by_a_dish_hill(start_server):
    words = culture("run", 2000).suggestion("Try it on the hill")
    assert (words[0], words[2:]) == ("spar", ["--league", "dish", "--offline"])
    league = 'game = "genes"\nformat = "hill"\nhouse = ["dish/hermit.genes"]\n[settings]\nbudget = 60\n'
    ada = start_server(leagues={"dish.toml": league}).player("ada")
    assert ada.wait(ada.submit(Path(words[1]), league="dish").id).info.status == "ranked"


def test_an_extended_run_gives_the_files_of_an_unbroken_one():
    culture("whole", 2003, "--keep", 2)
    culture("parts", 777)
    corehill("culture", "--ticks", 1500, "-o", "parts")
    culture("parts", 2003, "--keep", 2)
    assert files_in("parts") == files_in("whole")
    culture("other", 2003, "--keep", 2, "--seed", 1)
    assert files_in("other")["census.csv"] != files_in("whole")["census.csv"]


@pytest.mark.slow
@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_a_run_that_was_cut_short_goes_on(how):
    words = ["culture", "sprout", "scholar", "--ticks", "1000000", *map(str, SMALL), "-o", "cut"]
    folder = CultureFolder(Path("cut"))
    with subprocess.Popen([sys.executable, "-c", SAVING_OFTEN, *words], stderr=subprocess.PIPE) as process:
        try:
            wait_until(lambda: folder.has_culture() and folder.load().population.tick > 300)
            assert "Another run is using cut." in refused("culture", "--ticks", 5, "-o", "cut")
            process.send_signal(how)
            said = process.communicate()[1].decode()
        finally:
            process.kill()
    if how == signal.SIGINT:
        assert process.returncode == 130
        assert "Go on with it: corehill culture --ticks 1000000 --keep 5 -o cut" in said
        assert pd.read_csv("cut/census.csv").tick.max() == folder.load().population.tick
    ticks = folder.load().population.tick + 333
    culture("cut", ticks)
    culture("whole", ticks)
    assert files_in("cut") == files_in("whole")


def test_python_can_watch_and_stop_a_run():
    seen = []
    stopped = api.culture(
        ["sprout"],
        ticks=10**6,
        output="run",
        width=6,
        on_update=lambda now: seen.append(now) or now.tick >= 400,
    )
    assert [now.tick for now in seen] == [200, 400]
    assert (stopped.tick, stopped.cells, stopped.settings["width"]) == (400, seen[-1].cells, 6)
    assert api.culture(ticks=500, output=Path("run")).settings == stopped.settings


def test_extinction_ends_the_run_and_removes_the_survivors():
    assert "cannot be submitted. It has the same code as Hermit" in culture("run", 1, genomes=["hermit"]).out
    for ticks in (50_000, 60_000):
        assert "died out at tick" in culture("run", ticks, genomes=["hermit"]).out
        assert files_in("run").keys() == {"census.csv", "muller.png", "culture.state"}


def test_with_no_mutation_the_founder_survives():
    cultured = api.culture(["sprout", "sprout"], ticks=300, mutation_rate=0, output="run")
    assert (cultured.arisen, [one.depth for one in cultured.survivors]) == (2, [0])
    assert pd.read_csv(cultured.census).founder.nunique() == 2


def test_a_genome_that_outgrew_a_source_is_saved_and_said_to_be_unfit():
    culture("run", 1)
    folder = CultureFolder(Path("run"))
    running = folder.load()
    giant = running.tree.offspring(1, genome.encode([[first] * 250 for first in range(5)]), 1)
    running.commonest = lambda _: [Survivor(1, list(running.tree.line_of(giant))[::-1])]
    [one] = culture_results.Results(running, folder).publish(1).survivors
    assert one.refusal == "There are 1,250 words, and the limit is 1,024."
    assert f"# It cannot be submitted. {one.refusal}" in Path(one.file).read_text()


def test_a_name_stays_text():
    source = (EXAMPLES / "dish" / "sprout.genes").read_text().replace("Sprout", '=1+1, "ё"')
    culture("run", 10, genomes=[written("odd.genes", source)])
    assert set(pd.read_csv("run/census.csv").founder) == {'\'=1+1, "ё"'}


def resealed(state, change):
    header, _, rest = state.partition(b"\n")
    change(saved := msgspec.msgpack.decode(rest[32:]))
    content = msgspec.msgpack.encode(saved)
    return header + b"\n" + hashlib.sha256(content).digest() + content


def test_a_folder_that_does_not_fit_is_refused_and_left_alone():
    def cause(*words):
        before = files_in("run")
        said = refused("culture", "--ticks", 100, "-o", "run", *words)
        assert files_in("run") == before
        return said

    culture("run", 50)
    assert "other genomes: Sprout, Scholar" in cause("sprout")
    assert "has --seed 0, not 4" in cause("--seed", 4)
    assert "has --mutation-rate 0.005, not 0.1" in cause("--mutation-rate", 0.1)
    assert "has `width` 8, not 9" in cause("--set", "width=9")
    assert "already at tick 50" in cause("--ticks", 49)
    file = Path("run/culture.state")
    state = file.read_bytes()
    for damaged in (
        *(b"", state[:-1], state[:200] + b"?" + state[201:], b"cos\nsystem\n."),
        resealed(state, lambda saved: saved["tree"]["genotypes"].pop(1)),
        resealed(state, lambda saved: saved["plan"]["settings"].update(width=9)),
        resealed(state, lambda saved: saved.update(population=b"")),
    ):
        file.write_bytes(damaged)
        assert "culture.state is damaged" in cause()
    file.write_bytes(state.replace(b"culture 1", b"culture 2", 1))
    assert "another version of Corehill" in cause()
    file.unlink()
    assert "has files in it, but no culture.state" in cause("sprout")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([], "Name a genome"),
        (["miner"], "The cores game has no cultures"),
        (["sprout", "miner"], "The cores game has no cultures"),
        (["sprout"] * 9, "1 to 8 genomes"),
        (["bad.genes"], "bad.genes:2:1: error"),
        (["sprout", "--mutation-rate", "2"], "Bad --mutation-rate"),
        (["sprout", "--mutation-rate", "nan"], "Bad --mutation-rate"),
        (["sprout", "--ticks", "2000000000"], "Bad --ticks: it must be from 1 to 1,000,000,000"),
        (["sprout", "--keep", "101"], "Bad --keep"),
        (["sprout", "--set", "ligth=3"], "Did you mean light?"),
        (["sprout", "-o", "bad.genes"], "is a file"),
        (["sprout", "-o", "bad.genes/run"], "Cannot write to"),
    ],
)
def test_bad_input_makes_no_folder(words, cause):
    written("bad.genes", "gene main\nDupp\n")
    assert cause in refused("culture", "--ticks", 10, "-o", "run", *words)
    assert not Path("run").exists()
