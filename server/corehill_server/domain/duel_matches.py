"""An archive's duels as matches, for whatever reads a `StoredMatch`. None of them is ever in a session."""

from collections.abc import Collection, Iterable, Mapping

import msgspec
from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.competition.hills.rules import HillRules
from corehill_arena.competition.tallies import Tally
from corehill_arena.protocol.statuses import MatchStatus
from corehill_server.domain import duel_rows
from corehill_server.domain.duel_rows import Duel
from corehill_server.store.enums import MatchKind
from corehill_server.store.models import DuelRow, Entry, Season, Seat, StoredMatch


def find(session: Session, match_ids: Iterable[int]) -> list[StoredMatch]:
    """Those that have been played, in the order given."""
    found: dict[int, StoredMatch] = {}
    wanted = list(match_ids)
    left = set(wanted)
    while left:
        if (row := duel_rows.holding(session, some := left.pop())) is not None:
            own = {
                one: duel
                for one, duel in duel_rows.played(row).items()
                if duel.match in left or duel.match == some
            }
            found |= {match.id: match for match in of_row(session, row, own)}
            left -= set(range(row.first_match, row.first_match + row.planned))
    return [found[one] for one in wanted if one in found]


def of_row(session: Session, row: DuelRow, duels: Mapping[int, Duel]) -> list[StoredMatch]:
    """Some of a challenger's duels, given by opponent."""
    challenger = session.get_one(Entry, row.entry_id)
    opponents = {entry.id: entry for entry in session.scalars(select(Entry).where(Entry.id.in_(duels)))}
    season = challenger.season
    rules, found = msgspec.convert(season.hill, HillRules), []
    for opponent, (match_id, tally) in duels.items():
        sides = [(challenger, tally), (opponents[opponent], Tally(*reversed(tally)))]
        sides.sort(key=lambda side: side[0].id)
        match = StoredMatch(
            id=match_id,
            kind=MatchKind.CHALLENGE,
            status=MatchStatus.FINISHED,
            listed=True,
            league=season.league,
            setup=season.setup,
            seed=rules.ranked_seed([entry.code for entry, _ in sides]),
            cause=challenger,
            finished_at=row.finished_at,
            round_count=sum(tally),
            state_sha256=duel_rows.hash_of(row, match_id),
            seats=[
                Seat(seat=seat, entry=entry, entry_id=entry.id, player_id=entry.player_id, **own._asdict())
                for seat, (entry, own) in enumerate(sides)
            ],
        )
        found.append(match)
    return found


def newest_of_league(
    session: Session, league: str, skipped: Collection[int], before: int, limit: int
) -> list[int]:
    """The duels among the `skipped` entries are left out. Those are the earliest of their seasons."""
    ids: list[int] = []
    seasons = select(Season.id).where(Season.league == league)
    rows = select(DuelRow).where(DuelRow.season_id.in_(seasons), DuelRow.entry_id.not_in(skipped))
    rows = rows.order_by(DuelRow.first_match.desc()).limit(1)
    while len(ids) < limit and (row := session.scalar(rows.where(DuelRow.first_match < before))):
        ids += [duel.match for duel in reversed(duel_rows.played(row).values()) if duel.match < before]
        before = row.first_match
    return ids[:limit]


def newest_of_entry(
    session: Session, entry: Entry, skipped: Collection[int], before: int, limit: int
) -> list[int]:
    if session.get(DuelRow, entry.id) is None:
        return []
    rivals = session.scalars(select(DuelRow.entry_id).where(DuelRow.season_id == entry.season_id)).all()
    if entry.id in skipped:
        rivals = [one for one in rivals if one not in skipped]
    duels = duel_rows.of_warrior(session, entry.id, rivals).values()
    return sorted((duel.match for duel in duels if duel.match < before), reverse=True)[:limit]
