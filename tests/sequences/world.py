"""What an action works with: the server, its people, its stored rows, and a lot to draw."""

import itertools
import random
from collections import Counter

from sqlalchemy import select

from corehill import requests
from corehill_arena.competition.hills.hill import BOT, HOUSE
from corehill_arena.protocol.messages import Refusal
from corehill_arena.support.diagnostics import InputError
from corehill_server.domain import accounts
from corehill_server.store.schema import TABLES
from tests.sequences.server import Server
from tests.support.domain import START
from tests.support.servers import PASSWORD

ACTIONS = []
"""Each is in the list as many times as its weight."""
COVERED = set()
SEEN = Counter()
MOMENT = 1 / 8
"""The time between two acts. It adds up exactly."""


def saw(situation, happened=True):
    """Counts a situation that the runs ought to reach. `pytest -rP` shows the counts."""
    SEEN[situation] += bool(happened)


def action(*covers, weight=1):
    """Registers a function of a `World`. `covers` names the requests and commands that it stands for."""

    def register(function):
        COVERED.update(covers)
        ACTIONS.extend([function] * weight)
        return function

    return register


class NothingToChoose(Exception):
    """The action has nothing to act on just now."""


class Rows:
    """The whole database at one moment. A table is an attribute: its rows by id, or a list of them."""

    def __init__(self, session):
        connection = session.connection()
        for table in TABLES.sorted_tables:
            rows = connection.execute(select(table).order_by(*table.primary_key)).all()
            setattr(self, table.name, {row.id: row for row in rows} if "id" in table.c else rows)

    def contest_of(self, season):
        return next((one for one in self.contests.values() if one.name == season.contest), None)

    def seasons_of(self, contest):
        return [season for season in self.seasons.values() if season.contest == contest.name]

    def entries_in(self, season, *statuses):
        own = (entry for entry in self.entries.values() if entry.season_id == season.id)
        return [entry for entry in own if not statuses or entry.status in statuses]

    def tasks_of(self, season):
        return [task for task in self.tasks.values() if task.season_id == season.id and task.open]

    def people(self):
        return [one for one in self.players.values() if not one.deleted and one.name not in (HOUSE, BOT)]

    def active(self):
        return [one for one in self.people() if not one.banned]


class World:
    def __init__(self, domain):
        self.domain = domain
        self.lot = random.Random()
        """Hypothesis seeds it for each step."""
        self.server = Server(domain)
        self.guest = self.server.connect()
        self.connections = {}
        """By player's id."""
        self.story = []
        """What has happened, for the report of a failure."""
        self.marks = itertools.count(1)
        self.sent = {}
        """By entry's id, how it was first seen."""
        self.opened = set()
        """The entries whose authors have opened their sources."""
        self.erased_names = set()
        self.judged = set()
        """The players whom a host has disqualified, banned or unbanned since the last check."""
        self.extended = set()
        """Likewise, the contests that a host has extended."""
        self._answers = {}

    @property
    def rows(self):
        return self.read(Rows)

    def read(self, query, *arguments):
        """Several checks read the same boards, so an answer is kept until the next change."""
        if (key := (query, *arguments)) not in self._answers:
            self._answers[key] = self.domain.read(*key)
        return self._answers[key]

    def changed(self):
        self._answers.clear()
        self.server.raise_faults()

    def tell(self, what):
        self.story.append(f"{self.domain.now - START:8.3f}  {what}")

    # Choices

    def choose(self, options):
        if not (options := list(options)):
            raise NothingToChoose
        return self.lot.choice(options)

    def one_in(self, times):
        return self.lot.randrange(times) == 0

    def mostly(self, options, likely):
        """Usually one that is `likely`, so that most requests are accepted and a few are out of place."""
        options = list(options)
        return self.choose(options if self.one_in(8) else filter(likely, options))

    def player(self):
        return self.choose(self.rows.active())

    def host(self):
        return self.choose(one for one in self.rows.active() if one.host)

    def entry(self, likely):
        return self.mostly(self.rows.entries.values(), likely)

    def contest(self, *statuses):
        return self.mostly(self.rows.contests.values(), lambda one: one.status in statuses)

    def tournament(self, *statuses):
        return self.mostly(self.rows.tournaments.values(), lambda one: one.status in statuses)

    # Acts

    def send(self, player, request, accepted=lambda answer: None, refused=lambda why: None, slow=False):
        """Gives the answer, or None if the request was refused or is still under way."""
        answers = []

        def answered(answer):
            is_refused = isinstance(answer, Exception)
            saw(f"{request.tag()} {'refused' if is_refused else 'accepted'}")
            if is_refused:
                self.tell(f"  {request.tag()} is refused: {answer}")
                refused(answer)
            else:
                answers.append(answer)
                accepted(answer)

        self._begin(f"{player.name} sends {request}{', slowly' if slow else ''}")
        self.server.send(self.connections.get(player.id, self.guest), request, answered, slow)
        self.changed()
        return answers[0] if answers else None

    def operate(self, what, command, *arguments):
        """A `corehill-server` command. It runs in another process, so it knows of no arrivals."""

        def run(change):
            change.unstored = ()
            return command(change, *arguments)

        self._begin(f"the operator runs {what}")
        try:
            self.domain.write(run)
        except (Refusal, InputError) as refusal:
            self.tell(f"  it is refused: {refusal}")
        self.changed()

    def register(self):
        name, connection = f"person-{next(self.marks)}", self.server.connect()
        self._begin(f"{name} registers")
        self.server.send(connection, requests.Register(name=name, password=PASSWORD), lambda _: None)
        self.changed()
        player_id = self.domain.read(accounts.player_named, name).id
        self.connections[player_id] = connection
        return self.rows.players[player_id]

    def ask(self, request, player=None):
        """The answer to a request that only reads, or None if it is refused."""
        answers = []
        self.server.send(self.connections[player.id] if player else self.guest, request, answers.append)
        return None if isinstance(answers[0], Exception) else answers[0]

    def _begin(self, what):
        self.domain.now += MOMENT
        self.domain.keep_time()
        self.tell(what)
