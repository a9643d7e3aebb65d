"""Following a long chain of indirections: up to 255 loads, each of which waits for the last."""

from typing import Any

from corehill_arena.machines.cores.instructions import BYTE
from corehill_arena.toolkit.compiled import compiled, out_of_line


@compiled
def follow(memory: Any, address: int, depth: int) -> int:
    """Leaves out whole turns of a loop, which it finds by Brent's method."""
    out_of_line()
    stretch = 1
    while depth:
        landmark, since, most = address, 0, min(stretch, depth)
        while since < most:
            address = memory[address & BYTE] & BYTE
            since += 1
            if address == landmark:
                depth = since + depth % since
                break
        depth -= since
        stretch *= 2
    return address
