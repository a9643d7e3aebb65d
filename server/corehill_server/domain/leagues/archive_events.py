"""The events that change an archive. Only the latest has the whole board.

Scoring a large archive takes too long for a write transaction. So a departure or a change of rules only
closes the ranks, and `archive_ranking.py` scores the board afterwards.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from msgspec import structs
from sqlalchemy import delete, insert, select, update
from sqlalchemy.orm import Session

from corehill_arena.competition.hills import scoring
from corehill_arena.competition.hills.scoring import Departure, Member, Outcome, Ruling
from corehill_arena.competition.places import shared_ranks
from corehill_arena.protocol.statuses import EntryStatus
from corehill_server.domain import duel_rows, news
from corehill_server.domain.audience import LIVE
from corehill_server.domain.events import ArchiveChanged, LeagueChanged
from corehill_server.domain.leagues import entry_status, hill_events, hill_results, same_code
from corehill_server.domain.leagues.catalogue import hill_rules
from corehill_server.store.database import Change
from corehill_server.store.enums import HillEventKind
from corehill_server.store.models import Entry, HillEvent, HillPlace, Season

SCORED_AT_ONCE = 150
"""Up to so many members are scored in the transaction that changes them."""

_SCORED = (HillEventKind.CHALLENGE, HillEventKind.RESCORE)
_Row = dict[str, Any]


class Challenger(NamedTuple):
    entry: int
    ruling: Ruling
    original: int | None = None


def record_challenges(
    change: Change, season: Season, challengers: Sequence[Challenger], outcome: Outcome
) -> None:
    """Several may have been ranked together. Each has an event, with its place on the board they made."""
    session, last = change.session, _latest(change.session, season)
    king = select(HillPlace.entry_id).where(HillPlace.event_id == (last and last.id), HillPlace.position == 0)
    kings, entries = session.scalars(king).all(), _entries(session, [one.entry for one in challengers])
    events = [
        hill_events.add(
            change,
            season,
            HillEventKind.CHALLENGE,
            change.now,
            entry=entries[one.entry],
            ruling=one.ruling,
            original_id=one.original,
        )
        for one in challengers
    ]
    _store(change, last, events, outcome)
    new_kings = [member.id for member in outcome.board[:1]]
    news.after_challenge(
        change, entries.get(new_kings[0]) or entries[challengers[-1].entry], kings, new_kings
    )


def record_departures(change: Change, season: Season, leavers: Sequence[Entry], kind: HillEventKind) -> None:
    last = _latest(change.session, season)
    events = [hill_events.add(change, season, kind, change.now, entry=entry) for entry in leavers]
    _leave(change, last, events, {entry.id: hill_events.DEPARTURE_BY[kind] for entry in leavers})


def record_terms(change: Change, season: Season, changed: Mapping[str, Any]) -> list[Entry]:
    """As `hill_events.record_terms`. Only `max_size` makes anyone leave."""
    session, last, old = change.session, _latest(change.session, season), hill_rules(season)
    season.hill = {**season.hill, **changed}
    sizes = select(Entry.id, Entry.size).where(
        Entry.season_id == season.id, Entry.status == EntryStatus.RANKED
    )
    rules = hill_rules(season)
    too_large = sorted(entry for entry, size in session.execute(sizes) if not rules.allows_size(size))
    details = {"replaced": {key: getattr(old, key) for key in changed}, "too_large": too_large}
    event = hill_events.add(change, season, HillEventKind.TERMS, change.now, details=details)
    _leave(change, last, [event], dict.fromkeys(too_large, Departure.SIZE))
    return list(_entries(session, too_large).values())


def record_scores(change: Change, season: Season, board: list[Member]) -> None:
    last = _latest(change.session, season)
    _store(
        change, last, [hill_events.add(change, season, HillEventKind.RESCORE, change.now)], Outcome(board, [])
    )


def is_scored(session: Session, season: Season) -> bool:
    last = _latest(session, season)
    return last is None or last.kind in _SCORED


def score_if_small(change: Change, season: Season) -> None:
    members = hill_results.members(change.session, hill_events.latest(change.session, LIVE, season))
    if len(members) <= SCORED_AT_ONCE:
        record_scores(change, season, _scored(change.session, season, members))
    change.announce(ArchiveChanged(season.id))


def rebuild(change: Change, season: Season) -> None:
    """Derives today's board again. The places that earlier events kept would each take as long, and stay."""
    session = change.session
    board, events = hill_events.rebuild(change, season)
    ages = {member.id: member.age for member in board}
    counted = 0
    for event in events:
        counted += event.kind == HillEventKind.CHALLENGE and event.ruling == Ruling.COUNTED
        if event.kind == HillEventKind.CHALLENGE and event.entry_id and event.ruling != Ruling.COPY:
            ages[event.entry_id] = -counted
        elif event.kind == HillEventKind.TERMS or event.kind in hill_events.DEPARTURE_BY:
            for leaver in [event.entry_id] if event.entry_id else (event.details or {})["too_large"]:
                ages.pop(leaver, None)
    if not events:
        return
    of_event = {event.id: event for event in events}
    left = select(HillPlace).join(HillEvent).where(HillEvent.season_id == season.id, HillPlace.rank.is_(None))
    for place in session.scalars(left.where(HillEvent.id >= events[0].id)).all():
        member = hill_events.member_at(place)
        hill_events.leave_as(
            change, of_event[place.event_id], place.entry, member, place.departure, rebuilding=True
        )
    entries = _entries(session, list(ages))
    for entry in entries.values():
        entry_status.restore(change, entry, EntryStatus.RANKED)
    if events[-1].kind in _SCORED:
        members = [
            Member(id=one, player=entries[one].player.owner, age=ages[one] + counted) for one in sorted(ages)
        ]
        members = same_code.marked(session, hill_rules(season), members, events[-1])
        session.execute(
            delete(HillPlace).where(HillPlace.event_id == events[-1].id, HillPlace.rank.is_not(None))
        )
        _store_board(session, events[-1], _scored(session, season, members))
    else:
        _copy_to_entries(session, hill_results.members(session, events[-1].id))


def _scored(session: Session, season: Season, members: list[Member]) -> list[Member]:
    return scoring.scored_on(
        hill_rules(season), members, duel_rows.among(session, [one.id for one in members])
    )


def _latest(session: Session, season: Season) -> HillEvent | None:
    event_id = hill_events.latest(session, LIVE, season)
    return None if event_id is None else session.get(HillEvent, event_id)


def _entries(session: Session, ids: Sequence[int]) -> dict[int, Entry]:
    found = session.scalars(select(Entry).where(Entry.id.in_(ids)).order_by(Entry.id))
    return {entry.id: entry for entry in found}


def _leave(
    change: Change, last: HillEvent | None, events: list[HillEvent], leaving: Mapping[int, Departure]
) -> None:
    before = hill_results.members(change.session, last.id if last else None, best_first=True)
    staying = [member for member in before if member.id not in leaving]
    ranks = shared_ranks([member.score for member in staying])
    board = [structs.replace(member, rank=rank) for member, rank in zip(staying, ranks, strict=True)]
    _store(
        change, last, events, Outcome(board, [(one, leaving[one.id]) for one in before if one.id in leaving])
    )
    score_if_small(change, events[-1].season)


def _store(change: Change, last: HillEvent | None, events: list[HillEvent], outcome: Outcome) -> None:
    session, (board, departures) = change.session, outcome
    if last:
        others = HillPlace.position > 0, HillPlace.entry_id != (last.entry_id or 0)
        session.execute(delete(HillPlace).where(HillPlace.event_id == last.id, *others))
    _store_board(session, events[-1], board)
    same_code.marked(session, hill_rules(events[-1].season), board, events[-1])  # The event keeps its copies.
    lines, own_event = {one.id: line for line, one in enumerate(board)}, {one.entry_id: one for one in events}
    rows = []
    for event in events:
        own = [lines[event.entry_id]] if event.entry_id in lines else []
        if own and event.entry:
            entry_status.move(change, event.entry, EntryStatus.RANKED)
        if event is not events[-1] and board:
            rows += [hill_events.place_row(event, board[line], line, None) for line in {0, *own}]
    leavers = _entries(session, [member.id for member, _ in departures])
    for member, departure in departures:
        event = own_event.get(member.id, events[-1])
        hill_events.leave_as(change, event, leavers[member.id], member, departure)
        rows.append(hill_events.place_row(event, member, None, departure))
    _insert(session, rows)
    change.announce(LeagueChanged(events[-1].season.league))


def _store_board(session: Session, event: HillEvent, board: list[Member]) -> None:
    _insert(session, [hill_events.place_row(event, member, line, None) for line, member in enumerate(board)])
    _copy_to_entries(session, board)


def _copy_to_entries(session: Session, board: list[Member]) -> None:
    if board:
        standings = [{"id": one.id, "rank": one.rank, "score": one.score, "age": one.age} for one in board]
        session.execute(update(Entry), standings)


def _insert(session: Session, rows: list[_Row]) -> None:
    if rows:
        session.execute(insert(HillPlace).execution_options(render_nulls=True), rows)
