"""Following a long chain of indirections: up to 255 loads, each of which waits for the last."""

from typing import Any

from corehill_arena.machines.cores.instructions import BYTE
from corehill_arena.toolkit.compiled import compiled, out_of_line


@compiled
def follow(memory: Any, address: int, depth: int) -> int:
    """Leaves out whole turns of a loop, which it finds by Brent's method."""
    out_of_line()
    landmark, since, stretch = address, 0, 1
    while depth:
        address = memory[address & BYTE] & BYTE
        depth -= 1
        since += 1
        if address == landmark:
            depth %= since
        elif since == stretch:
            landmark, since, stretch = address, 0, 2 * stretch
    return address
