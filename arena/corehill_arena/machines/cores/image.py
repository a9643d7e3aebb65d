"""A program as it is stored: a core's words, little-endian, without the zero words at the end."""

import struct
from collections.abc import Sequence

from corehill_arena.machines.cores.instructions import WORDS
from corehill_arena.support.diagnostics import InputError

MEMORY_BYTES = 2 * WORDS
STATE_BYTES = MEMORY_BYTES + 5
"""A core's memory, then `ip`, `target`, `energy`, `shield` and `charge`."""

_MEMORY = struct.Struct(f"<{WORDS}H")


def pack(words: Sequence[int]) -> bytes:
    memory = _MEMORY.pack(*words)
    used = len(memory.rstrip(b"\0"))
    return memory[: used + used % 2]


def memory_of(code: bytes) -> bytes:
    if len(code) > MEMORY_BYTES or len(code) % 2:
        raise InputError("This is not an assembled Core Society program. Assemble the source again.")
    return code.ljust(MEMORY_BYTES, b"\0")


def unpack(code: bytes) -> tuple[int, ...]:
    return _MEMORY.unpack(memory_of(code))
