"""Machines are compiled ahead of their use, so that nobody waits."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import corehill
from corehill.local.bundled import find_hill
from corehill_arena.competition.league_files import load_leagues
from corehill_arena.protocol import requests
from corehill_arena.support.bundled import BUNDLED_LEAGUES, EXAMPLES
from tests.support import commands
from tests.support.cold_cache import compiling_cores
from tests.support.first_uses import first_uses
from tests.support.plugins import environment_with, register
from tests.support.processes import children_of
from tests.support.releases import ROOT
from tests.support.servers import BIN, wait_until

pytestmark = pytest.mark.slow

NAME_WHAT_IT_LOADS = """
import sys, corehill
sys.addaudithook(lambda event, of: event == "open" and str(of[0]).endswith(".kernel") and print(of[0]))
corehill.warm()
"""
RUN_COMMANDS = """
import sys
from tests.support.commands import attempt
for line in sys.stdin.read().splitlines():
    outcome = attempt(*line.split("\\t"))
    assert outcome.status == 0 or outcome.err.startswith("Failed"), (line, outcome.err)
"""
COMPILED_PLUG_IN = """
from corehill_arena.toolkit.compiled import kernel

@kernel
def double(number):
    return 2 * number

Bidding.scores = lambda self: [double(purse) for purse in self.purses]
"""
PURSE = (ROOT / "tests" / "plugins" / "machines" / "purse.py").read_text()


@pytest.fixture(scope="module")
def warmed_kernels():
    """The files that `warm` would put in an empty cache. Compiling them again would take a minute."""
    done = subprocess.run([sys.executable, "-c", NAME_WHAT_IT_LOADS], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return set(map(Path, done.stdout.splitlines()))


@pytest.fixture
def cache(warmed_kernels, tmp_path, monkeypatch):
    for file in warmed_kernels:
        (folder := tmp_path / "cache" / file.parent.name).mkdir(parents=True, exist_ok=True)
        shutil.copy(file, folder)
    monkeypatch.setenv("COREHILL_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def kernels_in(cache):
    return {file.name for file in cache.glob("*/*.kernel")}


def local_commands():
    for league in load_leagues(BUNDLED_LEAGUES):
        name, seats = league.name, league.file.hill.seats
        if files := [EXAMPLES / one for one in league.file.house]:
            yield "battle", *files[:seats], "--league", name, "--rounds=2"
            yield "battle", *files[:3], "--league", name, "--rounds=3"
            yield "explain", *files[:seats], "--league", name, "--round=1"
            yield "run", files[0], "--steps=9", "--trace"
        for task in league.tasks[:2]:
            [file] = [one for one in (BUNDLED_LEAGUES / name).glob(f"{task.name}.*") if is_program(one)]
            yield "test", file, "--hole", f"{name}/{task.name}"
            yield "test", file, "--hole", f"{name}/{league.tasks[-1].name}"  # It fails there.
            yield "run", file, "--steps=9", "--trace"
    warriors = sorted((EXAMPLES / "redcode").glob("*.red"))
    for count in (1, 2, 3):
        yield "pmars", "-b", "-r", "1", *warriors[:count]
    for hill, settings in (("nano", "budget=500"), ("94nano", "rounds=2"), ("nursery", "budget=20")):
        file = EXAMPLES / find_hill(hill).house[0]
        terms = "--offline", "--league", hill, "--set", settings
        yield "spar", file, *terms
        yield "evolve", file, *terms, "--candidates=8", "--json", "-o", f"champion{file.suffix}"


def is_program(file):
    return file.suffix not in (".toml", ".xml")


def test_no_local_command_compiles_after_warming(cache, tmp_path):
    before, lines = kernels_in(cache), "\n".join("\t".join(map(str, words)) for words in local_commands())
    done = subprocess.run(
        [sys.executable, "-c", RUN_COMMANDS],
        input=lines,
        capture_output=True,
        text=True,
        cwd=tmp_path,
        env=environment_with(ROOT),
    )
    assert done.returncode == 0, done.stderr
    assert kernels_in(cache) == before


def test_no_use_of_a_bundled_league_compiles_after_warming(cache, start_server):
    before = kernels_in(cache)
    server = start_server(bundled=True).wait_until_idle()  # Every hole and mission has been judged.
    for name, use in first_uses(server.player("ada")):
        use()
        assert kernels_in(cache) == before, name
    assert "Compiling" not in server.log.read_text()


def install(folder, name, source):
    (folder / name).mkdir()
    (folder / name / f"{name}.py").write_text(
        source.replace('"purse"', f'"{name}"').replace('.purse"', f'.{name}"')
    )
    register(folder / name, f"corehill-{name}", **{name: f"{name}:GAME"})
    return folder / name


@pytest.fixture
def with_plug_ins(cache, tmp_path):
    """The environment. The first fails whenever it plays, and the second has a kernel."""
    broken = install(tmp_path, "broken", f"{PURSE}\nBidding.advance = lambda self: 1 / 0\n")
    return environment_with(broken, install(tmp_path, "quick", PURSE + COMPILED_PLUG_IN))


def test_a_server_has_plug_ins_compiled_by_a_process_that_then_ends(with_plug_ins, cache, start_server):
    server, before = start_server(), kernels_in(cache)
    server.env = with_plug_ins | {"COREHILL_WARM": "true"}
    server.restart()
    wait_until(lambda: kernels_in(cache) > before and len(children_of(server.process.pid)) == server.workers)
    assert (
        "The broken machine cannot be compiled ahead of its use: ZeroDivisionError" in server.log.read_text()
    )
    assert "/numba/" not in Path(f"/proc/{server.process.pid}/maps").read_text()


def test_the_command_compiles_every_machine_that_works(with_plug_ins, cache):
    before = kernels_in(cache)
    done = subprocess.run([BIN / "corehill", "warm"], env=with_plug_ins, capture_output=True, text=True)
    assert done.returncode == 1
    assert "The broken machine fails" in done.stderr
    assert "The cores machine is ready" in done.stdout
    assert "The quick machine is ready" in done.stdout
    assert len(kernels_in(cache) - before) == 1


def test_the_command_refuses_to_compile_what_it_cannot_keep(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("COREHILL_CACHE", str(tmp_path / "file" / "cache"))
    assert "nothing would stay compiled. Set COREHILL_CACHE" in commands.refused("warm", "tle")


def test_machines_can_be_named():
    assert list(commands.corehill("warm", "tle", "dice", "--json").json["seconds"]) == ["tle", "dice"]
    assert "Did you mean dice?" in commands.refused("warm", "dise")
    with pytest.raises(corehill.InputError, match="Did you mean dice"):
        corehill.warm("dise")


@pytest.mark.usefixtures("warmed_kernels")
def test_pars_wait_for_the_warmer_and_not_for_one_that_has_died(start_server):
    server = start_server(bundled=["missions"], workers=0)
    server.workers, server.env = 1, os.environ | {"COREHILL_WARM": "true"}
    with compiling_cores(server):
        client = server.client()
        wait_until(lambda: client.call(requests.GetQueue()).workers)
        assert client.call(requests.GetQueue()).pending
        assert not client.call(requests.ListCompiling())
        os.kill(warmer_of(server), signal.SIGKILL)
        wait_until(lambda: client.call(requests.ListCompiling()))
    server.wait_until_idle()


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGKILL])
@pytest.mark.usefixtures("warmed_kernels")
def test_the_warmer_ends_with_its_server(start_server, how):
    server = start_server(workers=0)
    server.env = os.environ | {"COREHILL_WARM": "true"}
    with compiling_cores(server):
        warmer = warmer_of(server)
        server.stop(how)
        wait_until(lambda: not command_line_of(warmer))


def warmer_of(server):
    [found] = [child for child in children_of(server.process.pid) if "warmer" in command_line_of(child)]
    return found


def command_line_of(process):
    """Empty once it has ended."""
    try:
        return Path(f"/proc/{process}/cmdline").read_text()
    except OSError:
        return ""
