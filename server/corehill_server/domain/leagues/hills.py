"""A hill's line of challengers.

Challenges apply strictly in the order in which they joined the line. A submission joins at once, unless
its player already has one there: then it joins when that one is over, so a flood holds nobody up.
"""

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from corehill_arena.competition.hills.hill import HOUSE
from corehill_arena.competition.hills.lineups import Fixture
from corehill_arena.protocol.records import Seeding, Waiting
from corehill_arena.protocol.statuses import EntryStatus, MatchStatus
from corehill_server.domain.audience import LIVE
from corehill_server.domain.leagues import archives, challenges, entry_status, fixtures, hill_events, recounts
from corehill_server.domain.leagues.catalogue import WITHDRAWN_UNPLAYED, hill_rules, waiting_for
from corehill_server.store.database import Change
from corehill_server.store.enums import HillEventKind
from corehill_server.store.models import Entry, Player, Season, StoredMatch

CHALLENGES_PLAYED_AT_ONCE = 3


def join_line(change: Change, season: Season, player: Player) -> None:
    """Moves the player's next entry into the line, if they have none there. The house never waits."""
    session = change.session
    own = select(Entry).where(waiting_for(season), Entry.player_id == player.id).limit(1)
    held = session.scalar(own.where(Entry.turn.is_(None)).order_by(Entry.id))
    if held and (player.is_house or not session.scalar(own.where(Entry.turn.is_not(None)))):
        held.turn = (
            session.scalar(select(func.max(Entry.turn)).where(Entry.season_id == season.id)) or 0
        ) + 1


def head_of_line(session: Session, season: Season, count: int = 1) -> list[Entry]:
    """An import makes the line long, so nothing reads all of it."""
    line = select(Entry).where(waiting_for(season), Entry.turn.is_not(None)).order_by(Entry.turn)
    return list(session.scalars(line.limit(count)))


def waiting_of(session: Session, season: Season, player: Player) -> list[Entry]:
    return list(session.scalars(select(Entry).where(waiting_for(season), Entry.player_id == player.id)))


def seeding(session: Session, season: Season) -> Seeding | None:
    """How far the house has come, for as long as any of its warriors waits."""
    house = select(func.count(Entry.id)).join(Player).where(Player.name == HOUSE)
    left = session.scalar(house.where(waiting_for(season)))
    if not left:
        return None
    total = session.scalar(house.where(Entry.season_id == season.id, ~WITHDRAWN_UNPLAYED)) or 0
    return Seeding(done=total - left, total=total)


def progress(session: Session, entry: Entry) -> Waiting:
    statuses = fixtures.statuses(session, challenges.of_entry(session, entry).new_fixtures).values()
    # Those that have yet to join the line come after it, in the order in which they were sent.
    ahead = Entry.turn < entry.turn if entry.turn else Entry.turn.is_not(None) | (Entry.id < entry.id)
    return Waiting(
        position=session.scalar(select(func.count()).where(waiting_for(entry.season), ahead)) or 0,
        done=sum(status not in (None, MatchStatus.PENDING) for status in statuses),
        total=len(statuses),
    )


def advance(change: Change, season: Season) -> None:
    """Applies every challenge that is ready, then plans the next ones' matches. Safe to repeat."""
    if hill_rules(season).is_archive:  # One of its matches may date from before it became one.
        archives.advance(change, season)
        return
    # A duel's result holds whatever happens to the hill meanwhile. A melee's field does not.
    at_once = CHALLENGES_PLAYED_AT_ONCE if hill_rules(season).seats == 2 else 1
    while line := head_of_line(change.session, season, at_once):
        if not _settle(change, line[0]):
            for entry in line[1:]:
                _plan(change, entry, challenges.of_entry(change.session, entry).new_fixtures)
            return
        join_line(change, season, line[0].player)


def match_finished(change: Change, match: StoredMatch) -> None:
    session, challenger = change.session, match.cause
    if challenger is None:
        _recount_match_finished(change, match.seats[0].entry.season)
        return
    late = match.status == MatchStatus.FINISHED and match.retried
    if late:
        match.counts_after = hill_events.latest(session, LIVE, challenger.season)
    own = select(StoredMatch.status).distinct().where(StoredMatch.cause_id == challenger.id)
    statuses = set(session.scalars(own))
    if late and MatchStatus.PENDING not in statuses:
        _count_late_results(change, challenger)
    if MatchStatus.PENDING not in statuses:
        advance(change, challenger.season)


def withdraw(change: Change, entry: Entry, kind: HillEventKind) -> None:
    """Retires or removes an entry that is on its hill or in its line. Any other is left as it is."""
    if entry.status == EntryStatus.RANKED:
        hill_events.record(change, entry, kind)
    elif entry.status == EntryStatus.WAITING:
        entry_status.move(change, entry, hill_events.status_on_leaving(kind))
        join_line(change, entry.season, entry.player)
    else:
        return
    advance(change, entry.season)


def _settle(change: Change, challenger: Entry) -> bool:
    """Applies a challenge, or sets it aside, unless it has matches to wait for. It tells which."""
    session = change.session
    challenge = challenges.of_entry(session, challenger)
    statuses = _plan(change, challenger, challenge.new_fixtures)
    if statuses <= {MatchStatus.FINISHED}:
        results = challenges.stored_results(session, challenge)
        statuses = _plan(change, challenger, challenge.probes(results), probe=True)
        if statuses <= {MatchStatus.FINISHED}:
            history = challenges.history(
                session, LIVE, challenger.season, challenge.challenger.owner, change.now
            )
            ruling, original = challenge.judge(results, history)
            event = hill_events.record(
                change, challenger, HillEventKind.CHALLENGE, ruling, original.id if original else None
            )
            recounts.after_challenge(change, event, challenger)
            return True
    if MatchStatus.PENDING in statuses:
        return False
    entry_status.move(change, challenger, EntryStatus.SET_ASIDE)  # Nobody is ranked on a missing match.
    return True


def _plan(change: Change, challenger: Entry, needed: list[Fixture], probe: bool = False) -> set[MatchStatus]:
    return fixtures.plan(change, challenger.season, needed, challenger, challenger.player, probe)


def _recount_match_finished(change: Change, season: Season) -> None:
    if MatchStatus.PENDING not in recounts.match_statuses(change.session, season):
        recounts.advance(change, season)
        advance(change, season)  # A challenger may need the same melee.


def _count_late_results(change: Change, entry: Entry) -> None:
    """Corrects a board that an early policy ranked without some of this member's duels."""
    session, season = change.session, entry.season
    event = hill_events.of_entry(session, entry)
    if event is None or event.policy.waits_for_every_match or hill_rules(season).seats > 2:
        return
    if hill_rules(season).is_archive:
        return
    still_matters = entry.status == EntryStatus.RANKED and season.open
    if still_matters and not hill_events.of_entry(session, entry, HillEventKind.RESCORE):
        hill_events.record(change, entry, HillEventKind.RESCORE)
