"""Whose server this is: its name, its contact and the pages that its operator wrote."""

from typing import Any, Literal

from msgspec import Struct

from corehill_arena.protocol.messages import Access, Facts, Request
from corehill_arena.protocol.records import SiteInfo

SitePageName = Literal["welcome", "rules", "privacy"]


class SitePage(Struct, frozen=True, kw_only=True):
    title: str
    """Its opening heading, or empty."""
    markdown: str
    blocks: list[Any]
    """What follows the title, in the form that `ManualPage` has."""


class GetSite(Request[SiteInfo]):
    """The server's name and contact, and which pages it has. The topic `site` tells of a change."""

    facts = Facts(Access.ANYONE, retry_safe=True, routes=["site"])


class GetSitePage(Request[SitePage]):
    """The server's welcome, its rules or its privacy notice."""

    facts = Facts(Access.ANYONE, retry_safe=True, routes=["site/{page}"])

    page: SitePageName
