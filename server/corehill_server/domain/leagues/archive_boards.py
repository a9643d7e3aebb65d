"""An archive as players read it, where that differs from `hill_boards.py`."""

from msgspec import structs
from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.competition.hills.archive import LISTED_WHOLE, excerpt, excerpt_note
from corehill_arena.protocol import records
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_server.domain import duel_matches, duel_rows, matches
from corehill_server.domain.audience import PUBLIC, Audience
from corehill_server.domain.leagues import hill_boards, hill_events
from corehill_server.store.models import DuelRow, Entry, HillPlace, Season

_TODAYS_BOARD = (
    "Its rank is the one that it came in with. The board is today's, as an archive keeps no other."
)


def leader(session: Session, season: Season) -> records.Standing | None:
    return next(iter(_standings(session, season, ranked(session, season, 1))), None)


def ranked(session: Session, season: Season, most: int | None = None) -> list[int]:
    """The members' ids, best first."""
    on_board = HillPlace.event_id == hill_events.latest(session, PUBLIC, season), HillPlace.position >= 0
    return list(
        session.scalars(select(HillPlace.entry_id).where(*on_board).order_by(HillPlace.position).limit(most))
    )


def matrix(session: Session, season: Season) -> records.Matrix:
    if len(ids := ranked(session, season)) > LISTED_WHOLE:
        raise Refusal(
            ErrorCode.LIMIT,
            f"{season.league} has {len(ids):,} warriors, and the limit for a whole matrix is {LISTED_WHOLE}. "
            f"Use `corehill dump {season.league}` of the latest Corehill, or `corehill submit FILE --test`.",
        )
    cells: dict[tuple[int, int], records.MatrixCell] = {}
    for row in session.scalars(select(DuelRow).where(DuelRow.entry_id.in_(ids))):
        for rival, (match, (wins, ties, losses)) in duel_rows.played(row).items():
            cells[row.entry_id, rival] = records.MatrixCell(match=match, wins=wins, ties=ties, losses=losses)
            cells[rival, row.entry_id] = records.MatrixCell(match=match, wins=losses, ties=ties, losses=wins)
    return records.Matrix(
        standings=_standings(session, season, ids),
        cells=[[cells.get((one, other)) for other in ids] for one in ids],
    )


def challenge_report(session: Session, audience: Audience, entry: Entry) -> records.Report | None:
    event, season = hill_events.of_entry(session, entry), entry.season
    if event is None or hill_events.was_before_archive(session, event):
        return hill_boards.challenge_report(session, audience, entry)
    ids, row = ranked(session, season), session.get_one(DuelRow, entry.id)
    listed, duels = excerpt(ids, ids.index(entry.id) if entry.id in ids else None), duel_rows.played(row)
    own = duel_matches.of_row(session, row, {rival: duels[rival] for rival in listed if rival in duels})
    places = hill_boards.changed_by(session, [event])[event.id]
    report = hill_boards.report_of(
        session,
        event,
        places,
        [matches.match_info(match) for match in own],
        _standings(session, season, listed),
    )
    is_latest = hill_events.latest(session, PUBLIC, season) == event.id
    notes = [*report.notes, *excerpt_note(len(ids)), *([] if is_latest else [_TODAYS_BOARD])]
    return structs.replace(report, notes=notes)


def _standings(session: Session, season: Season, ids: list[int]) -> list[records.Standing]:
    latest = HillPlace.event_id == hill_events.latest(session, PUBLIC, season)
    places = session.scalars(select(HillPlace).where(latest, HillPlace.entry_id.in_(ids)))
    return hill_boards.standings(hill_events.in_order(places))
