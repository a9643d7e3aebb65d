"""Many clients who keep a server busy, as fast as the rig lets them."""

import itertools
import random
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from corehill import requests
from corehill_arena.protocol import tournaments
from corehill_server.domain.leagues.storage import SPARE_ENTRIES
from tests.faults.leagues import HOLES, program
from tests.faults.people import People
from tests.faults.scripts import SCRIPTS
from tests.support.servers import PATIENCE, wait_until

PLAYERS = [f"player{index}" for index in range(8)]
_POPULARITY = {"duels": 4, "melee": 2, "redcode": 3, "garden": 1, "course": 3}
_SEATED_BY_ID = ("melee", "redcode")
"""Seats go by entry id, and matter on these hills. A replay can match them only if nothing was held back."""


class Crowd:
    """Each player has a thread, and so have one organiser and each kind of script.

    The players and the organiser submit as often as `release` allows. Each script then takes one step.
    """

    def __init__(self, server, seed):
        self.people, self.seed = People(server), seed
        for name in PLAYERS:
            self.people.join(name)
        self.tournaments = []
        self.scripts = []
        """The kind and the name of each that has ended."""
        self.facts = {}
        self._released, self._entered = 0, []
        self._turns = threading.Semaphore(0)
        self._steps = {kind: threading.Event() for kind in SCRIPTS}
        self._dismissed = False
        self._threads = ThreadPoolExecutor(len(PLAYERS) + 1 + len(SCRIPTS))
        self._work = [
            *(self._threads.submit(self._play, name, self.chance(name)) for name in PLAYERS),
            self._threads.submit(self._organise, self.chance("organiser")),
            *(self._threads.submit(self._follow_scripts, kind) for kind in SCRIPTS),
        ]

    def chance(self, name):
        return random.Random(f"{self.seed} {name}")

    @property
    def unacknowledged(self):
        for work in self._work:
            if work.done():
                work.result()
        return self._released - len(self._entered)

    def release(self, submissions):
        self._released += submissions
        self._turns.release(submissions)
        for step in self._steps.values():
            step.set()

    def finish(self):
        """Scripts that have begun run to their ends."""
        wait_until(lambda: not self.unacknowledged)
        self._dismiss()
        for work in self._work:
            work.result(PATIENCE)

    def close(self):
        self.people.close()
        self._dismiss()
        self._threads.shutdown()

    def _dismiss(self):
        self._dismissed = True
        self.release(len(self._work))

    def _my_turn(self):
        self._turns.acquire()
        return not self._dismissed

    def _enter(self, player, request):
        self._entered.append(entry := self.people.enter(player, request))
        return entry

    def _play(self, player, chance):
        latest = {}
        for count in itertools.count():
            if not self._my_turn():
                return
            [league] = chance.choices(list(_POPULARITY), list(_POPULARITY.values()))
            if (
                league in _SEATED_BY_ID
                and league in latest
                and self.people.is_waiting(player, latest[league])
            ):
                league = "duels"
            task = chance.choice(HOLES) if league == "course" else None
            fields = program(chance, league, f"{player}-{count}")
            latest[league] = self._enter(player, requests.Submit(league=league, task=task, **fields))

    def _organise(self, chance):
        replaced = Counter()
        for edition, form in enumerate(itertools.cycle(tournaments.FORMATS)):
            name, entrants = f"cup{edition}", chance.sample(PLAYERS, chance.randint(3, 5))
            creation = tournaments.CreateTournament(name=name, league="duels", format=form, key=name)
            self.people.call(PLAYERS[0], creation)
            # The first comes back at the end with a replacement, as long as the server keeps the replaced.
            replaced[entrants[0]] += 1
            again = entrants[:1] if replaced[entrants[0]] <= SPARE_ENTRIES else []
            count = 0
            while count < len(entrants + again) and self._my_turn():
                fields = program(chance, "duels", f"{name}-{count}")
                self._enter((entrants + again)[count], tournaments.EnterTournament(tournament=name, **fields))
                count += 1
            starts = count >= tournaments.MIN_ENTRANTS
            if starts:
                self.people.call(PLAYERS[0], tournaments.StartTournament(tournament=name))
            self.tournaments.append((creation, starts))
            if self._dismissed:
                return

    def _follow_scripts(self, kind):
        for number in itertools.count():
            name = f"{kind}{number}"
            for _ in SCRIPTS[kind](self.people, name, self.chance(name), self.facts):
                self._steps[kind].wait()
                self._steps[kind].clear()
                if self._dismissed:
                    self._steps[kind].set()
            self.scripts.append((kind, name))
            if self._dismissed:
                return
