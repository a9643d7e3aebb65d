"""A warrior's best and worst opponents, and the warriors that play most like it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from sqlalchemy.orm import Session

from corehill_arena.competition.hills.ranking.field import Duels
from corehill_arena.protocol.boards import Rival, Rivals
from corehill_arena.protocol.records import MatrixCell
from corehill_arena.protocol.statuses import EntryStatus
from corehill_server.domain.audience import PUBLIC, Audience
from corehill_server.domain.leagues import board_pages, catalogue, entries, hill_events, hill_results
from corehill_server.store.models import Entry, HillEvent, Season


class Board(NamedTuple):
    """Names one state of a hill."""

    season: int
    event: int
    at: float
    """A recount deletes events, whose ids may then be used again."""


class Field(NamedTuple):
    """A hill's members as the public sees them, best first, and all their duels."""

    ids: list[int]
    duels: Duels


def board_of(session: Session, audience: Audience, entry_id: int) -> Board | None:
    """None unless the entry is a warrior that has duelled in public."""
    entry = entries.find_entry(session, audience, entry_id)
    if entry.task_id or not PUBLIC.knows_warrior(entry) or PUBLIC.status_of(entry) == EntryStatus.WAITING:
        return None
    event = hill_events.latest(session, PUBLIC, entry.season)
    if event is None or catalogue.hill_rules(entry.season).seats > 2:
        return None
    return Board(entry.season_id, event, session.get_one(HillEvent, event).at)


def field_of(session: Session, board: Board) -> Field:
    season = session.get_one(Season, board.season)
    ids = board_pages.member_ids(session, PUBLIC, season)
    return Field(ids, hill_results.among(session, season, ids))


def of(session: Session, entry_id: int, field: Field, most: int) -> Rivals:
    season, ids = session.get_one(Entry, entry_id).season, field.ids
    own = _results(session, season, entry_id, field)
    met = np.flatnonzero(own.any(axis=0)).tolist()
    # Among equal results, the stronger opponent is the better one to have had it against.
    by_margin = sorted(met, key=(own[2] - own[0]).tolist().__getitem__)
    half = (len(met) + 1) // 2
    best, worst = by_margin[:half][:most], by_margin[half:][::-1][:most]
    likeness = _likeness(own, field.duels).tolist()
    others = [row for row, one in enumerate(ids) if one != entry_id and likeness[row] >= 0]
    alike = sorted(others, key=lambda row: -likeness[row])[:most]

    named = {ids[row] for row in (*best, *worst, *alike)}
    lines = {line.entry: line for line in board_pages.lines(session, PUBLIC, season, named)}
    matches = hill_results.match_ids(session, season, [(entry_id, one) for one in named])

    def listed(rows: list[int], with_likeness: bool = False) -> list[Rival]:
        return [
            Rival(
                warrior=lines[ids[row]],
                duel=_cell(matches.get((entry_id, ids[row])), *own[:, row].tolist()),
                likeness=round(100 * likeness[row], 1) if with_likeness else None,
            )
            for row in rows
            if ids[row] in lines
        ]

    return Rivals(best=listed(best), worst=listed(worst), alike=listed(alike, with_likeness=True))


def _cell(match: int | None, wins: int, ties: int, losses: int) -> MatrixCell | None:
    return None if match is None else MatrixCell(match=match, wins=wins, ties=ties, losses=losses)


def _results(session: Session, season: Season, entry_id: int, field: Field) -> NDArray[np.int64]:
    """Three rows: its wins, ties and losses against each member."""
    ids, (wins, ties) = field
    if entry_id in ids:
        row = ids.index(entry_id)
        return np.array([wins[row], ties[row], wins[:, row]], np.int64)
    duels = hill_results.of_warrior(session, season, entry_id, ids)
    return (
        np.array([duels[one].tally if one in duels else (0, 0, 0) for one in ids], np.int64).reshape(-1, 3).T
    )


def _likeness(own: NDArray[np.int64], duels: Duels) -> NDArray[np.float64]:
    """For each member, the share of rounds against third warriors that can be paired off by their outcome.

    It is -1 where there is no third warrior. The diagonal's zeros leave out the duel between the two.
    """
    wins, ties, losses = own.astype(duels.wins.dtype)
    shared = (
        np.minimum(duels.wins, wins).sum(axis=1)
        + np.minimum(duels.ties, ties).sum(axis=1)
        + np.minimum(duels.wins, losses[:, None]).sum(axis=0)
    )
    rounds = own.sum() - own.sum(axis=0)
    return np.where(rounds > 0, shared / np.maximum(rounds, 1), -1.0)
