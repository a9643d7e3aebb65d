"""An archive as players read it, where that differs from `hill_boards.py`."""

from msgspec import structs
from sqlalchemy import func, select
from sqlalchemy.orm import Session

from corehill_arena.competition.hills.archive import excerpt, excerpt_note
from corehill_arena.competition.hills.reports import with_total
from corehill_arena.protocol import records
from corehill_server.domain import duel_matches, duel_rows, matches
from corehill_server.domain.audience import PUBLIC, Audience
from corehill_server.domain.leagues import hill_boards, hill_events, hill_lines
from corehill_server.store.models import DuelRow, Entry, HillEvent, Season

_TODAYS_BOARD = (
    "Its rank is the one that it came in with. The board is today's, as an archive keeps no other."
)


def leader(session: Session, season: Season) -> records.Standing | None:
    latest = hill_events.latest(session, PUBLIC, season)
    return next(iter(hill_lines.of(session, latest, hill_lines.order(session, latest, 1))), None)


def challenge_report(session: Session, audience: Audience, entry: Entry) -> records.Report | None:
    event, season = hill_events.of_entry(session, entry), entry.season
    if event is None or hill_events.was_before_archive(session, event):
        return hill_boards.challenge_report(session, audience, entry)
    latest = hill_events.latest(session, PUBLIC, season)
    ids, row = hill_lines.order(session, latest), session.get_one(DuelRow, entry.id)
    listed, duels = excerpt(ids, ids.index(entry.id) if entry.id in ids else None), duel_rows.played(row)
    own = duel_matches.of_row(session, row, {rival: duels[rival] for rival in listed if rival in duels})
    places = hill_boards.changed_by(session, [event])[event.id]
    report = hill_boards.report_of(
        session,
        event,
        places,
        [matches.match_info(match) for match in own],
        hill_lines.of(session, latest, listed),
    )
    is_latest = latest == event.id
    # The last of those who were ranked together met everyone else on that board.
    together = select(HillEvent.entry_id).where(HillEvent.season_id == season.id, HillEvent.at == event.at)
    met = session.scalar(select(func.max(DuelRow.planned)).where(DuelRow.entry_id.in_(together))) or 0
    members = len(ids) if is_latest else met + 1
    notes = [*report.notes, *excerpt_note(len(ids)), *([] if is_latest else [_TODAYS_BOARD])]
    report = structs.replace(report, notes=notes, members=max(members, report.rank or 0))
    return with_total(report, entry.id) if len(listed) == len(ids) else report
