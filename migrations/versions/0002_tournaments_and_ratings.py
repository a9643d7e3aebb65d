"""Tournaments and ratings"""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "ratings",
        sa.Column("player_id", sa.Integer(), nullable=False),
        sa.Column("game", sa.Text(), nullable=False),
        sa.Column("score", sa.Double(), nullable=False),
        sa.Column("rating", sa.Double(), nullable=False),
        sa.Column("uncertainty", sa.Double(), nullable=False),
        sa.Column("tournaments", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["player_id"], ["players.id"], name=op.f("fk_ratings_player_id")),
        sa.PrimaryKeyConstraint("player_id", "game", name=op.f("pk_ratings")),
    )
    with op.batch_alter_table("ratings", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_ratings_game_score"), ["game", "score"], unique=False)

    op.create_table(
        "rivalries",
        sa.Column("player_id", sa.Integer(), nullable=False),
        sa.Column("rival_id", sa.Integer(), nullable=False),
        sa.Column("game", sa.Text(), nullable=False),
        sa.Column("played", sa.Integer(), nullable=False),
        sa.Column("wins", sa.Integer(), nullable=False),
        sa.Column("losses", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["player_id"], ["players.id"], name=op.f("fk_rivalries_player_id")),
        sa.ForeignKeyConstraint(["rival_id"], ["players.id"], name=op.f("fk_rivalries_rival_id")),
        sa.PrimaryKeyConstraint("player_id", "rival_id", "game", name=op.f("pk_rivalries")),
    )
    with op.batch_alter_table("rivalries", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("ix_rivalries_player_id_played_rival_id_game"),
            ["player_id", "played", "rival_id", "game"],
            unique=False,
        )

    op.create_table(
        "tournaments",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("key", sa.Text(), nullable=True),
        sa.Column("season_id", sa.Integer(), nullable=False),
        sa.Column("format", sa.Text(), nullable=False),
        sa.Column("rounds", sa.Integer(), nullable=True),
        sa.Column("ranked", sa.Boolean(), nullable=False),
        sa.Column("organiser_id", sa.Integer(), nullable=True),
        sa.Column("series", sa.Text(), nullable=True),
        sa.Column("every", sa.Double(), nullable=True),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("note", sa.Text(), nullable=False),
        sa.Column("created_at", sa.Double(), nullable=False),
        sa.Column("starts_at", sa.Double(), nullable=True),
        sa.Column("started_at", sa.Double(), nullable=True),
        sa.Column("ended_at", sa.Double(), nullable=True),
        sa.Column("turn", sa.Integer(), nullable=True),
        sa.Column("size", sa.Integer(), nullable=False),
        sa.Column("round", sa.Integer(), nullable=False),
        sa.Column("pending", sa.Integer(), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.CheckConstraint(
            "format IN ('round-robin', 'swiss', 'single-elimination', 'double-elimination')",
            name=op.f("ck_tournaments_format"),
        ),
        sa.CheckConstraint(
            "status IN ('open', 'running', 'finished', 'cancelled')", name=op.f("ck_tournaments_status")
        ),
        sa.ForeignKeyConstraint(["organiser_id"], ["players.id"], name=op.f("fk_tournaments_organiser_id")),
        sa.ForeignKeyConstraint(["season_id"], ["seasons.id"], name=op.f("fk_tournaments_season_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_tournaments")),
        sa.UniqueConstraint("name", name=op.f("uq_tournaments_name")),
        sa.UniqueConstraint("turn", name=op.f("uq_tournaments_turn")),
    )
    with op.batch_alter_table("tournaments", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("ix_tournaments_organiser_id_created_at"), ["organiser_id", "created_at"], unique=False
        )
        batch_op.create_index(batch_op.f("ix_tournaments_series_id"), ["series", "id"], unique=False)
        batch_op.create_index(
            batch_op.f("ix_tournaments_status_starts_at"), ["status", "starts_at"], unique=False
        )

    op.create_table(
        "rating_steps",
        sa.Column("player_id", sa.Integer(), nullable=False),
        sa.Column("game", sa.Text(), nullable=False),
        sa.Column("turn", sa.Integer(), nullable=False),
        sa.Column("rating", sa.Double(), nullable=False),
        sa.Column("uncertainty", sa.Double(), nullable=False),
        sa.Column("tournaments", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["player_id"], ["players.id"], name=op.f("fk_rating_steps_player_id")),
        sa.ForeignKeyConstraint(["turn"], ["tournaments.turn"], name=op.f("fk_rating_steps_turn")),
        sa.PrimaryKeyConstraint("player_id", "game", "turn", name=op.f("pk_rating_steps")),
    )
    with op.batch_alter_table("rating_steps", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_rating_steps_game_turn"), ["game", "turn"], unique=False)

    op.create_table(
        "entrants",
        sa.Column("tournament_id", sa.Integer(), nullable=False),
        sa.Column("player_id", sa.Integer(), nullable=False),
        sa.Column("entry_id", sa.Integer(), nullable=False),
        sa.Column("seed", sa.Integer(), nullable=False),
        sa.Column("withdrawn", sa.Boolean(), nullable=False),
        sa.Column("score", sa.Double(), nullable=False),
        sa.Column("wins", sa.Integer(), nullable=False),
        sa.Column("ties", sa.Integer(), nullable=False),
        sa.Column("losses", sa.Integer(), nullable=False),
        sa.Column("buchholz", sa.Double(), nullable=False),
        sa.Column("sonneborn_berger", sa.Double(), nullable=False),
        sa.Column("margin", sa.Integer(), nullable=False),
        sa.Column("out", sa.Boolean(), nullable=False),
        sa.Column("place", sa.Integer(), nullable=True),
        sa.ForeignKeyConstraint(["entry_id"], ["entries.id"], name=op.f("fk_entrants_entry_id")),
        sa.ForeignKeyConstraint(["player_id"], ["players.id"], name=op.f("fk_entrants_player_id")),
        sa.ForeignKeyConstraint(
            ["tournament_id"], ["tournaments.id"], name=op.f("fk_entrants_tournament_id")
        ),
        sa.PrimaryKeyConstraint("tournament_id", "player_id", name=op.f("pk_entrants")),
        sa.UniqueConstraint("tournament_id", "seed", name=op.f("uq_entrants_tournament_id_seed")),
    )
    with op.batch_alter_table("entrants", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_entrants_player_id_place"), ["player_id", "place"], unique=False)
        batch_op.create_index(
            batch_op.f("ix_entrants_tournament_id_place"), ["tournament_id", "place"], unique=False
        )

    op.create_table(
        "pairings",
        sa.Column("tournament_id", sa.Integer(), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("match_id", sa.Integer(), nullable=True),
        sa.Column("round", sa.Integer(), nullable=False),
        sa.Column("first", sa.Integer(), nullable=True),
        sa.Column("second", sa.Integer(), nullable=True),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("winner", sa.Integer(), nullable=True),
        sa.Column("first_wins", sa.Integer(), nullable=False),
        sa.Column("second_wins", sa.Integer(), nullable=False),
        sa.Column("ties", sa.Integer(), nullable=False),
        sa.CheckConstraint(
            "status IN ('waiting', 'playing', 'played', 'bye', 'forfeit', 'void')",
            name=op.f("ck_pairings_status"),
        ),
        sa.ForeignKeyConstraint(["match_id"], ["matches.id"], name=op.f("fk_pairings_match_id")),
        sa.ForeignKeyConstraint(
            ["tournament_id"], ["tournaments.id"], name=op.f("fk_pairings_tournament_id")
        ),
        sa.PrimaryKeyConstraint("tournament_id", "number", name=op.f("pk_pairings")),
        sa.UniqueConstraint("match_id", name=op.f("uq_pairings_match_id")),
        sa.UniqueConstraint("tournament_id", "revision", name=op.f("uq_pairings_tournament_id_revision")),
    )
    op.create_table(
        "reigns",
        sa.Column("first_event_id", sa.Integer(), nullable=False),
        sa.Column("last_event_id", sa.Integer(), nullable=False),
        sa.Column("season_id", sa.Integer(), nullable=False),
        sa.Column("entry_id", sa.Integer(), nullable=False),
        sa.Column("crowned_at", sa.Double(), nullable=False),
        sa.Column("ended_at", sa.Double(), nullable=True),
        sa.Column("defences", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["entry_id"], ["entries.id"], name=op.f("fk_reigns_entry_id")),
        sa.ForeignKeyConstraint(
            ["first_event_id"], ["hill_events.id"], name=op.f("fk_reigns_first_event_id")
        ),
        sa.ForeignKeyConstraint(["last_event_id"], ["hill_events.id"], name=op.f("fk_reigns_last_event_id")),
        sa.ForeignKeyConstraint(["season_id"], ["seasons.id"], name=op.f("fk_reigns_season_id")),
        sa.PrimaryKeyConstraint("first_event_id", name=op.f("pk_reigns")),
    )
    with op.batch_alter_table("reigns", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_reigns_last_event_id"), ["last_event_id"], unique=False)
        batch_op.create_index(
            batch_op.f("ix_reigns_season_id_defences_first_event_id"),
            ["season_id", "defences", "first_event_id"],
            unique=False,
        )
        batch_op.create_index(
            batch_op.f("ix_reigns_season_id_first_event_id"), ["season_id", "first_event_id"], unique=False
        )

    with op.batch_alter_table("entries", schema=None) as batch_op:
        batch_op.create_index("ix_entries_season_id_age_id", ["season_id", "age", "id"], unique=False)
