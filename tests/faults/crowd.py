"""Many clients who submit, and who send each request again until it is acknowledged."""

import itertools
import random
import threading
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from corehill.api import Refusal, ServerUnreachable
from corehill_arena.bundled import EXAMPLES
from corehill_arena.protocol import requests, tournaments
from tests.server.test_tasks import hole, solution
from tests.servers import PATIENCE, tiny_hill, wait_until

HILLS = ("duels", "melee")
HOLES = ("show", "again")
LEAGUES = {
    "duels.toml": tiny_hill(places=5, per_player=2, max_age=8).replace("8000", "100_000\nrounds = 6"),
    "melee.toml": tiny_hill(places=4, seats=3, max_age=6).replace("8000", "100_000\nrounds = 3"),
    "course.toml": 'game = "tle"\nformat = "golf"',
    **{f"course/{name}.toml": hole() for name in HOLES},
}
LIMITS = dict.fromkeys(
    ["submissions_per_minute", "submissions_per_day", "tournaments_per_player", "tournaments_per_day"], 10**6
)
PLAYERS = 8
WARRIORS = [(EXAMPLES / f"{name}.core").read_text() for name in ("miner", "settler", "challenger", "sower")]


class Acknowledged(NamedTuple):
    entry: int
    player: str
    request: requests.Submit | tournaments.EnterTournament


class _Dismissed(Exception):
    pass


class Crowd:
    """Each player has a thread, and so has one organiser. They submit as often as `release` allows."""

    def __init__(self, server, seed):
        self.players = {f"player{index}": server.player(f"player{index}") for index in range(PLAYERS)}
        self.acknowledged = []
        self.tournaments = []
        self.released = self.told_unavailable = 0
        self._turns = threading.Semaphore(0)
        self._dismissed = self._abandoned = False
        self._threads = ThreadPoolExecutor(PLAYERS + 1)
        self._work = [
            self._threads.submit(self._play, name, index, random.Random(f"{seed} {name}"))
            for index, name in enumerate(self.players)
        ]
        self._work.append(self._threads.submit(self._organise, random.Random(f"{seed} organiser")))

    @property
    def unacknowledged(self):
        for work in self._work:
            if work.done():
                work.result()
        return self.released - len(self.acknowledged)

    def release(self, submissions):
        self.released += submissions
        self._turns.release(submissions)

    def finish(self):
        wait_until(lambda: not self.unacknowledged)
        self._dismiss()
        for work in self._work:
            work.result(PATIENCE)

    def close(self):
        self._abandoned = True
        self._dismiss()
        for client in self.players.values():
            client.close()
        self._threads.shutdown()

    def _dismiss(self):
        self._dismissed = True
        self._turns.release(len(self._work))

    def _my_turn(self):
        self._turns.acquire()
        return not self._dismissed

    def _play(self, player, index, chance):
        last_in_melee = None
        for count in itertools.count():
            if not self._my_turn():
                return
            league, name = chance.choice(["duels", "duels", "melee", "course"]), f"{player}-{count}"
            # A melee's groups go by entry id, so a replay can match them only if none was held back.
            if league == "melee" and last_in_melee and self._is_waiting(player, last_in_melee):
                league = "duels"
            task = chance.choice(HOLES) if league == "course" else None
            source = _solution(chance) if task else _warrior(chance, count * PLAYERS + index)
            entry = self._enter(player, requests.Submit(league=league, task=task, **_named(source, name)))
            if league == "melee":
                last_in_melee = entry

    def _organise(self, chance):
        organiser = next(iter(self.players))
        for edition, form in enumerate(itertools.cycle(tournaments.FORMATS)):
            name, entrants = f"cup{edition}", chance.sample(list(self.players), chance.randint(3, 5))
            creation = tournaments.CreateTournament(name=name, league="duels", format=form, key=name)
            self._insist(organiser, creation)
            # The first comes back at the end, with a replacement.
            for count, player in enumerate([*entrants, entrants[0]]):
                if not self._my_turn():
                    break
                fields = _named(_warrior(chance, count), f"{name}-{count}")
                self._enter(player, tournaments.EnterTournament(tournament=name, **fields))
            else:
                count = len(entrants) + 1
            starts = count >= tournaments.MIN_ENTRANTS
            if starts:
                self._start(organiser, name)
            self.tournaments.append((creation, starts))
            if self._dismissed:
                return

    def _start(self, organiser, name):
        try:
            self._insist(organiser, tournaments.StartTournament(tournament=name))
        except Refusal as refusal:
            if "only once" not in refusal.message:  # That is the repeat of one whose answer was lost.
                raise

    def _is_waiting(self, player, entry):
        return self._insist(player, requests.GetEntry(entry=entry)).info.status == "waiting"

    def _enter(self, player, request):
        entry = self._insist(player, request).id
        self.acknowledged.append(Acknowledged(entry, player, request))
        return entry

    def _insist(self, player, request):
        def attempt():
            if self._abandoned:
                raise _Dismissed
            try:
                return [self.players[player].call(request)]
            except ServerUnreachable:
                return None
            except Refusal as refusal:
                if refusal.code not in ("unavailable", "limit"):
                    raise
                self.told_unavailable += refusal.code == "unavailable"
                return None

        return wait_until(attempt)[0]


def _named(source, name):
    """The key names it too, so that every board and report tells which submission it means."""
    return {"source": source, "name": name, "key": name}


def _warrior(chance, serial):
    """Few kinds, so that ties are common and the order of challenges matters. The comment takes up disk."""
    lines = [line for line in chance.choice(WARRIORS).splitlines() if not line.startswith(";")]
    return "\n".join([*lines, f"{serial:04X}", f"; {chance.randbytes(1500).hex()}"])


def _solution(chance):
    source = solution(padding=chance.randrange(12), skipped=chance.randrange(12))
    return source if chance.random() < 0.8 else source.replace("00000000 1", "00000001 1")
