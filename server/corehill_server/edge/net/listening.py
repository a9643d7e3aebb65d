"""The two ports, in the clear or behind TLS."""

import errno
from pathlib import Path
from typing import Any

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives.serialization import load_pem_private_key
from OpenSSL import SSL
from twisted.internet.error import CannotListenError
from twisted.internet.protocol import Factory
from twisted.internet.ssl import CertificateOptions
from twisted.logger import Logger
from twisted.protocols.tls import TLSMemoryBIOFactory, TLSMemoryBIOProtocol

from corehill_arena.support.diagnostics import InputError
from corehill_server.edge.net.eager import EagerTransport
from corehill_server.support.joining import authority
from corehill_server.support.threads import reactor

LISTEN_BACKLOG = 1024
MAX_PEM_BYTES = 1 << 20

log = Logger()


class Certificate:
    """A chain and its key, which follow their files as those are renewed."""

    def __init__(self, chain: str, key: str) -> None:
        self._files = {"tls_certificate": Path(chain), "tls_key": Path(key)}
        self._seen = self._read()
        self.options, self.names = self._parse(*self._seen)

    def refresh(self) -> None:
        """Blocks. While the files are unusable, as when only one is replaced yet, the old pair stays."""
        try:
            if (found := self._read()) != self._seen:
                self._seen = found
                self.options, self.names = self._parse(*found)
                log.info("loaded the renewed certificate")
        except InputError as error:
            log.warn("keeping the old certificate: {error}", error=str(error))

    def _read(self) -> list[bytes]:
        contents = []
        for setting, path in self._files.items():
            try:
                with path.open("rb") as file:
                    contents.append(file.read(MAX_PEM_BYTES))
            except OSError as error:
                raise InputError(f"Cannot read `{setting}`, {path}: {error.strerror}. Check it.") from error
        return contents

    def _parse(self, chain_pem: bytes, key_pem: bytes) -> tuple[Any, list[str]]:
        chain_file, key_file = self._files.values()
        try:
            chain: list[Any] = x509.load_pem_x509_certificates(chain_pem)
        except ValueError as error:
            raise InputError(
                f"{chain_file} holds no PEM certificate. Give the chain, as fullchain.pem."
            ) from error
        try:
            key: Any = load_pem_private_key(key_pem, password=None)
        except (ValueError, TypeError, UnsupportedAlgorithm) as error:
            raise InputError(
                f"{key_file} holds no usable key. Give a PEM key without a passphrase."
            ) from error
        if key.public_key() != chain[0].public_key():
            raise InputError(
                f"{key_file} is not the key of the first certificate in {chain_file}. Check both."
            )
        try:
            options = CertificateOptions(privateKey=key, certificate=chain[0], extraCertChain=chain[1:])
            options.getContext()
        except SSL.Error as error:
            raise InputError(f"OpenSSL refuses {chain_file}: {error}. Get a new certificate.") from error
        return options, _names_in(chain[0])


def listen(
    factory: Any, host: str, port: int, flags: tuple[str, str], certificate: Certificate | None
) -> Any:
    """`flags` are those that choose the host and the port."""
    host_flag, flag = flags
    try:
        listener = reactor.listenTCP(
            port, _Secured(factory, certificate) if certificate else factory, LISTEN_BACKLOG, host
        )
    except CannotListenError as error:
        fixes = {
            errno.EADDRINUSE: f"Stop what is using it, or choose another with {flag}.",
            errno.EACCES: f"Choose a port above 1023 with {flag}.",
        }
        fix = fixes.get(error.socketError.errno, f"Give one of this computer's addresses with {host_flag}.")
        raise InputError(
            f"Cannot listen on {authority(host, port)}: {error.socketError.strerror}. {fix}"
        ) from error
    listener.transport = EagerTransport
    return listener


def _names_in(certificate: x509.Certificate) -> list[str]:
    try:
        names = certificate.extensions.get_extension_for_class(x509.SubjectAlternativeName).value
    except x509.ExtensionNotFound:
        return []
    return [*names.get_values_for_type(x509.DNSName), *map(str, names.get_values_for_type(x509.IPAddress))]


class _Secured(Factory):
    """Each connection gets the certificate of its moment."""

    def __init__(self, plain: Any, certificate: Certificate) -> None:
        self._plain = plain
        self._certificate = certificate

    def startFactory(self) -> None:
        self._plain.doStart()

    def stopFactory(self) -> None:
        self._plain.doStop()

    def buildProtocol(self, addr: Any) -> Any:
        factory = TLSMemoryBIOFactory(self._certificate.options, False, self._plain)
        # The usual one sets a timer for each write, in order to gather small ones. Ours are whole messages.
        factory.protocol = TLSMemoryBIOProtocol
        return factory.buildProtocol(addr)
