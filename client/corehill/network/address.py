"""Where a server is, and opening a socket to it."""

import ipaddress
import os
import re
from typing import NamedTuple

from corehill_arena.protocol.messages import DEFAULT_PORT
from corehill_arena.support.diagnostics import InputError

CONNECT_SECONDS = 10.0

_ADDRESS = re.compile(
    r"(?:(?P<scheme>tcp|tls|https?|wss?)://)?"
    r"(?:\[(?P<ipv6>[0-9a-f:.]+)\]|(?P<host>[\w-]{1,63}(?:\.[\w-]{1,63})*\.?))?"
    r"(?::(?P<port>[0-9]{1,5}))?(?P<page>[/?#].*)?"
)
_WEB_PORTS = {"http": 80, "ws": 80, "https": 443, "wss": 443}


class ServerUnreachable(ConnectionError):
    """No server answers. The message is one line that names the cause and the fix."""

    unanswered = False
    """Whether the request had been sent, so that the server may have carried it out."""
    entry: int | None = None
    """From `wait`: the entry, which is stored and can be waited for again."""
    key: str | None = None
    """From `submit`: with this key it can be sent again, and is still entered only once."""

    def __init__(self, cause: str = "", fix: str = "") -> None:
        super().__init__(f"{cause} {fix}" if fix else cause)
        self.cause = cause

    def advise(self, fix: str) -> None:
        """Replaces the fix, for a caller that knows what was under way."""
        self.args = (f"{self.cause} {fix}",)


class UntrustedServer(ServerUnreachable):
    """The server's certificate does not verify. Trying again will not help."""


class Address(NamedTuple):
    """That of a server's port for the command and bots."""

    host: str
    port: int
    tls: bool = False

    @staticmethod
    def parse(server: str | None = None) -> "Address":
        """`host`, `host:port`, `tls://host:port` or a URL. By default COREHILL_SERVER, or this computer."""
        text = (server or os.environ.get("COREHILL_SERVER", "")).strip()
        if found := _ADDRESS.fullmatch(text.lower()):
            scheme, host = found["scheme"] or "tcp", found["ipv6"] or found["host"]
            web, tls = scheme in _WEB_PORTS, scheme in ("tls", "https", "wss")
            port = int(found["port"] or _WEB_PORTS.get(scheme, DEFAULT_PORT))
            if 0 < port < 2**16 and (host if web else found["page"] in (None, "/")):
                return (WebAddress if web else Address)(_in_ascii(host or "127.0.0.1"), port, tls)
        shown = re.sub(r"[^/]*@", "...@", text, count=1)  # It may hold a password.
        raise InputError(
            f"{shown!r} is not a server's address.",
            "Give that of its web page, such as https://hill.example.org, or host:port, or tls://host:port.",
        )

    @property
    def web(self) -> bool:
        return isinstance(self, WebAddress)

    @property
    def authority(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"

    def __str__(self) -> str:
        return f"{'tls://' if self.tls else ''}{self.authority}"

    def is_private(self, peer: str) -> bool:
        """Whether nobody on a network can read what goes to this address, which resolved to `peer`."""
        return self.tls or is_loopback(peer)


class WebAddress(Address):
    """That of a server's web port."""

    __slots__ = ()

    def __str__(self) -> str:
        scheme = "https" if self.tls else "http"
        return f"{scheme}://{self.authority.removesuffix(f':{_WEB_PORTS[scheme]}')}"


def is_loopback(host: str) -> bool:
    try:
        ip = ipaddress.ip_address(host)
    except ValueError:
        return host == "localhost"
    return (getattr(ip, "ipv4_mapped", None) or ip).is_loopback


def cause_of(error: Exception) -> str:
    text = getattr(error, "strerror", None) or str(error)
    return text[:1].lower() + text[1:]


def _in_ascii(host: str) -> str:
    """A browser shows an international name in its own letters, but copies it in ASCII."""
    try:
        return host if host.isascii() else host.encode("idna").decode()
    except UnicodeError as error:
        raise InputError(f"{host!r} is not a host name.", "Copy the address from a browser.") from error
