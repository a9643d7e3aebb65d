"""Ranking an archive in three steps: read it, score it outside any transaction, and store the board.

The board is stored only if the archive has not changed meanwhile. Otherwise the caller starts again.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import takewhile
from typing import NamedTuple

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from corehill_arena.competition.hills import scoring
from corehill_arena.competition.hills.archive import ArchiveChallenge
from corehill_arena.competition.hills.challenge import Results, round_scores
from corehill_arena.competition.hills.lineups import Fixture, Tallies
from corehill_arena.competition.hills.ranking.field import Duels
from corehill_arena.competition.hills.rules import HillRules
from corehill_arena.competition.hills.scoring import Member, Outcome, Ruling
from corehill_arena.competition.tallies import Tally
from corehill_arena.game import Match, Result
from corehill_arena.protocol.records import ChallengeHistory
from corehill_server.domain import duel_rows
from corehill_server.domain.audience import LIVE
from corehill_server.domain.leagues import archive_events, archives, challenges, hill_events, hill_results
from corehill_server.domain.leagues.archive_events import Challenger
from corehill_server.domain.leagues.catalogue import hill_rules, waiting_for
from corehill_server.store.database import Change
from corehill_server.store.models import DuelRow, Entry, Season

RANKED_AT_ONCE = 200

Probes = Mapping[Fixture, Result]


class Ranking(NamedTuple):
    season_id: int
    after_event: int | None
    challengers: list[Challenger]
    outcome: Outcome


@dataclass(frozen=True, kw_only=True)
class Step:
    """All that the next board needs from the database."""

    season_id: int
    after_event: int | None
    player: str = ""
    """Whose share of the workers its probes use."""

    def probes(self, played: Probes) -> dict[Fixture, Match]:
        """As `Challenge.probes`."""
        return {}

    def rank(self, played: Probes) -> Ranking:
        raise NotImplementedError


@dataclass(frozen=True, kw_only=True)
class _Scoring(Step):
    """Of the members, with any of the house's challengers. Those are not judged, so many can join at once."""

    rules: HillRules
    members: list[Member]
    joining: list[int]
    duels: Duels

    def rank(self, played: Probes) -> Ranking:
        board = scoring.scored_on(self.rules, self.members, self.duels)
        challengers = [Challenger(one, Ruling.REPEATED) for one in self.joining]
        return Ranking(self.season_id, self.after_event, challengers, Outcome(board, []))


@dataclass(frozen=True, kw_only=True)
class _Judging(Step):
    challenge: ArchiveChallenge
    tallies: Tallies
    history: ChallengeHistory

    def probes(self, played: Probes) -> dict[Fixture, Match]:
        return {one: self.challenge.public_match(one) for one in self.challenge.probes(self._results(played))}

    def rank(self, played: Probes) -> Ranking:
        ruling, original = self.challenge.judge(self._results(played), self.history)
        challenger = Challenger(self.challenge.challenger.id, ruling, original.id if original else None)
        return Ranking(
            self.season_id, self.after_event, [challenger], self.challenge.outcome(self.tallies, ruling)
        )

    def _results(self, played: Probes) -> Results:
        return Results(
            self.tallies, lambda _: None, lambda one: round_scores(played[one]) if one in played else None
        )


def next_step(session: Session, season_id: int, now: float, urgent_only: bool = False) -> Step | None:
    """With `urgent_only`, the house's warriors are left to gather for as long as more of them are coming."""
    season = session.get_one(Season, season_id)
    after = hill_events.latest(session, LIVE, season)
    ready = _ready(session, season) if archive_events.is_scored(session, season) else None
    if ready is not None:
        waiting = session.scalar(select(func.count()).where(waiting_for(season)))
        can_gather = len(ready) not in (waiting, RANKED_AT_ONCE) and all(one.player.is_house for one in ready)
        if not ready or (urgent_only and can_gather):
            return None
        if not ready[0].player.is_house:
            return _judging(session, season, after, ready[0], now)
    joining = [challenges.warrior_of(one) for one in takewhile(lambda one: one.player.is_house, ready or [])]
    members = [*hill_results.members(session, after), *(one.as_member() for one in joining)]
    members.sort(key=lambda member: member.id)
    return _Scoring(
        season_id=season_id,
        after_event=after,
        rules=hill_rules(season),
        members=members,
        joining=[one.id for one in joining],
        duels=duel_rows.among(session, [member.id for member in members]),
    )


def store(change: Change, ranking: Ranking) -> None:
    session, season = change.session, change.session.get_one(Season, ranking.season_id)
    coming = [one.entry for one in ranking.challengers]
    still_ready = [entry.id for entry in _ready(session, season)[: len(coming)]]
    if hill_events.latest(session, LIVE, season) != ranking.after_event or still_ready != coming:
        return
    if coming:
        archive_events.record_challenges(change, season, ranking.challengers, ranking.outcome)
        archives.forget(
            change, season, [session.get_one(Entry, one.id) for one, _ in ranking.outcome.departures]
        )
    else:
        archive_events.record_scores(change, season, ranking.outcome.board)


def _ready(session: Session, season: Season) -> list[Entry]:
    """Those at the head of the line whose duels have all been played."""
    blocked = select(func.min(Entry.turn)).join(DuelRow).where(archives.in_line(season), DuelRow.unplayed > 0)
    line = select(Entry).where(archives.in_line(season), Entry.turn < (session.scalar(blocked) or 2**31 - 1))
    return list(session.scalars(line.order_by(Entry.turn).limit(RANKED_AT_ONCE)))


def _judging(session: Session, season: Season, after: int | None, entry: Entry, now: float) -> Step:
    hill, challenger = challenges.hill_of(session, LIVE, season), challenges.warrior_of(entry, entry.source)
    ids = sorted([*hill.warriors, entry.id])
    duels, own = duel_rows.among(session, ids), ids.index(entry.id)
    tallies = {}
    for rival, *counts in zip(
        ids, *(one.tolist() for one in (duels.wins[own], duels.ties[own], duels.wins[:, own])), strict=True
    ):
        sides = {entry.id: Tally(*counts), rival: Tally(*reversed(counts))}
        tallies[tuple(sorted(sides))] = [sides[one] for one in sorted(sides)]
    return _Judging(
        season_id=season.id,
        after_event=after,
        player=entry.player.name,
        challenge=ArchiveChallenge(hill, challenger, (), lambda _: duels),
        tallies=tallies,
        history=challenges.history(session, LIVE, season, challenger.owner, now),
    )
