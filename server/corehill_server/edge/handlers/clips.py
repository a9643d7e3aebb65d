"""A stored match as a file."""

from corehill_arena.protocol.clips import Clip, GetClip
from corehill_server.domain import clips
from corehill_server.edge.caller import Caller, abandonable
from corehill_server.edge.handlers.routing import reads
from corehill_server.running import drawings


@reads(GetClip)
@abandonable
async def get_clip(caller: Caller, request: GetClip) -> Clip:
    services = caller.services
    caller.spend(services.rates.clips)
    subject = await services.store.read(clips.subject_of, request.match, services.site.title)
    return await services.pictures.draw(
        caller, drawings.clip, subject, request.format, request.round, request.tick
    )
