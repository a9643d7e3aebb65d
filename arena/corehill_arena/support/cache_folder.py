"""Where whatever can be made again is kept."""

import hashlib
import os
from pathlib import Path

import platformdirs

_CHECKSUM_BYTES = hashlib.sha256().digest_size


def cache_root() -> Path:
    return Path(os.environ.get("COREHILL_CACHE") or platformdirs.user_cache_dir("corehill"))


def read_intact(file: Path) -> bytes | None:
    """What `write_with_checksum` wrote. None if the file is missing, damaged or still being written."""
    try:
        stored = file.read_bytes()
    except OSError:
        return None
    content = stored[_CHECKSUM_BYTES:]
    return content if stored[:_CHECKSUM_BYTES] == hashlib.sha256(content).digest() else None


def write_with_checksum(file: Path, content: bytes) -> bool:
    """Tells whether it could. A full disk or a read-only folder is no reason to fail."""
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        file.unlink(missing_ok=True)
        file.write_bytes(hashlib.sha256(content).digest() + content)
    except OSError:
        return False
    return True
