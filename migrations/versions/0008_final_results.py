"""Hidden names, recounts of a hill, and contests that wait for their host"""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"

EVENT_COLUMNS = "id, season_id, entry_id, kind, at, policy, ruling, original_id"


def upgrade() -> None:
    op.add_column("entries", _flag("hidden"))
    op.add_column("entries", _flag("carried"))
    op.drop_index(op.f("ix_entries_status_season_id"), "entries")
    op.create_index(op.f("ix_entries_status_season_id_turn"), "entries", ["status", "season_id", "turn"])
    op.add_column("seasons", sa.Column("recount", sa.JSON(none_as_null=True), nullable=True))
    op.add_column("contests", _flag("waits_for_host"))
    op.add_column("contests", sa.Column("served_at", sa.Double(), nullable=True))
    op.add_column("contests", sa.Column("lost_seconds", sa.Double(), server_default="0", nullable=False))
    _widen_hill_events()


def _flag(name: str) -> sa.Column[bool]:
    return sa.Column(name, sa.Boolean(), server_default=sa.false(), nullable=False)


def _widen_hill_events() -> None:
    is_sqlite = op.get_bind().dialect.name == "sqlite"
    if is_sqlite:
        # SQLite changes a constraint by making the table anew, so its rows must step aside meanwhile.
        op.execute("PRAGMA defer_foreign_keys = ON")
        op.execute(f"CREATE TABLE kept_events AS SELECT {EVENT_COLUMNS} FROM hill_events")
        op.execute("DELETE FROM hill_events")
    with op.batch_alter_table("hill_events") as events:
        events.alter_column("entry_id", existing_type=sa.Integer(), nullable=True)
        events.add_column(sa.Column("as_of", sa.Double(), server_default="0", nullable=False))
        events.add_column(sa.Column("cause_id", sa.Integer(), nullable=True))
        events.add_column(sa.Column("details", sa.JSON(none_as_null=True), nullable=True))
        events.create_foreign_key(op.f("fk_hill_events_cause_id"), "entries", ["cause_id"], ["id"])
        events.drop_constraint(op.f("ck_hill_events_kind"), type_="check")
        events.create_check_constraint(
            op.f("ck_hill_events_kind"),
            "kind IN ('challenge', 'retirement', 'removal', 'rescore', 'recount', 'snapshot', 'terms')",
        )
    if is_sqlite:
        op.execute(f"INSERT INTO hill_events ({EVENT_COLUMNS}) SELECT {EVENT_COLUMNS} FROM kept_events")
        op.execute("DROP TABLE kept_events")
    op.execute("UPDATE hill_events SET as_of = at")
