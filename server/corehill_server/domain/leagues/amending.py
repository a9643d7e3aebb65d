"""Giving a hill new rules within its season."""

from collections.abc import Mapping
from typing import Any

from msgspec import structs
from sqlalchemy import select

from corehill_arena.protocol.statuses import EntryStatus
from corehill_server.domain import news
from corehill_server.domain.leagues import archives, catalogue, entry_status, hill_events, hills
from corehill_server.store.database import Change
from corehill_server.store.models import Entry, Season


def amend(change: Change, season: Season, changed: Mapping[str, Any]) -> list[Entry]:
    """Returns the warriors that no longer fit. Sources that are sealed, or public, stay so."""
    is_archive = structs.replace(catalogue.hill_rules(season), **changed).is_archive
    leavers = (archives.amend if is_archive else hill_events.record_terms)(change, season, changed)
    rules = catalogue.hill_rules(season)
    season.private = rules.sources == "private"
    unplayed = select(Entry).where(
        Entry.season_id == season.id, Entry.status.in_([EntryStatus.WAITING, EntryStatus.SET_ASIDE])
    )
    too_large = [
        one for one in change.session.scalars(unplayed.order_by(Entry.id)) if not rules.allows_size(one.size)
    ]
    for entry in too_large:
        entry_status.move(change, entry, EntryStatus.RETIRED)
        if not is_archive:
            hills.join_line(change, season, entry.player)
    leavers += too_large
    if is_archive:
        archives.forget(change, season, leavers)
    news.after_new_rules(change, leavers)
    return leavers
