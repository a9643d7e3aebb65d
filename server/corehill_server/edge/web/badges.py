"""A warrior's rank as a badge for a README, at `/badges/ENTRY.svg`."""

import unicodedata
from typing import Any
from xml.etree.ElementTree import Element, SubElement, tostring

from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.support import colours
from corehill_server.domain.previews import warriors
from corehill_server.edge.handlers.routing import refusing
from corehill_server.edge.web.previews import Picture, PictureRoute, fingerprint, typed

# The reader's browser sets the text. In a fixed-width font, its length is known without drawing it.
_FONT = "JetBrains Mono,DejaVu Sans Mono,Menlo,Consolas,monospace"
_LETTER, _PADDING, _HEIGHT = 6.6, 7, 20
_LONGEST_LABEL = 60


class Badges(PictureRoute):
    media_type = "image/svg+xml; charset=utf-8"

    async def _answer(self, http: Any) -> Any:
        caller, services = self._caller(http), self._services
        number, _, form = b"/".join(http.postpath).decode(errors="replace").partition(".")
        if form != "svg" or (entry := typed("entry", number)) is None:
            raise Refusal(
                ErrorCode.NOT_FOUND, "There is no such badge. Copy its address from a warrior's page."
            )
        with refusing("badge"):
            badge = await services.pictures.read(caller, services.store.read(warriors.badge, entry))
        return Picture(fingerprint(badge), _svg(badge))


def _svg(badge: warriors.Badge) -> bytes:
    # XML has no way to write some characters, even escaped.
    label = "".join(one for one in badge.label if one >= " " and one not in "\ufffe\uffff")
    shown = label if len(label) <= _LONGEST_LABEL else f"{label[: _LONGEST_LABEL - 1]}…"
    left, right = (_length(text) + 2 * _PADDING for text in (shown, badge.standing))
    colour = colours.DIM if badge.rank is None else colours.GOLD if badge.rank == 1 else colours.GOOD
    svg = Element("svg", xmlns="http://www.w3.org/2000/svg", role="img")
    svg.attrib |= {
        "width": str(left + right),
        "height": str(_HEIGHT),
        "viewBox": f"0 0 {left + right} {_HEIGHT}",  # A narrow page then shrinks it, and does not cut it.
        "font-family": _FONT,
        "font-size": "11",
    }
    SubElement(svg, "title").text = f"{label}: {badge.standing}"
    panels = (0, left + 4, 4, colours.LINE), (left, right, 4, colour), (left, 8, 0, colour)
    for x, width, radius, fill in panels:
        shape = {"x": x, "width": width, "height": _HEIGHT, "rx": radius, "fill": colours.css(fill)}
        SubElement(svg, "rect", {key: str(value) for key, value in shape.items()})
    for x, text, fill in ((0, shown, colours.TEXT), (left, badge.standing, colours.GROUND)):
        where = {"x": str(x + _PADDING), "y": "14", "textLength": str(_length(text))}
        SubElement(svg, "text", where, fill=colours.css(fill), lengthAdjust="spacingAndGlyphs").text = text
    body: bytes = tostring(svg, encoding="utf-8")
    return body


def _length(text: str) -> int:
    letters = [one for one in text if unicodedata.category(one) not in ("Mn", "Me", "Cf")]
    return round(_LETTER * sum(2 if unicodedata.east_asian_width(one) in "WF" else 1 for one in letters))
