"""Reading contests, and hosting them."""

import secrets

from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.game import Verdict
from corehill_arena.protocol import contests as protocol
from corehill_arena.protocol.contests import ContestInfo
from corehill_server.domain import door
from corehill_server.domain.contests import finding, planning, running, views
from corehill_server.domain.leagues.seasons import SEED_BITS
from corehill_server.edge.caller import Peer
from corehill_server.edge.handlers.routing import (
    handles,
    host_command,
    never,
    query,
    require_host,
    write_as_host,
)
from corehill_server.running.scheduler.fair_queue import Claimant
from corehill_server.store.contest_models import Contest
from corehill_server.store.database import Change
from corehill_server.store.models import Player


@query(protocol.ListContests, personal=never)
def list_contests(
    session: Session, viewer: Player | None, request: protocol.ListContests
) -> list[ContestInfo]:
    found = select(Contest).order_by(Contest.id.desc()).limit(request.limit)
    if request.before is not None:
        found = found.where(Contest.id < request.before)
    return [views.info(contest) for contest in session.scalars(found).all()]


@query(protocol.GetContest)
def get_contest(session: Session, viewer: Player | None, request: protocol.GetContest) -> protocol.Contest:
    if request.live:
        door.require_host(viewer)
    for_host = viewer is not None and viewer.host
    return views.detail(session, finding.find(session, request.contest), for_host, request.live)


@host_command(protocol.SaveContest)
def save_contest(change: Change, request: protocol.SaveContest) -> ContestInfo:
    return views.info(planning.save(change, request.contest, request.plan))


@handles(protocol.WriteHole)
async def write_hole(peer: Peer, request: protocol.WriteHole) -> Verdict:
    services = peer.services
    host = await require_host(peer)
    peer.spend(services.rates.trials)
    await services.store.read(planning.planned, request.contest)
    hole = await services.studying.run(planning.prepare_hole, request, secrets.randbits(SEED_BITS))
    services.scheduler.require_workers(hole.match.game)
    judging = services.scheduler.play_all([hole.match], Claimant("player", host.name), lambda *_: None)
    [result] = await peer.while_connected(judging)
    assert result.verdict is not None
    if result.verdict.passed:
        await write_as_host(peer, lambda change: planning.add_hole(change, request.contest, hole))
    return result.verdict


@host_command(protocol.DropHole)
def drop_hole(change: Change, request: protocol.DropHole) -> None:
    planning.drop_hole(change, request.contest, request.league, request.task)


@host_command(protocol.RunContest)
def run_contest(change: Change, request: protocol.RunContest) -> ContestInfo:
    return views.info(running.run(change, request.contest, request.action))


@host_command(protocol.ExtendContest)
def extend_contest(change: Change, request: protocol.ExtendContest) -> ContestInfo:
    return views.info(running.extend(change, request.contest, request.ends_at))


@host_command(protocol.DeleteContest)
def delete_contest(change: Change, request: protocol.DeleteContest) -> None:
    planning.delete(change, request.contest)
