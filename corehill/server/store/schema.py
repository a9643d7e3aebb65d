"""Every table, whichever module declares it."""

from corehill.server.store import notices, tournament_models  # noqa: F401
from corehill.server.store.models import Base

TABLES = Base.metadata
