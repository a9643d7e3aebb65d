"""Columns for the states that other fields implied, and for a score apart from its tally"""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"

_HOUSE = "(SELECT id FROM players WHERE name = 'house')"
_FLAGS = {
    ("players", "deleted"): "banned AND password_hash IS NULL",
    ("entries", "imported"): f"player_id = {_HOUSE} AND task_id IS NULL AND key LIKE '%/imported/%'",
    ("matches", "probe"): "kind = 'challenge' AND key LIKE 'probe/%'",
    ("matches", "retried"): "status <> 'set_aside' AND error IS NOT NULL",
    ("matches", "withheld"): "status = 'pending' AND tournament IS NOT NULL AND result IS NOT NULL",
}


def upgrade() -> None:
    for (table, column), condition in _FLAGS.items():
        op.add_column(table, sa.Column(column, sa.Boolean(), server_default=sa.false(), nullable=False))
        op.execute(sa.text(f"UPDATE {table} SET {column} = TRUE WHERE {condition}"))

    op.add_column("hill_places", sa.Column("score", sa.BigInteger(), server_default="0", nullable=False))
    op.execute("UPDATE hill_places SET score = 3 * CAST(wins AS BIGINT) + ties")

    # Opening a contest's sources had also published the house's solutions of the tasks that it borrowed.
    op.execute(
        f"""
        UPDATE entries SET sharing = 'usual'
        WHERE sharing = 'opened' AND player_id = {_HOUSE} AND task_id IN (
            SELECT tasks.id FROM tasks
            JOIN seasons ON seasons.id = tasks.season_id
            JOIN contest_tasks ON contest_tasks.league = seasons.league AND contest_tasks.name = tasks.name
            WHERE NOT contest_tasks.written
        )
        """
    )
