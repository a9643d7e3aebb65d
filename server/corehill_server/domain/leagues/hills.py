"""A hill's line of challengers.

Challenges apply strictly in the order in which they joined the line. A submission joins at once, unless
its player already has one there: then it joins when that one is over, so a flood holds nobody up.
"""

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from corehill_arena.protocol.records import Seeding
from corehill_arena.ranking import hill, lineups
from corehill_arena.ranking.lineage import Text
from corehill_arena.ranking.lineups import Fixture
from corehill_server.domain import matches
from corehill_server.domain.leagues import fixtures, hill_events
from corehill_server.domain.leagues.catalogue import hill_rules, hill_setup
from corehill_server.domain.leagues.rulings import Challenge
from corehill_server.store.database import Change
from corehill_server.store.models import HOUSE, Entry, Player, Season, StoredMatch

CHALLENGES_PLAYED_AT_ONCE = 3


def join_line(change: Change, season: Season, player: Player) -> None:
    """Moves the player's next entry into the line, if they have none there. The house never waits."""
    session = change.session
    own = [entry for entry in waiting(session, season) if entry.player_id == player.id]
    held = [entry for entry in own if entry.turn is None]
    if held and (player.is_house or len(held) == len(own)):
        held[0].turn = (
            session.scalar(select(func.max(Entry.turn)).where(Entry.season_id == season.id)) or 0
        ) + 1


def waiting(session: Session, season: Season) -> list[Entry]:
    """The line, then the entries that have yet to join it."""
    query = select(Entry).where(Entry.status == "waiting", Entry.season_id == season.id)
    return sorted(session.scalars(query), key=lambda entry: (entry.turn is None, entry.turn or entry.id))


def seeding(session: Session, season: Season) -> Seeding | None:
    """How far the house has come, for as long as any of its warriors waits."""
    if not any(entry.player.is_house for entry in waiting(session, season)):
        return None
    house = select(Entry.status).join(Player).where(Entry.season_id == season.id, Player.name == HOUSE)
    statuses = session.scalars(house).all()
    return Seeding(done=len(statuses) - statuses.count("waiting"), total=len(statuses))


def advance(change: Change, season: Season) -> None:
    """Applies every challenge that is ready, then plans the next ones' matches. Safe to repeat."""
    while line := [entry for entry in waiting(change.session, season) if entry.turn is not None]:
        if not _settle(change, line[0]):
            # A duel's result holds whatever happens to the hill meanwhile. A melee's field does not.
            for entry in line[1 : CHALLENGES_PLAYED_AT_ONCE if hill_rules(season).seats == 2 else 1]:
                _plan(change, entry, fixtures_for(change.session, entry))
            return
        change.topics |= {"queue", f"entry:{line[0].id}"}
        join_line(change, season, line[0].player)


def match_finished(change: Change, match: StoredMatch) -> None:
    session, challenger = change.session, match.cause
    assert challenger is not None
    late = match.status == "finished" and match.error is not None
    if late:
        match.counts_after = hill_events.latest(session, challenger.season)
    own = select(StoredMatch.status).distinct().where(StoredMatch.cause_id == challenger.id)
    statuses = set(session.scalars(own))
    if late and "pending" not in statuses:
        _count_late_results(change, challenger)
    if "pending" not in statuses:
        advance(change, challenger.season)


def rejoin_line(change: Change, entry: Entry) -> None:
    """Gives a challenger that was set aside another turn."""
    entry.status, entry.turn = "waiting", None
    join_line(change, entry.season, entry.player)
    change.topics |= {"queue", f"entry:{entry.id}"}


def withdraw(change: Change, entry: Entry, kind: str) -> None:
    """Takes an entry off its hill, or out of its line, as a `retirement` or a `removal`."""
    if entry.status == "ranked":
        hill_events.record(change, entry, kind)
    else:
        entry.status = hill_events.REASON_FOR[kind]
        join_line(change, entry.season, entry.player)
    advance(change, entry.season)


def doomed_by(session: Session, season: Season, player: Player | None, names: list[str]) -> list[Entry]:
    """The player's warriors that retire when they submit a source with `Assembly.retires`."""
    if player is None or not names:
        return []
    own = select(Entry).where(
        Entry.player_id == player.id, Entry.season_id == season.id, Entry.status.in_(["ranked", "waiting"])
    )
    starts = tuple(name.casefold() for name in names)
    found = session.scalars(own.order_by(Entry.id))
    return [entry for entry in found if entry.public and entry.name.casefold().startswith(starts)]


def fixtures_for(session: Session, challenger: Entry) -> list[Fixture]:
    """The matches that a challenge would need if it came now."""
    seats = hill_rules(challenger.season).seats
    field = hill.owners([*hill_events.members(session, challenger.season), hill_events.newcomer(challenger)])
    return lineups.lineups(field, seats)[challenger.id] if seats == 2 else lineups.fixtures(field, seats)


def _settle(change: Change, challenger: Entry) -> bool:
    """Applies a challenge, or sets it aside, unless it has matches to wait for. It tells which."""
    session, season = change.session, challenger.season
    statuses = _plan(change, challenger, fixtures_for(session, challenger))
    board, own = hill_events.members(session, season), hill_events.newcomer(challenger)
    challenge = Challenge(
        session, season.id, hill_rules(season), board, own, Text(challenger.source, challenger.code)
    )
    # A resident ages nobody. Nor does it copy, and looking for that would make the line wait.
    is_bot = challenger.player.is_bot
    if statuses <= {"finished"} and not is_bot:
        statuses = _plan(change, challenger, challenge.finding.wanted, matches.PROBE)
    if "pending" in statuses:
        return False
    if "set_aside" in statuses:
        challenger.status = "set_aside"  # Nobody is ranked on a missing match.
    elif is_bot:
        hill_events.record(change, challenger, "challenge", "slight")
    else:
        hill_events.record(
            change, challenger, "challenge", challenge.ruling(change.now), challenge.original()
        )
    return True


def _plan(change: Change, challenger: Entry, needed: list[Fixture], kind: str = fixtures.RANKING) -> set[str]:
    """Plans those of the matches that are new, and gives the statuses of them all."""
    session, season = change.session, challenger.season
    rules, statuses = hill_rules(season), fixtures.statuses(session, needed, kind)
    ids = {entry_id for fixture, status in statuses.items() if status is None for entry_id in fixture}
    entries = {entry.id: entry for entry in session.scalars(select(Entry).where(Entry.id.in_(ids)))}
    for fixture, status in statuses.items():
        if status is None:
            seated = [entries[entry_id] for entry_id in fixture]
            ranked_seed = rules.ranked_seed([entry.code for entry in seated])
            matches.plan(
                change,
                key=fixtures.key(fixture, kind),
                kind="challenge",
                league=season.league,
                setup=hill_setup(season),
                seed=ranked_seed if kind == fixtures.RANKING else rules.seed,
                entries=seated,
                cause=challenger,
                payer=challenger.player,
            )
        elif status == "set_aside":
            match = matches.match_with_key(session, fixtures.key(fixture, kind))
            # It failed for an earlier challenger, which is no reason to give up on this one.
            if match and match.cause is not challenger:
                match.cause, match.payer, statuses[fixture] = challenger, challenger.player, None
                matches.reopen(change, match)
    return {status or "pending" for status in statuses.values()}


def _count_late_results(change: Change, entry: Entry) -> None:
    """Corrects a board that policy 1 ranked without some of this member's duels."""
    event = hill_events.of_entry(change.session, entry)
    affected = (
        event and event.policy == 1 and entry.status == "ranked" and hill_rules(entry.season).seats == 2
    )
    if affected and entry.season.open and not hill_events.of_entry(change.session, entry, "rescore"):
        hill_events.record(change, entry, "rescore")
