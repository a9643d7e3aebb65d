"""Nothing is assembled inside a transaction, twice for the same settings, or for someone who has left."""

import ast
import json
from collections import Counter
from contextlib import closing, contextmanager
from pathlib import Path

import pytest

import corehill_server
from corehill import requests
from corehill.requests import ContestHill, ContestPlan
from corehill_arena.support.bundled import BUNDLED_LEAGUES
from tests.support import cups
from tests.support.golf import COURSE
from tests.support.lines import Tcp, packed
from tests.support.plays import refused
from tests.support.plugins import environment_with
from tests.support.servers import ServerProcess, wait_until

# Runs at the start of the server's process. Every bundled assembler begins by making a `Reader`.
SPY = """
import contextlib, json, os, sys, threading, time

if sys.orig_argv[2:3] == ["serve"]:
    from corehill_arena.toolkit.assembling import Reader
    from corehill_server.store.database import Database

    inside = threading.local()

    def watched(begin):
        @contextlib.contextmanager
        def transaction(*arguments, **options):
            inside.transaction = True
            try:
                with begin(*arguments, **options) as it:
                    yield it
            finally:
                inside.transaction = False
        return transaction

    def noted(reader, source, *arguments, begin=Reader.__init__, **options):
        with open(__file__ + ".log", "a") as log:
            print(json.dumps([source, getattr(inside, "transaction", False)]), file=log)
        while "; held" in source and not os.path.exists(__file__ + ".go"):
            time.sleep(0.01)
        begin(reader, source, *arguments, **options)

    Database.reading, Database.writing = watched(Database.reading), watched(Database.writing)
    Reader.__init__ = noted
"""
HOUSE, ADAS, FICKLE, DRAFT = "jmp 0, 1\n", "jmp 0, 2\n", "jmp 0, MAXCYCLES\n", "jmp 0, 3\n"


def hill(cycles, house=()):
    settings = f"core_size = 800\nmax_length = 20\nrounds = 4\ncycles = {cycles}\n"
    return f'game = "redcode"\nformat = "hill"\nhouse = {list(house)}\n[settings]\n{settings}'


@contextmanager
def spied_on(folder, leagues):
    (folder / "sitecustomize.py").write_text(SPY)
    with closing(ServerProcess(folder / "data", leagues=leagues)) as server:
        server.env = environment_with(folder)
        yield server.start()
    assert "Traceback" not in server.log.read_text()


def assembled(folder):
    """Each source so far, and whether that was in a transaction."""
    return [json.loads(line) for line in (folder / "sitecustomize.py.log").read_text().splitlines()]


@pytest.mark.slow
def test_a_server_assembles_a_source_once_for_each_settings_and_in_no_transaction(tmp_path):
    leagues = COURSE | {"house.red": HOUSE, "red.toml": hill(100, ["house.red"])}
    leagues |= {f"other{cycles}.toml": hill(cycles) for cycles in (200, 300, 400)}
    leagues |= {
        str(path.relative_to(BUNDLED_LEAGUES)): path.read_text()
        for path in [BUNDLED_LEAGUES / "missions.toml", *(BUNDLED_LEAGUES / "missions").glob("neighbours.*")]
    }
    with spied_on(tmp_path, leagues) as server:
        host, ada = server.wait_until_idle().host(), server.player("ada")
        ada.call(requests.Check(game="redcode", league="red", source=ADAS))
        own, fickle = (ada.wait(ada.submit(source, "red").id).info.id for source in (ADAS, FICKLE))
        [house] = [line.entry for line in ada.leaderboard("red") if line.player == "house"]
        for _ in range(2):
            ada.call(requests.PlayFriendly(league="other200", entries=[own, house]))
            with refused("bad_request", "not the same program"):
                ada.call(requests.PlayFriendly(league="other200", entries=[own, fickle]))
            ada.call(requests.Trial(league="other300", source=DRAFT, opponents=[own]))
            for kind in (requests.Explain, requests.Debug):
                ada.call(kind(league="other400", source=DRAFT, opponents=[own]))
        host.call(requests.CreateTournament(name="cup", league="red", format="swiss", refuse_copies=True))
        cups.enter(ada, "cup", ADAS)
        host.call(requests.StartSeason(league="red"))
        times = Counter(source for source, _ in assembled(tmp_path))
        assert [times[source] for source in (HOUSE, ADAS, FICKLE, DRAFT)] == [2, 4, 2, 2]

        tasks = [name.removesuffix(".toml") for name in leagues if "/" in name and name.endswith(".toml")]
        plan = ContestPlan(title="Night", seconds=600, hill=ContestHill(like="red"), tasks=tasks)
        contest = host.call(requests.SaveContest(plan=plan)).name
        # With their files gone, the contest's programs are new to the next server.
        for path in (server.data / "leagues").glob("*.toml"):
            path.unlink()
        host = server.restart().client(host.token)
        assert host.call(requests.RunContest(contest=contest, action="start")).status == "running"
    assert [source for source, inside in assembled(tmp_path) if inside] == []


@pytest.mark.slow
def test_hanging_up_drops_all_but_a_submission_and_a_slow_source_holds_up_nobody(tmp_path):
    held, submitted = "jmp 0, 4 ; held\n", "jmp 0, 5\n"
    with spied_on(tmp_path, {"house.red": HOUSE, "red.toml": hill(100, ["house.red"])}) as server:
        with Tcp(server, "127.0.0.1").hello().register() as line:
            line.send(packed("check", game="redcode", source=held))
            wait_until(lambda: [held, False] in assembled(tmp_path))
            line.send(
                packed("check", game="redcode", source=DRAFT),
                *(
                    packed(kind, league="red", source=DRAFT, opponents=[1])
                    for kind in ("explain", "debug", "trial")
                ),
                packed("submit", league="red", source=submitted, key="sent"),
            )
            line.call("ping")
        assert server.player("classmate").submit(ADAS, "red").id
        (tmp_path / "sitecustomize.py.go").touch()
        ada = server.client(line.token)
        wait_until(lambda: line.name in [one.player for one in ada.call(requests.ListEntries())])
        ada.call(requests.Check(game="redcode", source=FICKLE))  # It comes last in the same lane.
    sources = [source for source, _ in assembled(tmp_path)]
    assert (submitted in sources, DRAFT in sources) == (True, False)


def test_no_function_that_is_given_a_transaction_can_reach_an_assembler():
    functions = [
        one for path in Path(corehill_server.__file__).parent.rglob("*.py") for one in functions_in(path)
    ]
    slow = {
        "assemblies.assembly_of",
        "league_files.load_league",
        "league_files.load_leagues",
        "game.assemble",
    }
    while found := {name for name, calls, _ in functions if calls & slow} - slow:
        slow |= found
    assert {"programs.prepare", "planning.prepare_hole", "originality.refuse_copy"} <= slow
    assert [name for name, calls, takes in functions if calls & slow and takes & {"Session", "Change"}] == []


def functions_in(path):
    """Each function's name, those that it calls, and the types that it takes. A name has its module."""
    nodes = list(ast.walk(ast.parse(path.read_text())))
    homes = {
        one.name: node.module.rpartition(".")[2]
        for node in nodes
        if isinstance(node, ast.ImportFrom)
        for one in node.names
    }

    def in_full(name):
        if name.endswith(".assemble"):
            return "game.assemble"
        return name if "." in name else f"{homes.get(name, path.stem)}.{name}"

    for node in nodes:
        if isinstance(node, ast.FunctionDef):
            calls = {in_full(ast.unparse(one.func)) for one in ast.walk(node) if isinstance(one, ast.Call)}
            takes = {ast.unparse(one.annotation) for one in node.args.args if one.annotation}
            yield f"{path.stem}.{node.name}", calls, takes
