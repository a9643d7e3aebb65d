"""A hill's line of challengers, and the events that change its board.

Challenges apply strictly in the order in which they joined the line. A submission joins at once, unless
its player already has one there: then it joins when that one is over, so a flood holds nobody up.
"""

from collections.abc import Iterable

from sqlalchemy import delete, func, select
from sqlalchemy.orm import Session

from corehill_arena.ranking import hill
from corehill_arena.ranking.hill import Fixture, Member, Tally
from corehill_server.domain import matches
from corehill_server.domain.leagues.catalogue import hill_rules, hill_setup
from corehill_server.store.database import Change
from corehill_server.store.models import Entry, HillEvent, HillPlace, Player, Season, Seat, StoredMatch

CHALLENGES_PLAYED_AT_ONCE = 3

_STATUS_AFTER = {
    "lowest": "fallen",
    "player_limit": "fallen",
    "age": "aged",
    "retired": "retired",
    "removed": "removed",
}
_REASON_FOR = {"retirement": "retired", "removal": "removed"}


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


def advance(change: Change, season: Season) -> None:
    """Applies every challenge that is ready, then plans the next ones' matches. Safe to repeat."""
    while line := [entry for entry in waiting(change.session, season) if entry.turn is not None]:
        if _plan(change, season, line[0]):
            # A duel's result holds whatever happens to the hill meanwhile. A melee's field does not.
            for entry in line[1 : CHALLENGES_PLAYED_AT_ONCE if hill_rules(season).seats == 2 else 1]:
                _plan(change, season, entry)
            return
        _settle(change, season, line[0])


def match_finished(change: Change, match: StoredMatch) -> None:
    assert match.cause is not None
    unplayed = select(StoredMatch.id).where(
        StoredMatch.cause_id == match.cause_id, StoredMatch.status == "pending"
    )
    if change.session.scalar(unplayed.limit(1)) is None:
        advance(change, match.cause.season)


def withdraw(change: Change, entry: Entry, kind: str) -> None:
    """Takes an entry off its hill, or out of its line, as a `retirement` or a `removal`."""
    if entry.status == "ranked":
        _record(change, entry, kind)
    else:
        entry.status = _STATUS_AFTER[_REASON_FOR[kind]]
        join_line(change, entry.season, entry.player)
    advance(change, entry.season)


def rebuild(change: Change, season: Season) -> None:
    """Derives every board that the hill has had again, from its events and their matches."""
    session = change.session
    events = select(HillEvent).where(HillEvent.season_id == season.id).order_by(HillEvent.id)
    session.execute(delete(HillPlace).where(HillPlace.event_id.in_(events.with_only_columns(HillEvent.id))))
    members: list[Member] = []
    for event in session.scalars(events).all():
        members = _apply(change, event, members)


def latest_event(session: Session, season: Season, kind: str | None = None) -> int | None:
    query = select(HillEvent.id).where(HillEvent.season_id == season.id).order_by(HillEvent.id.desc())
    return session.scalar((query.where(HillEvent.kind == kind) if kind else query).limit(1))


def places_after(session: Session, event_id: int | None) -> list[HillPlace]:
    """The board, best first, and then those who left it."""
    places = session.scalars(select(HillPlace).where(HillPlace.event_id == event_id))
    return sorted(places, key=lambda place: (place.rank is None, place.rank or 0, -place.age, place.entry_id))


def board(session: Session, season: Season) -> list[HillPlace]:
    return [place for place in places_after(session, latest_event(session, season)) if place.rank]


def member_at(place: HillPlace) -> Member:
    return Member(
        id=place.entry_id,
        player=limited_player(place.entry.player),
        age=place.age,
        rank=place.rank or 0,
        tally=Tally(place.wins, place.ties, place.losses),
    )


def limited_player(player: Player) -> int | None:
    return None if player.is_house else player.id


def fixture_key(fixture: Fixture) -> str:
    return f"hill/{'/'.join(map(str, fixture))}"


def stored_tallies(session: Session, fixtures: Iterable[Fixture]) -> dict[Fixture, list[Tally]]:
    """The results of those fixtures that are over. A match that was set aside scores nothing."""
    by_key = {fixture_key(fixture): fixture for fixture in fixtures}
    rows = session.execute(
        select(StoredMatch.key, Seat.wins, Seat.ties, Seat.losses)
        .join(Seat)
        .where(StoredMatch.key.in_(by_key), StoredMatch.status != "pending")
        .order_by(Seat.seat)
    )
    tallies: dict[Fixture, list[Tally]] = {}
    for key, wins, ties, losses in rows:
        tallies.setdefault(by_key[key], []).append(Tally(wins, ties, losses))
    return tallies


def fixtures_for(session: Session, season: Season, challenger: Entry) -> dict[Fixture, str | None]:
    """What a challenge would need if it came now: each fixture's status, or None if it is not yet planned."""
    seats = hill_rules(season).seats
    needed = hill.fixtures([*(place.entry_id for place in board(session, season)), challenger.id], seats)
    own = {fixture_key(fixture): fixture for fixture in needed if seats > 2 or challenger.id in fixture}
    rows = session.execute(select(StoredMatch.key, StoredMatch.status).where(StoredMatch.key.in_(own)))
    statuses = {key: status for key, status in rows}  # noqa: C416
    return {fixture: statuses.get(key) for key, fixture in own.items()}


def _plan(change: Change, season: Season, challenger: Entry) -> bool:
    """Plans the matches that a challenge lacks, and tells whether any is still to be played."""
    statuses = fixtures_for(change.session, season, challenger)
    missing = [fixture for fixture, status in statuses.items() if status is None]
    ids = {entry_id for fixture in missing for entry_id in fixture}
    entries = {entry.id: entry for entry in change.session.scalars(select(Entry).where(Entry.id.in_(ids)))}
    for fixture in missing:
        matches.plan(
            change,
            key=fixture_key(fixture),
            kind="challenge",
            league=season.league,
            setup=hill_setup(season),
            seed=hill_rules(season).seed,
            entries=[entries[entry_id] for entry_id in fixture],
            cause=challenger,
            payer=challenger.player,
        )
    return bool(missing) or "pending" in statuses.values()


def _settle(change: Change, season: Season, challenger: Entry) -> None:
    statuses = fixtures_for(change.session, season, challenger)
    own = [status for fixture, status in statuses.items() if challenger.id in fixture]
    # One failed match may be the opponent's doing. When several fail and none ends, it is the challenger's.
    if len(own) > 1 and "finished" not in own:
        challenger.status = "set_aside"
    else:
        _record(change, challenger, "challenge")
    change.topics |= {"queue", f"entry:{challenger.id}"}
    join_line(change, season, challenger.player)


def _record(change: Change, entry: Entry, kind: str) -> None:
    members = [member_at(place) for place in board(change.session, entry.season)]
    event = HillEvent(season=entry.season, entry=entry, kind=kind, at=change.now)
    change.session.add(event)
    change.session.flush()
    _apply(change, event, members)


def _apply(change: Change, event: HillEvent, members: list[Member]) -> list[Member]:
    session, rules = change.session, hill_rules(event.season)
    ids = {member.id for member in members} | {event.entry_id}
    tallies = stored_tallies(session, hill.fixtures(ids, rules.seats))
    if event.kind == "challenge":
        challenger = Member(id=event.entry_id, player=limited_player(event.entry.player))
        staying, departures = hill.challenge(rules, members, challenger, tallies)
    else:
        staying = hill.rescore(rules, [member for member in members if member.id != event.entry_id], tallies)
        departures = [(member, _REASON_FOR[event.kind]) for member in members if member.id == event.entry_id]

    entries = {entry.id: entry for entry in session.scalars(select(Entry).where(Entry.id.in_(ids)))}
    for member, reason in [*((member, None) for member in staying), *departures]:
        entry = entries[member.id]
        entry.rank, entry.score, entry.age = None if reason else member.rank, member.tally.points, member.age
        if entry.status != "removed":
            missed = reason and event.kind == "challenge" and entry is event.entry
            entry.status = "missed" if missed else _STATUS_AFTER[reason] if reason else "ranked"
        session.add(
            HillPlace(
                event_id=event.id,
                entry=entry,
                rank=entry.rank,
                departure=reason,
                age=member.age,
                **member.tally._asdict(),
            )
        )
        change.topics.add(f"entry:{entry.id}")
    change.topics |= {"leagues", f"league:{event.season.league}"}
    return staying
