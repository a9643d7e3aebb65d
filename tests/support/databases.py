"""Reading and writing a test server's database directly."""

from contextlib import closing, contextmanager

from sqlalchemy import select

from corehill_server.store.database import Database
from corehill_server.store.schema import TABLES


def every_row(url):
    with closing(Database(url)) as store, store.reading() as session:
        return {
            table.name: session.execute(select(table).order_by(*table.primary_key)).all()
            for table in TABLES.sorted_tables
        }


@contextmanager
def writing(server):
    database = Database(server.database_url)
    try:
        with database.writing(0) as change:
            yield change
    finally:
        database.close()
