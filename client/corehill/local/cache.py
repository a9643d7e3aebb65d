"""What sparring remembers between runs, in one SQLite file. Losing it costs only time.

This does not use `diskcache`, which unpickles what it finds and raises on a damaged or read-only file.
"""

import sqlite3
import zlib
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

import msgspec

from corehill_arena.support.cache_folder import cache_root

MAX_ROWS = 20_000
"""Some 70 MB of standard duels. The oldest make way."""


def recall(key: bytes, kind: Any) -> Any:
    """None if there is no such value, or it cannot be read."""
    rows = _execute(("SELECT note FROM notes WHERE key = ?", key))
    with suppress(IndexError, TypeError, zlib.error, msgspec.DecodeError):
        return msgspec.msgpack.decode(zlib.decompress(rows[0][0]), type=kind)
    return None


def keep(key: bytes, value: object) -> None:
    _execute(
        ("REPLACE INTO notes VALUES (?, ?)", key, zlib.compress(msgspec.msgpack.encode(value))),
        ("DELETE FROM notes WHERE rowid <= (SELECT max(rowid) FROM notes) - ?", MAX_ROWS),
    )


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
