"""A stored match as a file."""

from corehill_arena.drawing.subject import Subject
from corehill_arena.protocol.clips import Clip, ClipFormat, GetClip
from corehill_server.domain import clips
from corehill_server.edge.caller import Caller, abandonable
from corehill_server.edge.handlers.routing import reads


@reads(GetClip)
@abandonable
async def get_clip(caller: Caller, request: GetClip) -> Clip:
    services = caller.services
    caller.spend(services.rates.clips)
    subject = await services.store.read(clips.subject_of, request.match, services.site.title)
    return await services.pictures.draw(caller, _drawn, subject, request.format, request.round, request.tick)


def _drawn(subject: Subject, form: ClipFormat, round_index: int | None, tick: int | None) -> Clip:
    from corehill_arena.drawing.clips import clip_of  # Here, so that Pillow is not loaded on the reactor.

    return clip_of(subject, form, round_index, tick)
