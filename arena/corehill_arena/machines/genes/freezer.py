"""A dish between two ticks, as bytes and back.

Compiled code checks no index, and the bytes may come from anywhere. So every value is saved by name, with
its bounds, and nothing is saved that can be worked out again.
"""

from typing import Annotated, Any

import msgspec
import numpy as np
from msgspec import Meta, Struct

from corehill_arena.game import NOBODY
from corehill_arena.machines.genes import genome
from corehill_arena.machines.genes.biology import (
    BALANCE,
    ECHO,
    LEVELS,
    MAX_GENE_WORDS,
    MAX_GENES,
    MAX_PROCESSORS,
    MAX_STACK,
    PORT_QUEUE,
    TURN_STEPS,
)
from corehill_arena.machines.genes.state import COMPLETE, COPY, FAILED, WAITING, Record
from corehill_arena.machines.genes.words import MAX_VALUE, POINT_MASK
from corehill_arena.machines.genes.world import World, new_world

_Count = Annotated[int, Meta(ge=0, le=2**62)]
_Word = Annotated[int, Meta(ge=0, le=MAX_VALUE)]
_Short = Annotated[int, Meta(ge=0, le=0xFFFF)]
_Byte = Annotated[int, Meta(ge=0, le=0xFF)]
_Int32 = Annotated[int, Meta(ge=-(2**31), lt=2**31)]
_Index = Annotated[int, Meta(ge=0, le=MAX_GENE_WORDS)]


class _Gene(Struct, array_like=True):
    id: Annotated[int, Meta(gt=POINT_MASK, le=MAX_VALUE)]
    owner: _Byte
    stage: Annotated[int, Meta(ge=0, le=COMPLETE)]
    words: Annotated[list[_Word], Meta(min_length=1, max_length=MAX_GENE_WORDS)]
    pedigree: tuple[_Count, _Count, Annotated[int, Meta(ge=0, le=COPY | WAITING)]]


class _Processor(Struct, array_like=True):
    slot: _Byte
    pc: _Index
    failures: _Count
    stack: Annotated[list[_Word], Meta(max_length=MAX_STACK)]
    callers: Annotated[list[tuple[_Word, _Index]], Meta(max_length=MAX_STACK)]


class _Cell(Struct, array_like=True):
    chemicals: list[_Int32]
    wall: Annotated[int, Meta(ge=0, le=BALANCE.max_wall)]
    born: _Int32
    owner: _Byte
    running: _Byte
    turn_left: Annotated[int, Meta(ge=0, le=TURN_STEPS)]
    open_to_chemicals: list[_Byte]
    open_to_genes: list[_Byte]
    problems: list[tuple[_Byte, _Short, tuple[_Short, _Short]] | None]
    outboxes: list[Annotated[list[_Word], Meta(max_length=PORT_QUEUE)]]
    genes: list[_Gene]
    processors: Annotated[list[_Processor], Meta(max_length=MAX_PROCESSORS)]


class _Dish(Struct):
    tick: Annotated[int, Meta(ge=0, lt=2**31)]
    steps: _Count
    random: Annotated[int, Meta(ge=0)]
    genes_made: _Count
    scores: list[_Count]
    matter: list[list[_Int32]]
    cells: list[_Cell | None]


_DISH_FIELDS = ("tick", "steps", "random", "genes_made", "scores")
_CELL_FIELDS = (
    "chemicals",
    "wall",
    "born",
    "owner",
    "running",
    "turn_left",
    "open_to_chemicals",
    "open_to_genes",
)


def freeze(world: World) -> bytes:
    _, sites, cells = world
    frozen = [_frozen(cell) if alive else None for alive, cell in zip(sites["alive"], cells, strict=True)]
    dish = _Dish(**_values(world.dish, _DISH_FIELDS), matter=sites["matter"].tolist(), cells=frozen)
    return msgspec.msgpack.encode(dish)


def thaw(saved: bytes, world: World, founders: int) -> None:
    """Fills an empty `world`, or raises `ValueError`. NumPy and `zip` refuse a list of the wrong length."""
    dish = msgspec.msgpack.decode(saved, type=_Dish)
    for name in _DISH_FIELDS:
        world.dish[name] = getattr(dish, name)
    world.sites["matter"] = dish.matter
    spare = new_world(1, 1, BALANCE, MAX_STACK)
    for site, cell, frozen in zip(world.sites, world.cells, dish.cells, strict=True):
        if frozen:
            if not _is_sound(frozen, founders):
                raise ValueError("a cell is not sound")
            site["alive"] = True
            _thaw_cell(frozen, cell, spare)
            if frozen.owner != NOBODY:
                world.dish["population"][frozen.owner] += 1


def _values(record: Record, names: tuple[str, ...]) -> dict[str, Any]:
    return {name: record[name].tolist() for name in names}


def _frozen(cell: Record) -> _Cell:
    return _Cell(
        **_values(cell, _CELL_FIELDS),
        problems=[
            (read, answer, (int(operands[0]), int(operands[1]) * (index % LEVELS != ECHO))) if read else None
            for index, (read, answer, operands) in enumerate(cell["problems"].tolist())
        ],
        outboxes=[box["values"][: box["count"]].tolist() for box in cell["outboxes"]],
        genes=[_frozen_gene(cell, slot) for slot in np.flatnonzero(cell["gene_ids"]).tolist()],
        processors=[
            _Processor(
                **_values(one, ("slot", "pc", "failures")),
                stack=one["stack"][: one["depth"]].tolist(),
                callers=one["callers"][: one["call_depth"]].tolist(),
            )
            for one in cell["processors"][: cell["processor_count"]]
        ],
    )


def _frozen_gene(cell: Record, slot: int) -> _Gene:
    gene = cell["genes"][slot]
    return _Gene(
        id=int(cell["gene_ids"][slot]),
        **_values(gene, ("owner", "stage")),
        words=gene["words"][: gene["length"]].tolist(),
        pedigree=cell["pedigrees"][slot].tolist(),
    )


def _is_sound(cell: _Cell, founders: int) -> bool:
    slots = {gene.id % MAX_GENES for gene in cell.genes}
    return (
        len(slots) == len(cell.genes)
        and all(gene.owner < founders for gene in cell.genes)
        and (cell.owner < founders if cell.processors else cell.owner == NOBODY)
        and all(processor.slot in slots for processor in cell.processors)
        and cell.running < max(1, len(cell.processors))
        and all(one[0] <= 1 + (index % LEVELS != ECHO) for index, one in enumerate(cell.problems) if one)
    )


def _thaw_cell(frozen: _Cell, cell: Record, spare: World) -> None:
    for name in _CELL_FIELDS:
        cell[name] = getattr(frozen, name)
    cell["problems"] = [one or (0, 0, (0, 0)) for one in frozen.problems]
    for box, values in zip(cell["outboxes"], frozen.outboxes, strict=True):
        box["count"], box["values"][: len(values)] = len(values), values
    cell["gene_ids"], cell["sought_point"] = 0, FAILED
    for gene in frozen.genes:
        slot = gene.id % MAX_GENES
        spare.add_founder(0, gene.owner, genome.encode([gene.words]))  # That decodes its words.
        cell["genes"][slot] = spare.cells["genes"][0, 0]
        cell["genes"]["stage"][slot], cell["pedigrees"][slot] = gene.stage, gene.pedigree
        cell["gene_ids"][slot], cell["gene_points"][slot] = gene.id, gene.words[0] & POINT_MASK
        cell["slots_used"] = max(cell["slots_used"], slot + 1)
    cell["processor_count"] = len(frozen.processors)
    for processor, one in zip(cell["processors"], frozen.processors, strict=False):
        processor["slot"], processor["pc"], processor["failures"] = one.slot, one.pc, one.failures
        processor["depth"], processor["call_depth"], processor["put_off"] = (
            len(one.stack),
            len(one.callers),
            0,
        )
        processor["stack"][: len(one.stack)] = one.stack
        for level, caller in enumerate(one.callers):
            processor["callers"][level] = caller
