"""The scheduler's blame, with scripted workers on a clock of the test's own."""

import random

import pytest
from msgspec.structs import replace
from twisted.internet.defer import Deferred
from twisted.internet.task import Clock, deferLater
from twisted.python.failure import Failure

from corehill_arena.game import Result, Round, Verdict
from corehill_arena.game.registry import game_named, mode_of
from corehill_arena.protocol import framing
from corehill_arena.support.warming_up import COMPILING
from corehill_server.running.scheduler.answers import result_in
from corehill_server.running.scheduler.durations import OVERDUE_SECONDS
from corehill_server.running.scheduler.fair_queue import Claimant, Job
from corehill_server.running.scheduler.scheduler import ABSENT_SECONDS, Scheduler
from corehill_server.running.scheduler.worker_health import LONGEST_PAUSE_SECONDS
from corehill_server.running.scheduler.workers import JobFailed, Worker, WorkerLost

ADA = Claimant("player", "ada")
POISON = 666
JOB_SECONDS = 0.125


def duel(seed, game="cores"):
    machine = game_named(game)
    return machine.new_match("battle", [machine.assemble(machine.starter, {}).code] * 2, {}, seed)


def solution(seed):
    return replace(duel(seed), game="tle", mode="golf", programs=[b""])


def fitting(match):
    if match.mode == "golf":
        return Result.of_rounds([Round(scores=[1])], Verdict(passed=True, metrics={"size": 1, "steps": 2}))
    return Result.of_rounds([Round(scores=[1, 2])] * mode_of(match).round_count(match))


def raises(_):
    return "Traceback: no"


def dies(_):
    raise WorkerLost("it died")


def hangs(_):
    raise AssertionError("it is never asked for its answer")


def healthy(match):
    return raises(match) if match.seed == POISON else fitting(match)


class Farm:
    """A pool whose workers are functions, and the scheduler over it."""

    name = "remote"

    def __init__(self, slots=1, **crew):
        self.crew, self.slots = crew, slots
        self.busy, self.played, self.outcomes = [], [], {}
        self.clock, self.abandoned = Clock(), 0
        self.seconds, self.hung = JOB_SECONDS, []
        self.scheduler = Scheduler([self], self.clock)
        self.scheduler.start()

    def start(self, on_free, benched):
        self.benched = benched

    def workers(self):
        rules = {game: game_named(game).rules for game in ("cores", "genes", "tle")}
        return [Worker(one, self, rules, self.slots, self.busy.count(one) < self.slots) for one in self.crew]

    def play(self, worker, match):
        def answer():
            self.busy.remove(worker)
            return framing.encode(self.crew.get(worker, dies)(match))

        self.busy.append(worker)
        self.played.append((worker, match.seed))
        if self.crew.get(worker) is hangs:
            self.hung.append(Deferred())
            return self.hung[-1]
        return deferLater(self.clock, self.seconds, answer)

    def abandon(self, playing):
        self.abandoned += 1

    def refresh(self, worker):
        pass

    def add(self, *matches):
        def job(match):
            return Job(match, ADA, 0, lambda outcome: self.outcomes.update({match.seed: outcome}))

        self.scheduler.add(list(map(job, matches)))
        return self

    def trial(self, *matches):
        ending = []
        self.scheduler.play_all(matches, ADA, lambda *_: None).addBoth(ending.append)
        return ending

    def wait(self, seconds=LONGEST_PAUSE_SECONDS + 10):
        self.clock.pump([JOB_SECONDS] * int(seconds / JOB_SECONDS))
        return self

    def ended(self):
        """The seeds that were played, and those that were set aside."""
        played = {seed for seed, outcome in self.outcomes.items() if isinstance(outcome, Result)}
        return played, self.outcomes.keys() - played


SEEDS = set(range(1, 21))


@pytest.mark.parametrize("late", [framing.encode(fitting(duel(1))), framing.encode("abandoned")], ids=len)
def test_an_overdue_match_also_goes_to_another_worker_and_the_first_result_counts(late):
    farm, results = Farm(stuck=hangs, good=healthy), []
    farm.scheduler.add([Job(duel(1), ADA, 0, results.append)])
    farm.wait(OVERDUE_SECONDS)
    assert (results, farm.scheduler.overdue) == ([], 0)
    farm.wait(2)
    assert (results, farm.scheduler.overdue, farm.abandoned) == ([fitting(duel(1))], 1, 1)
    farm.hung[0].callback(late)
    assert (len(results), farm.scheduler.overdue, farm.wait().benched()) == (1, 0, {})
    assert (farm.played, farm.scheduler.queue.lanes) == ([("stuck", 1), ("good", 1)], {})


def test_an_overdue_trial_goes_ahead_of_a_long_queue_and_past_a_second_hung_worker():
    farm = Farm(first=hangs, second=hangs, good=healthy)
    ending = farm.trial(duel(1))
    farm.busy.append("good")
    farm.wait(OVERDUE_SECONDS + 2).busy.remove("good")
    farm.add(*map(duel, range(1000, 1400))).wait(2 * OVERDUE_SECONDS + 2)
    assert ending == [[fitting(duel(1))]]
    assert len(farm.outcomes) < 400


def test_a_match_is_overdue_only_for_its_size_and_not_while_its_machine_compiles():
    farm = Farm(8, one=healthy)
    farm.seconds = 2.5 * OVERDUE_SECONDS
    with COMPILING.of("cores"):
        assert len(farm.add(duel(1), duel(2), duel(3)).wait().played) == 3
    assert len(farm.add(duel(4)).wait().played) == 4
    assert len(farm.add(duel(5, "genes")).wait().played) == 6
    assert farm.ended() == ({1, 2, 3, 4, 5}, set())


def test_a_match_that_hangs_one_worker_and_fails_on_the_others_is_set_aside():
    farm = Farm(stuck=hangs, a=healthy, b=healthy, c=healthy).add(duel(POISON)).wait()
    assert farm.ended() == (set(), {POISON})


def test_the_death_of_an_overdue_worker_leaves_the_second_to_finish():
    farm = Farm(stuck=hangs, good=healthy)
    farm.seconds = 5
    farm.add(duel(1)).wait(OVERDUE_SECONDS + 2).hung[0].errback(WorkerLost("it died"))
    assert farm.wait().ended() == ({1}, set())
    assert farm.played == [("stuck", 1), ("good", 1)]


def test_a_process_that_hangs_in_a_control_does_not_hold_up_the_workers_others():
    farm = Farm(2, local=dies).add(duel(1))
    farm.clock.callLater(
        0, farm.crew.update, local=lambda match: farm.crew.update(local=hangs) or dies(match)
    )
    farm.wait(1).crew["local"] = healthy
    assert len(farm.hung) == 1
    assert farm.wait(OVERDUE_SECONDS + 2).ended() == ({1}, set())


@pytest.mark.parametrize("slots", [1, 4])
@pytest.mark.parametrize("fault", [raises, dies, lambda _: 7, lambda one: replace(fitting(one), rounds=[])])
def test_a_worker_that_fails_every_job_is_benched_costs_no_match_and_can_come_back(fault, slots):
    farm = Farm(slots, bad=fault, good=healthy).add(*map(duel, SEEDS)).wait()
    assert farm.ended() == (SEEDS, set())
    assert farm.benched() == {"bad": ["cores"]}
    farm.played.clear()
    assert ("bad", 50) not in farm.add(duel(50)).wait().played

    farm.crew["bad"] = healthy
    assert farm.wait().benched() == {}
    assert ("bad", 51) in farm.add(duel(51)).played


@pytest.mark.parametrize("make", [duel, solution])
@pytest.mark.parametrize("played_before", [False, True])
def test_while_every_worker_is_faulty_jobs_wait(make, played_before):
    farm = Farm(2, first=healthy, second=healthy).add(*[make(99)] * played_before).wait(1)
    farm.outcomes.clear()
    farm.crew |= {"first": raises, "second": dies}
    assert farm.add(*map(make, SEEDS)).wait(300).outcomes == {}
    farm.crew["second"] = healthy
    assert farm.wait().ended() == (SEEDS, set())


def test_a_worker_is_benched_only_for_the_machine_that_it_fails():
    farm = Farm(odd=lambda match: raises(match) if match.game == "genes" else fitting(match))
    assert farm.add(duel(1, "genes"), duel(2)).wait().ended() == ({2}, set())
    assert farm.benched() == {"odd": ["genes"]}


@pytest.mark.parametrize("crew", [["one"], ["one", "two"], list("abcdef")])
@pytest.mark.parametrize("fault", [raises, dies])
def test_a_poisonous_match_is_set_aside_and_benches_nobody(crew, fault):
    farm = Farm(**dict.fromkeys(crew, lambda match: fault(match) if match.seed == POISON else fitting(match)))
    farm.add(duel(POISON))
    for _ in range(40):
        assert farm.wait(JOB_SECONDS).benched() == {}
    assert farm.ended() == (set(), {POISON})
    assert len({worker for worker, seed in farm.played if seed == POISON}) >= min(3, len(crew))


def test_a_poisonous_first_solution_holds_up_no_other():
    farm = Farm(only=healthy).add(solution(POISON)).wait(300)
    assert farm.add(solution(1)).wait(2).ended() == ({1}, {POISON})
    assert farm.benched() == {}


def test_a_worker_that_passes_controls_and_fails_real_matches_is_benched_too():
    farm = Farm(small=lambda match: raises(match) if match.seed in SEEDS else fitting(match), good=healthy)
    farm.add(duel(99)).wait(1).add(*map(duel, SEEDS))
    assert {"small": ["cores"]} in [farm.wait(JOB_SECONDS).benched() for _ in range(30)]
    assert farm.wait().ended() == (SEEDS | {99}, set())


@pytest.mark.parametrize(("fatal", "set_aside"), [({POISON}, {POISON}), ({POISON, 0}, set())])
def test_a_worker_that_goes_down_and_rejoins_under_new_names(fatal, set_aside):
    """Only a match that brings down workers which play the control, whose seed is 0, is to blame."""

    def goes_down(match):
        if match.seed not in fatal:
            return fitting(match)
        farm.crew = {f"shift-{len(farm.played)}": goes_down}
        return dies(match)

    farm = Farm(first=goes_down)
    assert farm.add(duel(POISON)).wait().ended() == (set(), set_aside)


@pytest.mark.parametrize("seed", range(10))
def test_beside_one_healthy_worker_no_mix_of_faults_sets_a_good_match_aside(seed):
    chance = random.Random(seed)

    def flaky(match):
        return chance.choice([healthy, healthy, raises, dies])(match)

    farm = Farm(chance.randint(1, 3), flaky=flaky, shaky=flaky, bad=raises, good=healthy)
    assert farm.add(*map(duel, [POISON, *SEEDS])).wait().ended() == (SEEDS, {POISON})


@pytest.mark.parametrize(
    ("crew", "seed", "seconds", "code", "words"),
    [
        ({"good": healthy}, POISON, 3, "bad_request", "keeps failing"),
        ({"bad": raises}, 2, 3, "unavailable", "No worker"),
        ({}, 2, ABSENT_SECONDS + 2, "unavailable", "No worker"),
    ],
)
def test_a_trial_that_cannot_be_played_is_refused_and_leaves_nothing(crew, seed, seconds, code, words):
    farm = Farm(**crew)
    ending = farm.trial(duel(1), duel(seed))
    farm.wait(seconds)
    [failure] = ending
    assert isinstance(failure, Failure)
    assert (failure.value.code, words in failure.value.message) == (code, True)
    assert farm.scheduler.queue.lanes == {}


def test_a_match_is_abandoned_once_nobody_wants_it_and_played_again_for_whoever_comes_later():
    stopped = []
    farm = Farm(2, only=lambda match: "It was abandoned." if stopped and stopped.pop() else fitting(match))
    first, second = (farm.scheduler.play_all([duel(1)], ADA, lambda *_: None) for _ in range(2))
    for trial, abandoned in ((first, 0), (second, 1)):
        trial.addErrback(lambda _: None).cancel()
        assert farm.abandoned == abandoned
    stopped.append(True)
    ending = farm.trial(duel(1))
    farm.wait(1)
    assert ending == [[fitting(duel(1))]]
    assert farm.played == [("only", 1)] * 2, "no control, since the worker is not to blame"


def test_a_trial_outlasts_a_faulty_worker():
    farm = Farm(bad=raises, good=healthy)
    ending = farm.trial(duel(1), duel(2))
    farm.wait(3)
    assert ending == [[fitting(duel(1))] * 2]


@pytest.mark.parametrize(
    ("make", "changes", "words"),
    [
        (duel, {"rounds": [Round(scores=[1])]}, "number of scores"),
        (duel, {"rounds": [Round(scores=[1, 2])]}, "1 rounds of"),
        (duel, {"verdict": Verdict(passed=True, metrics={})}, "a battle has no verdict"),
        (duel, {"state_sha256": "\0"}, "hash"),
        (solution, {"verdict": None}, "no verdict"),
        (solution, {"verdict": Verdict(passed=True, metrics={"size": 1})}, "lacks a metric"),
    ],
)
def test_a_result_that_does_not_fit_its_match_is_a_failure(make, changes, words):
    match = make(1)
    assert result_in(framing.encode(fitting(match)), match) == fitting(match)
    with pytest.raises(JobFailed, match=words):
        result_in(framing.encode(replace(fitting(match), **changes)), match)
