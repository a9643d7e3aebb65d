"""Giving a hill new rules within its season."""

from collections.abc import Mapping
from typing import Any

from sqlalchemy import select

from corehill_arena.protocol.statuses import EntryStatus
from corehill_server.domain import news
from corehill_server.domain.leagues import catalogue, entry_status, hill_events, hills
from corehill_server.store.database import Change
from corehill_server.store.models import Entry, Season


def amend(change: Change, season: Season, changed: Mapping[str, Any]) -> list[Entry]:
    """Returns the warriors that no longer fit. Sources that are sealed, or public, stay so."""
    leavers = hill_events.record_terms(change, season, changed)
    rules = catalogue.hill_rules(season)
    season.private = rules.sources == "private"
    unplayed = select(Entry).where(
        Entry.season_id == season.id, Entry.status.in_([EntryStatus.WAITING, EntryStatus.SET_ASIDE])
    )
    for entry in change.session.scalars(unplayed.order_by(Entry.id)).all():
        if not rules.allows_size(entry.size):
            entry_status.move(change, entry, EntryStatus.RETIRED)
            hills.join_line(change, season, entry.player)
            leavers.append(entry)
    news.after_new_rules(change, leavers)
    return leavers
