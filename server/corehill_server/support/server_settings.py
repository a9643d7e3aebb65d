"""A server's settings."""

from pathlib import Path
from typing import Annotated, Literal

from msgspec import Meta, Struct, field
from sqlalchemy import URL

from corehill_arena.game.batch import usable_cores
from corehill_arena.protocol.hosting import Registration
from corehill_arena.protocol.messages import DEFAULT_PORT, DEFAULT_WEB_PORT
from corehill_arena.support.bundled import BUNDLED_LEAGUES
from corehill_server.support.database_urls import sqlite_url
from corehill_server.support.limits import Limits
from corehill_server.support.webhooks import Webhook

Port = Annotated[int, Meta(ge=0, le=65535)]
Host = Annotated[str, Meta(min_length=1, max_length=253)]
FileName = Annotated[str, Meta(min_length=1)]

MAX_SITE_NAME = 60
MAX_CONTACT = 200
SITE_FILES = ("welcome", "rules", "privacy")

# How this computer reaches a server that listens on all its addresses.
LOOPBACK_FOR = {"0.0.0.0": "127.0.0.1", "::": "::1"}


class Resident(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """An evolver on one hill."""

    places: Annotated[int, Meta(ge=1, le=10)] = 1
    minutes: Annotated[float, Meta(ge=0.01, le=525_600)] = 60
    """Of rest between one turn and the next. A turn has at most one challenge."""
    candidates: Annotated[int, Meta(ge=1, le=1_000_000)] = 1000
    """Tried in a turn."""


class SiteSettings(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """Whose server this is. The last three name Markdown files."""

    name: Annotated[str, Meta(max_length=MAX_SITE_NAME)] | None = None
    contact: Annotated[str, Meta(max_length=MAX_CONTACT)] | None = None
    welcome: FileName | None = None
    rules: FileName | None = None
    privacy: FileName | None = None

    @property
    def files(self) -> dict[str, Path]:
        """Those that are set, by key."""
        return {key: Path(name) for key in SITE_FILES if (name := getattr(self, key))}


class ServerSettings(Struct, frozen=True, kw_only=True):
    data: str = "data"
    database: str | None = None
    workers: Annotated[int, Meta(ge=0, le=256)] = field(default_factory=usable_cores)
    worker_timeout_seconds: Annotated[float, Meta(ge=2, le=3600)] = 10
    """How long a remote worker may be silent before its matches go to another."""
    warm: bool = True
    """Whether the machines are compiled at the start, or each part when it is first used."""
    host: Host = "127.0.0.1"
    port: Port = DEFAULT_PORT
    web_host: Host | None = None
    """By default `host`."""
    web_port: Port = DEFAULT_WEB_PORT
    tls_certificate: str | None = None
    tls_key: str | None = None
    trusted_proxies: list[str] = field(default_factory=list)
    """Addresses or networks whose X-Forwarded-For is believed."""
    origins: list[str] = field(default_factory=list)
    """Other sites whose pages may open a WebSocket."""
    metrics_from: list[str] = field(default_factory=lambda: ["127.0.0.0/8", "::1"])
    log_format: Literal["text", "json"] = "text"
    log_level: Literal["debug", "info", "warning", "error"] = "info"
    registration: Registration | None = None
    join_code: Annotated[str, Meta(min_length=3, max_length=40)] | None = None
    approve_accounts: bool = False
    """Whether a new account waits for a host before it may submit."""
    public_url: Annotated[str, Meta(max_length=200, pattern=r"^https?://[^/\s?#]+/?\Z")] | None = None
    """Where players open its pages, if a proxy or a container hides that from the server."""
    bundled_leagues: bool = True
    site: SiteSettings = field(default_factory=SiteSettings)
    residents: dict[str, Resident] = field(default_factory=dict)
    """By hill."""
    webhooks: list[Webhook] = field(default_factory=list)
    limits: Limits = field(default_factory=Limits)

    @property
    def address(self) -> str:
        """An IPv6 host may be written in brackets, as in a URL."""
        return self.host.strip("[]")

    @property
    def web_address(self) -> str:
        return (self.web_host or self.host).strip("[]")

    @property
    def database_url(self) -> str | URL:
        return self.database or sqlite_url(Path(self.data) / "corehill.db")

    @property
    def league_folders(self) -> list[Path]:
        return [*([BUNDLED_LEAGUES] if self.bundled_leagues else []), Path(self.data) / "leagues"]
