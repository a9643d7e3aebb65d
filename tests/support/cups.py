"""Running a tournament on the hill `tiny` through a real server."""

import os

from corehill_arena.protocol.tournaments import CreateTournament, EnterTournament, GetTournament
from tests.support.servers import PATIENCE


def create(client, name, form="round-robin", **terms):
    return client.call(CreateTournament(name=name, league="tiny", format=form, **terms))


def enter(client, name, source, key=None):
    return client.call(EnterTournament(tournament=name, source=source, key=key or os.urandom(8).hex()))


def get(client, name):
    return client.call(GetTournament(tournament=name))


def once(client, name, status):
    def look():
        return found if (found := get(client, name)).status == status else None

    return client.until(f"tournament:{name}", look, PATIENCE)
