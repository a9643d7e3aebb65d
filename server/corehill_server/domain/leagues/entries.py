"""Entries as players read them, and their retirement and removal."""

import math
from collections.abc import Sequence

from msgspec import structs
from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.analysis.highlights import best_fight
from corehill_arena.protocol.messages import MAX_PAGE, ErrorCode, Refusal
from corehill_arena.protocol.records import EntryDetail, EntryInfo
from corehill_arena.protocol.requests import ListEntries
from corehill_arena.protocol.statuses import EntryStatus
from corehill_server.domain import accounts
from corehill_server.domain.audience import PUBLIC, Audience
from corehill_server.domain.events import EntryChanged, LeagueChanged
from corehill_server.domain.leagues import catalogue, formats, hill_boards
from corehill_server.store.database import Change
from corehill_server.store.models import HIDDEN_NAME, REMOVED_NAME, Entry, Player, Season


def find_entry(session: Session, audience: Audience, entry_id: int) -> Entry:
    entry = session.scalar(select(Entry).where(Entry.id == entry_id, audience.entries()))
    if entry is None:
        raise catalogue.no_such_entry(entry_id)
    return entry


def find_own(session: Session, player: Player, entry_id: int, verb: str) -> Entry:
    entry = find_entry(session, Audience(player), entry_id)
    if entry.player_id != player.id:
        raise Refusal(
            ErrorCode.FORBIDDEN, f"{entry.name} belongs to {entry.player.name}. {verb} one of your own."
        )
    return entry


def listed(session: Session, audience: Audience, request: ListEntries) -> list[EntryInfo]:
    found = select(Entry).where(audience.entries()).order_by(Entry.id.desc()).limit(request.limit)
    if request.player is not None:
        found = found.where(Entry.player_id == accounts.player_named(session, request.player).id)
    if request.league is not None:
        found = found.where(Entry.season_id == catalogue.find_season(session, request.league).id)
    if request.before is not None:
        found = found.where(Entry.id < request.before)
    return [entry_info(audience, entry) for entry in session.scalars(found).all()]


def queued(session: Session, audience: Audience) -> list[EntryInfo]:
    """A page of those that wait to be played. An import of thousands does not crowd the players' out."""
    waiting = select(Entry).where(Entry.status == EntryStatus.WAITING, audience.entries())
    page = session.scalars(waiting.order_by(Entry.imported, Entry.id).limit(MAX_PAGE))
    return [entry_info(audience, entry) for entry in sorted(page, key=lambda entry: entry.id)]


def entry_info(audience: Audience, entry: Entry, with_notes: bool = False) -> EntryInfo:
    """A private entry's notes could give its idea away, so they go only with its source."""
    with_notes = with_notes or (entry.public and audience.may_inspect(entry))
    info = EntryInfo(
        id=entry.id,
        league=entry.season.league,
        season=entry.season.number,
        game=entry.season.game,
        task=entry.task.name if entry.task else None,
        name=entry.name,
        player=entry.player.name,
        author=entry.author if with_notes else entry.credited_author,
        imported=entry.imported,
        strategy=entry.strategy if with_notes else "",
        size=entry.size,
        status=audience.status_of(entry),
        submitted_at=entry.submitted_at,
        rank=entry.rank,
        score=entry.score,
        age=entry.age,
        private=not PUBLIC.may_inspect(entry),
        season_ended=entry.season.ended_at is not None,
    )
    return info if audience.sees_standing(entry) else structs.replace(info, rank=None, score=None, age=None)


def entry_detail(session: Session, audience: Audience, entry: Entry) -> EntryDetail:
    is_readable, league_format = audience.may_read(session, entry), formats.of(entry.season)
    report = league_format.report(session, audience, entry)
    if report and entry.task_id is None:
        report = structs.replace(report, best_match=best_fight(report.matches, entry.id))
    return EntryDetail(
        info=entry_info(audience, entry, with_notes=is_readable),
        source=audience.source_of(entry) if is_readable else None,
        waiting=league_format.waiting(session, entry) if entry.status == EntryStatus.WAITING else None,
        report=report,
        history=hill_boards.rank_history(session, audience, entry),
        fall=hill_boards.fall(session, audience, entry),
    )


def retire(change: Change, player: Player, entry_id: int) -> None:
    entry = find_own(change.session, player, entry_id, "Retire")
    if entry.status == EntryStatus.RETIRED:
        return
    is_open = entry.season.open and change.now < (entry.season.closes_at or math.inf)
    if entry.status != EntryStatus.RANKED or not is_open:
        raise Refusal(
            ErrorCode.CONFLICT,
            f"{entry.name} holds no place on an open hill. Only such a warrior can retire.",
        )
    formats.of_hill(entry.season).retire(change, [entry])


def remove(change: Change, entries: Sequence[Entry]) -> None:
    """Takes entries off every board, and hides their names and code. Others' results against them stay."""
    for season in dict.fromkeys(entry.season for entry in entries):
        formats.of(season).remove(change, [entry for entry in entries if entry.season is season])
        formats.of(season).disqualifications_changed(change, season)
        change.announce(LeagueChanged(season.league))
    for entry in entries:
        entry.public, entry.name = False, REMOVED_NAME


def remove_those_of_deleted_players(change: Change, season: Season) -> None:
    """For a league that is open again. They kept their places in its record, but they no longer play."""
    kept = select(Entry).where(
        Entry.season_id == season.id,
        Entry.player_id.in_(select(Player.id).where(Player.deleted)),
        Entry.status.not_in([EntryStatus.REMOVED, EntryStatus.ENTERED]),
    )
    remove(change, change.session.scalars(kept).all())


def hide(change: Change, entry: Entry) -> None:
    """Hides what its author wrote in words. It keeps its results, and goes on playing."""
    entry.hidden, entry.name, entry.author, entry.strategy = True, HIDDEN_NAME, "", ""
    change.announce(EntryChanged(entry.id), LeagueChanged(entry.season.league))
