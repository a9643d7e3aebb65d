"""Holes and missions: judging entries, and keeping each player's bests."""

from collections.abc import Sequence

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from corehill_arena.competition.places import badness
from corehill_arena.protocol.statuses import EntryStatus, MatchStatus
from corehill_server.domain import accounts, matches, news
from corehill_server.domain.events import LeagueChanged
from corehill_server.domain.leagues import entry_status
from corehill_server.store.database import Change
from corehill_server.store.enums import MatchKind
from corehill_server.store.models import Best, Entry, Player, Season, StoredMatch, Task

JUDGED = (EntryStatus.WAITING, EntryStatus.PASSED, EntryStatus.FAILED, EntryStatus.SET_ASIDE)


def plan(change: Change, entry: Entry, payer: Player) -> None:
    """Has an entry judged on its task's present cases. Until then its last verdict stands."""
    task = _task_of(entry)
    if current_match(change.session, entry):
        _apply_verdict(change, entry)
        return
    matches.plan(
        change,
        key=match_key(entry),
        kind=MatchKind.JUDGING,
        league=task.season.league,
        setup=task.setup,
        seed=task.seed,
        entries=[entry],
        cause=entry,
        payer=payer,
    )


def rejudge(change: Change, task: Task) -> None:
    house = accounts.house(change)
    for entry in _judged_entries(change.session, task):
        plan(change, entry, payer=house)


def set_par(change: Change, solution: Entry) -> None:
    """Makes `solution` the house's only one at its task."""
    retire_par(change, _task_of(solution), but_not=solution)
    if solution.status == EntryStatus.RETIRED:
        entry_status.move(change, solution, EntryStatus.WAITING)
        plan(change, solution, payer=solution.player)


def retire_par(change: Change, task: Task, but_not: Entry | None = None) -> bool:
    """Retires the house's solutions of a task, and tells whether there were any."""
    own = select(Entry).where(Entry.task_id == task.id, Entry.player_id == accounts.house(change).id)
    going = [one for one in change.session.scalars(own) if one is not but_not and one.status in JUDGED]
    withdraw(change, going, EntryStatus.RETIRED)
    return bool(going)


def match_finished(change: Change, match: StoredMatch) -> None:
    assert match.cause is not None
    _apply_verdict(change, match.cause)


def withdraw(change: Change, entries: Sequence[Entry], status: EntryStatus) -> None:
    for entry in entries:
        entry_status.move(change, entry, status)
    for task, player_id in dict.fromkeys((_task_of(entry), entry.player_id) for entry in entries):
        _update_bests(change, task, player_id)


def rebuild(change: Change, season: Season) -> None:
    for task in change.session.scalars(select(Task).where(Task.season_id == season.id)).all():
        change.session.execute(delete(Best).where(Best.task_id == task.id))
        entries = _judged_entries(change.session, task)
        for entry in entries:
            _read_verdict(change, entry)
        for player_id in {entry.player_id for entry in entries}:
            _update_bests(change, task, player_id)


def current_match(session: Session, entry: Entry) -> StoredMatch | None:
    return matches.match_with_key(session, match_key(entry))


def bests_of(session: Session, task: Task, player: Player | None) -> dict[str, int]:
    if player is None:
        return {}
    bests = select(Best).where(Best.task_id == task.id, Best.player_id == player.id).order_by(Best.metric)
    return {best.metric: best.value for best in session.scalars(bests)}


def match_key(entry: Entry) -> str:
    task = _task_of(entry)
    return f"judging/{entry.id}/{task.setup.id}/{task.seed}"


def _task_of(entry: Entry) -> Task:
    assert entry.task is not None
    return entry.task


def _judged_entries(session: Session, task: Task) -> list[Entry]:
    query = select(Entry).where(Entry.task_id == task.id, Entry.status.in_(JUDGED))
    return list(session.scalars(query.order_by(Entry.id)))


def _apply_verdict(change: Change, entry: Entry) -> None:
    if entry.status in JUDGED:
        is_first_verdict = entry.status in (EntryStatus.WAITING, EntryStatus.SET_ASIDE)
        _read_verdict(change, entry)
        if is_first_verdict and entry.status == EntryStatus.PASSED:
            news.before_new_bests(change, entry)
        _update_bests(change, _task_of(entry), entry.player_id)


def _read_verdict(change: Change, entry: Entry) -> None:
    match = current_match(change.session, entry)
    if match is None or match.status == MatchStatus.PENDING:
        return
    result = matches.result_of(match)
    if result is None or result.verdict is None:
        if entry.status == EntryStatus.WAITING:  # A failure to judge it again takes no verdict away.
            entry_status.move(change, entry, EntryStatus.SET_ASIDE)
    else:
        entry_status.move(change, entry, EntryStatus.PASSED if result.verdict.passed else EntryStatus.FAILED)
        entry.metrics = result.verdict.metrics
    entry.score = entry.metrics.get(entry.season.league_format.metrics[0])


def _update_bests(change: Change, task: Task, player_id: int) -> None:
    session = change.session
    session.execute(delete(Best).where(Best.task_id == task.id, Best.player_id == player_id))
    passing = session.execute(
        select(Entry.id, Entry.metrics).where(
            Entry.task_id == task.id, Entry.player_id == player_id, Entry.status == EntryStatus.PASSED
        )
    ).all()
    for metric in task.season.league_format.metrics if passing else ():
        _, entry_id, value = min((badness(metric, m[metric]), entry_id, m[metric]) for entry_id, m in passing)
        session.add(Best(task_id=task.id, metric=metric, player_id=player_id, entry_id=entry_id, value=value))
    change.announce(LeagueChanged(task.season.league))
