"""The duels of any hill, whether each is a stored match or the hill is an archive.

These take entries' ids, and ask no audience. Take the ids from a board that the audience may see.
"""

from collections.abc import Collection, Sequence
from itertools import combinations

from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.competition.hills.hill import HOUSE
from corehill_arena.competition.hills.lineups import Fixture
from corehill_arena.competition.hills.ranking.field import Duels
from corehill_arena.competition.hills.scoring import Member
from corehill_arena.competition.tallies import Tally
from corehill_server.domain import duel_rows
from corehill_server.domain.duel_rows import Duel
from corehill_server.domain.leagues import fixtures
from corehill_server.domain.leagues.catalogue import hill_rules
from corehill_server.store.models import Entry, HillPlace, Player, Season, StoredMatch


def members(session: Session, event_id: int | None, best_first: bool = False) -> list[Member]:
    """The board that an event left, by default in order of id. It loads no entries, so it is quick."""
    place = HillPlace
    rows = session.execute(
        select(Entry.id, Player.id, Player.name, Entry.code)
        .add_columns(place.age, place.rank, place.score, place.wins, place.ties, place.losses)
        .select_from(place)
        .join(Entry)
        .join(Player)
        .where(place.event_id == event_id, place.rank.is_not(None))
        .order_by(*((place.rank, place.position, place.age.desc()) if best_first else ()), place.entry_id)
    )
    return [
        Member(
            id=entry,
            player=None if name == HOUSE else player,
            code=code,
            age=age,
            rank=rank,
            score=score,
            tally=Tally(*tally),
        )
        for entry, player, name, code, age, rank, score, *tally in rows
    ]


def among(session: Session, season: Season, ids: Sequence[int]) -> Duels:
    """Arrays with a row for each of `ids`, who are members of a hill of duels."""
    if hill_rules(season).is_archive:
        return duel_rows.among(session, ids)
    return Duels.of_tallies(ids, fixtures.tallies(session, combinations(sorted(ids), 2)))


def of_warrior(session: Session, season: Season, entry_id: int, rivals: Collection[int]) -> dict[int, Duel]:
    """Its played duels with these, by rival."""
    if hill_rules(season).is_archive:
        return duel_rows.of_warrior(session, entry_id, rivals)
    pairs = {rival: tuple(sorted((entry_id, rival))) for rival in rivals if rival != entry_id}
    ids, tallies = match_ids(session, season, pairs.values()), fixtures.tallies(session, pairs.values())
    return {
        rival: Duel(ids[pair], tallies[pair][pair.index(entry_id)])
        for rival, pair in pairs.items()
        if pair in ids
    }


def match_ids(session: Session, season: Season, pairs: Collection[Fixture]) -> dict[Fixture, int]:
    """Of those pairs of members that have been played. A pair may be in either order."""
    if hill_rules(season).is_archive:
        return duel_rows.match_ids(session, pairs)
    keys = {pair: fixtures.key(tuple(sorted(pair))) for pair in pairs}
    listed = select(StoredMatch.key, StoredMatch.id).where(
        StoredMatch.key.in_(keys.values()), StoredMatch.listed
    )
    ids = dict(session.execute(listed).all())
    return {pair: ids[key] for pair, key in keys.items() if key in ids}
