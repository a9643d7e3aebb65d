from collections import Counter

from corehill_arena.game import Match
from corehill_server.running.scheduler.fair_queue import Claimant, FairQueue, Job

CUP, ADA, BOB = Claimant("tournament", "cup"), Claimant("player", "ada"), Claimant("player", "bob")


def job(claimant, mode="battle", order=0, rules=1):
    return Job(Match(game="cores", rules=rules, mode=mode, programs=[], settings={}), claimant, order, print)


def filled(*claimants, each=1000):
    queue = FairQueue()
    for claimant in claimants:
        for _ in range(each):
            queue.push(job(claimant))
    return queue


def work(queue, jobs, seconds=lambda job: 0.05):
    """Seconds that each claimant got from one worker."""
    used = Counter()
    for _ in range(jobs):
        taken = queue.pop(lambda _: True)
        queue.done(taken, seconds(taken))
        used[taken.claimant] += seconds(taken)
    return used


def test_players_share_time_not_jobs():
    used = work(filled(ADA, BOB), 500, lambda job: 1.0 if job.claimant == ADA else 0.05)
    assert abs(used[ADA] - used[BOB]) <= 1.0


def test_a_tournament_gets_a_quarter_of_a_players_share():
    used = work(filled(CUP, ADA), 500)
    assert 3.8 < used[ADA] / used[CUP] < 4.2


def test_a_newcomer_neither_waits_for_the_past_nor_gains_from_it():
    queue = filled(ADA)
    work(queue, 300)
    for _ in range(100):
        queue.push(job(BOB))
    used = work(queue, 100)
    assert abs(used[ADA] - used[BOB]) < 0.11


def test_a_verdict_goes_next_whatever_is_queued():
    queue = filled(CUP, ADA)
    for turn in range(1, 30):
        work(queue, turn)
        verdict = job(Claimant("player", f"golfer{turn}"), "golf", order=10**6)
        queue.push(verdict)
        assert queue.pop(lambda _: True) is verdict
        queue.done(verdict, 0.01)


def test_a_flood_of_short_jobs_starves_nobody():
    queue = filled(BOB)
    for _ in range(1000):
        queue.push(job(ADA, "golf"))
    used = work(queue, 200)
    assert abs(used[ADA] - used[BOB]) < 0.11


def test_a_job_that_no_worker_can_play_blocks_no_other():
    queue = FairQueue()
    too_new, playable = job(ADA, rules=2), job(ADA, order=1)
    queue.push(too_new), queue.push(playable)
    assert [queue.pop(lambda one: one.match.rules == 1) for _ in range(2)] == [playable, None]


def test_discarded_and_finished_work_leaves_no_lane_behind():
    queue = FairQueue()
    jobs = [job(ADA) for _ in range(3)]
    for one in jobs:
        queue.push(one)
    running = queue.pop(lambda _: True)
    queue.discard(jobs)
    queue.done(running, 1.0)
    assert queue.lanes == {}
