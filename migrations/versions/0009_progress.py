"""Tasks passed in trials, news of tournaments and contests, and when a contest finished"""

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"


def upgrade() -> None:
    op.add_column("contests", sa.Column("finished_at", sa.Double(), nullable=True))
    op.add_column("news", sa.Column("tournament", sa.Text(), nullable=True))
    op.add_column("news", sa.Column("place", sa.Integer(), nullable=True))
    op.add_column("news", sa.Column("entrants", sa.Integer(), nullable=True))
    op.create_table(
        "task_passes",
        sa.Column("player_id", sa.Integer(), nullable=False),
        sa.Column("league", sa.Text(), nullable=False),
        sa.Column("task", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["player_id"], ["players.id"], name=op.f("fk_task_passes_player_id")),
        sa.PrimaryKeyConstraint("player_id", "league", "task", name=op.f("pk_task_passes")),
    )
