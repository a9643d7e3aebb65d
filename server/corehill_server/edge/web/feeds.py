"""A player's news as an Atom feed, at `/feeds/NAME.atom`."""

from datetime import UTC, datetime
from typing import Any
from urllib.parse import quote
from xml.etree.ElementTree import Element, SubElement, tostring

from corehill_arena.protocol.news import NewsItem
from corehill_server.edge.handlers import answer, parse_request
from corehill_server.edge.web.api import Api
from corehill_server.support.site import Site


class Feeds(Api):
    async def _answer(self, http: Any) -> Any:
        return await answer(self._caller(http), parse_request({"type": "list_news", "player": _player(http)}))

    def _encode(self, http: Any, result: Any) -> tuple[str, bytes]:
        if not isinstance(result, list):
            return super()._encode(http, result)
        return "application/atom+xml; charset=utf-8", _atom(
            self._services.site, _player(http).lower(), result
        )


def _player(http: Any) -> str:
    return b"/".join(http.postpath).decode(errors="replace").removesuffix(".atom")


def _atom(site: Site, player: str, news: list[NewsItem]) -> bytes:
    feed = Element("feed", xmlns="http://www.w3.org/2005/Atom")
    name = f"urn:corehill:{quote(player)}"
    _describe(
        feed, name, f"{site.title}: news for {player}", news[0].at if news else 0, f"/players/{quote(player)}"
    )
    SubElement(SubElement(feed, "author"), "name").text = site.title
    if site.contact:
        SubElement(feed, "subtitle").text = f"Contact: {site.contact}"
    for item in news:
        _describe(
            SubElement(feed, "entry"),
            f"{name}:{item.id}:{item.at:.0f}",
            item.headline,
            item.at,
            _page_of(item),
        )
    body: bytes = tostring(feed, encoding="utf-8", xml_declaration=True)
    return body


def _page_of(item: NewsItem) -> str:
    if item.kind == "season_ended":
        return f"/leagues/{quote(item.league)}?season={item.season}"
    if item.tournament:
        return f"/tournaments/{quote(item.tournament)}"
    return f"/contests/{quote(item.contest)}" if item.contest else f"/entries/{item.by}"


def _describe(element: Element, name: str, title: str, at: float, link: str) -> None:
    updated = datetime.fromtimestamp(at, UTC).isoformat(timespec="seconds")
    for tag, text in {"id": name, "title": title, "updated": updated}.items():
        SubElement(element, tag).text = text
    SubElement(element, "link", href=link)
