"""Notices from commands"""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "notices",
        sa.Column("topic", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("topic", name=op.f("pk_notices")),
    )
