"""Certificates from an authority of the tests' own."""

import datetime

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

PEM = serialization.Encoding.PEM


def issue(name, issuer=None):
    """A certificate and its key. One for `localhost` is a server's, and any other is an authority's."""
    key, subject = ec.generate_private_key(ec.SECP256R1()), x509.Name.from_rfc4514_string(f"CN={name}")
    signer, signing_key = (issuer[0].subject, issuer[1]) if issuer else (subject, key)
    now, day, is_server = datetime.datetime.now(datetime.UTC), datetime.timedelta(days=1), name == "localhost"
    builder = x509.CertificateBuilder(signer, subject, key.public_key(), x509.random_serial_number())
    builder = builder.not_valid_before(now - day).not_valid_after(now + day)
    for extension, critical in [
        (x509.BasicConstraints(ca=not is_server, path_length=None), True),
        (x509.SubjectAlternativeName([x509.DNSName(name)]), False),
        (x509.SubjectKeyIdentifier.from_public_key(key.public_key()), False),
        (x509.AuthorityKeyIdentifier.from_issuer_public_key(signing_key.public_key()), False),
        (x509.KeyUsage(True, False, False, False, False, not is_server, False, False, False), True),
    ]:
        builder = builder.add_extension(extension, critical)
    return builder.sign(signing_key, hashes.SHA256()), key


def write_pair(folder, root, lock=serialization.NoEncryption):
    """As from a public authority: the client knows only the root, so the server must send the chain."""
    middle = issue("middle", root)
    own, key = issue("localhost", middle)
    (folder / "key.pem").write_bytes(key.private_bytes(PEM, serialization.PrivateFormat.PKCS8, lock()))
    (folder / "chain.pem").write_bytes(own.public_bytes(PEM) + middle[0].public_bytes(PEM))
    return own
