"""An assembled warrior as bytes: its start, six bytes an instruction, and eight for a PIN if it has one."""

from functools import lru_cache
from typing import NamedTuple

from corehill_arena.machines.redcode.instructions import (
    A_FIELD,
    B_FIELD,
    MODIFIER,
    NUMBER,
    OPCODE,
    SHAPE,
    Modifier,
    Op,
)
from corehill_arena.machines.redcode.settings import Terms
from corehill_arena.support.diagnostics import InputError

_START_BYTES, _WORD_BYTES, _PIN_BYTES = 2, 6, 8


class Image(NamedTuple):
    words: tuple[int, ...] = ()
    start: int = 0
    pin: int | None = None

    def encode(self) -> bytes:
        pin = b"" if self.pin is None else self.pin.to_bytes(_PIN_BYTES, signed=True)
        return b"".join(
            [self.start.to_bytes(_START_BYTES), *(w.to_bytes(_WORD_BYTES) for w in self.words), pin]
        )

    def uses(self, op: Op) -> bool:
        return any(word >> (SHAPE + OPCODE) == op for word in self.words)


@lru_cache(maxsize=256)
def decode(code: bytes, terms: Terms | None = None) -> Image:
    """With `terms` it must fit them, for the engine checks no bounds."""
    body, pin = code[_START_BYTES:], None
    if len(body) >= _PIN_BYTES and (len(body) - _PIN_BYTES) % _WORD_BYTES == 0:
        body, pin = body[:-_PIN_BYTES], int.from_bytes(body[-_PIN_BYTES:], signed=True)
    words = tuple(int.from_bytes(body[at : at + _WORD_BYTES]) for at in range(0, len(body), _WORD_BYTES))
    image = Image(words, int.from_bytes(code[:_START_BYTES]), pin)
    if len(body) % _WORD_BYTES or not all(map(_is_instruction, words)):
        raise InputError("These bytes are no Redcode warrior. Assemble its source again.")
    numbers = [image.start, *((word >> shift) & NUMBER for word in words for shift in (A_FIELD, B_FIELD))]
    if terms and (len(words) > terms.max_length or max(numbers) >= terms.core_size):
        raise InputError(
            "This warrior was assembled for a larger core. Assemble it with this battle's settings."
        )
    return image


def _is_instruction(word: int) -> bool:
    shape = word >> SHAPE
    return shape >> OPCODE < len(Op) and (shape >> MODIFIER) & 7 < len(Modifier)
