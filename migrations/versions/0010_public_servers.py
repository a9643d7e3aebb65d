"""Reset links and recovery codes, a ban's reason and end, approval, reloads, and the ends of seasons"""

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"


def upgrade() -> None:
    op.add_column("players", sa.Column("ban_reason", sa.Text(), nullable=True))
    op.add_column("players", sa.Column("banned_until", sa.Double(), nullable=True))
    op.create_index(op.f("ix_players_banned_until"), "players", ["banned_until"])
    for table, flag in [
        ("players", "awaiting_approval"),
        ("door", "approval"),
        ("door", "approval_configured"),
        ("seasons", "unannounced"),
    ]:
        op.add_column(table, sa.Column(flag, sa.Boolean(), server_default=sa.false(), nullable=False))
    op.create_table(
        "recovery_secrets",
        sa.Column("sha256", sa.Text(), nullable=False),
        sa.Column("player_id", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.Double(), nullable=False),
        sa.Column("expires_at", sa.Double(), nullable=True),
        sa.Column("host_id", sa.Integer(), nullable=True),
        sa.ForeignKeyConstraint(["player_id"], ["players.id"], name=op.f("fk_recovery_secrets_player_id")),
        sa.ForeignKeyConstraint(["host_id"], ["players.id"], name=op.f("fk_recovery_secrets_host_id")),
        sa.PrimaryKeyConstraint("sha256", name=op.f("pk_recovery_secrets")),
    )
    op.create_index(op.f("ix_recovery_secrets_player_id"), "recovery_secrets", ["player_id"])
    op.create_table(
        "reload_requests",
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("at", sa.Double(), nullable=False),
        sa.Column("operator", sa.Text(), nullable=False),
        sa.Column("answer", sa.Text(), nullable=True),
        sa.PrimaryKeyConstraint("key", name=op.f("pk_reload_requests")),
    )
