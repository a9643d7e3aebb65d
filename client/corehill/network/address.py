"""Where a server is, and opening a socket to it."""

import ipaddress
import os
import re
import socket
from typing import NamedTuple, Self

from corehill_arena.protocol.messages import DEFAULT_PORT
from corehill_arena.support.diagnostics import InputError

CONNECT_SECONDS = 10.0

_ADDRESS = re.compile(
    r"(?:(?P<scheme>tcp|tls)://)?(?:\[(?P<ipv6>[0-9a-f:.]+)\]|(?P<host>[\w-]{1,63}(?:\.[\w-]{1,63})*\.?))?"
    r"(?::(?P<port>[0-9]{1,5}))?/?"
)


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
    host: str
    port: int
    tls: bool = False

    @classmethod
    def parse(cls, server: str | None = None) -> Self:
        """`host`, `host:port` or `tls://host:port`; by default COREHILL_SERVER, or else this computer."""
        text = (server or os.environ.get("COREHILL_SERVER", "")).strip()
        found = _ADDRESS.fullmatch(text.lower())
        port = int(found["port"] or DEFAULT_PORT) if found else 0
        if not found or not 0 < port < 2**16:
            raise InputError(
                f"{text!r} is not a server's address. Write it as host:port or tls://host:port, "
                f"such as 127.0.0.1:{DEFAULT_PORT}."
            )
        return cls(found["ipv6"] or found["host"] or "127.0.0.1", port, found["scheme"] == "tls")

    def __str__(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"{'tls://' if self.tls else ''}{host}:{self.port}"

    def is_private(self, peer: str) -> bool:
        """Whether nobody on a network can read what goes to this address, which resolved to `peer`."""
        ip = ipaddress.ip_address(peer)
        return self.tls or (getattr(ip, "ipv4_mapped", None) or ip).is_loopback


def open_socket(address: Address) -> socket.socket:
    try:
        plain = socket.create_connection((address.host, address.port), CONNECT_SECONDS)
    except (OSError, UnicodeError) as error:
        raise ServerUnreachable(
            f"No Corehill server answers at {address} ({cause_of(error)}). "
            "Start one with `corehill-server serve`, or set COREHILL_SERVER."
        ) from error
    plain.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    if not address.tls:
        return plain
    with plain:
        return _secured(plain, address)


def cause_of(error: Exception) -> str:
    text = getattr(error, "strerror", None) or str(error)
    return text[:1].lower() + text[1:]


def _secured(plain: socket.socket, address: Address) -> socket.socket:
    import ssl

    authority = os.environ.get("COREHILL_CA") or None
    try:
        context = ssl.create_default_context(cafile=authority)
    except OSError as error:
        raise InputError(
            f"COREHILL_CA names {authority}, which is not a readable PEM certificate. Check the path."
        ) from error
    try:
        return context.wrap_socket(plain, server_hostname=address.host)
    except ssl.SSLCertVerificationError as error:
        raise UntrustedServer(
            f"The certificate of {address} is not trusted ({error.verify_message.rstrip('.')}). "
            "Check the host name, or set COREHILL_CA to the file of the authority that signed it."
        ) from error
    except OSError as error:
        raise ServerUnreachable(
            f"{address} did not complete a TLS handshake. If that server has no TLS, leave out tls://."
        ) from error
