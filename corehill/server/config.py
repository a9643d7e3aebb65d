"""A server's settings."""

import os
from pathlib import Path
from typing import Annotated

from msgspec import Meta, Struct, field

from corehill.arena.leagues import BUNDLED_LEAGUES
from corehill.arena.protocol.messages import DEFAULT_PORT, DEFAULT_WEB_PORT
from corehill.server.limits import Limits

Port = Annotated[int, Meta(ge=0, le=65535)]


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Config(Struct, frozen=True, kw_only=True):
    data: str = "data"
    database: str | None = None
    workers: Annotated[int, Meta(ge=0, le=256)] = field(default_factory=usable_cores)
    host: str = "127.0.0.1"
    port: Port = DEFAULT_PORT
    web_port: Port = DEFAULT_WEB_PORT
    trusted_proxies: list[str] = field(default_factory=list)
    """Addresses or networks whose X-Forwarded-For is believed."""
    origins: list[str] = field(default_factory=list)
    """Other sites whose pages may open a WebSocket."""
    bundled_leagues: bool = True
    limits: Limits = field(default_factory=Limits)

    @property
    def database_url(self) -> str:
        return self.database or f"sqlite:///{Path(self.data).absolute() / 'corehill.db'}"

    @property
    def league_folders(self) -> list[Path]:
        return [*([BUNDLED_LEAGUES] if self.bundled_leagues else []), Path(self.data) / "leagues"]
