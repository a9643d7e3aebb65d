"""Sequences of requests that run beside the crowd's submissions.

Each is a generator that yields wherever it may be held back until the next fault. A script in `REPEATABLE`
ends the same however its steps are timed, and notes its results in `facts` for comparison with a calm run.
"""

import time

from corehill import Refusal, requests
from corehill_arena.protocol.tournaments import FORMATS
from tests.faults.leagues import HOLES, program, warrior
from tests.faults.people import HOST, WAYS_TO_LEAVE

_SHOW = {"featured": 1, "seconds": 1}
_STEPS_BETWEEN_IMPORTS = 12


def contest(people, name, chance, facts):
    """A hole, a hill and a paced final. One player leaves in the middle, and the winner after the finish."""
    like, hill = chance.choice(["duels", "redcode"]), f"{name}.hill"
    players = [f"{name}-{letter}" for letter in "abcd"]
    plan = requests.ContestPlan(
        title=name,
        seconds=3600,
        tasks=[f"course/{HOLES[0]}"],
        hill=requests.ContestHill(like=like, refuse_copies=False),
        final=requests.ContestFinal(pace=requests.Pace(led_by="broadcast", **_SHOW)),
    )

    def look():
        return people.call(HOST, requests.GetContest(contest=name))

    def act(action):
        people.call(HOST, requests.RunContest(contest=name, action=action))

    def submit(player, count, league, task=None):
        fields = program(chance, "course" if task else like, f"{player}-{count}")
        return people.enter(player, requests.Submit(league=league, task=task, **fields))

    def has_reached(status):
        seen = look()
        if "proceed" in seen.actions:
            act("proceed")
        return seen.status == status

    yield
    people.call(HOST, requests.SaveContest(plan=plan))
    act("start")
    course, first = look().parts[0].league, {}
    for player in players:
        yield
        people.join(player)
        first[player] = submit(player, 0, hill)
        submit(player, 1, course, HOLES[0])
    yield
    act("freeze")
    for player in chance.sample(players, 2):
        people.wait_for(player, first[player])  # Or its place in the line would depend on the timing.
        yield
        submit(player, 2, hill)
    yield
    people.leave(chance.choice(players), chance.choice(WAYS_TO_LEAVE))
    yield
    if chance.random() < 0.5:
        act("end")
    else:
        people.wait_until(lambda: _ends_by_the_clock(people, look()))
    people.wait_until(lambda: has_reached("ended"))
    facts[f"frozen ranking of {name}"] = look().standings
    yield
    act("reveal")
    people.wait_until(lambda: has_reached("finished"))
    facts[f"ranking of {name}"] = ranking = look().standings
    facts[f"board of {hill}"] = people.call(HOST, requests.GetLeaderboard(league=hill))
    note_tournament(people, look().tournament, facts)
    yield
    people.leave(ranking[0].player, "deletes their account")
    assert [(one.rank, one.score) for one in look().standings] == [(one.rank, one.score) for one in ranking]
    for player in players:
        people.hang_up(player)


def show(people, name, chance, facts):
    """A paced tournament. After its first round an entrant leaves, and its organiser leads on or leaves."""
    league, organiser = chance.choice(["duels", "redcode"]), f"{name}-organiser"
    players = [f"{name}-{letter}" for letter in "abcd"]
    terms = {"format": chance.choice(list(FORMATS)), "pace": requests.Pace(led_by="organiser", **_SHOW)}

    def look():
        return people.call(HOST, requests.GetTournament(tournament=name))

    def next_rest():
        return people.wait_until(
            lambda: (seen := look()) and (seen.between_rounds or seen.status == "finished") and seen
        )

    yield
    people.join(organiser)
    people.call(organiser, requests.CreateTournament(name=name, league=league, key=name, **terms))
    for player in players:
        yield
        people.join(player)
        people.enter(player, requests.EnterTournament(tournament=name, **program(chance, league, player)))
    yield
    people.call(organiser, requests.StartTournament(tournament=name))
    next_rest()
    yield
    people.leave(chance.choice(players), chance.choice(WAYS_TO_LEAVE))
    if chance.random() < 0.5:
        yield
        people.leave(organiser, "deletes their account")
        people.wait_until(lambda: look().status == "finished")
    while (seen := next_rest()).status != "finished":
        yield
        people.call(organiser, requests.NextRound(tournament=name, after=seen.round))
    note_tournament(people, name, facts)
    for player in (organiser, *players):
        people.hang_up(player)


def visit(people, name, chance, facts):
    """A player challenges one hill and leaves, perhaps before the challenge has been played."""
    league = chance.choice(["duels", "melee", "redcode"])
    yield
    people.join(name)
    entry = people.enter(name, requests.Submit(league=league, **program(chance, league, name)))
    if chance.random() < 0.7:
        people.wait_for(name, entry)
    if chance.random() < 0.5:
        yield
    people.leave(name, chance.choice(WAYS_TO_LEAVE))
    yield


def bring_in(people, name, chance, facts):
    """The operator imports a few warriors."""
    folder = people.server.data / name
    folder.mkdir()
    for index in range(3):
        (folder / f"{name}-{index}.red").write_text(warrior(chance, "redcode", f"{name}-{index}"))
    yield
    people.import_folder("redcode", folder)
    for _ in range(_STEPS_BETWEEN_IMPORTS):
        yield


REPEATABLE = {"contest": contest, "show": show}
SCRIPTS = REPEATABLE | {"visit": visit, "import": bring_in}


def note_tournament(people, name, facts):
    facts[name] = people.call(HOST, requests.GetTournament(tournament=name))
    assert facts[name].status == "finished", facts[name]
    pairings = people.call(HOST, requests.ListPairings(tournament=name))
    facts[f"pairings of {name}"] = sorted(pairings, key=lambda pairing: pairing.id)


def _ends_by_the_clock(people, contest):
    """Brings a far end close, which fails if the request is held up for too long."""
    if contest.ends_at > time.time() + 60:
        try:
            people.call(HOST, requests.ExtendContest(contest=contest.name, ends_at=time.time() + 2))
        except Refusal as refusal:
            if "has passed" not in refusal.message:
                raise
    return contest.status != "running"
