"""The last release, for benchmarks that measure this version against it."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager

from tests.support.releases import Release

VERSION = "0.2.0"


@contextmanager
def released() -> Iterator[Release]:
    """It needs a clone with the repository's history."""
    with tempfile.TemporaryDirectory() as folder:
        yield Release(VERSION, folder)
