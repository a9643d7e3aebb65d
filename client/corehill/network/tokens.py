"""Saved logins: one private file a server, so that two commands never write over each other's."""

import os
import tempfile
from pathlib import Path
from urllib.parse import quote

import platformdirs

from corehill.network.address import Address
from corehill_arena.support.diagnostics import InputError

_MAX_TOKEN_BYTES = 1024


def load_token(address: Address) -> str | None:
    try:
        with _path_of(address).open("rb") as file:
            return file.read(_MAX_TOKEN_BYTES).decode("ascii", errors="ignore").strip() or None
    except OSError:
        return None


def save_token(address: Address, token: str) -> None:
    path = _path_of(address)
    try:
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        # A temporary file is readable by its owner alone from the start.
        with tempfile.NamedTemporaryFile("w", dir=path.parent, prefix=".", delete=False) as file:
            file.write(f"{token}\n")
            file.flush()
            os.fsync(file.fileno())
        Path(file.name).replace(path)
    except OSError as error:
        raise InputError(
            f"Cannot save the login in {path.parent}: {error.strerror}. "
            "Set COREHILL_CONFIG to a folder that you can write to, then run `corehill login`."
        ) from error


def forget_token(address: Address) -> None:
    path = _path_of(address)
    try:
        path.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot delete {path}: {error.strerror}. Delete it yourself.") from error


def _path_of(address: Address) -> Path:
    """The scheme is part of the name, so a token made over TLS is never sent in the clear."""
    folder = os.environ.get("COREHILL_CONFIG") or platformdirs.user_config_dir("corehill")
    name = f"{'tls' if address.tls else 'tcp'}-{quote(address.host, safe='')}-{address.port}"
    return Path(folder).expanduser() / "tokens" / name
