"""Asking the processor to fetch a cell's memory early. A large dish does not fit in its caches."""

from typing import Any

from corehill_arena.machines.genes.state import GENE, HEAD_BYTES, Record
from corehill_arena.toolkit.compiled import compiled, intrinsic

_LINE_BYTES = 64
_READ, _KEEP_IN_ALL_CACHES, _DATA = 0, 3, 1
_PHRASES, _WORDS = (GENE.fields[name][1] for name in ("phrases", "words"))  # type: ignore[index]
_WORD_BYTES = GENE["words"].base.itemsize


@intrinsic
def _prefetch(_typing: Any, record: Any, offset: Any) -> Any:
    from llvmlite import ir
    from numba import types

    def generate(_context: Any, builder: ir.IRBuilder, _signature: Any, arguments: Any) -> None:
        pointer, number = ir.IntType(8).as_pointer(), ir.IntType(32)
        signature = ir.FunctionType(ir.VoidType(), [pointer, number, number, number])
        function = builder.module.declare_intrinsic("llvm.prefetch", [pointer], signature)
        address = builder.gep(builder.bitcast(arguments[0], pointer), [arguments[1]])
        builder.call(function, [address, number(_READ), number(_KEEP_IN_ALL_CACHES), number(_DATA)])

    return types.void(record, types.int64), generate


@compiled
def prefetch_head(cell: Record) -> None:
    for offset in range(0, HEAD_BYTES, _LINE_BYTES):
        _prefetch(cell, offset)


@compiled
def prefetch_words(cell: Record) -> None:
    """The words that run next. This reads the head, so that is fetched first."""
    processor = cell.processors[cell.running]
    gene = cell.genes[processor.slot]
    _prefetch(gene, 0)
    _prefetch(gene, _PHRASES + processor.pc)
    for line in range(-1, 3):
        _prefetch(gene, _WORDS + processor.pc * _WORD_BYTES + line * _LINE_BYTES)
