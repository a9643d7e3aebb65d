"""Every page's address gives one shell, with that page's preview in its head. Embeds have their own shell."""

import html
from string import Template
from typing import Any

import msgspec
from twisted.internet.defer import Deferred
from twisted.web.resource import Resource
from twisted.web.server import NOT_DONE_YET

from corehill_arena.drawing.card import Card
from corehill_arena.protocol.messages import Refusal
from corehill_server.edge.caller import Caller
from corehill_server.edge.services import Services
from corehill_server.edge.web import previews
from corehill_server.edge.web.files import ClientFiles, File
from corehill_server.edge.web.http import allow_frames, client_of, header, plain
from corehill_server.edge.web.origins import Proxies, origin_of
from corehill_server.support.threads import in_background, reactor

_LOADED_ON_DEMAND = ("editor/", "vendor/codemirror")
_OF_AN_EMBED = ("embed/", "viewer/", "vendor/")


class Pages(Resource):
    isLeaf = True

    def __init__(self, services: Services, proxies: Proxies) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        self._services, self._proxies, self._files = services, proxies, ClientFiles()
        modules = [name for name in self._files.modules if not name.startswith(_LOADED_ON_DEMAND)]
        self._site_shell = self._shell("index.html", [one for one in modules if not one.startswith("embed/")])
        self._embed_shell = self._shell(
            "embed.html", [one for one in modules if one.startswith(_OF_AN_EMBED)]
        )

    def render_GET(self, http: Any) -> bytes | int:
        if file := self._files.at(http.path):
            return file.render(http)
        if http.prepath[0] == b"static" or b"." in http.prepath[0]:
            return plain(http, 404, "There is no such file. If a page asked for it, reload the page.")
        if http.prepath[0] == b"embed":
            allow_frames(http)
            return self._rendered(http, self._embed_shell)
        path = [part.decode(errors="replace") for part in http.prepath + http.postpath if part]
        if page := previews.page_at(path, http):
            self._render_later(http, page)
            return NOT_DONE_YET
        return self._rendered(http, self._site_shell)

    def _render_later(self, http: Any, page: previews.Page) -> None:
        """A reader needs no preview, so whatever fails or takes too long leaves the site's."""
        caller = Caller(self._services, client_of(http, self._proxies))

        def respond(card: Card | None = None) -> None:
            if caller.closed:
                return
            leave()
            body = self._rendered(http, self._site_shell, page if card else None, card)
            http.setHeader("Content-Length", str(len(body)))
            http.write(body)
            http.finish()

        def leave(_: object = None) -> None:
            if patience.active():
                patience.cancel()
            caller.leave()

        async def read() -> None:
            try:
                respond(await caller.while_connected(Deferred.fromCoroutine(page.card(caller))))
            except Refusal:
                respond()

        # A timeout on the read would not do: cancelling a query waits for its thread.
        patience = reactor.callLater(self._services.limits.preview_wait_seconds, respond)
        http.notifyFinish().addErrback(leave)
        in_background(read())

    def _rendered(
        self, http: Any, shell: Template, page: previews.Page | None = None, card: Card | None = None
    ) -> bytes:
        site = self._services.site
        text = shell.substitute(
            preview=previews.tags(site, self._origin(http), page, card or previews.site_card(site)),
            site=html.escape(msgspec.json.encode(site.info).decode()),
        )
        # It may repeat the request's Host, so no cache may give it to anyone else.
        return File(text.encode(), ".html", "private, no-cache").render(http)

    def _origin(self, http: Any) -> str:
        """Empty if there is no telling, which leaves the addresses relative."""
        is_proxied = http.getClientAddress().host in self._proxies
        forwarded = (header(http, "X-Forwarded-Proto") or "").partition(",")[0] if is_proxied else ""
        is_secure = forwarded.strip().lower() == "https" if forwarded else self._services.tls
        return self._services.addresses.public or origin_of(header(http, "Host") or "", is_secure)

    def _shell(self, name: str, modules: list[str]) -> Template:
        # Naming every module saves the round trips in which a browser would find them, import by import.
        preloads = "".join(f'<link rel="modulepreload" href="/static/{module}">' for module in modules)
        text = self._files.shells[name].replace("<!-- modules -->", preloads)
        return Template(text.replace("/static/", self._files.prefix))
