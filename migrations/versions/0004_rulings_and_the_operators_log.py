"""Rulings, and the operators' log"""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"

EVENT_COLUMNS = "id, season_id, entry_id, kind, at"


def upgrade() -> None:
    op.add_column("seasons", sa.Column("bundled", sa.Boolean(), nullable=True))
    op.add_column("seasons", sa.Column("written", sa.Text(), nullable=True))
    op.add_column("matches", sa.Column("counts_after", sa.Integer(), nullable=True))
    op.add_column("hill_places", sa.Column("position", sa.Integer(), nullable=True))
    op.add_column("tournaments", sa.Column("policy", sa.Integer(), server_default="1", nullable=False))
    op.add_column("tournaments", sa.Column("zone", sa.Text(), nullable=True))
    op.add_column("tournaments", sa.Column("first_at", sa.Double(), nullable=True))
    _count_stored_bytes()
    _add_rulings()
    _add_the_log()


def _is_sqlite() -> bool:
    return op.get_bind().dialect.name == "sqlite"


def _count_stored_bytes() -> None:
    op.add_column("entries", sa.Column("stored_bytes", sa.Integer(), server_default="0", nullable=False))
    source = "length(CAST(source AS BLOB))" if _is_sqlite() else "octet_length(source)"
    op.execute(f"UPDATE entries SET stored_bytes = {source} + length(code)")
    op.create_index(
        op.f("ix_entries_player_id_submitted_at_stored_bytes"),
        "entries",
        ["player_id", "submitted_at", "stored_bytes"],
    )


def _add_rulings() -> None:
    if _is_sqlite():
        # SQLite changes a constraint by making the table anew, so its rows must step aside meanwhile.
        op.execute("PRAGMA defer_foreign_keys = ON")
        op.execute(f"CREATE TABLE kept_events AS SELECT {EVENT_COLUMNS} FROM hill_events")
        op.execute("DELETE FROM hill_events")
    with op.batch_alter_table("hill_events") as events:
        events.add_column(sa.Column("policy", sa.Integer(), server_default="1", nullable=False))
        events.add_column(sa.Column("ruling", sa.Text(), server_default="counted", nullable=False))
        events.add_column(sa.Column("original_id", sa.Integer(), nullable=True))
        events.create_foreign_key(op.f("fk_hill_events_original_id"), "entries", ["original_id"], ["id"])
        events.create_index(op.f("ix_hill_events_original_id"), ["original_id"])
        events.drop_constraint(op.f("ck_hill_events_kind"), type_="check")
        events.create_check_constraint(
            op.f("ck_hill_events_kind"), "kind IN ('challenge', 'retirement', 'removal', 'rescore')"
        )
        events.create_check_constraint(
            op.f("ck_hill_events_ruling"), "ruling IN ('counted', 'repeated', 'slight', 'copy')"
        )
    if _is_sqlite():
        op.execute(f"INSERT INTO hill_events ({EVENT_COLUMNS}) SELECT {EVENT_COLUMNS} FROM kept_events")
        op.execute("DROP TABLE kept_events")


def _add_the_log() -> None:
    op.create_table(
        "operator_actions",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("at", sa.Double(), nullable=False),
        sa.Column("operator", sa.Text(), nullable=False),
        sa.Column("action", sa.Text(), nullable=False),
        sa.Column("player_id", sa.Integer(), nullable=True),
        sa.Column("detail", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["player_id"], ["players.id"], name=op.f("fk_operator_actions_player_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_operator_actions")),
    )
    op.create_index(op.f("ix_operator_actions_player_id"), "operator_actions", ["player_id"])
    # What removed entries were called moves to the log, where only operators read it.
    op.execute(
        "INSERT INTO operator_actions (at, operator, action, player_id, detail) "
        "SELECT submitted_at, '', 'remove-entry', player_id, 'entry ' || id || ', ' || name || ' (removed at an unknown time after this)' "
        "FROM entries WHERE status = 'removed' ORDER BY id"
    )
    op.execute("UPDATE entries SET name = '(removed)' WHERE status = 'removed'")
