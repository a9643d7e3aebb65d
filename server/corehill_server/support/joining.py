"""The address at which other computers find this server's pages, and its QR code."""

import io
import ipaddress
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import urlencode, urlsplit

import ifaddr
import segno

from corehill_server.support.server_settings import LOOPBACK_FOR, ServerSettings

_VIRTUAL = ("docker", "br-", "veth", "virbr", "vmnet", "vboxnet", "bridge", "tun", "utun", "tailscale")


class Addresses(NamedTuple):
    public: str | None = None
    """The operator's word for it."""
    local: str | None = None
    """That of this computer on its own network."""
    web_port: int | None = None

    def to_join(self, origin: str | None, trusted: bool) -> str | None:
        """What a browser already uses works, unless it is on this computer. Strangers learn no other."""
        try:
            elsewhere = origin and not is_loopback(urlsplit(origin).hostname or "localhost")
        except ValueError:
            elsewhere = False
        return self.public or (origin if elsewhere else self.local if trusted else None)


def addresses_of(settings: ServerSettings, web_port: int, certified_names: list[str] | None) -> Addresses:
    """`certified_names` is None without TLS, here and below."""
    name = own_address() if settings.web_address in LOOPBACK_FOR else settings.web_address
    if settings.web_address in LOOPBACK_FOR or not is_loopback(settings.web_address):
        name = certified_name(name or "", certified_names)
    local = _url(name, web_port, certified_names) if name and not is_loopback(name) else None
    return Addresses(settings.public_url and settings.public_url.rstrip("/"), local, web_port)


def own_url(listening_on: str, web_port: int, certified_names: list[str] | None) -> str:
    """For a browser on this computer."""
    return _url(certified_name(listening_on, certified_names), web_port, certified_names)


def link_base(settings: ServerSettings, web_port: int, certified_names: list[str] | None) -> str:
    """For a link that is sent out unasked: the address that the most people can open."""
    found = addresses_of(settings, web_port, certified_names)
    return found.public or found.local or own_url(settings.web_address, web_port, certified_names)


def certified_name(host: str, certified_names: list[str] | None) -> str:
    """A name to connect to `host` by, which its certificate allows."""
    host = LOOPBACK_FOR.get(host, host)
    names = [name for name in certified_names or [] if "*" not in name]
    return names[0] if names and host not in names else host


def authority(host: str, port: int) -> str:
    return f"[{host}]:{port}" if ":" in host else f"{host}:{port}"


def _url(host: str, port: int, certified_names: list[str] | None) -> str:
    return f"{'http' if certified_names is None else 'https'}://{authority(host, port)}"


def is_loopback(host: str) -> bool:
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return host.lower().rpartition(".")[2] == "localhost"
    return address.is_loopback or address.is_unspecified


def own_address() -> str | None:
    """This computer's likeliest IPv4 address, read from its interfaces. Nothing is sent."""
    found = [
        (adapter.name.startswith(_VIRTUAL), not address.is_private, str(address))
        for adapter in ifaddr.get_adapters()
        for one in adapter.ips
        if one.is_IPv4
        for address in [ipaddress.ip_address(str(one.ip))]
        if not address.is_loopback and not address.is_link_local
    ]
    return min(found, key=lambda one: one[:2])[2] if found else None


def link(address: str, join_code: str | None) -> str:
    return f"{address}/register?{urlencode({'code': join_code})}" if join_code else address


@lru_cache(maxsize=16)
def qr_rows(text: str) -> list[str]:
    return ["".join(map(str, row)) for row in segno.make_qr(text).matrix]


def qr_text(text: str) -> str:
    """In blocks, for a terminal with light text on a dark ground. Phones read the reverse too."""
    drawn = io.StringIO()
    segno.make_qr(text).terminal(drawn, border=2, compact=True)
    return drawn.getvalue().rstrip("\n")
