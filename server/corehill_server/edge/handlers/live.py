"""Subscriptions and streams."""

from corehill_arena.analysis.replay import scorecard_of
from corehill_arena.game import Panel
from corehill_arena.protocol import requests
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_server.edge.caller import Peer
from corehill_server.edge.handlers.matches import visible_match
from corehill_server.edge.handlers.routing import handles
from corehill_server.running.broadcasts.channels import Programme
from corehill_server.running.broadcasts.streams import PrivateReplay
from corehill_server.running.topic_names import check_topic
from corehill_server.support.limits import over_limit


@handles(requests.Subscribe)
async def subscribe(peer: Peer, request: requests.Subscribe) -> None:
    check_topic(request.topic, peer.player_id)
    most = peer.services.limits.subscriptions
    if len(peer.topics | {request.topic}) > most:
        raise over_limit("subscriptions", most, "Unsubscribe from one first.")
    peer.topics.add(request.topic)
    peer.services.topics.subscribe(request.topic, peer)


@handles(requests.Unsubscribe)
async def unsubscribe(peer: Peer, request: requests.Unsubscribe) -> None:
    peer.topics.discard(request.topic)
    peer.services.topics.unsubscribe(request.topic, peer)


@handles(requests.WatchChannel)
async def watch_channel(peer: Peer, request: requests.WatchChannel) -> int:
    peer.spend(peer.services.rates.seeks)
    return await peer.services.broadcasts.join_channel(peer, request.channel.lower())


@handles(requests.WatchMatch)
async def watch_match(peer: Peer, request: requests.WatchMatch) -> int:
    peer.spend(peer.services.rates.seeks)
    view = await visible_match(peer, request.match, request.trial)
    info, sealed, (match, result) = view.info, view.sealed, view.played()
    programme = Programme(
        info, match, request.round, "", sealed, scorecard=scorecard_of(match, result.rounds)
    )
    stream = await peer.services.broadcasts.open_replay(peer, programme, request)
    # A trial's last rounds may have come in while its replay was loading.
    if info.provisional and (kept := peer.kept_trial(info.id)) and kept.result:
        peer.services.broadcasts.trial_played(peer, kept.info, kept.result.rounds)
    return stream


@handles(requests.Control)
async def control(peer: Peer, request: requests.Control) -> None:
    stream = peer.services.broadcasts.watched_by(peer, request.stream)
    if not isinstance(stream, PrivateReplay):
        raise Refusal(ErrorCode.FORBIDDEN, "A channel is shared. Watch its match by id to pause or seek.")
    if request.round is not None or request.tick is not None:
        peer.spend(peer.services.rates.seeks)
    await stream.control(request)


@handles(requests.Inspect)
async def inspect(peer: Peer, request: requests.Inspect) -> list[Panel]:
    return await peer.services.broadcasts.watched_by(peer, request.stream).inspect(request.place)


@handles(requests.Unwatch)
async def unwatch(peer: Peer, request: requests.Unwatch) -> None:
    broadcasts = peer.services.broadcasts
    broadcasts.leave(peer, broadcasts.watched_by(peer, request.stream))
