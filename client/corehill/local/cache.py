"""The results that local play remembers between runs, in one SQLite file. Losing it costs only time.

This does not use `diskcache`, which unpickles what it finds and raises on a damaged or read-only file.
"""

import sqlite3
import zlib
from collections.abc import Iterator, Mapping
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

import msgspec

from corehill_arena.support.cache_folder import cache_root

MAX_BYTES = 400_000_000
"""The oldest values make way."""
_BYTES_OF_A_ROW = 100
"""Besides its value: its key, in the table and in the index."""

# A row's number is the count of all the bytes kept up to it, so finding what is too old needs no sum.
_KEEP = "REPLACE INTO notes (rowid, key, note) SELECT coalesce(max(rowid), 0) + ?, ?, ? FROM notes"
_FORGET = "DELETE FROM notes WHERE rowid <= (SELECT max(rowid) FROM notes) - ?"


def recall(key: bytes, kind: Any) -> Any:
    """None if there is no such value, or it cannot be read."""
    return next(_decoded(_execute(("SELECT note FROM notes WHERE key = ?", key)), kind), None)


def recall_all(prefix: bytes, kind: Any) -> list[Any]:
    """Each readable value whose key is `prefix` and up to 32 bytes more."""
    rows = _execute(("SELECT note FROM notes WHERE key BETWEEN ? AND ?", prefix, prefix + b"\xff" * 32))
    return list(_decoded(rows, kind))


def keep(key: bytes, value: object) -> None:
    keep_all({key: value})


def keep_all(values: Mapping[bytes, object]) -> None:
    notes = {key: zlib.compress(msgspec.msgpack.encode(value)) for key, value in values.items()}
    rows = ((_KEEP, len(note) + _BYTES_OF_A_ROW, key, note) for key, note in notes.items())
    _execute(*rows, (_FORGET, MAX_BYTES))


def path() -> Path:
    return cache_root() / "sparring.db"


def _execute(*statements: tuple[Any, ...]) -> list[Any]:
    try:
        path().parent.mkdir(parents=True, exist_ok=True)
        with closing(sqlite3.connect(path())) as connection, connection:
            connection.execute("PRAGMA synchronous = OFF")
            connection.execute("CREATE TABLE IF NOT EXISTS notes (key BLOB UNIQUE, note BLOB)")
            return [row for sql, *values in statements for row in connection.execute(sql, values)]
    except (OSError, sqlite3.OperationalError):  # Read-only, full or locked.
        return []
    except sqlite3.DatabaseError:
        with suppress(OSError):
            path().unlink()
        return []


def _decoded(rows: list[Any], kind: Any) -> Iterator[Any]:
    for (note,) in rows:
        with suppress(TypeError, zlib.error, msgspec.DecodeError):
            yield msgspec.msgpack.decode(zlib.decompress(note), type=kind)
