"""The events that change a hill, and the boards that follow from them."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import msgspec
from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from corehill_arena.competition.hills import lineups, scoring
from corehill_arena.competition.hills.lineups import Tallies
from corehill_arena.competition.hills.policies import CURRENT_POLICY
from corehill_arena.competition.hills.rules import HillRules
from corehill_arena.competition.hills.scoring import Departure, Member, Outcome, Ruling
from corehill_arena.competition.tallies import Tally
from corehill_arena.protocol.statuses import EntryStatus
from corehill_server.domain import news
from corehill_server.domain.audience import LIVE, Audience
from corehill_server.domain.events import LeagueChanged
from corehill_server.domain.leagues import entry_status, fixtures, same_code
from corehill_server.domain.leagues.catalogue import hill_rules
from corehill_server.store.database import Change
from corehill_server.store.enums import HillEventKind
from corehill_server.store.models import Entry, HillEvent, HillPlace, Season

OF_ONE_WARRIOR = (HillEventKind.CHALLENGE, HillEventKind.RETIREMENT, HillEventKind.REMOVAL)

DEPARTURE_BY = {HillEventKind.RETIREMENT: Departure.RETIRED, HillEventKind.REMOVAL: Departure.REMOVED}
_STATUS_AFTER = {
    Departure.LOWEST: EntryStatus.FALLEN,
    Departure.PLAYER_LIMIT: EntryStatus.FALLEN,
    Departure.RECOUNT: EntryStatus.FALLEN,
    Departure.SIZE: EntryStatus.FALLEN,
    Departure.AGE: EntryStatus.AGED,
    Departure.RETIRED: EntryStatus.RETIRED,
    Departure.REMOVED: EntryStatus.REMOVED,
}


def record(
    change: Change,
    entry: Entry,
    kind: HillEventKind,
    ruling: Ruling = Ruling.SLIGHT,
    original: int | None = None,
) -> HillEvent:
    session, season = change.session, entry.season
    before = [member_at(place) for place in board(session, LIVE, season)]
    arrived = entry.submitted_at if kind == HillEventKind.CHALLENGE else change.now
    last = session.scalar(select(HillEvent.as_of).where(HillEvent.id == latest(session, LIVE, season)))
    event = add(
        change, season, kind, max(arrived, last or 0), entry=entry, ruling=ruling, original_id=original
    )
    outcome = _outcome(session, event, before, hill_rules(season))
    _store(change, event, outcome)
    if kind == HillEventKind.CHALLENGE:
        news.after_challenge(change, entry, [one.id for one in before], [one.id for one in outcome.board])
    return event


def record_recount(
    change: Change, season: Season, kind: HillEventKind, members: list[Member], as_of: float
) -> None:
    """Stores the board that a recount has found, as a `RECOUNT` or as a `SNAPSHOT`."""
    before = [member_at(place) for place in board(change.session, LIVE, season)]
    event = add(change, season, kind, as_of, details={"members": msgspec.to_builtins(members)})
    _store(change, event, _replacing(event, before, members))


def record_cause(change: Change, retired: Sequence[Entry], submission: Entry) -> None:
    """Notes which submission retired these warriors, so that they can return if it is disqualified."""
    for entry in retired:
        if event := of_entry(change.session, entry, HillEventKind.RETIREMENT):
            event.cause = submission


def drop_snapshots(change: Change, season: Season) -> None:
    of_season = HillEvent.season_id == season.id, HillEvent.kind == HillEventKind.SNAPSHOT
    change.session.execute(
        delete(HillPlace).where(HillPlace.event_id.in_(select(HillEvent.id).where(*of_season)))
    )
    change.session.execute(delete(HillEvent).where(*of_season))


def record_terms(change: Change, season: Season, changed: Mapping[str, Any]) -> list[Entry]:
    """Changes some of a hill's rules, and returns the members that have to leave."""
    session, old = change.session, hill_rules(season)
    places, rules = board(session, LIVE, season), msgspec.structs.replace(old, **changed)
    details = {
        "replaced": {key: getattr(old, key) for key in changed},
        "too_large": [place.entry_id for place in places if not rules.allows_size(place.entry.size)],
    }
    season.hill = {**season.hill, **changed}
    event = add(change, season, HillEventKind.TERMS, change.now, details=details)
    _store(change, event, _outcome(session, event, list(map(member_at, places)), rules))
    return [place.entry for place in places if place.entry.rank is None]


def rebuild(change: Change, season: Season) -> tuple[list[Member], list[HillEvent]]:
    """Derives every board that the hill has had again, from its events and their matches.

    It stops where the hill became an archive, and gives the board then, with the events since.
    """
    session = change.session
    query = select(HillEvent).where(HillEvent.season_id == season.id).order_by(HillEvent.id)
    events = _with_rules(season, session.scalars(query).all())
    of_archive = [event for event, rules in events if rules.is_archive]
    derived = query.where(HillEvent.id < of_archive[0].id) if of_archive else query
    session.execute(delete(HillPlace).where(HillPlace.event_id.in_(derived.with_only_columns(HillEvent.id))))
    staying: list[Member] = []
    for event, rules in events[: len(events) - len(of_archive)]:
        outcome = _outcome(session, event, staying, rules)
        _store(change, event, outcome, rebuilding=True)
        if event.kind != HillEventKind.SNAPSHOT:
            staying = outcome.board
    return staying, of_archive


def rules_at(session: Session, season: Season, moment: float) -> HillRules:
    rules = hill_rules(season)
    since = select(HillEvent.details).where(
        HillEvent.season_id == season.id, HillEvent.kind == HillEventKind.TERMS, HillEvent.at > moment
    )
    for details in session.scalars(since.order_by(HillEvent.id.desc())):
        rules = _rules_before(details, rules)
    return rules


def was_before_archive(session: Session, event: HillEvent) -> bool:
    """Of an archive's event: whether the hill still had a limit."""
    later = select(HillEvent.details).where(
        HillEvent.season_id == event.season_id, HillEvent.kind == HillEventKind.TERMS, HillEvent.id > event.id
    )
    return any("places" in (details or {})["replaced"] for details in session.scalars(later))


def status_on_leaving(kind: HillEventKind) -> EntryStatus:
    """Of an entry that is retired or removed."""
    return _STATUS_AFTER[DEPARTURE_BY[kind]]


def latest(session: Session, audience: Audience, season: Season) -> int | None:
    known = select(HillEvent.id).where(audience.hill_events(season))
    return session.scalar(known.order_by(HillEvent.id.desc()).limit(1))


def of_entry(
    session: Session, entry: Entry, kind: HillEventKind = HillEventKind.CHALLENGE
) -> HillEvent | None:
    return session.scalar(select(HillEvent).where(HillEvent.entry_id == entry.id, HillEvent.kind == kind))


def places_after(session: Session, event_id: int | None) -> list[HillPlace]:
    return in_order(session.scalars(select(HillPlace).where(HillPlace.event_id == event_id)))


def in_order(places: Iterable[HillPlace]) -> list[HillPlace]:
    """The board, with its king first, and then those who left it."""
    return sorted(
        places,
        key=lambda one: (one.rank is None, one.rank or 0, one.position or 0, -one.age, one.entry_id),
    )


def board(session: Session, audience: Audience, season: Season) -> list[HillPlace]:
    return [place for place in places_after(session, latest(session, audience, season)) if place.rank]


def member_at(place: HillPlace) -> Member:
    return Member(
        id=place.entry_id,
        player=place.entry.player.owner,
        age=place.age,
        rank=place.rank or 0,
        tally=Tally(place.wins, place.ties, place.losses),
        score=place.score,
    )


def _with_rules(season: Season, events: Sequence[HillEvent]) -> list[tuple[HillEvent, HillRules]]:
    """Each of a season's events with the rules then in force, found by undoing the changes since."""
    rules, found = hill_rules(season), []
    for event in reversed(events):
        found.append((event, rules))
        if event.kind == HillEventKind.TERMS:
            rules = _rules_before(event.details, rules)
    return found[::-1]


def _rules_before(change_of_terms: dict[str, Any] | None, rules: HillRules) -> HillRules:
    return msgspec.structs.replace(rules, **(change_of_terms or {})["replaced"])


def add(change: Change, season: Season, kind: HillEventKind, as_of: float, **more: object) -> HillEvent:
    fields = {"ruling": Ruling.SLIGHT, "policy_number": CURRENT_POLICY.number, **more}
    event = HillEvent(season=season, kind=kind, at=change.now, as_of=as_of, **fields)
    change.session.add(event)
    change.session.flush()
    return event


def leave_as(
    change: Change,
    event: HillEvent,
    entry: Entry,
    member: Member,
    departure: Departure | None,
    rebuilding: bool = False,
) -> None:
    """Gives an entry the standing and the status that an event leaves it with."""
    entry.rank, entry.score, entry.age = None if departure else member.rank, member.score, member.age
    if entry.status != EntryStatus.REMOVED:
        set_status = entry_status.restore if rebuilding else entry_status.move
        set_status(change, entry, _status_after(event, entry, departure))


def place_row(
    event: HillEvent, member: Member, position: int | None, departure: Departure | None
) -> dict[str, Any]:
    """The columns of a `HillPlace`."""
    return {
        "event_id": event.id,
        "entry_id": member.id,
        "rank": None if departure else member.rank,
        "position": position if event.policy.stores_line_order and not departure else None,
        "departure": departure,
        "age": member.age,
        "score": member.score,
        **member.tally._asdict(),
    }


def _store(change: Change, event: HillEvent, outcome: Outcome, rebuilding: bool = False) -> None:
    """Stores the board that an event leaves."""
    session = change.session
    everyone: list[tuple[Member, Departure | None]] = [
        *((one, None) for one in outcome.board),
        *outcome.departures,
    ]
    ids = [member.id for member, _ in everyone]
    entries = {entry.id: entry for entry in session.scalars(select(Entry).where(Entry.id.in_(ids)))}
    for position, (member, departure) in enumerate(everyone):
        if event.kind != HillEventKind.SNAPSHOT:
            leave_as(change, event, entries[member.id], member, departure, rebuilding)
        session.add(HillPlace(**place_row(event, member, position, departure), entry=entries[member.id]))
    change.announce(LeagueChanged(event.season.league))


def _outcome(session: Session, event: HillEvent, before: list[Member], rules: HillRules) -> Outcome:
    """An event is applied from its stored ruling and policy, so that a rebuild gives the same board."""
    policy = event.policy

    def tallies_of(field: list[Member]) -> Tallies:
        return fixtures.tallies(
            session, lineups.fixtures(scoring.owners(field, policy), rules.seats), event.id
        )

    def marked(field: list[Member]) -> list[Member]:
        return same_code.marked(session, rules, field, event)

    if event.kind == HillEventKind.TERMS:
        too_large = (event.details or {})["too_large"]
        return scoring.after_new_rules(rules, marked(before), too_large, tallies_of(before), policy)
    if event.entry is None:
        found = msgspec.convert((event.details or {})["members"], list[Member])
        rescored = scoring.after_departure(rules, marked(found), {}, tallies_of(found), policy)
        return _replacing(event, before, rescored.board)
    if event.kind == HillEventKind.CHALLENGE:
        field = marked([*before, Member(id=event.entry.id, player=event.entry.player.owner)])
        return scoring.after_challenge(rules, field[:-1], field[-1], tallies_of(field), event.ruling, policy)
    leaving = {event.entry.id: DEPARTURE_BY[event.kind]} if event.kind in DEPARTURE_BY else {}
    return scoring.after_departure(rules, marked(before), leaving, tallies_of(before), policy)


def _replacing(event: HillEvent, before: list[Member], members: list[Member]) -> Outcome:
    staying = {member.id for member in members}
    gone = [one for one in before if one.id not in staying] if event.kind == HillEventKind.RECOUNT else []
    return Outcome(members, [(member, Departure.RECOUNT) for member in gone])


def _status_after(event: HillEvent, entry: Entry, departure: Departure | None) -> EntryStatus:
    if departure is None:
        return EntryStatus.RANKED
    is_challenger = event.kind == HillEventKind.CHALLENGE and entry is event.entry
    return EntryStatus.MISSED if is_challenger else _STATUS_AFTER[departure]
