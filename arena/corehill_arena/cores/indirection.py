"""Following a long chain of indirections.

A walk of 255 loads, each waiting for the last, costs as much as a hundred ordinary grants, and a warrior
can ask for one with every instruction. Both ways here give the address at which that walk would end.
"""

from typing import Any

import numba
from llvmlite import ir
from numba.core import cgutils
from numba.core.codegen import get_host_cpu_features
from numba.extending import intrinsic

from corehill_arena.compiled import compiled, out_of_line
from corehill_arena.cores.instructions import BYTE, WORDS

_LANES = 64
_SHORT_CHAIN = 16
_FEATURES = get_host_cpu_features() if numba.config.CPU_FEATURES is None else numba.config.CPU_FEATURES
HAS_BYTE_PERMUTES = "+avx512vbmi" in _FEATURES.split(",")


@compiled
def by_walking(memory: Any, address: int, depth: int) -> int:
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


@compiled
def by_squaring(memory: Any, address: int, depth: int) -> int:
    """Needs AVX-512 VBMI."""
    out_of_line()
    if depth > _SHORT_CHAIN:
        return int(_power(memory, address, depth))
    for _ in range(depth):
        address = memory[address & BYTE] & BYTE
    return address


@intrinsic  # type: ignore[untyped-decorator]
def _power(_: Any, memory: Any, address: Any, depth: Any) -> Any:
    """The low bytes of memory are a table of one hop, which fits in four vector registers.

    Looking the table up in itself gives the table of two hops, then of four, and so on.
    The address goes through those tables whose bit is set in `depth`.
    """
    byte = ir.IntType(8)
    vector, slots = ir.VectorType(byte, _LANES), ir.VectorType(ir.IntType(32), _LANES)
    zeros, first_lane = vector(None), ir.IntType(32)(0)

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        permute = cgutils.get_or_insert_function(
            builder.module, ir.FunctionType(vector, [vector] * 3), "llvm.x86.avx512.vpermi2var.qi.512"
        )

        def look_up(table: list[Any], addresses: Any) -> Any:
            low = builder.call(permute, [table[0], addresses, table[1]])
            high = builder.call(permute, [table[2], addresses, table[3]])
            return builder.select(builder.icmp_signed("<", addresses, zeros), high, low)

        data = context.make_array(memory)(context, builder, arguments[0]).data
        quarters = builder.bitcast(data, slots.as_pointer())
        table = [
            builder.trunc(builder.load(cgutils.gep(builder, quarters, quarter), align=4), vector)
            for quarter in range(WORDS // _LANES)
        ]
        reached = builder.insert_element(zeros, builder.trunc(arguments[1], byte), first_lane)
        for bit in range(BYTE.bit_length()):
            wanted = builder.trunc(builder.lshr(arguments[2], arguments[2].type(bit)), ir.IntType(1))
            reached = builder.select(wanted, look_up(table, reached), reached)
            table = [look_up(table, quarter) for quarter in table]
        return builder.zext(builder.extract_element(reached, first_lane), ir.IntType(64))

    return numba.int64(memory, numba.int64, numba.int64), build


follow = by_squaring if HAS_BYTE_PERMUTES else by_walking
