"""A hill as players read it: its board, its matrix, its history and the report of a challenge."""

from collections import defaultdict
from itertools import permutations

from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.protocol import records
from corehill_arena.ranking import hill
from corehill_arena.ranking.hill import Fixture, Member, Tally
from corehill_server.domain import matches
from corehill_server.domain.leagues import hills
from corehill_server.domain.leagues.catalogue import hill_rules
from corehill_server.store.models import Entry, HillEvent, HillPlace, Season, StoredMatch

RANK_HISTORY_LENGTH = 200


def standing(member: Member, entry: int | None, name: str, player: str, size: int) -> records.Standing:
    return records.Standing(
        rank=member.rank,
        name=name,
        player=player,
        score=member.tally.points,
        entry=entry,
        size=size,
        wins=member.tally.wins,
        ties=member.tally.ties,
        losses=member.tally.losses,
        age=member.age,
    )


def standings(places: list[HillPlace]) -> list[records.Standing]:
    return [
        standing(hills.member_at(p), p.entry_id, p.entry.name, p.entry.player.name, p.entry.size)
        for p in places
        if p.rank
    ]


def matrix(session: Session, season: Season) -> records.Matrix:
    table = standings(hills.board(session, season))
    totals: dict[tuple[int | None, int | None], Tally] = defaultdict(Tally)
    latest: dict[tuple[int | None, int | None], int] = {}
    for match in played(session, deciding_fixtures(session, season)):
        result = matches.result_of(match) if len(match.seats) > 2 else None
        for row, column in permutations(match.seats, 2):
            pair = (row.entry_id, column.entry_id)
            tally = Tally(row.wins, row.ties, row.losses)
            if result:
                tally = hill.tally_against(result.rounds, row.seat, [column.seat])
            totals[pair], latest[pair] = totals[pair].plus(tally), match.id

    def cell(pair: tuple[int | None, int | None]) -> records.MatrixCell | None:
        return records.MatrixCell(match=latest[pair], **totals[pair]._asdict()) if pair in latest else None

    return records.Matrix(standings=table, cells=[[cell((a.entry, b.entry)) for b in table] for a in table])


def history(
    session: Session, season: Season | None, before: int | None, limit: int
) -> list[records.HillEvent]:
    query = select(HillEvent).order_by(HillEvent.id.desc()).limit(limit)
    if season is not None:
        query = query.where(HillEvent.season_id == season.id)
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


def challenge_report(session: Session, entry: Entry) -> records.Report | None:
    event = session.scalar(
        select(HillEvent).where(HillEvent.entry_id == entry.id, HillEvent.kind == "challenge")
    )
    if event is None:
        return None
    places = hills.places_after(session, event.id)
    summary = _event_info(event, places)
    field = hill.fixtures([place.entry_id for place in places], hill_rules(entry.season).seats)
    order = {place.entry_id: index for index, place in enumerate(places)}
    own = played(session, [fixture for fixture in field if entry.id in fixture])
    own.sort(key=lambda match: min(order[seat.entry_id] for seat in match.seats if seat.entry_id != entry.id))
    return records.Report(
        rank=summary.rank,
        score=summary.score,
        matches=[matches.match_info(match) for match in own],
        departures=summary.departures,
        standings=standings(places),
    )


def rank_history(session: Session, entry: Entry) -> list[records.RankPoint]:
    rows = session.execute(
        select(HillEvent.at, HillPlace.rank, HillPlace.wins, HillPlace.ties)
        .join(HillPlace)
        .where(HillPlace.entry_id == entry.id, HillPlace.rank.is_not(None))
        .order_by(HillPlace.event_id.desc())
        .limit(RANK_HISTORY_LENGTH)
    ).all()
    return [
        records.RankPoint(at=at, rank=rank or 0, score=Tally(wins, ties).points)
        for at, rank, wins, ties in reversed(rows)
    ]


def deciding_fixtures(session: Session, season: Season) -> list[Fixture]:
    """The matches that today's scores come from."""
    seats = hill_rules(season).seats
    if seats == 2:
        field = hills.board(session, season)
    else:
        field = hills.places_after(session, hills.latest_event(session, season, "challenge"))
    return hill.fixtures([place.entry_id for place in field], seats)


def played(session: Session, fixtures: list[Fixture]) -> list[StoredMatch]:
    query = select(StoredMatch).where(StoredMatch.key.in_(map(hills.fixture_key, fixtures)))
    return list(session.scalars(query.options(matches.WITH_RESULT).order_by(StoredMatch.id)))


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
