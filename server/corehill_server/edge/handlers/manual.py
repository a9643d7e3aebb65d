"""The manual's pages."""

from corehill_arena.protocol.manual import GetManual, ManualPage
from corehill_server.edge.caller import Caller
from corehill_server.edge.handlers.routing import reads
from corehill_server.support import manual


@reads(GetManual)
async def get_manual(caller: Caller, request: GetManual) -> ManualPage:
    return await caller.services.assembling.run(manual.page_named, request.page)
