"""The routes of the web port."""

from typing import Any

from twisted.web.resource import Resource
from twisted.web.server import Site

from corehill_server.edge.services import Services
from corehill_server.edge.web.api import Api
from corehill_server.edge.web.badges import Badges
from corehill_server.edge.web.clips import Clips
from corehill_server.edge.web.feeds import Feeds
from corehill_server.edge.web.http import BoundedSite
from corehill_server.edge.web.origins import Origins, Proxies
from corehill_server.edge.web.pages import Pages
from corehill_server.edge.web.previews import Previews
from corehill_server.edge.web.results import Results
from corehill_server.edge.web.websocket import Socket
from corehill_server.support.server_settings import ServerSettings


class _Root(Resource):
    def __init__(self, pages: Pages, routes: dict[bytes, Any]) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        self._pages = pages
        for name, resource in routes.items():
            self.putChild(name, resource)

    def getChild(self, path: bytes, request: object) -> Resource:
        return self._pages


def make_site(services: Services, config: ServerSettings) -> Site:
    proxies = Proxies(config.trusted_proxies)
    routes: dict[bytes, Resource] = {
        b"ws": Socket(services, proxies, Origins(config.origins)),
        b"api": Api(services, proxies),
        b"results": Results(services, proxies),
        b"clips": Clips(services, proxies),
        b"previews": Previews(services, proxies),
        b"badges": Badges(services, proxies),
        b"feeds": Feeds(services, proxies),
    }
    return BoundedSite(_Root(Pages(services, proxies), routes), services.limits, proxies)
