"""One small handler for each request. Importing a module registers its handlers."""

from corehill_server.edge.handlers import (  # noqa: F401
    accounts,
    analysis,
    boards,
    clips,
    comparisons,
    contests,
    drafts,
    entries,
    games,
    hosting,
    leagues,
    live,
    manual,
    matches,
    news,
    profiles,
    recovery,
    seasons,
    titles,
    tournaments,
    trials,
)
from corehill_server.edge.handlers.routing import ROUTES, answer, parse_request

__all__ = ["ROUTES", "answer", "parse_request"]
