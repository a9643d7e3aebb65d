"""Telling players what others' entries did to theirs. All of it is public on the boards too."""

from collections.abc import Sequence

from sqlalchemy import delete, func, select, update
from sqlalchemy.orm import Session

from corehill_arena.competition.places import badness
from corehill_arena.protocol.news import NewsItem
from corehill_arena.protocol.statuses import EntryStatus
from corehill_server.domain.audience import PUBLIC, Audience
from corehill_server.domain.events import NewsChanged
from corehill_server.store.database import Change
from corehill_server.store.draft_models import News
from corehill_server.store.models import COMPETING, Best, Entry, Player

ITEMS_KEPT = 200

_SENTENCES = {
    "pushed_off": "{rival} pushed {own} off the {league} hill.",
    "aged": "{own} retired from the {league} hill at its age limit, after a challenge by {rival}.",
    "dethroned": "{rival} challenged on the {league} hill, and {own} is no longer its king.",
    "new_rules": "{own} had to leave the {league} hill when its rules changed.",
    "record_beaten": "{player} beat {own}'s {metric} record at {league}/{task}: {new:,} to {old:,}.",
}
_AFTER_LEAVING = {EntryStatus.FALLEN: "pushed_off", EntryStatus.AGED: "aged"}


def after_challenge(change: Change, challenger: Entry, before: Sequence[int], after: Sequence[int]) -> None:
    """`before` and `after` are the hill's members, with its king first."""
    for entry in change.session.scalars(select(Entry).where(Entry.id.in_(before)).order_by(Entry.id)).all():
        dethroned = entry.id == before[0] and entry.id not in after[:1]
        if kind := _AFTER_LEAVING.get(entry.status, "dethroned" if dethroned else None):
            _tell(change, entry, challenger, kind)


def after_new_rules(change: Change, leavers: Sequence[Entry]) -> None:
    for entry in leavers:
        _tell(change, entry, entry, "new_rules")


def before_new_bests(change: Change, entry: Entry) -> None:
    """Tells those whose record a solution that has just passed is about to take."""
    competing = select(Best).join(Player).where(Best.task_id == entry.task_id, COMPETING)
    bests = change.session.scalars(competing).all()
    for metric, value in entry.metrics.items():
        board = [best for best in bests if best.metric == metric]
        record = min((badness(metric, best.value) for best in board), default=None)
        for best in board:
            if badness(metric, value) < badness(metric, best.value) == record and not entry.player.is_house:
                beaten = change.session.get_one(Entry, best.entry_id)
                _tell(change, beaten, entry, "record_beaten", metric=metric, old=best.value, new=value)


def listed(
    session: Session, audience: Audience, player: Player, before: int | None, limit: int
) -> list[NewsItem]:
    """Only the player is told which items are unread."""
    is_own = audience.player is player
    found = select(News).where(News.player_id == player.id).order_by(News.id.desc()).limit(limit)
    return [
        _item(one, is_own)
        for one in session.scalars(found if before is None else found.where(News.id < before))
    ]


def unread(session: Session, player: Player) -> int:
    return session.scalar(select(func.count()).where(News.player_id == player.id, News.unread)) or 0


def mark_read(change: Change, player: Player, through: int) -> None:
    change.session.execute(
        update(News).where(News.player_id == player.id, News.id <= through).values(unread=False)
    )
    change.announce(NewsChanged(player.name))


def erase(session: Session, player: Player) -> None:
    session.execute(delete(News).where(News.player_id == player.id))


def _tell(change: Change, entry: Entry, by: Entry, kind: str, **figures: object) -> None:
    player = entry.player
    is_own_doing = by is not entry and by.player_id == player.id
    if player.is_ours or is_own_doing or not PUBLIC.sees_latest(entry.season):
        return
    change.session.add(
        News(player_id=player.id, at=change.now, kind=kind, entry=entry, by=by, unread=True, **figures)
    )
    stale = select(News.id).where(News.player_id == player.id).order_by(News.id.desc()).offset(ITEMS_KEPT)
    change.session.execute(delete(News).where(News.id.in_(change.session.scalars(stale).all())))
    change.announce(NewsChanged(player.name))


def _item(news: News, is_own: bool) -> NewsItem:
    entry, by = news.entry, news.by
    league, task = entry.season.league, entry.task.name if entry.task else None
    text = _SENTENCES[news.kind].format(
        own=entry.name if task is None else entry.player.name,
        rival=f"{by.name} by {by.player.name}",
        player=by.player.name,
        league=league.removesuffix(".hill"),
        task=task,
        metric=news.metric,
        old=news.old,
        new=news.new,
    )
    return NewsItem(
        id=news.id,
        at=news.at,
        kind=news.kind,
        text=text,
        league=league,
        task=task,
        entry=entry.id,
        by=by.id,
        unread=is_own and news.unread,
    )
