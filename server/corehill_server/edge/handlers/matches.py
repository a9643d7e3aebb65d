"""Reading matches and the queue, and asking for a friendly."""

from sqlalchemy.orm import Session

from corehill_arena.protocol import requests
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.records import Lane, MatchDetail, MatchInfo, QueueInfo
from corehill_arena.protocol.statuses import MatchStatus
from corehill_arena.support.warming_up import COMPILING
from corehill_server.domain import match_lists, matches
from corehill_server.domain.audience import PUBLIC, Audience
from corehill_server.domain.leagues import archives, entries, friendlies
from corehill_server.edge.actor import Actor
from corehill_server.edge.caller import Caller, Peer
from corehill_server.edge.handlers.entries import admit_submission
from corehill_server.edge.handlers.routing import acts, query, read_as, reads
from corehill_server.store.database import Change
from corehill_server.store.models import Player


@query(requests.ListMatches, personal=lambda request: request.entry is not None)
def list_matches(session: Session, audience: Audience, request: requests.ListMatches) -> list[MatchInfo]:
    return match_lists.page(session, audience, request)


@reads(requests.GetMatch)
async def get_match(caller: Caller, request: requests.GetMatch) -> MatchDetail:
    return (await visible_match(caller, request.match, request.trial)).detail()


@acts(requests.PlayFriendly)
async def play_friendly(peer: Peer, actor: Actor, request: requests.PlayFriendly) -> MatchInfo:
    admit_submission(peer, actor)

    def plan(change: Change, player: Player) -> MatchInfo:
        quota = peer.services.limits.waiting_per_player
        return matches.match_info(friendlies.play(change, player, request.league, request.entries, quota))

    return await actor.write(plan)


@reads(requests.GetQueue)
async def get_queue(caller: Caller, request: requests.GetQueue) -> QueueInfo:
    scheduler = caller.services.scheduler
    lanes = [
        Lane(kind=claimant.kind, name=claimant.name, running=lane.running, queued=lane.queued)
        for claimant, lane in sorted(scheduler.queue.lanes.items())
        if lane.running or lane.queued
    ]
    workers = scheduler.workers

    def read(session: Session) -> QueueInfo:
        return QueueInfo(
            workers=workers,
            lanes=lanes,
            submissions=entries.queued(session, PUBLIC),
            pending=matches.count(session, MatchStatus.PENDING) + archives.unplayed_duels(session),
            set_aside=matches.count(session, MatchStatus.SET_ASIDE),
        )

    return await caller.services.store.read(read)


@reads(requests.ListCompiling)
async def list_compiling(caller: Caller, request: requests.ListCompiling) -> list[str]:
    return COMPILING.machines


async def visible_match(caller: Caller, match_id: int, trial: bool) -> matches.MatchView:
    if trial:
        kept = caller.kept_trial(match_id) if isinstance(caller, Peer) else None
        if kept is None:
            raise Refusal(
                ErrorCode.NOT_FOUND, f"This connection holds no trial {match_id}. Run the trial again."
            )
        return kept
    return await read_as(caller, matches.view, match_id)
