"""Every table, whichever module declares it."""

from corehill_server.store import contest_models, draft_models, notices, player_models, tournament_models  # noqa: F401
from corehill_server.store.models import Base

TABLES = Base.metadata
