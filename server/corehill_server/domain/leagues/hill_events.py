"""The events that change a hill, and the boards that follow from them."""

from typing import cast

from msgspec import structs
from sqlalchemy import ColumnElement, delete, select
from sqlalchemy.orm import Session

from corehill_arena.ranking import hill, lineups
from corehill_arena.ranking.hill import Member, Ruling
from corehill_arena.ranking.tallies import Tally
from corehill_server.domain import news
from corehill_server.domain.leagues import fixtures
from corehill_server.domain.leagues.catalogue import hill_rules
from corehill_server.store.database import Change
from corehill_server.store.models import Entry, HillEvent, HillPlace, Season

REASON_FOR = {"retirement": "retired", "removal": "removed"}

_STATUS_AFTER = {"lowest": "fallen", "player_limit": "fallen", "age": "aged"}


def record(
    change: Change, entry: Entry, kind: str, ruling: Ruling = "slight", original: int | None = None
) -> None:
    before = members(change.session, entry.season)
    event = HillEvent(
        season=entry.season,
        entry=entry,
        kind=kind,
        at=change.now,
        policy=hill.POLICY,
        ruling=ruling,
        original_id=original,
    )
    change.session.add(event)
    change.session.flush()
    _apply(change, event, before)
    if kind == "challenge":
        kings = [member.id for member in before if member.rank == 1]
        news.after_challenge(change, entry, kings, [member.id for member in before])


def rebuild(change: Change, season: Season) -> None:
    """Derives every board that the hill has had again, from its events and their matches."""
    session = change.session
    events = select(HillEvent).where(HillEvent.season_id == season.id).order_by(HillEvent.id)
    session.execute(delete(HillPlace).where(HillPlace.event_id.in_(events.with_only_columns(HillEvent.id))))
    staying: list[Member] = []
    for event in session.scalars(events).all():
        staying = _apply(change, event, staying)


def latest(session: Session, season: Season) -> int | None:
    query = select(HillEvent.id).where(HillEvent.season_id == season.id).order_by(HillEvent.id.desc())
    return session.scalar(query.limit(1))


def of_entry(session: Session, entry: Entry, kind: str = "challenge") -> HillEvent | None:
    return session.scalar(select(HillEvent).where(HillEvent.entry_id == entry.id, HillEvent.kind == kind))


def places_after(session: Session, event_id: int | None) -> list[HillPlace]:
    """The board, best first, and then those who left it."""
    return sorted(
        session.scalars(select(HillPlace).where(HillPlace.event_id == event_id)),
        key=lambda one: (one.rank is None, one.rank or 0, one.position or 0, -one.age, one.entry_id),
    )


def board(session: Session, season: Season) -> list[HillPlace]:
    return [place for place in places_after(session, latest(session, season)) if place.rank]


def shown(season: Season) -> ColumnElement[bool]:
    """The events that readers know of: all of a hill's, but for those since a freeze."""
    own = HillEvent.season_id == season.id
    return own if season.frozen_at is None else own & (HillEvent.at <= season.frozen_at)


def shown_board(session: Session, season: Season) -> list[HillPlace]:
    last = session.scalar(select(HillEvent.id).where(shown(season)).order_by(HillEvent.id.desc()).limit(1))
    return [place for place in places_after(session, last) if place.rank]


def members(session: Session, season: Season) -> list[Member]:
    return [member_at(place) for place in board(session, season)]


def newcomer(entry: Entry) -> Member:
    return Member(id=entry.id, player=None if entry.player.is_house else entry.player_id)


def member_at(place: HillPlace) -> Member:
    tally = Tally(place.wins, place.ties, place.losses)
    return structs.replace(newcomer(place.entry), age=place.age, rank=place.rank or 0, tally=tally)


def _apply(change: Change, event: HillEvent, before: list[Member]) -> list[Member]:
    session, rules, policy = change.session, hill_rules(event.season), event.policy
    field = [*before, newcomer(event.entry)] if event.kind == "challenge" else before
    tallies = fixtures.tallies(session, lineups.fixtures(hill.owners(field, policy), rules.seats), event.id)
    if event.kind == "challenge":
        staying, departures = hill.challenge(
            rules, before, field[-1], tallies, cast(Ruling, event.ruling), policy
        )
    else:
        leaving = [member for member in before if member.id == event.entry_id and event.kind in REASON_FOR]
        staying = hill.rescore(rules, [member for member in before if member not in leaving], tallies, policy)
        departures = [(member, REASON_FOR[event.kind]) for member in leaving]

    ids = [member.id for member in field]
    entries = {entry.id: entry for entry in session.scalars(select(Entry).where(Entry.id.in_(ids)))}
    for position, (member, reason) in enumerate([*((member, None) for member in staying), *departures]):
        entry = entries[member.id]
        entry.rank, entry.score, entry.age = None if reason else member.rank, member.tally.points, member.age
        if entry.status != "removed":
            missed = reason and event.kind == "challenge" and entry is event.entry
            entry.status = "missed" if missed else _STATUS_AFTER.get(reason, reason) if reason else "ranked"
        session.add(
            HillPlace(
                event_id=event.id,
                entry=entry,
                rank=entry.rank,
                position=position if policy > 1 and not reason else None,
                departure=reason,
                age=member.age,
                **member.tally._asdict(),
            )
        )
        change.topics.add(f"entry:{entry.id}")
    change.topics |= {"leagues", f"league:{event.season.league}"}
    return staying
