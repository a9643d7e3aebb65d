"""One small handler for each request. Importing a module registers its handlers."""

from corehill.server.handlers import accounts, entries, games, leagues, live, matches, profiles, tournaments  # noqa: F401
from corehill.server.handlers.routing import ROUTES, answer, parse_request

__all__ = ["ROUTES", "answer", "parse_request"]
