"""A hill's matches in the store, planned and found by who sits in them."""

import sys
from collections.abc import Iterable

from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.competition.hills.challenge import round_scores
from corehill_arena.competition.hills.lineups import Fixture
from corehill_arena.competition.tallies import Tally
from corehill_arena.game import Match
from corehill_arena.protocol.statuses import MatchStatus
from corehill_server.domain import matches
from corehill_server.domain.leagues.catalogue import hill_rules, hill_setup
from corehill_server.store.database import Change
from corehill_server.store.enums import MatchKind
from corehill_server.store.models import Entry, Player, Season, Seat, StoredMatch

# How the keys of the two kinds of fixture begin. A probe only tests whether a challenger is a copy.
RANKED = "hill"
PROBE = "probe"


def key(fixture: Fixture, kind: str = RANKED) -> str:
    return f"{kind}/{'/'.join(map(str, fixture))}"


def statuses(
    session: Session, fixtures: Iterable[Fixture], kind: str = RANKED
) -> dict[Fixture, MatchStatus | None]:
    """None for a fixture that is not planned yet."""
    by_key = {key(fixture, kind): fixture for fixture in fixtures}
    rows = session.execute(select(StoredMatch.key, StoredMatch.status).where(StoredMatch.key.in_(by_key)))
    return dict.fromkeys(by_key.values()) | {by_key[found]: status for found, status in rows}


def plan(
    change: Change,
    season: Season,
    needed: list[Fixture],
    cause: Entry | None,
    payer: Player,
    probe: bool = False,
) -> set[MatchStatus]:
    """Plans those of the matches that are new, and gives the statuses of them all."""
    session, rules, kind = change.session, hill_rules(season), PROBE if probe else RANKED
    found = statuses(session, needed, kind)
    ids = {entry_id for fixture, status in found.items() if status is None for entry_id in fixture}
    entries = {entry.id: entry for entry in session.scalars(select(Entry).where(Entry.id.in_(ids)))}
    for fixture, status in found.items():
        if status is None:
            seated = [entries[entry_id] for entry_id in fixture]
            matches.plan(
                change,
                key=key(fixture, kind),
                kind=MatchKind.CHALLENGE,
                probe=probe,
                league=season.league,
                setup=hill_setup(season),
                seed=rules.seed if probe else rules.ranked_seed([entry.code for entry in seated]),
                entries=seated,
                cause=cause,
                payer=payer,
            )
        elif status == MatchStatus.SET_ASIDE:
            failed = matches.match_with_key(session, key(fixture, kind))
            assert failed is not None
            if failed.cause is not cause:
                # It failed for an earlier challenger, which is no reason to give up on this one.
                failed.cause, failed.payer, found[fixture] = cause, payer, None
                matches.reopen(change, failed)
    return {status or MatchStatus.PENDING for status in found.values()}


def ranked_match(season: Season, seated: Iterable[Entry]) -> Match:
    programs = [entry.code for entry in seated]
    return matches.define(hill_setup(season), programs, hill_rules(season).ranked_seed(programs))


def unfinished(session: Session, fixtures: Iterable[Fixture]) -> list[Fixture]:
    return [
        fixture for fixture, status in statuses(session, fixtures).items() if status != MatchStatus.FINISHED
    ]


def tallies(
    session: Session, fixtures: Iterable[Fixture], event_id: int = sys.maxsize
) -> dict[Fixture, list[Tally]]:
    """The stored fixtures' results as an event knew them. Under policy 1 some had to do without a match."""
    by_key = {key(fixture): fixture for fixture in fixtures}
    rows = session.execute(
        select(StoredMatch.key, StoredMatch.counts_after, Seat.wins, Seat.ties, Seat.losses)
        .join(Seat)
        .where(StoredMatch.key.in_(by_key))
        .order_by(Seat.seat)
    )
    found: dict[Fixture, list[Tally]] = {}
    for match_key, counts_after, *tally in rows:
        found.setdefault(by_key[match_key], []).append(
            Tally(*tally) if event_id > (counts_after or 0) else Tally()
        )
    return found


def finished_tallies(session: Session, fixtures: list[Fixture]) -> dict[Fixture, list[Tally]]:
    return tallies(session, set(fixtures).difference(unfinished(session, fixtures)))


def played(session: Session, fixtures: Iterable[Fixture]) -> list[StoredMatch]:
    query = select(StoredMatch).where(StoredMatch.key.in_(map(key, fixtures)))
    return list(session.scalars(query.options(matches.WITH_RESULT).order_by(StoredMatch.id)))


def scores(session: Session, kinds: Iterable[str], fixture: Fixture) -> list[list[int]] | None:
    """Round by round, whichever of these kinds of match gave them."""
    keys = [key(fixture, kind) for kind in kinds]
    query = select(StoredMatch.result).where(
        StoredMatch.key.in_(keys), StoredMatch.status == MatchStatus.FINISHED
    )
    result = matches.unpack(session.scalar(query.limit(1)))
    return round_scores(result) if result else None
