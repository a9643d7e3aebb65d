"""An archive's duels in the store: a row of packed arrays for each challenger, at 42 bytes a duel.

`opponents` has an entry's id for each duel, or `DROPPED`. `tallies` has the challenger's wins, ties and
losses, all 0 until the duel is played, and `hashes` each result's SHA-256. The earlier entry sits first.
The rounds are not kept, since a match can be played again.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from sqlalchemy import delete, select
from sqlalchemy.orm import InstrumentedAttribute, Session, undefer

from corehill_arena.competition.hills.hill import CANDIDATE
from corehill_arena.competition.hills.ranking.field import Duels
from corehill_arena.competition.tallies import Tally
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_server.store.database import Change
from corehill_server.store.models import DuelRow, Entry

FIRST_MATCH = 2**30
"""Duels are numbered from here, above every stored match and within the ids that clients accept."""
DROPPED = 0
"""Stands for an opponent that left before their duel was played."""
WITH_HASHES = undefer(DuelRow.hashes)

_ID, _COUNT = np.dtype("<i4"), np.dtype("<u2")
_HASH_BYTES = 32
BYTES_A_DUEL = _ID.itemsize + 3 * _COUNT.itemsize + _HASH_BYTES
_ROWS_AT_ONCE = 200

Opponents = NDArray[np.int32]
Counts = NDArray[np.uint16]


class Duel(NamedTuple):
    """A played duel, from one warrior's side."""

    match: int
    tally: Tally


class Played(NamedTuple):
    """A result, from the side of the row's challenger."""

    tally: Tally
    state_sha256: str


def add(change: Change, entry: Entry, opponents: Sequence[int]) -> DuelRow:
    last = select(DuelRow.first_match + DuelRow.planned).order_by(DuelRow.first_match.desc()).limit(1)
    first = (change.session.scalar(last) or FIRST_MATCH - 1) + 1
    if first + len(opponents) >= 2**31:
        raise Refusal(
            ErrorCode.LIMIT, "This server's archives have used all their match ids. Use another hill."
        )
    # One that was set aside has a row already. Its ids are not used again.
    change.session.execute(delete(DuelRow).where(DuelRow.entry_id == entry.id))
    row = DuelRow(
        entry_id=entry.id,
        season_id=entry.season_id,
        first_match=first,
        planned=len(opponents),
        unplayed=len(opponents),
        finished_at=None if opponents else change.now,
        opponents=np.array(opponents, _ID).tobytes(),
        tallies=b"",
        hashes=b"",
    )
    change.session.add(row)
    return row


def fill(change: Change, row: DuelRow, results: Mapping[int, Played]) -> None:
    """Records results, by opponent. One that the row does not wait for is passed over."""
    opponents, tallies = _unpacked(row.opponents, row.tallies)
    tallies, hashes = tallies.copy(), bytearray(row.hashes.ljust(row.planned * _HASH_BYTES, b"\0"))
    for at in np.flatnonzero(_waits(opponents, tallies) & np.isin(opponents, list(results))).tolist():
        tallies[at], digest = results[opponents[at]]
        hashes[at * _HASH_BYTES : (at + 1) * _HASH_BYTES] = bytes.fromhex(digest)
    row.tallies, row.hashes = tallies.tobytes(), bytes(hashes)
    _count_unplayed(change, row)


def drop(change: Change, row: DuelRow, leavers: Collection[int]) -> None:
    """Gives up its unplayed duels with these."""
    opponents, tallies = _unpacked(row.opponents, row.tallies)
    gone = _waits(opponents, tallies) & np.isin(opponents, list(leavers))
    row.opponents = np.where(gone, DROPPED, opponents).astype(_ID).tobytes()
    _count_unplayed(change, row)


def unplayed(row: DuelRow) -> list[int]:
    """The opponents that it has yet to meet."""
    opponents, tallies = _unpacked(row.opponents, row.tallies)
    return list(opponents[_waits(opponents, tallies)].tolist())


def played(row: DuelRow) -> dict[int, Duel]:
    """By opponent, in order of match id."""
    opponents, tallies = _unpacked(row.opponents, row.tallies)
    return {
        opponent: Duel(row.first_match + at, Tally(*tally))
        for at, (opponent, tally) in enumerate(zip(opponents.tolist(), tallies.tolist(), strict=True))
        if any(tally)
    }


def hash_of(row: DuelRow, match_id: int) -> str:
    at = (match_id - row.first_match) * _HASH_BYTES
    return row.hashes[at : at + _HASH_BYTES].hex()


def holding(session: Session, match_id: int) -> DuelRow | None:
    """The row that has this match, if any has."""
    below = select(DuelRow).where(DuelRow.first_match <= match_id).order_by(DuelRow.first_match.desc())
    row = session.scalar(below.limit(1))
    return row if row and match_id < row.first_match + row.planned else None


def among(session: Session, ids: Sequence[int]) -> Duels:
    """With a row for each of `ids`."""
    duels, order = Duels.unplayed(len(ids), np.uint16), np.argsort(ids)
    ascending = np.array(ids, np.int64)[order]
    line_of = {entry: line for line, entry in enumerate(ids)}
    for entry, _, opponents, tallies in _rows(session, ids):
        near = np.searchsorted(ascending, opponents).clip(max=len(ids) - 1)
        wanted = (ascending[near] == opponents) & tallies.any(axis=1)
        duels.note(line_of[entry], order[near[wanted]], tallies[wanted])
    return duels


def of_warrior(session: Session, entry_id: int, rivals: Collection[int]) -> dict[int, Duel]:
    """Its played duels with these, by rival."""
    own, rivals = session.get(DuelRow, entry_id), set(rivals) - {entry_id}
    found = {rival: duel for rival, duel in played(own).items() if rival in rivals} if own else {}
    for rival, first_match, opponents, tallies in _rows(session, rivals - found.keys()):
        if duel := _duel_with(entry_id, first_match, opponents, tallies):
            found[rival] = Duel(duel.match, Tally(*reversed(duel.tally)))
    return found


def match_ids(session: Session, pairs: Collection[tuple[int, ...]]) -> dict[tuple[int, ...], int]:
    """Of pairs of members. A member has played its whole row, so no results need be read."""
    found: dict[tuple[int, ...], int] = {}
    for challenger, opponent in ((max, min), (min, max)):  # Nearly always the later entry challenged.
        sought = defaultdict(list)
        for pair in set(pairs) - found.keys():
            sought[challenger(pair)].append(pair)
        for entry, first_match, opponents in _read(session, sought, DuelRow.opponents):
            for pair in sought[entry]:
                for at in (np.frombuffer(opponents, _ID) == opponent(pair)).nonzero()[0].tolist():
                    found[pair] = first_match + at
    return found


def _duel_with(opponent: int, first_match: int, opponents: Opponents, tallies: Counts) -> Duel | None:
    for at in (opponents == opponent).nonzero()[0].tolist():
        if any(tally := tallies[at].tolist()):
            return Duel(first_match + at, Tally(*tally))
    return None


def _rows(session: Session, ids: Iterable[int]) -> Iterable[tuple[int, int, Opponents, Counts]]:
    for entry, first_match, *arrays in _read(session, ids, DuelRow.opponents, DuelRow.tallies):
        yield entry, first_match, *_unpacked(*arrays)


def _read(session: Session, ids: Iterable[int], *arrays: InstrumentedAttribute[bytes]) -> Iterable[Any]:
    """A few rows at a time, since a large archive's come to a hundred megabytes."""
    columns, wanted = select(DuelRow.entry_id, DuelRow.first_match, *arrays), sorted(set(ids) - {CANDIDATE})
    for at in range(0, len(wanted), _ROWS_AT_ONCE):
        yield from session.execute(columns.where(DuelRow.entry_id.in_(wanted[at : at + _ROWS_AT_ONCE]))).all()


def _unpacked(opponents: bytes, tallies: bytes) -> tuple[Opponents, Counts]:
    """A row that has no result yet stores no tallies."""
    ids = np.frombuffer(opponents, _ID)
    return ids, np.frombuffer(tallies, _COUNT).reshape(-1, 3) if tallies else np.zeros((len(ids), 3), _COUNT)


def _waits(opponents: Opponents, tallies: Counts) -> NDArray[np.bool_]:
    return np.asarray((opponents != DROPPED) & ~tallies.any(axis=1))


def _count_unplayed(change: Change, row: DuelRow) -> None:
    row.unplayed = int(_waits(*_unpacked(row.opponents, row.tallies)).sum())
    if not row.unplayed and row.finished_at is None:
        row.finished_at = change.now
