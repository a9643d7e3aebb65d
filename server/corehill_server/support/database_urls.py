"""Database URLs: reading them, and naming a database without its password."""

from importlib.util import find_spec
from pathlib import Path
from typing import Any

from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from corehill_arena.support.diagnostics import InputError

_FORMS = "Write postgresql://USER:PASSWORD@HOST:5432/NAME or sqlite:///PATH"
# A host that vanishes without closing its connections is noticed within half a minute.
_POSTGRESQL_DEFAULTS = {
    "connect_timeout": 10,
    "keepalives_idle": 10,
    "keepalives_interval": 5,
    "keepalives_count": 3,
    "tcp_user_timeout": 25_000,
    "application_name": "corehill",
    "client_encoding": "utf8",
}


def parse_url(text: str | URL) -> URL:
    """No error repeats the URL, since a malformed one's password cannot be told from the rest."""
    try:
        url = make_url(text)
    except (ArgumentError, ValueError):
        raise InputError(f"The database URL cannot be read. {_FORMS}.") from None
    backend = url.get_backend_name().lower()
    if backend == "sqlite":
        if url.database in (None, "", ":memory:") or url.host:
            raise InputError("That SQLite URL names no file. Write sqlite:///PATH.")
        return sqlite_url(Path(str(url.database)))
    if backend not in ("postgres", "postgresql"):
        raise InputError(f"Corehill runs on PostgreSQL or SQLite, not {backend}. {_FORMS}.")
    if "@" in f"{url.host}{url.database}":
        raise InputError("The database URL has more than one @. In a password, write it as %40.")
    if not all(map(find_spec, ["psycopg", "psycopg_pool", "procrastinate"])):
        raise InputError(
            "PostgreSQL needs Corehill's `postgres` extra. Install it as you installed Corehill, with "
            "[postgres] after the path or name; in a checkout: .venv/bin/pip install -e '.[postgres]'"
        )
    return url.set(drivername="postgresql+psycopg")


def sqlite_url(file: Path) -> URL:
    return URL.create("sqlite", database=str(file.absolute()))


def sqlite_file(url: URL) -> Path | None:
    return Path(str(url.database)) if url.drivername == "sqlite" else None


def describe(url: URL) -> str:
    """A name that is safe to show. The query goes too, since it may hold a password."""
    bare = URL.create("postgresql", url.username, None, url.host, url.port, url.database)
    return str(sqlite_file(url) or bare)


def postgresql_options(url: URL) -> dict[str, Any]:
    """What psycopg connects with."""
    parts = url.translate_connect_args(username="user", database="dbname")
    query = {key: ",".join(values) for key, values in url.normalized_query.items()}
    return _POSTGRESQL_DEFAULTS | parts | query
