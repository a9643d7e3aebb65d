"""Where a request comes from: the address behind any proxies, and the page that opened a WebSocket."""

import ipaddress
import re
from collections.abc import Iterable
from urllib.parse import urlsplit

from corehill_arena.support.diagnostics import InputError

_DEFAULT_PORTS = {"http": 80, "https": 443}
_HOST = re.compile(r"([A-Za-z0-9._-]{1,253}|\[[0-9A-Fa-f:.]{2,45}\])(:[0-9]{1,5})?")

Address = ipaddress.IPv4Address | ipaddress.IPv6Address


class Proxies:
    """The reverse proxies whose `X-Forwarded-For` is believed."""

    def __init__(self, networks: Iterable[str], setting: str = "trusted_proxies") -> None:
        try:
            self._networks = [ipaddress.ip_network(network, strict=False) for network in networks]
        except ValueError as error:
            raise InputError(f"Bad `{setting}`: {error}. Write such as 10.0.0.0/8 or ::1.") from error

    def __contains__(self, host: str) -> bool:
        address = _address_in(host)
        return address is not None and any(address in network for network in self._networks)

    def client(self, peer: str, forwarded_for: str) -> str:
        """The nearest hop that is not a trusted proxy. It may have made up whatever stands left of it."""
        hops = forwarded_for.split(",")
        while peer in self and hops and (address := _address_in(hops.pop())):
            peer = str(address)
        return peer


class Origins:
    """The sites whose pages may open a WebSocket: this server's own, and any that the operator lists."""

    def __init__(self, others: Iterable[str]) -> None:
        self._others = set()
        for origin in others:
            if (site := _site_of(origin)) is None:
                raise InputError(
                    f"Bad `origins`: {origin!r} is no origin. Write such as https://example.org."
                )
            self._others.add(site)

    def allow(self, origin: str | None, host: str) -> bool:
        """Browsers always send an Origin, so a request without one is a program's, as on the TCP port."""
        if origin is None:
            return True
        site = _site_of(origin)
        return site is not None and (site in self._others or site == _site_of(f"{site[0]}://{host}"))


def origin_of(host: str, is_secure: bool) -> str:
    """This server as a request's Host names it. It is empty if that is no host."""
    return f"{'https' if is_secure else 'http'}://{host}" if _HOST.fullmatch(host) else ""


def _address_in(text: str) -> Address | None:
    """Some proxies add a port: `192.0.2.7:5123`, `[2001:db8::7]:5123`."""
    text = text.strip()
    if text.startswith("[") or text.count(":") == 1:
        text = text.rpartition("]" if text.startswith("[") else ":")[0].removeprefix("[")
    try:
        address = ipaddress.ip_address(text)
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address


def _site_of(origin: str) -> tuple[str, str, int] | None:
    try:
        parts = urlsplit(origin)
        if parts.scheme not in _DEFAULT_PORTS or not parts.hostname or parts.path.strip("/"):
            return None
        return parts.scheme, parts.hostname, parts.port or _DEFAULT_PORTS[parts.scheme]
    except ValueError:
        return None
