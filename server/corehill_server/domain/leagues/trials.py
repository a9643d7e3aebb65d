"""Trials: what a submission would do, worked out without storing anything."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import partial
from itertools import cycle, islice

from msgspec import structs
from sqlalchemy.orm import Session

from corehill_arena.competition.hills.archive import ArchiveChallenge, excerpt, excerpt_note
from corehill_arena.competition.hills.challenge import Challenge, Judgement, Results
from corehill_arena.competition.hills.hill import CANDIDATE, Warrior
from corehill_arena.competition.hills.lineups import Fixture
from corehill_arena.competition.hills.reports import trial_match, trial_report, with_total
from corehill_arena.competition.hills.scoring import Ruling
from corehill_arena.game import Match, Result
from corehill_arena.game.registry import game_named, mode_of
from corehill_arena.protocol import records
from corehill_arena.protocol.requests import Trial
from corehill_server.domain import duel_rows, matches
from corehill_server.domain.audience import PUBLIC, Audience
from corehill_server.domain.leagues import (
    admission,
    catalogue,
    challenges,
    fixtures,
    hills,
    opponents,
    task_boards,
)
from corehill_server.domain.leagues.programs import Submission
from corehill_server.store.models import Season, Task

Played = Mapping[Fixture, Result]


@dataclass(frozen=True, kw_only=True)
class Plan(ABC):
    """All that a trial needs from the database, read at one moment."""

    league: str
    task: str | None = None
    warriors: Mapping[int, Warrior]
    """The program on trial, as `CANDIDATE`, and those that it meets."""
    to_play: dict[Fixture, Match]
    own_fixtures: list[Fixture]
    """The matches that it is scored on."""
    notes: list[str]
    sealed: Collection[int] = ()
    """The warriors whose code the asker may not see."""

    def probes(self, session: Session, played: Played) -> dict[Fixture, Match]:
        """The further matches that it takes to tell whether the program is a member's copy."""
        return {}

    @abstractmethod
    def report(self, session: Session, played: Played, shown: list[records.MatchInfo]) -> records.Report: ...

    def provisional_report(
        self, session: Session, played: Played, shown: list[records.MatchInfo]
    ) -> records.Report:
        """As if the rounds that are still to come went as those that are in."""
        guessed = {fixture: _stretched(self.to_play[fixture], result) for fixture, result in played.items()}
        return structs.replace(self._quick_report(session, guessed, shown), provisional=True)

    def describe(self, fixture: Fixture, result: Result, trial_id: int) -> records.MatchInfo:
        """`result` may have only some of the rounds, which makes it provisional."""
        match = self.to_play[fixture]
        info = structs.replace(
            trial_match(self.warriors, fixture, match, result, trial_id, self.league), task=self.task
        )
        if len(result.rounds) < mode_of(match).round_count(match):
            return structs.replace(info, provisional=True, state_sha256=None)
        return info

    def _quick_report(
        self, session: Session, played: Played, shown: list[records.MatchInfo]
    ) -> records.Report:
        return self.report(session, played, shown)


@dataclass(frozen=True, kw_only=True)
class _Friendly(Plan):
    def report(self, session: Session, played: Played, shown: list[records.MatchInfo]) -> records.Report:
        return with_total(records.Report(rank=None, score=shown[0].seats[0].points, matches=shown), None)


@dataclass(frozen=True, kw_only=True)
class _Solution(Plan):
    task_id: int

    def report(self, session: Session, played: Played, shown: list[records.MatchInfo]) -> records.Report:
        task, verdict = session.get_one(Task, self.task_id), played[CANDIDATE,].verdict
        assert verdict is not None
        player = self.warriors[CANDIDATE].player
        ranks = (
            task_boards.ranks_for(session, PUBLIC, task, player, verdict.metrics) if verdict.passed else {}
        )
        return records.Report(
            rank=next(iter(ranks.values()), None),
            score=verdict.metrics.get(task_boards.metric_of(task.season, None)),
            matches=shown,
            verdict=verdict,
            ranks=ranks,
        )


@dataclass(frozen=True, kw_only=True)
class _Challenge(Plan):
    challenge: Challenge
    history: records.ChallengeHistory

    def probes(self, session: Session, played: Played) -> dict[Fixture, Match]:
        wanted = self._challenge(session).probes(self._results(session, played))
        return {fixture: self.challenge.public_match(fixture) for fixture in wanted}

    def report(self, session: Session, played: Played, shown: list[records.MatchInfo]) -> records.Report:
        challenge, results = self._challenge(session), self._results(session, played)
        return self._listed(
            trial_report(challenge, results.tallies, challenge.judge(results, self.history), shown)
        )

    def _quick_report(
        self, session: Session, played: Played, shown: list[records.MatchInfo]
    ) -> records.Report:
        # Whether it is a copy, or would age the hill, costs more to tell than the rest, and can wait.
        tallies = self._results(session, played).tallies
        return self._listed(trial_report(self._challenge(session), tallies, Judgement(Ruling.SLIGHT), shown))

    def _challenge(self, session: Session) -> Challenge:
        return self.challenge

    def _listed(self, report: records.Report) -> records.Report:
        return report

    def _results(self, session: Session, played: Played) -> Results:
        return challenges.stored_results(session, self.challenge).including(played)


@dataclass(frozen=True, kw_only=True)
class _OnArchive(_Challenge):
    """The members' duels are read only to be scored, so that a trial that waits does not hold them."""

    def _challenge(self, session: Session) -> Challenge:
        challenge = ArchiveChallenge(
            self.challenge.hill, self.challenge.challenger, (), partial(duel_rows.among, session)
        )
        challenge.retired = self.challenge.retired
        return challenge

    def _listed(self, report: records.Report) -> records.Report:
        entries = [line.entry for line in report.standings]
        lines = excerpt(report.standings, entries.index(None) if None in entries else None)
        listed = {None, *(line.entry for line in lines)}
        return structs.replace(
            report,
            standings=lines,
            matches=[one for one in report.matches if listed.issuperset(seat.entry for seat in one.seats)],
            notes=[*report.notes, *excerpt_note(len(entries))],
        )


def plan(
    session: Session, audience: Audience, request: Trial, program: Submission, now: float
) -> Plan | records.Seeding:
    """There is no plan while the hill is being seeded, since a rank among half of the house would mislead.

    An archive's import may take hours, so a trial there meets those that are ranked so far.
    """
    season = catalogue.find_open_season(session, request.league)
    task = catalogue.task_for_entry(session, season, request.task)
    candidate = challenges.candidate(audience.player, program)
    if request.opponents:
        return _plan_friendly(session, audience, season, candidate, request.opponents)
    if task:
        return _plan_solution(audience, task, candidate)
    admission.check(session, season, audience.player, program)
    seeding, is_archive = hills.seeding(session, season), catalogue.hill_rules(season).is_archive
    if seeding and not is_archive:
        return seeding
    own = (
        hills.waiting_of(session, season, audience.player)
        if audience.player and admission.kills_waiting(season)
        else []
    )
    hill = replace(
        challenges.hill_of(session, audience, season), waiting=list(map(challenges.warrior_of, own))
    )
    retires = program.assembly.retires
    if is_archive:
        challenge: Challenge = ArchiveChallenge(hill, candidate, retires, partial(duel_rows.among, session))
        unplayed = challenge.fixtures
    else:
        challenge = Challenge(hill, candidate, retires)
        unplayed = fixtures.unfinished(session, challenge.fixtures)
    coming = (
        [f"Warriors that have yet to join the hill: {seeding.total - seeding.done:,}."] if seeding else []
    )
    return (_OnArchive if is_archive else _Challenge)(
        league=season.league,
        warriors=challenge.warriors,
        to_play={one: challenge.public_match(one) for one in unplayed},
        own_fixtures=challenge.own_fixtures,
        notes=[*audience.notes_on(season), *coming],
        sealed=challenges.sealed_from(session, audience, hill.warriors),
        challenge=challenge,
        history=challenges.history(session, audience, season, candidate.owner, now),
    )


def _plan_friendly(
    session: Session, audience: Audience, season: Season, candidate: Warrior, entry_ids: list[int]
) -> Plan:
    setup, fixture = catalogue.hill_setup(season), (CANDIDATE, *entry_ids)
    game_named(season.game).check_settings("battle", setup.settings, len(fixture))
    rivals = opponents.public_warriors(session, season, entry_ids)
    warriors = {CANDIDATE: candidate} | {entry.id: challenges.warrior_of(entry) for entry in rivals}
    match = matches.define(setup, [warriors[one].code for one in fixture], catalogue.hill_rules(season).seed)
    return _Friendly(
        league=season.league,
        warriors=warriors,
        to_play={fixture: match},
        own_fixtures=[fixture],
        sealed=challenges.sealed_from(session, audience, entry_ids),
        notes=audience.notes_on(season),
    )


def _plan_solution(audience: Audience, task: Task, candidate: Warrior) -> Plan:
    return _Solution(
        league=task.season.league,
        task=task.name,
        warriors={CANDIDATE: candidate},
        to_play={(CANDIDATE,): matches.define(task.setup, [candidate.code], task.seed)},
        own_fixtures=[(CANDIDATE,)],
        notes=audience.notes_on(task.season),
        task_id=task.id,
    )


def _stretched(match: Match, result: Result) -> Result:
    count = mode_of(match).round_count(match)
    return structs.replace(result, rounds=list(islice(cycle(result.rounds), count)))
