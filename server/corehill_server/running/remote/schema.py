"""Where jobs pass between server and workers: Procrastinate's tables, and three of ours.

Nothing in this schema needs to last, since the `matches` table is the durable queue. So it is not migrated or
backed up, its commits do not wait for the disk, and a server that finds another layout makes it afresh.
"""

import hashlib
from typing import Any, NamedTuple

import psycopg
from procrastinate.exceptions import AppNotOpen, ConnectorException
from procrastinate.schema import SchemaManager
from psycopg.types.json import Jsonb
from sqlalchemy import URL

from corehill_server.support import database_urls

TASK = "corehill.play"
NEWS_CHANNEL = "corehill_workers"
ABANDON_CHANNEL = "corehill_abandoned"
"""Carries tickets. Workers of 0.2.0 do not listen, and play such a match to its end."""
HEARTBEAT_SECONDS = 1.0

OUTAGES = (psycopg.Error, ConnectorException, AppNotOpen)

SESSION = "SET search_path = corehill_jobs; SET synchronous_commit = off"
FIND_LAYOUT = "SELECT obj_description(to_regnamespace('corehill_jobs'), 'pg_namespace')"

_TABLES = """
-- A shift is one worker's time on one connection. Its name is also its Procrastinate queue.
CREATE TABLE shifts (
    name text PRIMARY KEY,
    host text NOT NULL,
    slots integer NOT NULL,
    rules jsonb NOT NULL,
    beat_at timestamptz NOT NULL DEFAULT now()
);
-- The payload is msgpack: a result, the text of an error, or NULL if the playing process died.
CREATE TABLE answers (ticket text PRIMARY KEY, payload bytea);
"""
_DEFINITION = SchemaManager.get_schema() + _TABLES
LAYOUT = hashlib.sha256(_DEFINITION.encode()).hexdigest()[:16]
# For the `workers` command. No worker reads it, so it is no part of the layout that they must share.
_BENCHED = "CREATE TABLE IF NOT EXISTS benched (name text PRIMARY KEY, games jsonb NOT NULL)"

Connection = psycopg.Connection[tuple[Any, ...]]


class Shift(NamedTuple):
    name: str
    host: str
    slots: int
    rules: dict[str, int]
    silent_seconds: float


def connect(url: URL) -> Connection:
    connection = psycopg.connect(autocommit=True, **database_urls.postgresql_options(url))
    connection.execute(SESSION)
    return connection


def is_installed(connection: Connection) -> bool:
    return connection.execute(FIND_LAYOUT).fetchone() == (LAYOUT,)


def install(connection: Connection) -> None:
    if not is_installed(connection):
        with connection.transaction():
            connection.execute("DROP SCHEMA IF EXISTS corehill_jobs CASCADE; CREATE SCHEMA corehill_jobs")
            connection.execute(_DEFINITION.encode())
            connection.execute(f"COMMENT ON SCHEMA corehill_jobs IS '{LAYOUT}'".encode())
    connection.execute(_BENCHED)


def write_benched(connection: Connection, benched: dict[str, list[str]]) -> None:
    with connection.transaction():
        connection.execute("DELETE FROM benched")
        connection.execute("INSERT INTO benched SELECT * FROM jsonb_each(%s)", [Jsonb(benched)])


def read_benched(connection: Connection) -> dict[str, list[str]]:
    if connection.execute("SELECT to_regclass('benched')").fetchone() == (None,):
        return {}
    return dict(connection.execute("SELECT name, games FROM benched").fetchall())


def shifts(connection: Connection) -> list[Shift]:
    """Silence is measured on PostgreSQL's clock alone, so the hosts' clocks need not agree."""
    rows = connection.execute(
        "SELECT name, host, slots, rules, date_part('epoch', now() - beat_at) FROM shifts ORDER BY name"
    )
    return [Shift(*row) for row in rows]
