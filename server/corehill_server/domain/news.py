"""Telling players what others' entries did to theirs, and how their events ended. All of it is public."""

from collections.abc import Mapping, Sequence
from functools import partial

from sqlalchemy import ColumnElement, delete, func, select, update
from sqlalchemy.orm import Session

from corehill_arena.competition.places import badness
from corehill_arena.protocol.news import NewsItem
from corehill_arena.protocol.statuses import EntryStatus
from corehill_arena.support.labels import Identity, credit, labels
from corehill_server.domain import outbox
from corehill_server.domain.audience import PUBLIC, Audience
from corehill_server.domain.credits import warrior_name
from corehill_server.domain.events import NewsChanged
from corehill_server.store.contest_models import Contest
from corehill_server.store.database import Change
from corehill_server.store.draft_models import News
from corehill_server.store.models import COMPETING, Best, Entry, Player, Season
from corehill_server.store.tournament_models import Tournament

ITEMS_KEPT = 200

_SENTENCES = {
    "pushed_off": "{rival} pushed {own} off the {league} hill.",
    "aged": "{own} retired from the {league} hill at its age limit, after a challenge by {rival}.",
    "dethroned": "{rival} challenged on the {league} hill, and {own} is no longer its king.",
    "new_rules": "{own} had to leave the {league} hill when its rules changed.",
    "record_beaten": "{player} beat {own}'s {metric} record at {task}: {new:,} to {old:,}.",
    "tournament_finished": "{event} has finished, and {player} placed {place} of {entrants}.",
    "tournament_cancelled": "{event} was cancelled. {why}",
    "contest_finished": "The contest {event} has finished, and {player} placed {place} of {entrants}.",
    "season_ended": "Season {season} of {league} has ended, and {own} placed {place} of {entrants}.",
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


def after_season(change: Change, entry: Entry, place: int, entrants: int) -> None:
    _tell(change, entry, entry, "season_ended", place=place, entrants=entrants)


def before_new_bests(change: Change, entry: Entry) -> None:
    """Tells the webhooks of the records that a solution is about to take, and tells their holders."""
    if entry.player.is_house:
        return
    taken: dict[str, int | None] = {}
    competing = select(Best).join(Player).where(Best.task_id == entry.task_id, COMPETING)
    bests = change.session.scalars(competing).all()
    for metric in entry.season.league_format.metrics:
        value = entry.metrics[metric]
        board = [best for best in bests if best.metric == metric]
        record = min((badness(metric, best.value) for best in board), default=None)
        if record is None or badness(metric, value) < record:
            holders = [best for best in board if badness(metric, best.value) == record]
            taken[metric] = holders[0].value if holders else None
            for best in holders:
                _tell(change, best.entry, entry, "record_beaten", metric=metric, old=best.value, new=value)
    outbox.new_records(change, entry, taken)


def after_tournament(
    change: Change, tournament: Tournament, entries: Sequence[Entry], places: Mapping[int, int]
) -> None:
    """`places` are by entry. A contest's final has no news of its own, since the contest ends with it."""
    for entry in entries:
        if entry.id in places and not tournament.contest:
            figures = {"place": places[entry.id], "entrants": tournament.size}
            _tell(change, entry, entry, "tournament_finished", tournament=tournament.name, **figures)


def after_cancelling(change: Change, tournament: Tournament, entries: Sequence[Entry]) -> None:
    for entry in entries:
        _tell(change, entry, entry, "tournament_cancelled", tournament=tournament.name)


def after_contest(change: Change, contest: Contest, places: Mapping[str, int]) -> None:
    """`places` are by player."""
    latest = select(func.max(Entry.id)).where(_entries_of(contest)).group_by(Entry.player_id)
    for entry in change.session.scalars(select(Entry).where(Entry.id.in_(latest)).order_by(Entry.id)).all():
        if place := places.get(entry.player.name):
            _tell(change, entry, entry, "contest_finished", place=place, entrants=len(places))


def after_reopening(change: Change, contest: Contest) -> None:
    """Takes back the news that it has finished."""
    told = select(News).where(News.kind == "contest_finished", News.entry.has(_entries_of(contest)))
    for one in change.session.scalars(told).all():
        change.announce(NewsChanged(one.entry.player.name))
        change.session.delete(one)


def listed(
    session: Session, audience: Audience, player: Player, before: int | None, limit: int
) -> list[NewsItem]:
    """Only the player is told which items are unread."""
    is_own = audience.player is player
    found = select(News).where(News.player_id == player.id).order_by(News.id.desc()).limit(limit)
    return [
        _item(session, one, is_own)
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


def _entries_of(contest: Contest) -> ColumnElement[bool]:
    return Entry.season_id.in_(select(Season.id).where(Season.contest == contest.name))


def _tell(change: Change, entry: Entry, by: Entry, kind: str, **figures: object) -> None:
    player = entry.player
    is_own_doing = by is not entry and by.player_id == player.id
    if player.is_ours or player.deleted or is_own_doing or not PUBLIC.sees_latest(entry.season):
        return
    change.session.add(
        News(player_id=player.id, at=change.now, kind=kind, entry=entry, by=by, unread=True, **figures)
    )
    stale = select(News.id).where(News.player_id == player.id).order_by(News.id.desc()).offset(ITEMS_KEPT)
    change.session.execute(delete(News).where(News.id.in_(change.session.scalars(stale).all())))
    change.announce(NewsChanged(player.name))


def _item(session: Session, news: News, is_own: bool) -> NewsItem:
    entry, by = news.entry, news.by
    contest = entry.season.contest if news.kind == "contest_finished" else None
    is_known = is_own or entry.public or not (news.tournament or news.place)
    text, headline = _sentences(session, news)
    return NewsItem(
        id=news.id,
        at=news.at,
        kind=news.kind,
        text=text,
        headline=headline,
        league=entry.season.league,
        task=entry.task.name if entry.task and not news.place else None,
        entry=entry.id if is_known else 0,
        by=by.id if is_known else 0,
        unread=is_own and news.unread,
        tournament=news.tournament,
        contest=contest,
        place=news.place,
        entrants=news.entrants,
        season=entry.season.number,
    )


def _sentences(session: Session, news: News) -> tuple[str, str]:
    """An item's `text` and `headline`."""
    entry, by, season, task = news.entry, news.by, news.entry.season, news.entry.task
    contest = season.contest and session.scalar(select(Contest).where(Contest.name == season.contest))
    event, why = contest.title if contest else "", ""
    if news.tournament:
        tournament = session.scalars(select(Tournament).where(Tournament.name == news.tournament)).one()
        event = f"The final of {event}" if contest else tournament.called
        why = tournament.note
    label, _ = labels(Identity(one.name, one.player.name, one.id) for one in (entry, by))
    sentence = partial(
        _SENTENCES[news.kind].format,
        own=entry.player.name if task else label,
        rival=f"{by.name} by {credit(warrior_name(by))}",
        player=by.player.name,
        event=event,
        why=why,
        season=season.number,
        metric=news.metric,
        old=news.old,
        new=news.new,
        place=news.place,
        entrants=news.entrants,
    )
    league = season.league.removesuffix(".hill")
    return (
        sentence(league=league, task=task and f"{league}/{task.name}"),
        sentence(league=contest.title if contest else league, task=task and task.title),
    )
