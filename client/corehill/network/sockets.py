"""Opening a socket to a server: directly or through the environment's proxy, and with TLS or without."""

import os
import socket
from urllib.parse import unquote, urlsplit

from corehill.network.address import (
    CONNECT_SECONDS,
    Address,
    ServerUnreachable,
    UntrustedServer,
    cause_of,
    is_loopback,
)
from corehill_arena.support.diagnostics import InputError


def open_socket(address: Address, proxy: str | None = None) -> socket.socket:
    plain = _through(proxy, address) if proxy else _direct(address)
    plain.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    if not address.tls:
        return plain
    with plain:
        return _secured(plain, address)


def proxy_for(address: Address) -> str | None:
    """As in a browser, only a web address has one, and never one of this computer."""
    if not address.web or is_loopback(address.host):
        return None
    from urllib.request import getproxies, proxy_bypass

    proxies = getproxies()
    proxy = proxies.get("https" if address.tls else "http") or proxies.get("all")
    return proxy if proxy and not proxy_bypass(f"{address.host}:{address.port}") else None


def _direct(address: Address) -> socket.socket:
    try:
        return socket.create_connection((address.host, address.port), CONNECT_SECONDS)
    except (OSError, UnicodeError) as error:
        if address.web:
            fix = "Check that this address opens in a browser."
        elif is_loopback(address.host):
            fix = "Start one with `corehill-server serve`, or set COREHILL_SERVER."
        else:
            fix = "Check COREHILL_SERVER. The address of the server's web page works too, with its https://."
        raise ServerUnreachable(
            f"No Corehill server answers at {address} ({cause_of(error)}).", fix
        ) from error


def _through(proxy: str, address: Address) -> socket.socket:
    """No message repeats `proxy`, which may hold a password."""
    from python_socks import ProxyError, ProxyType
    from python_socks.sync import Proxy

    variable = "HTTPS_PROXY" if address.tls else "HTTP_PROXY"
    fix = f"Check {variable} and ALL_PROXY, or add {address.host} to NO_PROXY."
    kinds = {"http": (ProxyType.HTTP, 80), "socks5": (ProxyType.SOCKS5, 1080)}
    try:
        url = urlsplit(proxy if "://" in proxy else f"http://{proxy}")
        kind, usual_port = kinds[url.scheme.removesuffix("h")]
        host, port = url.hostname, url.port or usual_port
    except (KeyError, ValueError):
        host = None
    if not host:
        raise InputError("The proxy's address must be http://host:port or socks5://host:port.", fix)
    way = Proxy(kind, host, port, unquote(url.username or ""), unquote(url.password or ""), rdns=True)
    try:
        return way.connect(address.host, address.port, CONNECT_SECONDS)
    except (ProxyError, OSError, UnicodeError) as error:
        cause = cause_of(error.__cause__ if isinstance(error.__cause__, OSError) else error)
        raise ServerUnreachable(
            f"Cannot reach {address} through the proxy {host}:{port} ({cause}).", fix
        ) from error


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
        fix = "write http://" if address.web else "leave out tls://"
        raise ServerUnreachable(
            f"{address} did not complete a TLS handshake. If that server has no TLS, {fix}."
        ) from error
