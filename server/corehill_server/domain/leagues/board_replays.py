"""The match that each row of a board leads to. A row has none unless the audience may watch it."""

from collections.abc import Iterable, Sequence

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

_RIVALS_TRIED = 3


def of_hill(
    session: Session, audience: Audience, season: Season, board: Sequence[Standing]
) -> dict[int, int]:
    """By entry: its duel with the nearest rival above it, or else below, or a melee that it is scored on."""
    if hill_rules(season).seats > 2:
        choices = hill_boards.deciding_lineups(session, audience, season)
    else:
        choices = _duels([row.entry for row in board if row.entry])
    seated = _entries(session, {entry for own in choices.values() for one in own for entry in one})
    withdrawn = {entry.id for entry in seated if entry.is_withdrawn_from_view}
    keys = {
        entry: [fixtures.key(one) for one in own if withdrawn.isdisjoint(one)]
        for entry, own in choices.items()
    }
    return _first_found(session, keys, StoredMatch.listed.is_(True))


def of_archive(session: Session, rows: Sequence[Standing]) -> dict[int, int]:
    """As `of_hill`, among the rows of one page."""
    choices = {
        entry: own[0] for entry, own in _duels([row.entry for row in rows if row.entry]).items() if own
    }
    ids = duel_rows.match_ids(session, choices.values())
    return {entry: ids[duel] for entry, duel in choices.items() if duel in ids}


def of_task(session: Session, audience: Audience, rows: Sequence[Standing]) -> dict[int, int]:
    """By entry: the run in which it was judged."""
    solutions = audience.watchable(session, _entries(session, [row.entry for row in rows if row.entry]))
    keys = {entry.id: [judging.match_key(entry)] for entry in solutions}
    return _first_found(session, keys, StoredMatch.status == MatchStatus.FINISHED)


def _duels(ranked: list[int]) -> dict[int, list[Fixture]]:
    def rivals(at: int) -> list[int]:
        return [*ranked[:at][::-1], *ranked[at + 1 :]][:_RIVALS_TRIED]

    return {entry: [tuple(sorted((entry, rival))) for rival in rivals(at)] for at, entry in enumerate(ranked)}


def _entries(session: Session, ids: Iterable[int]) -> Sequence[Entry]:
    return session.scalars(select(Entry).where(Entry.id.in_(ids))).all()


def _first_found(session: Session, keys: dict[int, list[str]], shown: ColumnElement[bool]) -> dict[int, int]:
    wanted = StoredMatch.key.in_({key for own in keys.values() for key in own})
    ids = dict(session.execute(select(StoredMatch.key, StoredMatch.id).where(wanted, shown)).all())
    return {entry: found[0] for entry, own in keys.items() if (found := [ids[k] for k in own if k in ids])}
