"""The game's own random numbers (SplitMix64), so that no library's version can change a result."""

import hashlib

INCREMENT = 0x9E3779B97F4A7C15
FIRST_MULTIPLIER = 0xBF58476D1CE4E5B9
SECOND_MULTIPLIER = 0x94D049BB133111EB

_MASK = 2**64 - 1


def state_from(text: str) -> int:
    return int.from_bytes(hashlib.sha256(text.encode()).digest()[:8], "little")


class Generator:
    """Draws placements. The engine has the same steps, compiled, for RND and IFR."""

    def __init__(self, state: int) -> None:
        self.state = state

    def below(self, bound: int) -> int:
        mixed = self.state = (self.state + INCREMENT) & _MASK
        mixed = ((mixed ^ (mixed >> 30)) * FIRST_MULTIPLIER) & _MASK
        mixed = ((mixed ^ (mixed >> 27)) * SECOND_MULTIPLIER) & _MASK
        return ((mixed ^ (mixed >> 31)) * bound) >> 64
