"""The browser client's files, read and compressed once, when the server starts."""

import gzip
import hashlib
from importlib import resources
from pathlib import Path
from typing import Any

from corehill_server.edge.web.http import header
from corehill_server.support import manual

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


class File:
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


class ClientFiles:
    """Their URLs hold a hash of them all, so they never go stale."""

    def __init__(self) -> None:
        bodies = {
            path.relative_to(CLIENT).as_posix(): path.read_bytes()
            for path in sorted(CLIENT.rglob("*"))
            if path.suffix in _CONTENT_TYPES
        }
        self.prefix = f"/static/{hashlib.sha256(b''.join(bodies.values())).hexdigest()[:12]}/"
        self.modules = [name for name in bodies if name.endswith(".js")]
        self.shells = {name: bodies.pop(name).decode() for name in ("index.html", "embed.html")}
        kept = "public, max-age=31536000, immutable"
        self._files = {
            f"{self.prefix}{name}".encode(): File(body, Path(name).suffix, kept)
            for name, body in bodies.items()
        }
        self._files |= {
            f"{manual.ROOT}/images/{path.name}".encode(): File(path.read_bytes(), ".png", "no-cache")
            for path in manual.IMAGES.glob("*.png")
        }

    def at(self, path: bytes) -> File | None:
        return self._files.get(path)
