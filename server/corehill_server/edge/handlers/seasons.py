"""What hosts do to leagues: reloading their files, and starting seasons."""

from collections.abc import Awaitable, Callable, Sequence

from sqlalchemy.orm import Session

from corehill_arena.competition.league_files import load_leagues
from corehill_arena.protocol.hosting import CarriedWarrior, CarryOver, StartSeason
from corehill_arena.protocol.reloading import Effect, ListWrongSolutions, Reload, WrongSolution
from corehill_server.domain import referee
from corehill_server.domain.leagues import carrying, house_solutions, importing
from corehill_server.edge.actor import Actor
from corehill_server.edge.caller import Peer
from corehill_server.edge.handlers.routing import acts, player_query
from corehill_server.store.database import Change
from corehill_server.store.models import Player


@acts(Reload)
async def reload(peer: Peer, actor: Actor, request: Reload) -> list[Effect]:
    def write(work: Callable[[Change], list[Effect]]) -> Awaitable[list[Effect]]:
        return actor.write(lambda change, _: work(change))

    reloader = peer.services.reloader
    return await (
        reloader.forecast(write) if request.dry_run else reloader.reload(f"host {actor.player.name}", write)
    )


@player_query(ListWrongSolutions)
def list_wrong_solutions(session: Session, host: Player, request: ListWrongSolutions) -> list[WrongSolution]:
    return house_solutions.wrong(session)


@acts(StartSeason)
async def start_season(peer: Peer, actor: Actor, request: StartSeason) -> int:
    folders = peer.services.reloader.in_force.settings.league_folders
    leagues = await peer.services.assembling.run(load_leagues, *folders)
    return await actor.write(lambda change, _: referee.begin_season(change, request.league, leagues).number)


@acts(CarryOver)
async def carry_over(peer: Peer, actor: Actor, request: CarryOver) -> list[CarriedWarrior]:
    sources = await actor.read(lambda session, _: carrying.sources(session, request.league, request.season))

    async def carry(entry_ids: Sequence[int]) -> list[CarriedWarrior]:
        programs = [await peer.services.assembling.run(sources.prepare, one) for one in entry_ids]
        return await actor.write(lambda change, _: carrying.carry(change, sources.season_id, programs))

    return [one for some in importing.batches(list(sources.by_entry)) for one in await carry(some)]
