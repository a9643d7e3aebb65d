"""Every table, whichever module declares it."""

from corehill_server.store import (  # noqa: F401
    contest_models,
    desk_models,
    notices,
    player_models,
    tournament_models,
)
from corehill_server.store.models import Base

TABLES = Base.metadata
