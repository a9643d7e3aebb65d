"""A hill as players read it: its board, its matrix, its history and the report of a challenge."""

from collections import defaultdict
from itertools import permutations

from msgspec import structs
from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.protocol import records
from corehill_arena.ranking import hill
from corehill_arena.ranking.lineups import Fixture, lineups
from corehill_arena.ranking.tallies import Tally, tally_against, total
from corehill_arena.reports import annotated, standing
from corehill_server.domain import matches
from corehill_server.domain.leagues import fixtures, hill_events, importing, privacy
from corehill_server.domain.leagues.catalogue import hill_rules
from corehill_server.store.models import HOUSE, Entry, HillEvent, HillPlace, Player, Season

RANK_HISTORY_LENGTH = 200

_KEPT = "It is now your warrior on this hill. The board is frozen, so its rank is secret until the reveal."
_NOT_KEPT = "It took no place. Any earlier warrior of yours did at least as well, and stays."


def standings(places: list[HillPlace]) -> list[records.Standing]:
    return [
        structs.replace(
            standing(hill_events.member_at(p), p.entry_id, p.entry.name, p.entry.player.name, p.entry.size),
            author=importing.credit_of(p.entry),
        )
        for p in places
        if p.rank
    ]


def matrix(session: Session, season: Season) -> records.Matrix:
    table = standings(hill_events.shown_board(session, season))
    totals: dict[tuple[int | None, int | None], Tally] = defaultdict(Tally)
    latest: dict[tuple[int | None, int | None], int] = {}
    scored_on = deciding_lineups(session, season)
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
    session: Session, season: Season | None, before: int | None, limit: int
) -> list[records.HillEvent]:
    query = select(HillEvent).where(HillEvent.kind != "rescore").order_by(HillEvent.id.desc()).limit(limit)
    query = query.where(
        hill_events.shown(season) if season else HillEvent.season.has(Season.contest.is_(None))
    )
    if before is not None:
        query = query.where(HillEvent.id < before)
    events = session.scalars(query).all()
    changed: dict[int, list[HillPlace]] = defaultdict(list)
    for place in session.scalars(
        select(HillPlace)
        .join(HillEvent)
        .where(HillEvent.id.in_([event.id for event in events]))
        .where((HillPlace.entry_id == HillEvent.entry_id) | HillPlace.departure.is_not(None))
        .order_by(HillPlace.entry_id)
    ):
        changed[place.event_id].append(place)
    return [_event_info(event, changed[event.id]) for event in events]


def challenge_report(session: Session, entry: Entry, viewer: Player | None = None) -> records.Report | None:
    event = hill_events.of_entry(session, entry)
    frozen = event and privacy.is_after_freeze(entry.season, event.at)
    if event is None or (frozen and not privacy.is_own(viewer, entry)):
        return None
    places = hill_events.places_after(session, event.id)
    summary = _event_info(event, places)
    order = {place.entry_id: index for index, place in enumerate(places)}
    own = fixtures.played(session, _lineups(event, places)[entry.id])
    if frozen:
        played = [matches.match_info(match, matches.result_of(match)) for match in own]
        note = _KEPT if summary.rank else _NOT_KEPT
        return records.Report(rank=None, score=None, matches=played, notes=[note], frozen=True)
    own.sort(key=lambda match: min(order[seat.entry_id] for seat in match.seats if seat.entry_id != entry.id))
    report = records.Report(
        rank=summary.rank,
        score=summary.score,
        matches=[matches.match_info(match, matches.result_of(match)) for match in own],
        departures=summary.departures,
        standings=standings(places),
        original=original(event.original, event.ruling),
    )
    late = any(match.status != "finished" or (match.counts_after or 0) >= event.id for match in own)
    return annotated(report, entry.player.name if event.policy > 1 else HOUSE, late)


def original(entry: Entry | None, ruling: str) -> records.Original | None:
    if entry is None:
        return None
    return records.Original(entry=entry.id, name=entry.name, player=entry.player.name, exact=ruling == "copy")


def rank_history(session: Session, entry: Entry) -> list[records.RankPoint]:
    rows = session.execute(
        select(HillEvent.at, HillPlace.rank, HillPlace.wins, HillPlace.ties)
        .join(HillPlace)
        .where(HillPlace.entry_id == entry.id, HillPlace.rank.is_not(None), hill_events.shown(entry.season))
        .order_by(HillPlace.event_id.desc())
        .limit(RANK_HISTORY_LENGTH)
    ).all()
    return [
        records.RankPoint(at=at, rank=rank or 0, score=Tally(wins, ties).points)
        for at, rank, wins, ties in reversed(rows)
    ]


def deciding_lineups(session: Session, season: Season) -> dict[int, list[Fixture]]:
    """The matches that each of today's scores comes from."""
    events = select(HillEvent).where(hill_events.shown(season)).order_by(HillEvent.id.desc())
    if hill_rules(season).seats > 2:
        placed = select(HillPlace.rank).where(
            HillPlace.event_id == HillEvent.id, HillPlace.entry_id == HillEvent.entry_id
        )
        rescored = (HillEvent.ruling == "counted") | placed.scalar_subquery().is_not(None)
        events = events.where(HillEvent.kind == "challenge", rescored)
    event = session.scalar(events.limit(1))
    if event is None:
        return {}
    places = hill_events.places_after(session, event.id)
    return _lineups(event, [place for place in places if place.rank or hill_rules(season).seats > 2])


def _lineups(event: HillEvent, places: list[HillPlace]) -> dict[int, list[Fixture]]:
    field = hill.owners(map(hill_events.member_at, places), event.policy)
    return lineups(field, hill_rules(event.season).seats)


def _event_info(event: HillEvent, places: list[HillPlace]) -> records.HillEvent:
    own = next(place for place in places if place.entry_id == event.entry_id)
    return records.HillEvent(
        id=event.id,
        league=event.season.league,
        kind=event.kind,
        at=event.at,
        entry=event.entry_id,
        name=event.entry.name,
        player=event.entry.player.name,
        rank=own.rank,
        score=Tally(own.wins, own.ties).points,
        departures=[
            records.Departure(
                entry=p.entry_id, name=p.entry.name, player=p.entry.player.name, reason=p.departure
            )
            for p in places
            if p.departure
        ],
    )
