"""Trials: what a submission would do, worked out without storing anything."""

from dataclasses import dataclass, field
from itertools import cycle, islice

from msgspec import structs
from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.game import Match, Result
from corehill_arena.protocol import records
from corehill_arena.protocol.requests import Trial
from corehill_arena.ranking import hill, lineups
from corehill_arena.ranking.hill import Member
from corehill_arena.ranking.lineage import Text
from corehill_arena.ranking.lineups import Fixture
from corehill_arena.ranking.terms import HillRules
from corehill_arena.registry import game_named, mode_of
from corehill_arena.reports import CANDIDATE, Who, trial_match, trial_report
from corehill_arena.winning import SECRET_SEED
from corehill_server.domain import matches
from corehill_server.domain.leagues import (
    catalogue,
    fixtures,
    hill_boards,
    hill_events,
    hills,
    privacy,
    submissions,
    task_boards,
)
from corehill_server.domain.leagues.rulings import Challenge
from corehill_server.domain.leagues.submissions import Submission
from corehill_server.store.models import Entry, Player, Season, Task

Results = dict[Fixture, Result]


@dataclass
class Plan:
    """All that a trial needs from the database, read at one moment."""

    league: str
    season_id: int
    challenger: Member
    source: str
    who: dict[int, Who]
    to_play: dict[Fixture, Match] = field(default_factory=dict)
    task: str | None = None
    task_id: int | None = None
    rules: HillRules | None = None
    """Set where the trial is a whole challenge."""
    board: list[Member] = field(default_factory=list)
    sealed: set[int] = field(default_factory=set)
    """Those whose code the asker may not read."""
    notes: list[str] = field(default_factory=list)

    @property
    def own_fixtures(self) -> list[Fixture]:
        """The matches that it is scored on."""
        if self.rules is None:
            return list(self.to_play)
        return lineups.lineups(hill.owners([*self.board, self.challenger]), self.rules.seats)[CANDIDATE]


def plan(
    session: Session, viewer: Player | None, request: Trial, program: Submission
) -> Plan | records.Seeding:
    """There is no plan while the hill is being seeded, since a rank among half of the house would mislead."""
    season = catalogue.find_open_season(session, request.league)
    task = catalogue.task_for_entry(session, season, request.task)
    code, size = program.assembly.code, program.assembly.size
    candidate = Who(None, program.name, viewer.name if viewer else "(guest)", size, code)
    challenger = Member(id=CANDIDATE, player=viewer.id if viewer else 0)
    trial = Plan(season.league, season.id, challenger, program.source, {CANDIDATE: candidate})
    if request.opponents:
        _plan_friendly(session, season, trial, request.opponents)
    elif task:
        trial.task, trial.task_id = task.name, task.id
        trial.to_play[(CANDIDATE,)] = matches.define(task.setup, [code], task.seed)
    else:
        submissions.check_size(season, program)
        submissions.check_not_on_hill(session, season, viewer, program)
        if seeding := hills.seeding(session, season):
            return seeding
        doomed = hills.doomed_by(session, season, viewer, program.assembly.retires)
        _plan_challenge(session, season, trial, doomed)
    rivals = session.scalars(select(Entry).where(Entry.id.in_(trial.who.keys() - {CANDIDATE})))
    trial.sealed = {rival.id for rival in rivals if privacy.is_sealed_from(viewer, rival)}
    if season.frozen_at is not None:
        trial.notes.append(privacy.FROZEN_NOTE)
    return trial


def probes(session: Session, trial: Plan, results: Results) -> dict[Fixture, Match]:
    """The further matches that it takes to tell whether the program is a member's copy."""
    wanted = _challenge(session, trial, trial.rules, results).finding.wanted if trial.rules else []
    return {fixture: _battle(session.get_one(Season, trial.season_id), trial, fixture) for fixture in wanted}


def describe(trial: Plan, fixture: Fixture, result: Result, trial_id: int) -> records.MatchInfo:
    """`result` may have only some of the rounds, which makes it provisional."""
    match = trial.to_play[fixture]
    info = structs.replace(
        trial_match(trial.who, fixture, match, result, trial_id, trial.league), task=trial.task
    )
    if len(result.rounds) < mode_of(match).round_count(match):
        return structs.replace(info, provisional=True, state_sha256=None)
    return info


def provisional_report(
    session: Session, trial: Plan, results: Results, shown: list[records.MatchInfo], now: float
) -> records.Report:
    """As if the rounds that are still to come went as those that are in."""

    def stretched(match: Match, result: Result) -> Result:
        count = mode_of(match).round_count(match)
        return structs.replace(result, rounds=list(islice(cycle(result.rounds), count)))

    guessed = {fixture: stretched(trial.to_play[fixture], result) for fixture, result in results.items()}
    if trial.rules is None:
        return structs.replace(report(session, trial, guessed, shown, now), provisional=True)
    # Whether it is a copy, or would age the hill, costs more to tell than the rest, and can wait.
    tallies = _challenge(session, trial, trial.rules, guessed).tallies
    outcome = hill.challenge(trial.rules, trial.board, trial.challenger, tallies, "slight")
    return structs.replace(trial_report(trial.who, outcome, shown, None), provisional=True)


def report(
    session: Session, trial: Plan, results: Results, shown: list[records.MatchInfo], now: float
) -> records.Report:
    if trial.rules:
        return _challenge_report(trial, _challenge(session, trial, trial.rules, results), shown, now)
    (result,) = results.values()
    if result.verdict is None:
        return records.Report(rank=None, score=shown[0].seats[0].points, matches=shown)
    task, metrics = session.get_one(Task, trial.task_id), result.verdict.metrics
    ranks = (
        task_boards.ranks_for(session, task, trial.who[CANDIDATE].player, metrics)
        if result.verdict.passed
        else {}
    )
    return records.Report(
        rank=next(iter(ranks.values()), None),
        score=metrics.get(task_boards.metric_of(task.season, None)),
        matches=shown,
        verdict=result.verdict,
        ranks=ranks,
    )


def _who(entry: Entry) -> Who:
    return Who(entry.id, entry.name, entry.player.name, entry.size, entry.code)


def _battle(season: Season, trial: Plan, fixture: Fixture) -> Match:
    programs = [trial.who[who_id].code for who_id in fixture]
    return matches.define(catalogue.hill_setup(season), programs, catalogue.hill_rules(season).seed)


def _plan_friendly(session: Session, season: Season, trial: Plan, opponents: list[int]) -> None:
    game_named(season.game).check_settings(
        "battle", catalogue.hill_setup(season).settings, len(opponents) + 1
    )
    trial.who |= {entry.id: _who(entry) for entry in catalogue.public_warriors(session, season, opponents)}
    fixture = (CANDIDATE, *opponents)
    trial.to_play[fixture] = _battle(season, trial, fixture)


def _plan_challenge(session: Session, season: Season, trial: Plan, doomed: list[Entry]) -> None:
    places = [place for place in hill_events.shown_board(session, season) if place.entry not in doomed]
    trial.rules = catalogue.hill_rules(season)
    if doomed:
        trial.notes.append(f"Submitting it would first retire your {', '.join(one.name for one in doomed)}.")
    if trial.rules.secret:
        trial.notes.append(SECRET_SEED)
    trial.board = [hill_events.member_at(place) for place in places]
    trial.who |= {place.entry_id: _who(place.entry) for place in places}
    needed = lineups.fixtures(hill.owners([*trial.board, trial.challenger]), trial.rules.seats)
    for fixture, status in fixtures.statuses(session, needed).items():
        if status != "finished":
            trial.to_play[fixture] = _battle(season, trial, fixture)


def _challenge(session: Session, trial: Plan, rules: HillRules, results: Results) -> Challenge:
    text = Text(trial.source, trial.who[CANDIDATE].code)
    return Challenge(session, trial.season_id, rules, trial.board, trial.challenger, text, results)


def _challenge_report(
    trial: Plan, challenge: Challenge, shown: list[records.MatchInfo], now: float
) -> records.Report:
    ruling, original = challenge.ruling(now), challenge.original()
    outcome = hill.challenge(challenge.rules, trial.board, trial.challenger, challenge.tallies, ruling)
    return trial_report(
        trial.who, outcome, shown, hill_boards.original(challenge.session.get(Entry, original or 0), ruling)
    )
