"""An archive's line of challengers.

A warrior that joins the line is given a duel with every member and with everyone ahead of it, and is
ranked in its turn. A player's joins at once, unless they have one there. The house's are let in only a little
faster than they are played, so a player never waits behind a whole import.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from sqlalchemy import ColumnElement, func, select, update
from sqlalchemy.orm import Session

from corehill_arena.competition.hills.hill import HOUSE
from corehill_arena.competition.tallies import Tally
from corehill_arena.protocol.records import Waiting
from corehill_arena.protocol.statuses import EntryStatus, MatchStatus
from corehill_server.domain import duel_rows, matches
from corehill_server.domain.duel_rows import Played
from corehill_server.domain.events import ArchiveChanged, EntryChanged, MatchChanged, QueueChanged
from corehill_server.domain.leagues import archive_events, entry_status, fixtures, hill_events
from corehill_server.domain.leagues.catalogue import hill_rules, is_played_out, waiting_for
from corehill_server.store.database import Change
from corehill_server.store.enums import HillEventKind
from corehill_server.store.models import DuelRow, Entry, HillEvent, Player, Season, StoredMatch

LET_IN_AT_ONCE = 40

ARCHIVES = Season.hill["places"].as_string() == "unlimited"
_OF_HOUSE = Entry.player_id == select(Player.id).where(Player.name == HOUSE).scalar_subquery()


def in_line(season: Season) -> ColumnElement[bool]:
    return waiting_for(season) & Entry.turn.is_not(None)


def with_work(session: Session) -> list[int]:
    """The archives, by season, that have duels to play or a board to score."""
    return [
        season.id
        for season in session.scalars(select(Season).where(ARCHIVES)).all()
        if not (is_played_out(session, season) and archive_events.is_scored(session, season))
    ]


def advance(change: Change, season: Season) -> None:
    """Lets in the next warrior of each player who has none in the line. Safe to repeat."""
    firsts = select(func.min(Entry.id)).where(waiting_for(season), Entry.player.has(Player.name != HOUSE))
    free = firsts.group_by(Entry.player_id).having(func.count(Entry.turn) == 0)
    _join(
        change,
        season,
        change.session.scalars(select(Entry).where(Entry.id.in_(free)).order_by(Entry.id)).all(),
    )
    change.announce(ArchiveChanged(season.id))


def let_house_in(change: Change, season: Season, duels_ahead: int) -> None:
    """Until the line has about so many duels to play."""
    session = change.session
    if (wanted := duels_ahead - sum(row.unplayed for row in unfinished(session, season))) > 0:
        held = select(Entry).where(waiting_for(season), Entry.turn.is_(None), _OF_HOUSE).order_by(Entry.id)
        field = session.scalar(select(func.count()).where(DuelRow.season_id == season.id)) or 0
        _join(
            change, season, session.scalars(held.limit(min(LET_IN_AT_ONCE, 1 + wanted // (field + 1)))).all()
        )


def unfinished(session: Session, season: Season, most: int | None = None) -> Sequence[DuelRow]:
    """The rows that have duels to play, in the order of the line."""
    rows = select(DuelRow).where(DuelRow.season_id == season.id, DuelRow.unplayed > 0)
    return session.scalars(rows.order_by(DuelRow.first_match).limit(most)).all()


def record(change: Change, entry_id: int, results: Mapping[int, Played]) -> None:
    """A challenger's results, by opponent. A repeat changes nothing."""
    if row := change.session.get(DuelRow, entry_id, options=[duel_rows.WITH_HASHES]):
        duel_rows.fill(change, row, results)
        change.announce(EntryChanged(entry_id), QueueChanged())


def give_up(change: Change, entry_id: int, opponent_id: int, error: str) -> None:
    """Sets a challenger aside for a duel that cannot be played, which is stored for the operator to see.

    An opponent that is still in the line may be at fault, and be set aside itself, so that duel waits.
    """
    session, fixture = change.session, tuple(sorted((entry_id, opponent_id)))
    entry, opponent = session.get_one(Entry, entry_id), session.get_one(Entry, opponent_id)
    if (entry.status, opponent.status) != (EntryStatus.WAITING, EntryStatus.RANKED):
        return
    fixtures.plan(change, entry.season, [fixture], entry, entry.player)
    match = matches.match_with_key(session, fixtures.key(fixture))
    assert match is not None
    if match.status != MatchStatus.FINISHED:
        matches.set_aside(change, match, error)
        change.announce(MatchChanged(match.id, entry.id))
    entry_status.move(change, entry, EntryStatus.SET_ASIDE)
    forget(change, entry.season, [entry])


def withdraw(change: Change, entries: Sequence[Entry], kind: HillEventKind) -> None:
    """Retires or removes those of one archive's entries that are on it or wait for it."""
    leavers = [entry for entry in entries if entry.status in (EntryStatus.RANKED, EntryStatus.WAITING)]
    if members := [entry for entry in leavers if entry.status == EntryStatus.RANKED]:
        archive_events.record_departures(change, members[0].season, members, kind)
    for entry in leavers:
        entry_status.move(change, entry, hill_events.status_on_leaving(kind))
    if leavers:
        forget(change, leavers[0].season, leavers)


def forget(change: Change, season: Season, leavers: Sequence[Entry]) -> None:
    """Gives up the unplayed duels of warriors that have left, and moves the line on."""
    gone = {entry.id for entry in leavers}
    for row in unfinished(change.session, season):
        duel_rows.drop(change, row, duel_rows.unplayed(row) if row.entry_id in gone else gone)
    advance(change, season)


def amend(change: Change, season: Season, changed: Mapping[str, Any]) -> list[Entry]:
    """Gives an archive new rules, or makes a hill into one. Returns the members that have to leave."""
    if hill_rules(season).is_archive:
        return archive_events.record_terms(change, season, changed)
    session, leavers = change.session, hill_events.record_terms(change, season, changed)
    session.execute(update(Entry).where(waiting_for(season)).values(turn=None))
    members = sorted(
        session.scalars(select(Entry.id).where(Entry.season_id == season.id, Entry.rank.is_not(None)))
    )
    for count, member in enumerate(members):
        stored = _stored_results(session, member, members[:count])
        duel_rows.fill(change, duel_rows.add(change, session.get_one(Entry, member), list(stored)), stored)
    archive_events.score_if_small(change, season)
    return leavers


def converted(session: Session, league: str) -> set[int]:
    """The members that a league's hills had when they became archives. Their rows repeat stored matches."""
    of_league = select(Season.id).where(Season.league == league, ARCHIVES)
    rules_changed = select(HillEvent).where(
        HillEvent.season_id.in_(of_league), HillEvent.kind == HillEventKind.TERMS
    )
    found: set[int] = set()
    for event in session.scalars(rules_changed).all():
        if "places" in (event.details or {})["replaced"]:
            earlier = HillEvent.season_id == event.season_id, HillEvent.id < event.id
            rows = select(DuelRow.entry_id).join(HillEvent, HillEvent.entry_id == DuelRow.entry_id)
            found.update(session.scalars(rows.where(*earlier)))
    return found


def progress(session: Session, entry: Entry) -> Waiting:
    row = session.get(DuelRow, entry.id) if entry.turn else None
    if row:
        ahead = in_line(entry.season) & (Entry.turn < entry.turn)
    else:
        ahead = waiting_for(entry.season) & (
            Entry.turn.is_not(None) | ((Entry.player_id == entry.player_id) & (Entry.id < entry.id))
        )
    position = session.scalar(select(func.count()).where(ahead)) or 0
    if row:
        return Waiting(position=position, done=row.planned - row.unplayed, total=row.planned)
    members = select(func.count()).where(
        Entry.status == EntryStatus.RANKED, Entry.season_id == entry.season_id
    )
    return Waiting(position=position, done=0, total=position + (session.scalar(members) or 0))


def unplayed_duels(session: Session) -> int:
    """Those of the warriors that have joined a line."""
    lines = select(func.sum(DuelRow.unplayed)).join(Entry).where(Entry.status == EntryStatus.WAITING)
    return session.scalar(lines) or 0


def _join(change: Change, season: Season, entries: Sequence[Entry]) -> None:
    if not entries:
        return
    session = change.session
    members = (Entry.status == EntryStatus.RANKED) & (Entry.season_id == season.id)
    field = [
        one for which in (members, in_line(season)) for one in session.scalars(select(Entry.id).where(which))
    ]
    turn = session.scalar(select(func.max(Entry.turn)).where(Entry.season_id == season.id)) or 0
    for entry in entries:
        entry.turn = turn = turn + 1
        duel_rows.add(change, entry, sorted(field))
        if not (entry.player.is_house or entry.carried):
            entry.stored_bytes += len(field) * duel_rows.BYTES_A_DUEL
        field.append(entry.id)


def _stored_results(session: Session, member: int, earlier: list[int]) -> dict[int, Played]:
    """Its duels with earlier members, from the time when each was a match of its own."""
    found: Sequence[StoredMatch] = fixtures.played(session, [(one, member) for one in earlier])
    return {
        first.entry_id: Played(Tally(own.wins, own.ties, own.losses), match.state_sha256)
        for match in found
        if match.state_sha256
        for first, own in [match.seats]
    }
