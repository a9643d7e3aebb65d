"""A hill as players read it: its board, its matrix, its history and the report of a challenge."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import permutations

from msgspec import structs
from sqlalchemy import func, or_, select
from sqlalchemy.orm import Session

from corehill_arena.competition.hills import scoring
from corehill_arena.competition.hills.lineups import Fixture, lineups
from corehill_arena.competition.hills.reports import crown, notes_on, original_info, standing, with_total
from corehill_arena.competition.hills.scoring import Ruling
from corehill_arena.competition.tallies import Tally, tally_against, total
from corehill_arena.protocol import records
from corehill_arena.protocol.statuses import EntryStatus, MatchStatus
from corehill_server.domain import matches
from corehill_server.domain.audience import Audience
from corehill_server.domain.credits import warrior_name
from corehill_server.domain.leagues import challenges, fixtures, hill_events
from corehill_server.domain.leagues.catalogue import hill_rules
from corehill_server.store.enums import HillEventKind
from corehill_server.store.models import Entry, HillEvent, HillPlace, Season

RANK_HISTORY_LENGTH = 200

_KEPT = "It is now your warrior on this hill. The board is frozen, so its rank is secret until the reveal."
_NOT_KEPT = "It took no place. Any earlier warrior of yours did at least as well, and stays."


def standings(places: list[HillPlace]) -> list[records.Standing]:
    return [
        standing(
            hill_events.member_at(place), one.id, one.name, one.player.name, one.size, one.credited_author
        )
        for place in places
        if place.rank
        for one in [place.entry]
    ]


def matrix(session: Session, audience: Audience, season: Season) -> records.Matrix:
    table = standings(hill_events.board(session, audience, season))
    totals: dict[tuple[int | None, int | None], Tally] = defaultdict(Tally)
    latest: dict[tuple[int | None, int | None], int] = {}
    scored_on = deciding_lineups(session, audience, season)
    for match in fixtures.played(session, set().union(*scored_on.values())):
        result = matches.result_of(match) if len(match.seats) > 2 else None
        fixture = tuple(seat.entry_id for seat in match.seats)
        for row, column in permutations(match.seats, 2):
            pair = (row.entry_id, column.entry_id)
            tally = Tally(row.wins, row.ties, row.losses)
            if result:
                # A warrior that only filled a seat is not scored on the match.
                times = scored_on[row.entry_id].count(fixture)
                tally = total([tally_against(result.rounds, row.seat, [column.seat])] * times)
            if any(tally) or not result:
                totals[pair], latest[pair] = total([totals[pair], tally]), match.id

    def cell(pair: tuple[int | None, int | None]) -> records.MatrixCell | None:
        return records.MatrixCell(match=latest[pair], **totals[pair]._asdict()) if pair in latest else None

    return records.Matrix(standings=table, cells=[[cell((a.entry, b.entry)) for b in table] for a in table])


def history(
    session: Session,
    audience: Audience,
    season: Season | None,
    before: int | None,
    limit: int,
    after: int | None = None,
    earlier: Sequence[Season] = (),
) -> list[records.HillEvent]:
    """Newest first, or with `after` oldest first. `earlier` are more seasons of the same hill."""
    listed = HillEvent.kind.in_(hill_events.OF_ONE_WARRIOR)
    known = HillEvent.season.has(Season.contest.is_(None))
    if season:
        known = or_(*map(audience.hill_events, [*earlier, season]))
    query = select(HillEvent).where(listed, known).limit(limit)
    if after is None:
        query = query.order_by(HillEvent.id.desc())
    else:
        query = query.where(HillEvent.id > after).order_by(HillEvent.id)
        if season and not audience.sees_latest(season):
            # A reader who went past an event that the freeze hides would never come back for it.
            hidden = select(func.min(HillEvent.id)).where(listed, HillEvent.season_id == season.id, ~known)
            if first_hidden := session.scalar(hidden):
                query = query.where(HillEvent.id < first_hidden)
    if before is not None:
        query = query.where(HillEvent.id < before)
    events = session.scalars(query).all()
    changed = changed_by(session, events)
    return [_event_info(event, changed[event.id]) for event in events]


def changed_by(session: Session, events: Sequence[HillEvent]) -> dict[int, list[HillPlace]]:
    """For each event, the places of its own warrior, of those in first place, and of those who left."""
    changed: dict[int, list[HillPlace]] = defaultdict(list)
    for place in session.scalars(
        select(HillPlace)
        .join(HillEvent)
        .where(HillEvent.id.in_([event.id for event in events]))
        .where(
            (HillPlace.entry_id == HillEvent.entry_id)
            | HillPlace.departure.is_not(None)
            | (HillPlace.rank == 1)
        )
    ):
        changed[place.event_id].append(place)
    return {event.id: hill_events.in_order(changed[event.id]) for event in events}


def challenge_report(session: Session, audience: Audience, entry: Entry) -> records.Report | None:
    event = hill_events.of_entry(session, entry)
    frozen = event and not audience.sees_moment(entry.season, event.as_of)
    if event is None or (frozen and not audience.owns(entry)):
        return None
    places = hill_events.places_after(session, event.id)
    summary = _event_info(event, places)
    order = {place.entry_id: index for index, place in enumerate(places)}
    own = fixtures.played(session, _lineups(event, places)[entry.id])
    if frozen:
        played = [matches.match_info(match, matches.result_of(match)) for match in own]
        note = _KEPT if summary.rank else _NOT_KEPT
        report = records.Report(rank=None, score=None, matches=played, notes=[note], frozen=True)
        return with_total(report, entry.id)
    own.sort(key=lambda match: min(order[seat.entry_id] for seat in match.seats if seat.entry_id != entry.id))
    played = [matches.match_info(match, matches.result_of(match)) for match in own]
    report = with_total(report_of(session, event, places, played, standings(places)), entry.id)
    if any(match.status != MatchStatus.FINISHED or (match.counts_after or 0) >= event.id for match in own):
        late = "It was ranked without some of these matches, which the server had failed to play."
        return structs.replace(report, notes=[*report.notes, late])
    return report


def report_of(
    session: Session,
    event: HillEvent,
    places: list[HillPlace],
    played: list[records.MatchInfo],
    board: list[records.Standing],
) -> records.Report:
    summary, original = _event_info(event, places), event.original
    report = records.Report(
        rank=summary.rank,
        score=summary.score,
        matches=played,
        departures=summary.departures,
        standings=board,
        members=len(board),
        ranking=hill_events.rules_at(session, event.season, event.at).ranking,
        took_crown=summary.took_crown,
        tied_with=summary.tied_with,
        original=original_info(challenges.warrior_of(original), event.ruling) if original else None,
    )
    return structs.replace(report, notes=notes_on(report, summary.player, event.policy))


def rank_history(session: Session, audience: Audience, entry: Entry) -> list[records.RankPoint]:
    rows = session.execute(
        select(HillEvent.at, HillPlace.rank, HillPlace.score)
        .join(HillPlace)
        .where(
            HillPlace.entry_id == entry.id, HillPlace.rank.is_not(None), audience.hill_events(entry.season)
        )
        .order_by(HillPlace.event_id.desc())
        .limit(RANK_HISTORY_LENGTH)
    ).all()
    return [records.RankPoint(at=at, rank=rank or 0, score=score) for at, rank, score in reversed(rows)]


def fall(session: Session, audience: Audience, entry: Entry) -> records.Fall | None:
    """A warrior that never placed has none, and nor has one that a recount has brought back."""
    if audience.status_of(entry) in (EntryStatus.RANKED, EntryStatus.ENTERED):
        return None
    latest = session.execute(
        select(HillEvent, HillPlace.departure)
        .join(HillPlace)
        .where(HillPlace.entry_id == entry.id, audience.hill_events(entry.season))
        .order_by(HillPlace.event_id.desc())
        .limit(1)
    ).first()
    if latest is None:
        return None
    event, reason = latest
    by = event.entry if event.kind == HillEventKind.CHALLENGE else event.cause
    if reason is None or by is entry:
        return None
    if by is None:
        return records.Fall(reason=reason, at=event.at, by=None)
    known = session.scalar(select(Entry.id).where(Entry.id == by.id, audience.entries()))
    cause = structs.replace(warrior_name(by), entry=known)
    return records.Fall(reason=reason, at=event.at, by=cause)


def deciding_lineups(session: Session, audience: Audience, season: Season) -> dict[int, list[Fixture]]:
    """The matches that each of today's scores comes from."""
    events = select(HillEvent).where(audience.hill_events(season)).order_by(HillEvent.id.desc())
    if hill_rules(season).seats > 2:
        placed = select(HillPlace.rank).where(
            HillPlace.event_id == HillEvent.id, HillPlace.entry_id == HillEvent.entry_id
        )
        rescored = (HillEvent.ruling == Ruling.COUNTED) | placed.scalar_subquery().is_not(None)
        events = events.where(HillEvent.kind == HillEventKind.CHALLENGE, rescored)
    event = session.scalar(events.limit(1))
    if event is None:
        return {}
    places = hill_events.places_after(session, event.id)
    return _lineups(event, [place for place in places if place.rank or hill_rules(season).seats > 2])


def _lineups(event: HillEvent, places: list[HillPlace]) -> dict[int, list[Fixture]]:
    field = scoring.owners(map(hill_events.member_at, places), event.policy)
    return lineups(field, hill_rules(event.season).seats)


def _event_info(event: HillEvent, places: list[HillPlace]) -> records.HillEvent:
    own = next(place for place in places if place.entry_id == event.entry_id)
    return records.HillEvent(
        id=event.id,
        league=event.season.league,
        season=event.season.number,
        kind=event.kind,
        at=event.at,
        entry=own.entry_id,
        name=own.entry.name,
        player=own.entry.player.name,
        author=own.entry.credited_author,
        rank=own.rank,
        score=own.score,
        departures=[
            records.Departure(
                entry=p.entry_id,
                name=p.entry.name,
                player=p.entry.player.name,
                author=p.entry.credited_author,
                reason=p.departure,
            )
            for p in places
            if p.departure
        ],
        **crown(standings([p for p in places if p.rank == 1]), own.entry_id),
    )
