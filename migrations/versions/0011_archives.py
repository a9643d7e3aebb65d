"""The duels of hills without a limit, and the files of imported warriors"""

import sqlalchemy as sa
from alembic import op

revision = "0011"
down_revision = "0010"


def upgrade() -> None:
    op.add_column("entries", sa.Column("file_name", sa.Text(), nullable=True))
    op.add_column("entries", sa.Column("file_bytes", sa.LargeBinary(), nullable=True))
    op.create_index(op.f("ix_entries_imported_author"), "entries", ["imported", "author"])
    op.create_index(op.f("ix_hill_places_event_id_position"), "hill_places", ["event_id", "position"])
    op.create_table(
        "duel_rows",
        sa.Column("entry_id", sa.Integer(), nullable=False),
        sa.Column("season_id", sa.Integer(), nullable=False),
        sa.Column("first_match", sa.Integer(), nullable=False),
        sa.Column("planned", sa.Integer(), nullable=False),
        sa.Column("unplayed", sa.Integer(), nullable=False),
        sa.Column("finished_at", sa.Double(), nullable=True),
        sa.Column("opponents", sa.LargeBinary(), nullable=False),
        sa.Column("tallies", sa.LargeBinary(), nullable=False),
        sa.Column("hashes", sa.LargeBinary(), nullable=False),
        sa.ForeignKeyConstraint(["entry_id"], ["entries.id"], name=op.f("fk_duel_rows_entry_id")),
        sa.ForeignKeyConstraint(["season_id"], ["seasons.id"], name=op.f("fk_duel_rows_season_id")),
        sa.PrimaryKeyConstraint("entry_id", name=op.f("pk_duel_rows")),
        sa.UniqueConstraint("first_match", name=op.f("uq_duel_rows_first_match")),
    )
    op.create_index(op.f("ix_duel_rows_season_id_first_match"), "duel_rows", ["season_id", "first_match"])
