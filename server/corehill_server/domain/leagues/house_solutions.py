"""The house solutions that fail their own holes or missions."""

from sqlalchemy import Select, select
from sqlalchemy.orm import Session

from corehill_arena.competition.hills.hill import HOUSE
from corehill_arena.game import Verdict
from corehill_arena.protocol.reloading import WrongSolution
from corehill_arena.protocol.statuses import EntryStatus
from corehill_server.domain import matches
from corehill_server.domain.leagues import judging
from corehill_server.store.models import Entry, Player, Season, StoredMatch, Task


def wrong(session: Session) -> list[WrongSolution]:
    found = []
    for entry in session.scalars(_in_force().where(Entry.status == EntryStatus.FAILED)).all():
        match, task = judging.current_match(session, entry), entry.task
        # One that is being judged on new cases has no result yet.
        if task and match and (result := matches.result_of(match)) and result.verdict:
            league, fault = entry.season.league, _fault(result.verdict, task)
            text = f"the house solution of {league}/{task.name} is wrong, so there is no par: {fault}"
            found.append(WrongSolution(league=league, task=task.name, entry=entry.id, text=text))
    return found


def operators_matches(session: Session) -> list[StoredMatch]:
    """The match that judges each house solution of the operator's own leagues."""
    solutions = session.scalars(_in_force().where(Season.bundled.is_(False))).all()
    found = [judging.current_match(session, entry) for entry in solutions]
    return [match for match in found if match]


def _in_force() -> Select[Entry]:
    house = select(Player.id).where(Player.name == HOUSE).scalar_subquery()
    return (
        select(Entry)
        .join(Task, Entry.task_id == Task.id)
        .join(Season, Task.season_id == Season.id)
        .where(Entry.player_id == house, Entry.status.in_(judging.JUDGED))
        .where(Task.open, Season.open, Season.contest.is_(None))
        .order_by(Season.position, Task.position)
    )


def _fault(verdict: Verdict, task: Task) -> str:
    if failure := verdict.failure:
        given, expected, got = (
            text or "(nothing)" for text in (failure.input, failure.expected, failure.got)
        )
        return f"input {given}; expected {expected}; got {got}"
    figures = verdict.metrics | {"goal": task.setup.settings.get("goal")}
    return "; ".join(f"{name} {value:,}" for name, value in figures.items() if value is not None)
