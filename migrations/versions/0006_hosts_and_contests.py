"""Hosts and contests"""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.create_table(
        "door",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("registration", sa.Text(), nullable=False),
        sa.Column("join_code", sa.Text(), nullable=False),
        sa.Column("configured", sa.Text(), nullable=False),
        sa.Column("host_key_sha256", sa.Text(), nullable=True),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_door")),
    )
    op.create_table(
        "contests",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("plan", sa.JSON(), nullable=False),
        sa.Column("starts_at", sa.Double(), nullable=True),
        sa.Column("ends_at", sa.Double(), nullable=True),
        sa.Column("frozen_at", sa.Double(), nullable=True),
        sa.Column("final_at", sa.Double(), nullable=True),
        sa.Column("tournament_id", sa.Integer(), nullable=True),
        sa.Column("opened", sa.Boolean(), nullable=False),
        sa.Column("note", sa.Text(), nullable=False),
        sa.CheckConstraint(
            "status IN ('planned', 'running', 'judging', 'ended', 'final', 'finished')",
            name=op.f("ck_contests_status"),
        ),
        sa.ForeignKeyConstraint(
            ["tournament_id"], ["tournaments.id"], name=op.f("fk_contests_tournament_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_contests")),
        sa.UniqueConstraint("name", name=op.f("uq_contests_name")),
    )
    op.create_index(op.f("ix_contests_status"), "contests", ["status"])

    op.create_table(
        "contest_tasks",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("contest_id", sa.Integer(), nullable=False),
        sa.Column("league", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("title", sa.Text(), nullable=False),
        sa.Column("statement", sa.Text(), nullable=False),
        sa.Column("setup_id", sa.Integer(), nullable=False),
        sa.Column("solution", sa.Text(), nullable=True),
        sa.Column("written", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(["contest_id"], ["contests.id"], name=op.f("fk_contest_tasks_contest_id")),
        sa.ForeignKeyConstraint(["setup_id"], ["setups.id"], name=op.f("fk_contest_tasks_setup_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_contest_tasks")),
        sa.UniqueConstraint(
            "contest_id", "league", "name", name=op.f("uq_contest_tasks_contest_id_league_name")
        ),
    )
    op.add_column("entries", sa.Column("sharing", sa.Text(), server_default="usual", nullable=False))

    with op.batch_alter_table("operator_actions") as table:
        table.add_column(sa.Column("host_id", sa.Integer(), nullable=True))
        table.create_foreign_key(table.f("fk_operator_actions_host_id"), "players", ["host_id"], ["id"])

    op.add_column("pairings", sa.Column("airs_at", sa.Double(), nullable=True))

    op.add_column("players", sa.Column("host", sa.Boolean(), server_default=sa.false(), nullable=False))

    op.add_column("seasons", sa.Column("private", sa.Boolean(), server_default=sa.false(), nullable=False))
    op.add_column("seasons", sa.Column("contest", sa.Text(), nullable=True))
    op.add_column("seasons", sa.Column("closes_at", sa.Double(), nullable=True))
    op.add_column("seasons", sa.Column("frozen_at", sa.Double(), nullable=True))

    op.add_column("tournaments", sa.Column("title", sa.Text(), server_default="", nullable=False))
    op.add_column("tournaments", sa.Column("description", sa.Text(), server_default="", nullable=False))
    op.add_column(
        "tournaments", sa.Column("refuse_copies", sa.Boolean(), server_default=sa.false(), nullable=False)
    )
    op.add_column("tournaments", sa.Column("contest", sa.Text(), nullable=True))
    op.add_column("tournaments", sa.Column("pace", sa.JSON(none_as_null=True), nullable=True))
    op.add_column("tournaments", sa.Column("allowed_round", sa.Integer(), nullable=True))
    op.add_column("tournaments", sa.Column("resting_since", sa.Double(), nullable=True))
