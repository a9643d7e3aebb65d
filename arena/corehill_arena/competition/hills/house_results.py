"""The results of the matches that seed the bundled hills, so that a new server need not play them.

Each is found by the hash of its match, so a match that differs in any way is played as usual.
`python -m tests.content.pinning` writes the file, and the tests play all its matches again.
"""

import zlib
from collections.abc import Mapping
from functools import cache

import msgspec

from corehill_arena.game import Result
from corehill_arena.support.bundled import BUNDLED_LEAGUES

FILE = BUNDLED_LEAGUES / "house-results.bin"


def find(digest: bytes) -> Result | None:
    """`digest` is the match's `digest_of`. The result is `without_round_hashes`."""
    encoded = read().get(digest)
    return None if encoded is None else msgspec.msgpack.decode(encoded, type=Result)


@cache
def read() -> dict[bytes, msgspec.Raw]:
    """Nothing, if the file is missing or damaged."""
    try:
        return msgspec.msgpack.decode(zlib.decompress(FILE.read_bytes()), type=dict[bytes, msgspec.Raw])
    except (OSError, zlib.error, msgspec.DecodeError):
        return {}


def write(results: Mapping[bytes, Result]) -> None:
    kept = {digest: without_round_hashes(result) for digest, result in results.items()}
    FILE.write_bytes(zlib.compress(msgspec.msgpack.encode(kept), 9))
    read.cache_clear()


def without_round_hashes(result: Result) -> Result:
    """The form in which results are stored. The match's hash covers them, and they are most of its bytes."""
    rounds = [msgspec.structs.replace(one, state_sha256="") for one in result.rounds]
    return msgspec.structs.replace(result, rounds=rounds)
