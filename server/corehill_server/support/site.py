"""What the operator says of the server under `[site]`: its name, its contact and its own pages."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from msgspec import Struct

from corehill_arena.protocol.records import SiteInfo
from corehill_arena.protocol.site import SitePage
from corehill_arena.support.diagnostics import InputError, blaming
from corehill_arena.support.source import read_source
from corehill_arena.support.text import one_line, printable
from corehill_server.support import markdown
from corehill_server.support.server_settings import MAX_CONTACT, MAX_SITE_NAME, ServerSettings

_MAX_DESCRIPTION = 300
# So that no heading takes an id that the page around it uses.
_ANCHOR = "section-"


class Site(Struct, frozen=True, kw_only=True):
    """What the operator left out is empty."""

    name: str = ""
    contact: str = ""
    pages: Mapping[str, SitePage] = {}

    @property
    def title(self) -> str:
        return self.name or "Corehill"

    @property
    def info(self) -> SiteInfo:
        return SiteInfo(name=self.name, contact=self.contact, pages=list(self.pages))

    @property
    def description(self) -> str:
        """The welcome's first paragraph, for search engines and previews of links."""
        blocks = self.pages["welcome"].blocks if "welcome" in self.pages else []
        return one_line(_text_in(next((one for one in blocks if one[0] == "p"), "")), _MAX_DESCRIPTION)


def load_site(settings: ServerSettings) -> Site:
    given = settings.site
    renderer = _SiteRenderer(given.files)
    pages = {}
    for key, path in given.files.items():
        with blaming(f"`site.{key}`"):
            pages[key] = _read_page(path, renderer)
    return Site(
        name=one_line(given.name or "", MAX_SITE_NAME),
        contact=one_line(given.contact or "", MAX_CONTACT),
        pages=pages,
    )


def _read_page(path: Path, renderer: markdown.Renderer) -> SitePage:
    text = printable(read_source(path), keep="\n\t")
    with blaming(path):
        if not (nodes := markdown.parse(text)):
            raise InputError("The file has no text.", "Write some, or remove the setting.")
    title = one_line(markdown.text_of(nodes.pop(0)), _MAX_DESCRIPTION) if nodes[0].tag == "h1" else ""
    return SitePage(title=title, markdown=text.strip("\n"), blocks=renderer.render(nodes))


def _text_in(block: Any) -> str:
    return block if isinstance(block, str) else "".join(map(_text_in, block[2:])) or " "


class _SiteRenderer(markdown.Renderer):
    def __init__(self, files: Mapping[str, Path]) -> None:
        self._routes = {path.name: "/" if key == "welcome" else f"/{key}" for key, path in files.items()}

    def address(self, target: str) -> str | None:
        if target.lower().startswith(("https://", "http://", "mailto:")):
            return target
        path, mark, anchor = target.partition("#")
        route = self._routes.get(unquote(path).removeprefix("./"), path)
        if mark and (not path or route in self._routes.values()):
            return f"{route}#{_ANCHOR}{anchor}"
        return route + mark + anchor if route.startswith("/") else None

    def image(self, source: str, description: str) -> Any:
        """Pages load nothing from other sites, so an image becomes a link to it."""
        address = self.address(source)
        return ["a", {"href": address}, description or source] if address else description

    def heading(self, tag: str, anchor: str) -> list[Any]:
        return super().heading("h2" if tag == "h1" else tag, _ANCHOR + anchor)
