"""Random sequences of every action, with the server's promises checked after each step."""

import os
import random
import sys
from contextlib import suppress
from types import SimpleNamespace

import pytest
from argon2 import PasswordHasher
from hypothesis import Phase, assume, note, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule, run_state_machine_as_test

from corehill_server.domain import accounts
from corehill_server.domain.contests import leagues
from corehill_server.domain.leagues import recounts
from corehill_server.domain.tournaments import lifecycle
from corehill_server.edge import actor
from tests.sequences import boards, finality, hosts, operators, players, privacy, waiting
from tests.sequences.openings import OPENINGS
from tests.sequences.world import ACTIONS, SEEN, NothingToChoose, World

RUNS = int(os.environ.get("COREHILL_RUNS", 1))
SEED = os.environ.get("COREHILL_SEED", "")
STEPS = 25 if RUNS == 1 else 80
PHASES = [Phase.generate, Phase.shrink] if os.environ.get("COREHILL_SHRINK") else [Phase.generate]
# Hypothesis mixes larger numbers from the imported sources into its draws, so those would not repeat.
LOTS = st.integers(0, 99)
CLOSING = [
    waiting.see_off_organisers,
    waiting.wind_down,
    hosts.remove_entry,
    players.delete_account,
    players.open_source,
    hosts.extend_contest,
]
"""Every run ends by letting everything finish, and then tries to disturb what has."""


class Machine(RuleBasedStateMachine):
    def __init__(self, domain, opening):
        super().__init__()
        self.domain, self.opening = domain, opening
        self.world, self.salt, self.checked, self.records = None, None, None, {}

    @initialize(lot=LOTS)
    def begin(self, lot):
        assume(lot)  # Hypothesis begins with a run of zeros, which would only repeat one action.
        self.domain.reset()
        self.world, self.salt = World(self.domain), f"{self.opening.__name__} {SEED} {lot}"
        self.world.lot.seed(self.salt)
        lifecycle._LOTS.seed(self.salt)
        self.opening(self.world)

    @rule(action=st.sampled_from(ACTIONS), lot=LOTS)
    def act(self, action, lot):
        self.world.lot.seed(f"{self.salt} {action.__name__} {lot}")
        with suppress(NothingToChoose):
            action(self.world)
        operators.find_a_host(self.world)

    @invariant()
    def promises_hold(self):
        world = self.world
        if vars(world.rows) != self.checked:
            self.checked = vars(world.rows)
            self.records = finality.check(world, self.records)
            boards.check(world)
            privacy.check(world, most=3)

    def teardown(self):
        """The slower checks are made once a run."""
        if not (world := self.world):
            return
        try:
            if not sys.exception():
                privacy.check(world, most=40)
                for action in CLOSING:
                    self.act(action, 0)
                    self.promises_hold()
                boards.check_rebuild(world)
        finally:
            note("\n".join(world.story))
            world.server.stop()


@pytest.fixture(autouse=True)
def small_and_repeatable(domain, monkeypatch):
    monkeypatch.setattr(actor, "time", SimpleNamespace(time=lambda: domain.now))
    monkeypatch.setattr(accounts, "_hasher", PasswordHasher(time_cost=1, memory_cost=8, parallelism=1))
    monkeypatch.setattr(lifecycle, "_LOTS", random.Random())
    monkeypatch.setattr(leagues, "PLACES", 4)
    monkeypatch.setattr(recounts, "RESULTS_AT_ONCE", 20)


@pytest.mark.timeout(600 * RUNS)
@pytest.mark.parametrize("opening", OPENINGS)
def test_the_promises_hold_after_any_sequence(domain, opening):
    machine = seed(f"{opening.__name__} {SEED}")(lambda: Machine(domain, opening))
    how = settings(max_examples=RUNS, stateful_step_count=STEPS, phases=PHASES)
    SEEN.clear()
    run_state_machine_as_test(machine, settings=how)
    print(*(f"{count:5}  {situation}" for situation, count in sorted((+SEEN).items())), sep="\n")
