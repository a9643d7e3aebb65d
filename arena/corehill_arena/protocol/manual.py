"""The manual, as the browser shows it."""

from typing import Any

from msgspec import Struct

from corehill_arena.protocol.messages import Access, Facts, Name, Request


class ManualLink(Struct, frozen=True):
    page: str
    title: str


class ManualPage(Struct, frozen=True, kw_only=True):
    title: str
    blocks: list[Any]
    """Each is text, or a list: an HTML tag's name, a map of its attributes, and then its children."""
    contents: dict[str, list[ManualLink]]
    """The players' pages, under their headings."""


class GetManual(Request[ManualPage]):
    """A page of the manual, by default the first."""

    facts = Facts(Access.ANYONE, retry_safe=True, routes=["manual"])

    page: Name = ""
