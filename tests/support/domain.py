"""The server's domain on a fake clock: no process, socket or worker, so tests of timing take milliseconds."""

import os
import sqlite3
from contextlib import closing
from functools import partial

from sqlalchemy import event, select
from twisted.internet.task import Clock

from corehill_arena.competition.league_files import load_leagues
from corehill_arena.game import Result, Round
from corehill_arena.protocol.tournaments import ListPairings
from corehill_server.domain import accounts, deadlines, news, referee, timers
from corehill_server.domain.audience import PUBLIC, Audience
from corehill_server.domain.leagues import seasons, submissions
from corehill_server.domain.leagues.programs import prepare
from corehill_server.domain.players import moderation, profiles
from corehill_server.domain.tournaments import appearances, entering, lifecycle, ratings, records, views
from corehill_server.running.topic_names import topics_of
from corehill_server.store.arrivals import Arrivals
from corehill_server.store.database import Database
from corehill_server.store.migrate import migrate
from corehill_server.store.models import StoredMatch
from corehill_server.support.assembling import assembling_as_needed
from tests.support.servers import scorer, tiny_hill

LEAGUES = {"tiny.toml": tiny_hill(max_size=4)}
START = 1_000_000.0
WAYS_TO_LEAVE = ["withdraws", "is banned", "is removed"]


def by_name(match):
    """Warriors are named by their strength, which is what they score. Removing one leaves its source."""
    sources = [seat.entry.source for seat in match.seats]
    return Result.of_rounds([Round(scores=[int(source.split()[1]) if source else 0 for source in sources])])


class Domain:
    """The test sets the time with `now`, and decides matches with `conclude` or `play`."""

    def __init__(self, folder, url=None):
        self.folder = folder
        self._reset_clock()
        self.database = Database(url or f"sqlite:///{folder}/corehill.db")
        if self.database.file:  # No test here cuts the power.
            event.listen(
                self.database.engine, "connect", lambda db, _: db.execute("PRAGMA synchronous = OFF")
            )
        migrate(self.database)
        self.install(LEAGUES)

    def keep_copy(self):
        """Of a SQLite database, for `reset`."""
        _copy(self.database.file, self.folder / "copy.db")

    def reset(self):
        """Much quicker than a new `Domain`, since migrating and compiling statements are slow."""
        _copy(self.folder / "copy.db", self.database.file)
        for league in self.folder.glob("*.toml"):
            league.unlink()
        self._reset_clock()
        self.install(LEAGUES)

    def _reset_clock(self):
        self.now, self._clock = START, Clock()
        self.arrivals = Arrivals(self._clock)

    def install(self, leagues):
        for name, text in leagues.items():
            (self.folder / name).write_text(text)
        self.write(seasons.install, load_leagues(self.folder))

    def write(self, command, *arguments):
        def transact():
            with self.database.writing(self.now) as change:
                change.unstored = self.arrivals.unstored()
                return command(change, *arguments), change

        self.keep_time()
        result, change = assembling_as_needed(transact)
        self.topics = topics_of(change.events)
        return result

    def tick(self):
        """Runs the timers that are due, as the server does every second."""
        topics = set()
        for timer in self.read(timers.due, self.now):
            self.write(timer.run)
            topics |= self.topics
        self.topics = topics

    def read(self, query, *arguments):
        def transact():
            with self.database.reading() as session:
                return query(session, *arguments)

        return assembling_as_needed(transact)

    def arrive(self, player, league=None, tournament=None):
        """A submission reaches the server now. Give the result to `submit` or `enter` to store it later."""
        self.keep_time()
        target = (
            deadlines.league_target(league)
            if league
            else deadlines.tournament_target(records.name_for(tournament))
        )
        return self.arrivals.stamp(target, player)

    def keep_time(self):
        self._clock.rightNow = self.now
        self._clock.advance(0)

    def as_player(self, name, command, arrival=None):
        def act(change):
            change.arrived_at = arrival.at if arrival else change.now
            player = accounts.find_player(change.session, name) or accounts.create_player(change, name, None)
            return command(change, player)

        try:
            return self.write(act)
        finally:
            self.arrivals.forget(arrival)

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

    def enter(self, name, player, strength, key=None, arrival=None):
        program, key = _program(strength), key or os.urandom(8).hex()
        return self.as_player(
            player, lambda change, who: entering.enter(change, who, name, key, program), arrival
        ).id

    def submit(self, player, strength, league="tiny", task=None, key=None, arrival=None):
        program, key = _program(strength), key or os.urandom(8).hex()
        return self.as_player(
            player,
            lambda change, who: submissions.submit(change, who, key, league, task, program, 25),
            arrival,
        ).id

    def withdraw(self, name, player):
        self.as_player(
            player, lambda change, who: entering.withdraw(change, who, records.find(change.session, name))
        )

    def ban(self, name, banned=True):
        self.as_player(name, partial(moderation.ban, remove_entries=False) if banned else moderation.unban)

    def delete(self, name):
        self.as_player(name, moderation.delete)

    def remove(self, entry_id):
        self.write(moderation.remove_entry, entry_id)

    def disqualify(self, entry_id):
        self.write(moderation.disqualify_entry, entry_id)

    def leave(self, name, player, how):
        if how == "withdraws":
            self.withdraw(name, player)
        elif how == "is banned":
            self.ban(player)
        else:
            self.disqualify(self.line(name, player).entry)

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
        return self.read(lambda session: views.detail(session, PUBLIC, records.find(session, name)))

    def pairings(self, name, **filters):
        return self.read(views.pairings, ListPairings(tournament=name, **filters))

    def entry(self, entry_id, viewer=None):
        def read(session):
            audience = Audience(viewer and accounts.player_named(session, viewer))
            return appearances.entry_detail(session, audience, entry_id)

        return self.read(read)

    def news(self, name):
        """As a guest reads it."""
        return self.read(
            lambda session: news.listed(session, PUBLIC, accounts.player_named(session, name), None, 50)
        )

    def profile(self, name):
        return self.read(
            lambda session: profiles.profile(session, PUBLIC, accounts.player_named(session, name), None)
        )


def _copy(source, target):
    with closing(sqlite3.connect(source)) as one, closing(sqlite3.connect(target)) as other:
        one.backup(other)


def _program(strength):
    return prepare("cores", scorer(strength % 256, str(strength)), "")
