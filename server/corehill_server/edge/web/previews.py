"""The previews of links: a page's card, its tags, and its picture at `/previews/PAGE.png`."""

import hashlib
import html
from collections.abc import Callable
from importlib.metadata import version
from typing import Any, NamedTuple
from urllib.parse import quote, urlencode

import msgspec
from twisted.internet.defer import Deferred

from corehill_arena.drawing.card import SIZE, Card
from corehill_arena.protocol.messages import ErrorCode, Id, Name, Refusal
from corehill_arena.support.text import one_line
from corehill_server.domain import clips
from corehill_server.domain.previews import boards, competitions, people, warriors
from corehill_server.edge.caller import Caller
from corehill_server.edge.handlers.routing import refusing
from corehill_server.edge.web.api import Api
from corehill_server.edge.web.http import header, named_parts
from corehill_server.running import drawings
from corehill_server.support.site import Site

# Each page's route, the function that reads its card, and the parameters that change the card.
PAGES: dict[str, tuple[Callable[..., Card], tuple[str, ...]]] = {
    "matches/{match}": (competitions.match_card, ("round", "tick")),
    "tournaments/{tournament}": (competitions.tournament_card, ()),
    "contests/{contest}": (competitions.contest_card, ()),
    "entries/{entry}": (warriors.entry_card, ()),
    "leagues/{league}": (boards.league_card, ("season", "metric")),
    "leagues/{league}/tasks/{task}": (boards.task_card, ("metric",)),
    "players/{player}": (people.player_card, ()),
    "author": (people.author_card, ("name",)),
}
_NUMBERS = ("match", "entry", "round", "tick", "season")
_DESCRIPTION = "Write a small program, watch it fight, and climb the hill."
_LONGEST_TITLE, _LONGEST_DESCRIPTION = 120, 300
_VERSION = version("corehill")


class Page(NamedTuple):
    """One that has a card of its own, if its subject exists and a guest may see it."""

    path: str
    query: dict[str, Any]
    reader: Callable[..., Card]
    arguments: dict[str, Any]

    async def card(self, caller: Caller) -> Card:
        services = caller.services
        with refusing("preview"):
            return await services.pictures.read(caller, services.store.read(self.reader, **self.arguments))


def page_at(path: list[str], http: Any) -> Page | None:
    for route, (reader, parameters) in PAGES.items():
        if (named := named_parts(route, path)) is None:
            continue
        given = {key: http.args.get(key.encode(), [b""])[-1].decode(errors="replace") for key in parameters}
        # The browser too ignores a parameter that makes no sense.
        query = {key: value for key, text in given.items() if (value := typed(key, text)) is not None}
        arguments = {key: typed(key, text) for key, text in named.items()}
        if None not in arguments.values() and (named or query):
            return Page("/".join(quote(part, safe="") for part in path), query, reader, arguments | query)
    return None


def typed(key: str, text: str) -> Any:
    """None if it is empty, or no such number or name as a request may have."""
    try:
        if key in _NUMBERS:
            return msgspec.convert(text, Id, strict=False) if text.isdigit() else None
        return msgspec.convert(text, Name) or None
    except msgspec.ValidationError:
        return None


def site_card(site: Site) -> Card:
    description = site.description or _DESCRIPTION
    return Card(title=site.title, description=description, subtitle=description)


def tags(site: Site, origin: str, page: Page | None, card: Card) -> str:
    """For a page's head. Without `page`, the card is the site's."""
    title = one_line(card.title, _LONGEST_TITLE)
    description = one_line(card.description, _LONGEST_DESCRIPTION)
    # Chat services keep a picture by its address, so that changes with what it shows.
    query = (page.query if page else {}) | {"v": fingerprint(site.title, card)}
    picture = f"{origin}/previews/{page.path if page else 'site'}.png?{urlencode(query)}"
    shared = {"title": title, "description": description, "image": picture, "image:alt": description}
    graph = {"type": "website", "site_name": site.title, **shared, "image:type": "image/png"}
    graph |= {"image:width": str(SIZE[0]), "image:height": str(SIZE[1])}
    if page:
        graph["url"] = f"{origin}/{page.path}?{urlencode(page.query)}".removesuffix("?")
    metas = [
        ("name", "description", description),
        *(("property", f"og:{key}", value) for key, value in graph.items()),
        ("name", "twitter:card", "summary_large_image"),
        *(("name", f"twitter:{key}", value) for key, value in shared.items()),
    ]
    lines = [f'<meta {kind}="{key}" content="{html.escape(value)}">' for kind, key, value in metas]
    return "\n".join([f"<title>{html.escape(f'{title} · {site.title}' if page else title)}</title>", *lines])


def fingerprint(*shown: object) -> str:
    return hashlib.sha256(msgspec.msgpack.encode([_VERSION, shown])).hexdigest()[:16]


class Picture(NamedTuple):
    fingerprint: str
    data: bytes


class PictureRoute(Api):
    """A cache must ask again at each use, so that a rename or a removal holds at once."""

    media_type: str

    @staticmethod
    def is_known(http: Any, fingerprint: str) -> bool:
        return f'"{fingerprint}"' in (header(http, "If-None-Match") or "")

    def _encode(self, http: Any, result: Any) -> tuple[str, bytes]:
        if not isinstance(result, Picture):
            return super()._encode(http, result)
        http.setHeader("Cache-Control", "no-cache")
        http.setHeader("ETag", f'"{result.fingerprint}"')
        if self.is_known(http, result.fingerprint):
            http.setResponseCode(304)
        return self.media_type, result.data


class Previews(PictureRoute):
    media_type = "image/png"

    async def _answer(self, http: Any) -> Any:
        caller = self._caller(http)
        return await caller.while_connected(Deferred.fromCoroutine(self._picture(caller, http)))

    async def _picture(self, caller: Caller, http: Any) -> Picture:
        services, site = self._services, self._services.site
        card = await self._card(caller, http)
        mark = fingerprint(site.title, card)
        if self.is_known(http, mark):
            return Picture(mark, b"")
        with refusing("preview"):
            if card.replay is None:
                return Picture(mark, await services.pictures.draw(caller, drawings.card, card, site.title))
            reading = services.store.read(clips.subject_of, card.replay.match, site.title)
            subject = await services.pictures.read(caller, reading)
            return Picture(mark, await services.pictures.draw(caller, drawings.moment, subject, card.replay))

    async def _card(self, caller: Caller, http: Any) -> Card:
        *folders, file = [part.decode(errors="replace") for part in http.postpath] or [""]
        path = [*folders, file.removesuffix(".png")] if file.endswith(".png") else []
        if path == ["site"]:
            return site_card(self._services.site)
        if page := page_at(path, http):
            return await page.card(caller)
        raise Refusal(ErrorCode.NOT_FOUND, "There is no such picture. A page's `og:image` tag names its own.")
