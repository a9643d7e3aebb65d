"""The browser client's files, read and compressed once, when the server starts."""

import gzip
import hashlib
import html
from importlib import resources
from pathlib import Path
from string import Template
from typing import Any

import msgspec
from twisted.web.resource import Resource

from corehill_server.edge.services import Services
from corehill_server.edge.web.http import header, plain
from corehill_server.support import manual
from corehill_server.support.site import Site

CLIENT = Path(str(resources.files("corehill") / "web"))

_CONTENT_TYPES = {
    ".html": "text/html; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".css": "text/css; charset=utf-8",
    ".txt": "text/plain; charset=utf-8",
    ".svg": "image/svg+xml",
    ".png": "image/png",
    ".woff2": "font/woff2",
}
_LOADED_ON_DEMAND = ("editor/", "vendor/codemirror")
_DESCRIPTION = "Write a small program, watch it fight, and climb the hill."


class _File:
    def __init__(self, body: bytes, suffix: str, caching: str) -> None:
        self._body = body
        self._packed = gzip.compress(body, 6, mtime=0)
        self._headers = {
            "Content-Type": _CONTENT_TYPES[suffix],
            "Cache-Control": caching,
            "Vary": "Accept-Encoding",
        }

    def render(self, request: Any) -> bytes:
        for name, value in self._headers.items():
            request.setHeader(name, value)
        if "gzip" in (header(request, "Accept-Encoding") or "") and len(self._packed) < len(self._body):
            request.setHeader("Content-Encoding", "gzip")
            return self._packed
        return self._body


class Pages(Resource):
    """Every page's URL gives one shell. The files' URLs hold a hash of them all, so they never go stale."""

    isLeaf = True

    def __init__(self, services: Services) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        bodies = {
            path.relative_to(CLIENT).as_posix(): path.read_bytes()
            for path in sorted(CLIENT.rglob("*"))
            if path.suffix in _CONTENT_TYPES
        }
        prefix = f"/static/{hashlib.sha256(b''.join(bodies.values())).hexdigest()[:12]}/"
        # Naming every module saves the round trips in which a browser would find them, import by import.
        preloads = "".join(
            f'<link rel="modulepreload" href="{prefix}{name}">'
            for name in bodies
            if name.endswith(".js") and not name.startswith(_LOADED_ON_DEMAND)
        )
        shell = bodies.pop("index.html").decode().replace("/static/", prefix)
        self._services = services
        self._template = Template(shell.replace("<!-- modules -->", preloads))
        self._site = services.site
        self._shell = self._shell_for(self._site)
        self._files = {
            f"{prefix}{name}".encode(): _File(body, Path(name).suffix, "public, max-age=31536000, immutable")
            for name, body in bodies.items()
        }
        self._files |= {
            f"{manual.ROOT}/images/{path.name}".encode(): _File(path.read_bytes(), ".png", "no-cache")
            for path in manual.IMAGES.glob("*.png")
        }

    def render_GET(self, request: Any) -> bytes:
        if file := self._files.get(request.path):
            return file.render(request)
        if request.prepath[0] == b"static" or b"." in request.prepath[0]:
            return plain(request, 404, "There is no such file. If a page asked for it, reload the page.")
        if self._site is not self._services.site:
            self._site = self._services.site
            self._shell = self._shell_for(self._site)
        return self._shell.render(request)

    def _shell_for(self, site: Site) -> _File:
        values = {
            "name": site.title,
            "description": site.description or _DESCRIPTION,
            "site": msgspec.json.encode(site.info).decode(),
        }
        text = self._template.substitute({key: html.escape(value) for key, value in values.items()})
        return _File(text.encode(), ".html", "no-cache")
