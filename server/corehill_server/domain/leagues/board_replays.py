"""The match that each row of a board leads to. A row has none unless the audience may watch it."""

from collections.abc import Collection, Iterable, Sequence

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import Session

from corehill_arena.competition.hills.lineups import Fixture
from corehill_arena.protocol.records import Standing
from corehill_arena.protocol.statuses import MatchStatus
from corehill_server.domain import duel_rows
from corehill_server.domain.audience import Audience
from corehill_server.domain.leagues import fixtures, hill_boards, judging
from corehill_server.domain.leagues.catalogue import hill_rules
from corehill_server.store.models import Entry, Season, StoredMatch

RIVALS_TRIED = 3


def of_hill(
    session: Session, audience: Audience, season: Season, order: Sequence[int], shown: Collection[int]
) -> dict[int, int]:
    """By entry: its duel with the nearest rival above it, or else below, or a melee that it is scored on."""
    if hill_rules(season).seats > 2:
        choices = hill_boards.deciding_lineups(session, audience, season)
    else:
        choices = _duels(order, set(shown))
    seated = {entry for own in choices.values() for one in own for entry in one}
    withdrawn = set(
        session.scalars(select(Entry.id).where(Entry.id.in_(seated), Entry.is_withdrawn_from_view))
    )
    if withdrawn:
        choices = {entry: [one for one in own if withdrawn.isdisjoint(one)] for entry, own in choices.items()}
    if hill_rules(season).is_archive:  # Its members have all met, so the first choice will do.
        ids = duel_rows.match_ids(session, [own[0] for own in choices.values() if own])
        return {entry: ids[own[0]] for entry, own in choices.items() if own and own[0] in ids}
    keys = {entry: [fixtures.key(one) for one in own] for entry, own in choices.items()}
    return _first_found(session, keys, StoredMatch.listed.is_(True))


def of_task(session: Session, audience: Audience, rows: Sequence[Standing]) -> dict[int, int]:
    """By entry: the run in which it was judged."""
    solutions = audience.watchable(session, _entries(session, [row.entry for row in rows if row.entry]))
    keys = {entry.id: [judging.match_key(entry)] for entry in solutions}
    return _first_found(session, keys, StoredMatch.status == MatchStatus.FINISHED)


def _duels(order: Sequence[int], shown: set[int]) -> dict[int, list[Fixture]]:
    def rivals(at: int) -> list[int]:
        above, below = order[max(0, at - RIVALS_TRIED) : at], order[at + 1 : at + 1 + RIVALS_TRIED]
        return [*reversed(above), *below][:RIVALS_TRIED]

    return {
        entry: [(rival, entry) if rival < entry else (entry, rival) for rival in rivals(at)]
        for at, entry in enumerate(order)
        if entry in shown
    }


def _entries(session: Session, ids: Iterable[int]) -> Sequence[Entry]:
    return session.scalars(select(Entry).where(Entry.id.in_(ids))).all()


def _first_found(session: Session, keys: dict[int, list[str]], shown: ColumnElement[bool]) -> dict[int, int]:
    wanted = StoredMatch.key.in_({key for own in keys.values() for key in own})
    ids = dict(session.execute(select(StoredMatch.key, StoredMatch.id).where(wanted, shown)).all())
    return {entry: found[0] for entry, own in keys.items() if (found := [ids[k] for k in own if k in ids])}
