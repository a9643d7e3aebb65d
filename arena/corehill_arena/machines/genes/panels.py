"""One site and its cell as text, for viewers and the debugger."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from corehill_arena.game import Panel, Row
from corehill_arena.machines.genes.biology import CHEMICALS, FIRST_PORT, MAX_GENES, ORGANELLES, PORTS
from corehill_arena.machines.genes.genome import show_gene, show_value
from corehill_arena.machines.genes.state import COMPLETE, DRAFT, FROM_SOURCE, Record
from corehill_arena.machines.genes.words import TRUE

_STAGES = {DRAFT: "draft", FROM_SOURCE: "from source", COMPLETE: "complete"}


class Naming(NamedTuple):
    """What a gene's source calls it, and its labels by index."""

    name: str
    labels: Mapping[int, str]


def show_stack(values: Iterable[int]) -> str:
    return " ".join("TRUE" if value == TRUE else show_value(int(value)) for value in values)


def site_panel(site: Record, title: str) -> Panel:
    rows = [Row(f"{name:<9}{amount}") for name, amount in zip(CHEMICALS, site["matter"], strict=False)]
    return Panel(title, [*rows, Row(f"{'light':<9}{site['light']} a tick")])


def cell_panels(cell: Record, namings: Mapping[int, Naming], next_to_run: int) -> list[Panel]:
    """`namings` is by id. A gene without one goes by its slot."""

    def name_of(gene_id: int) -> str:
        if cell["gene_ids"][gene_id % MAX_GENES] != gene_id:
            return "(gone)"
        return namings[gene_id].name if gene_id in namings else f"g{gene_id % MAX_GENES}"

    processors = cell["processors"][: cell["processor_count"]]
    rows = []
    for index, processor in enumerate(processors):
        owner = int(cell["genes"][processor["slot"]]["owner"])
        where = f"{name_of(int(cell['gene_ids'][processor['slot']]))}+{processor['pc']}"
        rows.append(
            Row(f"{index}: at {where}, {processor['failures']} failures", owner, index == next_to_run)
        )
        rows.append(
            Row(f"   stack {show_stack(processor['stack'][: processor['depth']]) or '(empty)'}", owner)
        )
        if callers := processor["callers"][: processor["call_depth"]].tolist():
            rows.append(Row("   calls " + " ".join(f"{name_of(gene)}+{pc}" for gene, pc in callers), owner))
    panels = [_body_panel(cell), Panel("Processors", rows or [Row("none")])]

    for gene_id in np.sort(cell["gene_ids"][cell["gene_ids"] != 0]).tolist():
        gene = cell["genes"][gene_id % MAX_GENES]
        current = set(processors["pc"][processors["slot"] == gene_id % MAX_GENES].tolist())
        labels = namings[gene_id].labels if gene_id in namings else {}
        listing = [
            Row(
                f"{index:3} {f'{labels[index]}: ' if index in labels else ''}{text}",
                int(gene["owner"]),
                index in current,
            )
            for index, text in enumerate(show_gene(gene["words"][: gene["length"]].tolist()))
        ]
        title = f"Gene {name_of(gene_id)} (id {show_value(gene_id)}, {_STAGES[gene['stage']]})"
        panels.append(Panel(title, listing))
    return panels


def next_processor(cell: Record) -> int:
    running = int(cell["running"])
    return running if cell["turn_left"] else (running + 1) % max(1, int(cell["processor_count"]))


def _body_panel(cell: Record) -> Panel:
    amounts = [("wall", cell["wall"]), *zip(CHEMICALS, cell["chemicals"], strict=True)]
    texts = [f"{name:<9}{amount}" for name, amount in amounts]
    for port, outbox in zip(range(FIRST_PORT, FIRST_PORT + PORTS), cell["outboxes"], strict=True):
        lets_in = [what for what in ("genes", "chemicals") if cell[f"open_to_{what}"][port]]
        state = f"open to {' and '.join(lets_in)}" if lets_in else "closed"
        waiting = f"; offers {show_stack(outbox['values'][: outbox['count']])}" if outbox["count"] else ""
        texts.append(f"{ORGANELLES[port]:<9}{state}{waiting}")
    others = range(FIRST_PORT + PORTS, len(ORGANELLES))
    if closed := [ORGANELLES[index] for index in others if not cell["open_to_chemicals"][index]]:
        texts.append(f"{'closed':<9}{' '.join(closed)}")
    return Panel("Cell", [Row(text, int(cell["owner"])) for text in texts])
