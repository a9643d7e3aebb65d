"""Which events the webhooks hear of, and when. Each is queued in the transaction that it happens in."""

from collections.abc import Collection, Mapping, Sequence

import msgspec
from sqlalchemy import ColumnElement, delete, select, update
from sqlalchemy.orm import Session

from corehill_arena.competition.tournaments.times import DAY
from corehill_arena.protocol.contests import ContestPlan
from corehill_arena.protocol.statuses import ContestStatus
from corehill_server.domain.audience import PUBLIC
from corehill_server.store.contest_models import Contest
from corehill_server.store.database import Change
from corehill_server.store.models import Entry, Season, Task
from corehill_server.store.outbox_models import Announcement, StoredWebhook
from corehill_server.store.tournament_models import Tournament
from corehill_server.support.webhooks import Webhook

MAX_QUEUED = 1000
"""For each webhook. The oldest make way."""
MAX_AGE = DAY
REPEATS, REPEAT_SECONDS = 3, 600
"""One player is announced for one board so many times in so long. A further one waits."""


def configure(change: Change, webhooks: Sequence[Webhook]) -> bool:
    """Tells whether anything has changed. A webhook that has gone takes its queue with it."""
    session = change.session
    wanted = {one.key: " ".join(one.leagues).lower() if one.leagues else None for one in webhooks}
    stored = {one.key: one for one in session.scalars(select(StoredWebhook))}
    if wanted == {key: one.leagues for key, one in stored.items()}:
        return False
    session.execute(delete(Announcement).where(Announcement.webhook_key.not_in(wanted)))
    session.execute(delete(StoredWebhook).where(StoredWebhook.key.not_in(wanted)))
    for key, leagues in wanted.items():
        row = stored.get(key) or StoredWebhook(key=key, added_at=change.now, not_before=0)
        row.leagues = leagues
        session.add(row)
    return True


def new_king(change: Change, king: Entry, at: float) -> None:
    _of_board(change, "king", king, at, {})


def new_records(change: Change, entry: Entry, beaten: Mapping[str, int | None]) -> None:
    if beaten:
        _of_board(change, "record", entry, change.now, beaten)


def of_tournament(change: Change, kind: str, tournament: Tournament) -> None:
    """A contest's final is announced only as the contest's result."""
    if not tournament.contest:
        for webhook in _listening(change.session, [tournament.season.league], change.now):
            _add(change, webhook, kind=kind, tournament=tournament)


def of_contest(change: Change, kind: str, contest: Contest) -> None:
    """It concerns its own leagues, and those that its hill and its tasks were taken from."""
    hill = msgspec.convert(contest.plan, ContestPlan).hill
    same_task = Task.setup_id.in_([task.setup_id for task in contest.tasks])
    lenders = change.session.scalars(
        select(Season.league).join(Task).where(same_task, Season.contest.is_(None))
    )
    names = [contest.name, *lenders, *(season.league for season in contest.seasons)]
    names += [hill.like.lower()] if hill else []
    for webhook in _listening(change.session, names, change.now):
        _add(change, webhook, kind=kind, contest=contest)


def after_reveal(change: Change, season: Season) -> None:
    hidden = Announcement.due_at.is_(None), Announcement.entry.has(Entry.season_id == season.id)
    change.session.execute(update(Announcement).where(*hidden).values(due_at=change.now))


def after_reopening(change: Change, contest: Contest) -> None:
    """Takes back a result that has not been sent."""
    change.session.execute(
        delete(Announcement).where(
            Announcement.contest_id == contest.id, Announcement.kind == "contest_finished"
        )
    )


def first_due(session: Session, key: str, now: float) -> Announcement | None:
    webhook = session.get(StoredWebhook, key)
    if webhook is None or webhook.not_before > now:
        return None
    due = select(Announcement).where(_waiting_for(key), Announcement.due_at.between(now - MAX_AGE, now))
    return session.scalar(due.order_by(Announcement.id).limit(1))


def note_attempt(change: Change, key: str, done: int | None, pause: float) -> None:
    """`done` is the announcement that needs no further attempt. The pause outlasts a restart."""
    session = change.session
    session.execute(update(Announcement).where(Announcement.id == done).values(done=True))
    session.execute(
        update(StoredWebhook).where(StoredWebhook.key == key).values(not_before=change.now + pause)
    )


def prune(change: Change) -> list[str]:
    """Returns the webhook's key for each announcement that has grown too old to send."""
    session, now = change.session, change.now
    session.execute(delete(Announcement).where(Announcement.done, Announcement.due_at < now - REPEAT_SECONDS))
    stale = delete(Announcement).where(Announcement.due_at < now - MAX_AGE)
    return list(session.scalars(stale.returning(Announcement.webhook_key)))


def _of_board(change: Change, kind: str, entry: Entry, at: float, beaten: Mapping[str, int | None]) -> None:
    session, season = change.session, entry.season
    if entry.player.is_house:
        return
    webhooks = _listening(session, [season.league, season.contest or ""], at)
    if not webhooks or _is_over(session, season):
        return
    on_board = (Entry.season_id == season.id) & (Entry.task_id == entry.task_id)
    is_seen = PUBLIC.sees_latest(season)
    # If a hidden event replaced one from before the freeze, the silence would give it away.
    replaceable = Announcement.held if is_seen else Announcement.due_at.is_(None)
    for webhook in webhooks:
        held = select(Announcement).where(_waiting_for(webhook.key), replaceable)
        for earlier in session.scalars(held.where(Announcement.entry.has(on_board))).all():
            if earlier.beaten.keys() <= beaten.keys():
                session.delete(earlier)
        due_at = None
        if is_seen:
            due_at = _next_turn(change, webhook, on_board & (Entry.player_id == entry.player_id))
        timing = {"at": at, "due_at": due_at, "held": due_at != change.now}
        _add(change, webhook, kind=kind, entry=entry, beaten=dict(beaten), **timing)


def _next_turn(change: Change, webhook: StoredWebhook, own_entries: ColumnElement[bool]) -> float:
    times = select(Announcement.due_at).where(
        Announcement.webhook_key == webhook.key,
        Announcement.due_at.is_not(None),
        Announcement.entry.has(own_entries),
    )
    oldest = change.session.scalar(times.order_by(Announcement.due_at.desc()).offset(REPEATS - 1).limit(1))
    return change.now if oldest is None else max(change.now, oldest + REPEAT_SECONDS)


def _is_over(session: Session, season: Season) -> bool:
    """Moderation can still change such a board."""
    if season.contest:
        status = session.scalar(select(Contest.status).where(Contest.name == season.contest))
        return status == ContestStatus.FINISHED
    return not season.open


def _listening(session: Session, names: Collection[str], at: float) -> list[StoredWebhook]:
    webhooks = session.scalars(select(StoredWebhook).where(StoredWebhook.added_at <= at))
    return [one for one in webhooks if one.leagues is None or set(one.leagues.split()) & set(names)]


def _waiting_for(key: str) -> ColumnElement[bool]:
    return (Announcement.webhook_key == key) & ~Announcement.done


def _add(change: Change, webhook: StoredWebhook, **fields: object) -> None:
    session = change.session
    usual = {"at": change.now, "due_at": change.now, "held": False, "beaten": {}}
    session.add(Announcement(webhook_key=webhook.key, done=False, **(usual | fields)))
    newest = select(Announcement.id).where(_waiting_for(webhook.key)).order_by(Announcement.id.desc())
    if excess := session.scalars(newest.offset(MAX_QUEUED)).all():
        session.execute(delete(Announcement).where(Announcement.id.in_(excess)))
