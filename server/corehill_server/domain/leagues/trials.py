"""Trials: what a submission would do, worked out without storing anything."""

from dataclasses import dataclass, field
from typing import NamedTuple

from sqlalchemy.orm import Session

from corehill_arena.game import Match, Result
from corehill_arena.protocol import records
from corehill_arena.protocol.requests import Trial
from corehill_arena.ranking import hill
from corehill_arena.ranking.hill import Fixture, Member, Tally
from corehill_arena.ranking.terms import HillRules
from corehill_arena.registry import game_named
from corehill_server.domain import matches
from corehill_server.domain.leagues import catalogue, hill_boards, hills, submissions, task_boards
from corehill_server.domain.leagues.submissions import Submission
from corehill_server.store.models import Entry, Player, Season, Task

# Newer than any entry, as a real challenger would be.
CANDIDATE = 2**31


class Who(NamedTuple):
    entry: int | None
    name: str
    player: str
    size: int
    code: bytes


@dataclass
class Plan:
    """All that a trial needs from the database, read at one moment."""

    league: str
    who: dict[int, Who]
    to_play: dict[Fixture, Match] = field(default_factory=dict)
    task: str | None = None
    task_id: int | None = None
    rules: HillRules | None = None
    """Set where the trial is a whole challenge."""
    board: list[Member] = field(default_factory=list)
    player_id: int = 0
    tallies: dict[Fixture, list[Tally]] = field(default_factory=dict)


def plan(session: Session, viewer: Player | None, request: Trial, program: Submission) -> Plan | None:
    """None while the hill is being seeded, since a rank among half of the house would mislead."""
    season = catalogue.find_open_season(session, request.league)
    task = catalogue.task_for_entry(session, season, request.task)
    code, size = program.assembly.code, program.assembly.size
    candidate = Who(None, program.name, viewer.name if viewer else "(guest)", size, code)
    trial = Plan(season.league, {CANDIDATE: candidate}, player_id=viewer.id if viewer else 0)
    if request.opponents:
        _plan_friendly(session, season, trial, request.opponents)
    elif task:
        trial.task, trial.task_id = task.name, task.id
        trial.to_play[(CANDIDATE,)] = matches.define(task.setup, [code], task.seed)
    else:
        submissions.check_size(season, program)
        submissions.check_not_on_hill(session, season, program)
        if any(entry.player.is_house for entry in hills.waiting(session, season)):
            return None
        _plan_challenge(session, season, trial)
    return trial


def describe(trial: Plan, fixture: Fixture, result: Result, trial_id: int) -> records.MatchInfo:
    match = trial.to_play[fixture]
    tallies = hill.seat_tallies(result.rounds, len(fixture))
    seated = [trial.who[who_id] for who_id in fixture]
    return records.MatchInfo(
        id=trial_id,
        kind="trial",
        league=trial.league,
        game=match.game,
        mode=match.mode,
        task=trial.task,
        seats=[matches.seat_info(w.entry, w.name, w.player, t) for w, t in zip(seated, tallies, strict=True)],
        rounds=len(result.rounds),
        state_sha256=result.state_sha256,
    )


def report(
    session: Session, trial: Plan, results: dict[Fixture, Result], shown: list[records.MatchInfo]
) -> records.Report:
    if trial.rules:
        return _challenge_report(trial, trial.rules, results, shown)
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


def _add_battle(season: Season, trial: Plan, fixture: Fixture) -> None:
    programs = [trial.who[who_id].code for who_id in fixture]
    trial.to_play[fixture] = matches.define(
        catalogue.hill_setup(season), programs, catalogue.hill_rules(season).seed
    )


def _plan_friendly(session: Session, season: Season, trial: Plan, opponents: list[int]) -> None:
    game_named(season.game).check_settings(
        "battle", catalogue.hill_setup(season).settings, len(opponents) + 1
    )
    trial.who |= {entry.id: _who(entry) for entry in catalogue.public_warriors(session, season, opponents)}
    _add_battle(season, trial, (CANDIDATE, *opponents))


def _plan_challenge(session: Session, season: Season, trial: Plan) -> None:
    places = hills.board(session, season)
    trial.rules = catalogue.hill_rules(season)
    trial.board = [hills.member_at(place) for place in places]
    trial.who |= {place.entry_id: _who(place.entry) for place in places}
    needed = hill.fixtures(trial.who, trial.rules.seats)
    trial.tallies = hills.stored_tallies(session, needed)
    for fixture in needed:
        if fixture not in trial.tallies:
            _add_battle(season, trial, fixture)


def _challenge_report(
    trial: Plan, rules: HillRules, results: dict[Fixture, Result], shown: list[records.MatchInfo]
) -> records.Report:
    fresh = {fixture: hill.seat_tallies(result.rounds, len(fixture)) for fixture, result in results.items()}
    challenger = Member(id=CANDIDATE, player=trial.player_id)
    board, departures = hill.challenge(rules, trial.board, challenger, trial.tallies | fresh)
    everyone = [*board, *(member for member, _ in departures)]
    own = next(member for member in everyone if member.id == CANDIDATE)
    order = {trial.who[member.id].entry: index for index, member in enumerate(everyone)}
    return records.Report(
        rank=own.rank if own in board else None,
        score=own.tally.points,
        matches=sorted(shown, key=lambda info: min(order[seat.entry] for seat in info.seats if seat.entry)),
        departures=[
            records.Departure(entry=who.entry, name=who.name, player=who.player, reason=reason)
            for member, reason in departures
            for who in [trial.who[member.id]]
        ],
        standings=[
            hill_boards.standing(member, who.entry, who.name, who.player, who.size)
            for member in board
            for who in [trial.who[member.id]]
        ],
    )
