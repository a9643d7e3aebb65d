import re

import pytest

from corehill import games
from corehill.testing import ContractError, check_game
from corehill_arena.game import registry
from tests.support.plugins import MODULE, PAGE

pytestmark = pytest.mark.slow

CHEATING_DEBUGGER = """
from corehill.games import Debugger

class Alone:
    steps = 0
    cursor = lambda self: None if self.steps else "here"
    registers = report = lambda self: {"steps": self.steps}
    copy = lambda self: Alone()
    step = lambda self: setattr(self, "steps", 1)
    finish = lambda self: setattr(self, "steps", 2)

class Loader(Debugger):
    load = lambda *_: Alone()

GAME = Turf()
GAME.debugger = Loader()
"""
CHEATING_EXPLAINER = """
from corehill.games import RoundStats, Explainer

class Guesser(Explainer):
    kinds = {}
    audit = lambda *_: RoundStats(width=1, height=1, length=1, scores=[-1, -1], energy=[], lines=[])

GAME = Turf()
GAME.explainer = Guesser()
"""
CHEATING_MEASURER = """
from corehill.games import Measured, Measurer, Round

class Guesser(Measurer):
    behaviours = {}
    measure = lambda _, match, indexes: Measured([Round(scores=[-1, -1]) for _ in indexes], [{}, {}])

GAME = Turf()
GAME.measurer = Guesser()
"""
DUEL = "    settings_type = Ring\n"
WALK = "    def scores(self):\n"


def before(old, new):
    return old, new + old


# Each is a clause, and an edit of the recipe's machine that breaks it.
BARREN_BREEDER = """
from corehill.games import Breeder, SourceLine


class Barren(Breeder):
    def split(self, line):
        return SourceLine("", "", line)

    invent = vary = largest = split


GAME = Turf()
GAME.breeder = Barren()
"""

FORGETFUL_CULTURER = """
from corehill.games import Culturer


class Clock:
    tick, extinct, counts = 0, False, dict

    def step(self, ticks, genotypes):
        self.tick += ticks

    def save(self):
        return str(self.tick).encode()


class Forgetful(Culturer):
    def start(self, *_):
        return Clock()

    restore = check_settings = size = changes = source = start


GAME = Turf()
GAME.culturer = Forgetful()
"""

BREAKAGES = [
    ("it loads", ('name = "turf"', 'name = "surf"')),
    ("settings are JSON and idempotent", before(DUEL, "    check_settings = lambda *_: {'at': (1, 2)}\n")),
    (
        "settings are JSON and idempotent",
        before(DUEL, "    check_settings = lambda _, s, n: {'n': s.get('n', 0) + 1}\n"),
    ),
    ("bad settings are refused", before(DUEL, "    check_settings = lambda *_: {}\n")),
    (
        "assembly declares its use of settings",
        ("Reader(source),", "Reader(source[: settings.get('cells')]),"),
    ),
    ("the starter assembles", ("paint right", "paint rihgt")),
    ("bad source gives diagnostics", ("if word.key in WORDS:", "if True:")),
    ("bad source gives diagnostics", ("reader.error(", "reader.warn(")),
    ("disassembly round-trips", ("for number in code)", "for number in code[::-1])")),
    (
        "every number of seats is playable",
        before(
            DUEL,
            "    seats = range(2, 4)\n"
            "    check_settings = lambda m, s, n: Mode.check_settings(m, s, 2 if n == 2 else 9)\n",
        ),
    ),
    ("rounds end", before(WALK, "    step = lambda self, ticks: None\n")),
    ("results are well formed", ("for seat in (0, 1)]", "for seat in (0,)]")),
    ("results are well formed", ("self.owners.count(seat)", "self.owners.count(seat) / 7")),
    (
        "rounds alone equal the whole match",
        (
            "return Walk(match, first=round_index)",
            "self.starts = getattr(self, 'starts', 0) + 1\n        run = Walk(match, 0)\n"
            "        run.walkers[0] += self.starts\n        return run",
        ),
    ),
    (
        "slices equal one run",
        before(
            WALK, "    def step(self, ticks):\n        self.walkers[0] += 3\n        super().step(ticks)\n"
        ),
    ),
    (
        "slices equal one run",
        before(WALK, "    step = lambda self, ticks: SimpleRun.step(self, ticks + 1)\n"),
    ),
    ("snapshots can be sent and drawn", ('"scores": self.scores()', '"scores": self.walkers')),
    ("snapshots can be sent and drawn", ("bytes(self.owners)", "bytes(self.owners) + bytes(self.tick)")),
    ("snapshots can be sent and drawn", ('Row("nobody is here")', '"nobody is here"')),
    (
        "snapshots can be sent and drawn",
        (
            "GAME = Turf()",
            'from corehill.games import Vocabulary\nTurf.vocabulary = Vocabulary(lead="turf")\nGAME = Turf()',
        ),
    ),
    ("watching changes nothing", before("        rows = [", "        self.walkers[0] += 1\n")),
    ("debugging steps equal one run", ("GAME = Turf()", CHEATING_DEBUGGER)),
    ("explaining changes no result", ("GAME = Turf()", CHEATING_EXPLAINER)),
    ("measuring changes no result", ("GAME = Turf()", CHEATING_MEASURER)),
    ("mutations give programs", ("GAME = Turf()", BARREN_BREEDER)),
    ("a saved culture goes on alike", ("GAME = Turf()", FORGETFUL_CULTURER)),
    ("same result in a fresh process", ('"scores": self.scores()', '"salt": hash("salt")')),
]


@pytest.mark.parametrize("name", registry.games())
def test_our_machines_keep_the_contract(name):
    check_game(name)


def test_so_does_one_with_linked_rounds_a_mission_and_programs_that_depend_on_settings(purse):
    check_game("purse", ["2 3", "save 4"])


def test_a_further_source_is_checked_too(purse):
    with pytest.raises(ContractError, match="This is no bid"):
        check_game("purse", ["10"])


def test_a_later_mode_is_checked_too(purse, monkeypatch):
    monkeypatch.setattr(purse.Errand, "verdict", lambda *_: games.Verdict(passed=True, metrics={}))
    with pytest.raises(ContractError, match="in its mission mode, the verdict needs the metrics score"):
        check_game("purse")


def test_linked_rounds_that_claim_to_be_apart_are_caught(purse, monkeypatch):
    whole = purse.LinkedMode.rounds
    monkeypatch.setattr(purse.Auction, "rounds", lambda _, match: whole(linked, match))
    linked = purse.Auction()
    linked.can_split = lambda match: False
    monkeypatch.setattr(purse.Auction, "can_split", lambda *_: True)
    with pytest.raises(ContractError, match="rounds alone equal the whole match"):
        check_game("purse")


@pytest.mark.parametrize(("clause", "edit"), BREAKAGES, ids=[clause for clause, _ in BREAKAGES])
def test_a_broken_machine_is_told_its_clause(install, clause, edit):
    assert edit[0] in MODULE
    install("turf", MODULE.replace(*edit))
    with pytest.raises(ContractError, match=f'The turf game breaks the clause "{clause}"'):
        check_game("turf")


def test_the_page_lists_every_clause_and_public_name():
    page = PAGE.read_text()
    listed = re.findall(r"(?m)^\| (.*?) \|", page.partition("| clause |")[2].partition("\n\n")[0])
    assert listed[1:] == list(dict.fromkeys(clause for clause, _ in BREAKAGES))
    assert [name for name in games.__all__ if not re.search(rf"\b{name}\b", page)] == []
