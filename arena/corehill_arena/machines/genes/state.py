"""The memory of a dish: records of fixed size, so nothing grows while it runs."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from corehill_arena.machines.genes.biology import (
    CHEMICALS,
    KINDS_OF_MATTER,
    LEVELS,
    MAX_GENE_WORDS,
    MAX_GENES,
    MAX_PLAYERS,
    MAX_PROCESSORS,
    MAX_STACK,
    ORGANELLES,
    PORT_QUEUE,
    PORTS,
    REACTIONS,
    Balance,
)
from corehill_arena.toolkit.golf.hole import MAX_LENGTH

# Compiled code reads a record's fields as attributes, which no static type describes.
Record: TypeAlias = Any
Records: TypeAlias = Any

wide: Callable[[Any], int] = np.int64  # type: ignore[assignment]
"""Compiled code gets one version of a function for each type, and each literal, that is passed to it."""

unsigned: Callable[[int], int] = np.uint64  # type: ignore[assignment]
"""An unsigned index spares the test for counting from the end."""

FAILED = -1
"""In place of a slot, an id or a value."""
NO_VALUE = -2
"""The outcome of an instruction that worked and pushes nothing."""

DRAFT, FROM_SOURCE, COMPLETE = 0, 1, 2
"""A gene's `stage`. A draft cannot run; a complete gene cannot be written to."""

COPY, ARRIVED, NEWCOMER, WAITING = 1, 2, 4, 8
"""A pedigree's `marks`, which `heredity.py` clears. A `COPY` is in no genome yet. A `NEWCOMER` has just
arrived with a processor, or was made by a gene that has. A `WAITING` gene came before the rest of its genome.
"""


def _record(**fields: Any) -> np.dtype[np.void]:
    return np.dtype(list(fields.items()), align=True)


GENE = _record(
    length=np.uint16,
    owner=np.uint8,
    stage=np.uint8,
    phrases=(np.uint8, MAX_GENE_WORDS),  # One that starts at each word.
    words=(np.uint32, MAX_GENE_WORDS),
    ops=(np.uint8, MAX_GENE_WORDS),  # Each word is decoded once, when it is written.
)

# Only a culture reads these. A gene that is in no genome yet has the `genotype` of the gene that made it.
PEDIGREE = _record(genotype=np.int64, donor=np.int64, marks=np.uint8)

CALLER = _record(gene_id=np.uint32, pc=np.uint32)

# Each stack has room for the one entry that takes it past its limit.
PROCESSOR = _record(
    failures=np.int64,
    pc=np.uint16,
    slot=np.uint8,
    depth=np.uint8,
    call_depth=np.uint8,
    put_off=np.uint8,  # Words from `pc` on that count as run already. See `hot_loop.py`.
    stack=(np.int64, MAX_STACK + 1),
    callers=(CALLER, MAX_STACK + 1),
)

QUEUE = _record(count=np.uint32, values=(np.uint32, PORT_QUEUE))

PROBLEM = _record(read=np.uint8, answer=np.uint16, operands=(np.uint16, 2))

CELL = _record(
    chemicals=(np.int32, len(CHEMICALS)),
    wall=np.int32,
    born=np.int32,
    owner=np.uint8,
    processor_count=np.uint8,
    running=np.uint8,
    turn_left=np.uint8,
    slots_used=np.uint8,  # No gene has a slot from here up.
    sought_point=np.int32,  # The last lookup and its answer, until the cell's genes change.
    sought_id=np.uint32,
    open_to_chemicals=(np.uint8, len(ORGANELLES)),
    problems=(PROBLEM, len(REACTIONS) * LEVELS),
    processors=(PROCESSOR, MAX_PROCESSORS),
    # The rest is read less often, and is not prefetched.
    open_to_genes=(np.uint8, len(ORGANELLES)),
    gene_ids=(np.uint32, MAX_GENES),  # 0 marks a free slot.
    gene_points=(np.uint32, MAX_GENES),
    outboxes=(QUEUE, PORTS),
    genes=(GENE, MAX_GENES),
    pedigrees=(PEDIGREE, MAX_GENES),
)

HEAD_BYTES = CELL.fields["processors"][1] + 128  # type: ignore[index]
"""A cell's own fields, then its first processor's and the bottom of that one's stack."""

SITE = _record(
    matter=(np.int32, KINDS_OF_MATTER),
    outflow=(np.int32, KINDS_OF_MATTER),
    neighbours=(np.uint16, PORTS),
    light=np.uint8,
    alive=np.uint8,
    activity=np.uint8,
)

TASK = _record(
    input_count=np.int32,
    read=np.int32,
    output_count=np.int32,
    wanted=np.int32,
    inputs=(np.uint32, MAX_LENGTH),
    outputs=(np.uint32, MAX_LENGTH),
)

BALANCE_RECORD = _record(
    **{
        name: (np.int64, len(default)) if isinstance(default, tuple) else np.int64
        for name, default in Balance._field_defaults.items()
    }
)

DISH = _record(
    balance=BALANCE_RECORD,
    tick=np.int64,
    steps=np.int64,
    random=np.uint64,
    mutation_odds=np.int64,  # Out of 2**32.
    genes_made=np.int64,
    stack_limit=np.int64,
    organelle_count=np.int64,
    population=(np.int64, MAX_PLAYERS),
    scores=(np.int64, MAX_PLAYERS),
    stopped=np.uint8,
    first_ended=np.uint8,
    first=PROCESSOR,  # A lone cell's first processor, kept once it has ended.
    task=TASK,
)
