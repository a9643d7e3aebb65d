"""Every table, whichever module declares it."""

from corehill_server.store.models import Base

TABLES = Base.metadata
