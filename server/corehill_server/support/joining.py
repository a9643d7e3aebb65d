"""The address at which other computers find this server's pages, and its QR code."""

import io
import ipaddress
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import urlencode, urlsplit

import ifaddr
import segno

_VIRTUAL = ("docker", "br-", "veth", "virbr", "vmnet", "vboxnet", "bridge", "tun", "utun", "tailscale")


class Addresses(NamedTuple):
    public: str | None = None
    """The operator's word for it."""
    local: str | None = None
    """That of this computer on its own network."""

    def to_join(self, origin: str | None, trusted: bool) -> str | None:
        """What a browser already uses works, unless it is on this computer. Strangers learn no other."""
        try:
            elsewhere = origin and not is_loopback(urlsplit(origin).hostname or "localhost")
        except ValueError:
            elsewhere = False
        return self.public or (origin if elsewhere else self.local if trusted else None)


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
