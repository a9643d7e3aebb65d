"""Saying what a league's file has done. The words suit a log and a forecast alike."""

from sqlalchemy import ColumnElement, func, select
from sqlalchemy.orm import Session

from corehill_arena.protocol.reloading import Effect
from corehill_arena.protocol.statuses import EntryStatus
from corehill_server.store.models import PEOPLE, Entry, Player, Season

_IN_PLAY = (EntryStatus.WAITING, EntryStatus.RANKED, EntryStatus.PASSED)


def effect(kind: str, season: Season, what: str, players: int = 0, advice: str = "") -> Effect:
    """`what` follows the league's name."""
    parts = [f"{season.league} {what}", players and f"players affected: {players}", advice]
    return Effect(
        kind=kind, text="; ".join(part for part in parts if part), leagues=[season.league], players=players
    )


def players_of(session: Session, entries: ColumnElement[bool]) -> int:
    return (
        session.scalar(select(func.count(Entry.player_id.distinct())).join(Player).where(entries, PEOPLE))
        or 0
    )


def in_play(season: Season) -> ColumnElement[bool]:
    return (Entry.season_id == season.id) & Entry.status.in_(_IN_PLAY)
