"""Reading contests, and hosting them."""

import secrets

from sqlalchemy.orm import Session

from corehill_arena.game import Verdict
from corehill_arena.protocol import contests as protocol
from corehill_arena.protocol.contests import ContestInfo
from corehill_server.domain.audience import Audience
from corehill_server.domain.contests import lookup, planning, running, views
from corehill_server.domain.leagues.contents import SEED_BITS
from corehill_server.edge.actor import Actor
from corehill_server.edge.caller import Peer
from corehill_server.edge.handlers.routing import acts, command, never, player_query, query
from corehill_server.running.scheduler.fair_queue import Claimant
from corehill_server.store.database import Change
from corehill_server.store.models import Player


@query(protocol.ListContests, personal=never)
def list_contests(session: Session, audience: Audience, request: protocol.ListContests) -> list[ContestInfo]:
    return views.listed(session, request.before, request.limit)


@query(protocol.GetContest)
def get_contest(session: Session, audience: Audience, request: protocol.GetContest) -> protocol.Contest:
    audience = audience.past_the_freeze() if request.live else audience
    return views.detail(session, audience, lookup.find(session, request.contest))


@command(protocol.SaveContest)
def save_contest(change: Change, host: Player, request: protocol.SaveContest) -> ContestInfo:
    return views.info(change.session, planning.save(change, request.contest, request.plan, request.whole))


@acts(protocol.WriteHole)
async def write_hole(peer: Peer, actor: Actor, request: protocol.WriteHole) -> Verdict:
    services = peer.services
    peer.spend(services.rates.trials)
    await services.store.read(planning.planned, request.contest)
    hole = await services.assembling.run(planning.prepare_hole, request, secrets.randbits(SEED_BITS))
    services.scheduler.require_workers(hole.match.game)
    judging = services.scheduler.play_all(
        [hole.match], Claimant("player", actor.player.name), lambda *_: None
    )
    [result] = await peer.while_connected(judging)
    return await actor.write(lambda change, _: planning.add_hole(change, request, hole, result))


@player_query(protocol.GetWrittenHole)
def get_written_hole(
    session: Session, host: Player, request: protocol.GetWrittenHole
) -> protocol.WrittenHole:
    return planning.read_hole(session, request.contest, request.hole)


@command(protocol.DropHole)
def drop_hole(change: Change, host: Player, request: protocol.DropHole) -> None:
    planning.drop_hole(change, request.contest, request.league, request.task)


@command(protocol.RunContest)
def run_contest(change: Change, host: Player, request: protocol.RunContest) -> ContestInfo:
    return views.info(change.session, running.run(change, request.contest, request.action))


@command(protocol.ExtendContest)
def extend_contest(change: Change, host: Player, request: protocol.ExtendContest) -> ContestInfo:
    return views.info(change.session, running.extend(change, request.contest, request.ends_at))


@command(protocol.DeleteContest)
def delete_contest(change: Change, host: Player, request: protocol.DeleteContest) -> None:
    planning.delete(change, request.contest)
