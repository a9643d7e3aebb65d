"""Ways to fill and play tournaments: through a real server, or straight on a database with no workers."""

import os
from contextlib import contextmanager

from sqlalchemy import event, select

from corehill_arena.game import Result, Round
from corehill_arena.leagues import load_leagues
from corehill_arena.protocol.tournaments import CreateTournament, EnterTournament, GetTournament, ListPairings
from corehill_server.domain import accounts, referee
from corehill_server.domain.leagues import seasons, submissions
from corehill_server.domain.players import profiles
from corehill_server.domain.tournaments import entering, lifecycle, ratings, records, views
from corehill_server.store.database import Database
from corehill_server.store.migrate import migrate
from corehill_server.store.models import Entry, StoredMatch
from tests.servers import PATIENCE, scorer, tiny_hill

LEAGUES = {"tiny.toml": tiny_hill(max_size=4)}
START = 1_000_000.0
WAYS_TO_LEAVE = ["withdraws", "is banned", "is removed"]


def create(client, name, form="round-robin", **terms):
    return client.call(CreateTournament(name=name, league="tiny", format=form, **terms))


def enter(client, name, source, key=None):
    return client.call(EnterTournament(tournament=name, source=source, key=key or os.urandom(8).hex()))


def get(client, name):
    return client.call(GetTournament(tournament=name))


def once(client, name, status):
    def look():
        return found if (found := get(client, name)).status == status else None

    return client.until(f"tournament:{name}", look, PATIENCE)


@contextmanager
def writing(server):
    database = Database(server.database_url)
    try:
        with database.writing(0) as change:
            yield change
    finally:
        database.close()


def by_name(match):
    """Warriors are named by their strength, which is what they score."""
    return Result.of_rounds([Round(scores=[int(seat.entry.name) for seat in match.seats])])


class Desk:
    """The server's rules with the test in the place of its clock and its workers."""

    def __init__(self, folder, url=None):
        self.folder, self.now = folder, START
        self.database = Database(url or f"sqlite:///{folder}/corehill.db")
        if self.database.file:  # No test here cuts the power.
            event.listen(
                self.database.engine, "connect", lambda db, _: db.execute("PRAGMA synchronous = OFF")
            )
        migrate(self.database)
        self.install(LEAGUES)

    def install(self, leagues):
        for name, text in leagues.items():
            (self.folder / name).write_text(text)
        self.write(seasons.install, load_leagues(self.folder))

    def write(self, command, *arguments):
        with self.database.writing(self.now) as change:
            result = command(change, *arguments)
        self.topics = change.topics
        return result

    def read(self, query, *arguments):
        with self.database.reading() as session:
            return query(session, *arguments)

    def as_player(self, name, command):
        def act(change):
            player = accounts.find_player(change.session, name) or accounts.create_player(change, name, None)
            return command(change, player)

        return self.write(act)

    def on(self, name, command, *arguments):
        return self.write(lambda change: command(change, records.find(change.session, name), *arguments))

    def create(self, name, form, strengths=(), **terms):
        """Player p1 enters the first strength, p2 the second and so on."""
        self.write(lifecycle.create, lifecycle.Terms(name=name, format=form, **{"league": "tiny", **terms}))
        for number, strength in enumerate(strengths, 1):
            self.enter(name, f"p{number}", strength)

    def start(self, name, form, strengths, **terms):
        self.create(name, form, strengths, **terms)
        self.on(name, lifecycle.start)

    def enter(self, name, player, strength, key=None):
        program, key = _program(strength), key or os.urandom(8).hex()
        return self.as_player(player, lambda change, who: entering.enter(change, who, name, key, program)).id

    def submit(self, player, strength, league="tiny", task=None):
        program, key = _program(strength), os.urandom(8).hex()
        return self.as_player(
            player, lambda change, who: submissions.submit(change, who, key, league, task, program, 25)
        ).id

    def withdraw(self, name, player):
        self.as_player(
            player, lambda change, who: entering.withdraw(change, who, records.find(change.session, name))
        )

    def ban(self, name, banned=True):
        def ban(change, player):
            player.banned = banned
            entering.standing_changed(change, player)

        self.as_player(name, ban)

    def remove(self, entry_id):
        def remove(change):
            entry = change.session.get(Entry, entry_id)
            entry.status, entry.public = "removed", False
            entering.standing_changed(change, entry.player)

        self.write(remove)

    def leave(self, name, player, how):
        if how == "withdraws":
            self.withdraw(name, player)
        elif how == "is banned":
            self.ban(player)
        else:
            self.remove(self.line(name, player).entry)

    def line(self, name, player):
        return next(line for line in self.get(name).standings if line.player == player)

    def table(self, name):
        return [
            (s.rank, s.player, s.score, s.wins, s.ties, s.losses, s.tiebreaks, s.status, s.medal)
            for s in self.get(name).standings
        ]

    def games(self, name):
        return sorted((p.id, p.round, p.seeds, p.status, p.winner, p.wins) for p in self.pairings(name))

    def ratings(self, offset=0, limit=200):
        return self.read(ratings.board, "cores", offset, limit)

    def pending(self, name=None):
        query = select(StoredMatch.id).where(StoredMatch.status == "pending", StoredMatch.tournament == name)
        return self.read(lambda session: session.scalars(query.order_by(StoredMatch.id)).all())

    def conclude(self, match_id, outcome=by_name):
        self.write(
            lambda change: referee.conclude(
                change, match_id, outcome(change.session.get(StoredMatch, match_id))
            )
        )

    def play_round(self, name=None, order=list, outcome=by_name):
        for match_id in order(self.pending(name)):
            self.conclude(match_id, outcome)

    def play(self, name=None, order=list, outcome=by_name):
        while self.pending(name):
            self.play_round(name, order, outcome)

    def get(self, name):
        return self.read(lambda session: views.detail(session, None, records.find(session, name)))

    def pairings(self, name, **filters):
        return self.read(views.pairings, ListPairings(tournament=name, **filters))

    def profile(self, name):
        return self.read(
            lambda session: profiles.profile(session, accounts.player_named(session, name), None)
        )


def _program(strength):
    return submissions.prepare("cores", scorer(strength % 256, str(strength)), "")
