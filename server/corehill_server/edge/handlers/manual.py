"""The manual's pages, and the operator's own."""

from corehill_arena.protocol.manual import GetManual, ManualPage
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.records import SiteInfo
from corehill_arena.protocol.site import GetSite, GetSitePage, SitePage
from corehill_arena.support.contact import OPERATOR
from corehill_server.edge.caller import Caller
from corehill_server.edge.handlers.routing import reads
from corehill_server.support import manual


@reads(GetManual)
async def get_manual(caller: Caller, request: GetManual) -> ManualPage:
    return await caller.services.assembling.run(manual.page_named, request.page)


@reads(GetSite)
async def get_site(caller: Caller, request: GetSite) -> SiteInfo:
    return caller.services.site.info


@reads(GetSitePage)
async def get_site_page(caller: Caller, request: GetSitePage) -> SitePage:
    if page := caller.services.site.pages.get(request.page):
        return page
    raise Refusal(ErrorCode.NOT_FOUND, f"This server has no {request.page} page. Ask {OPERATOR}.")
