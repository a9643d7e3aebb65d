"""Dots, two across and four down to a character."""

ACROSS, DOWN = 2, 4

_BLANK = 0x2800
_BITS = ((0x01, 0x08), (0x02, 0x10), (0x04, 0x20), (0x40, 0x80))


def dot(x: int, y: int) -> int:
    """The bit of a dot within its character."""
    return _BITS[y % DOWN][x % ACROSS]


def character(bits: int) -> str:
    return chr(_BLANK + bits) if bits else " "
