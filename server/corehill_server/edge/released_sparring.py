"""Keeping the `spar` and `evolve` of 0.2.0 from hills that they would get wrong.

They read a league and then its matrix. They rank by points alone, and crash on `places` that is no number up
to 100. Their client is known by its `hello`, which does not ask for sources as written.
"""

from msgspec import structs

from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.records import LeagueInfo
from corehill_server.edge.caller import Caller

MOST_PLACES = 100


def league_for(caller: Caller, league: LeagueInfo) -> LeagueInfo:
    if caller.sources_as_written or not league.hill or league.hill["places"] != "unlimited":
        return league
    return structs.replace(league, hill={**league.hill, "places": MOST_PLACES, "unlimited": True})


def check_matrix(caller: Caller, league: str, members: int) -> None:
    """Their `matrix` command reads no league first, and so is not refused."""
    read = caller.league_read
    if caller.sources_as_written or read is None or read.name != league.lower() or not read.hill:
        return
    if read.hill["ranking"] != "points":
        why = f"has the {read.hill['ranking']} ranking"
    elif read.hill["places"] == "unlimited" and members >= MOST_PLACES:
        why = f"is an archive of {members:,} warriors"
    else:
        return
    raise Refusal(
        ErrorCode.BAD_REQUEST,
        f"{read.name} {why}, which this version cannot play at home. "
        f"Upgrade Corehill, or use `corehill submit FILE --league {read.name} --test`.",
    )
