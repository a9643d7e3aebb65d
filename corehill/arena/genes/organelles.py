"""The instructions that work an organelle: ports, the environment, the wall and golf's task."""

import numpy as np

from corehill.arena.compiled import compiled
from corehill.arena.game import NOBODY
from corehill.arena.genes.biology import (
    CHEMICAL_SPACING,
    CHEMICALS,
    ENERGY,
    ENVIRONMENT,
    FIRST_PORT,
    FIRST_REACTION,
    LIGHT,
    MATERIAL,
    ORGANELLE_SPACING,
    PORT_QUEUE,
    PORTS,
    TASK,
    TOXIN,
    WALL,
)
from corehill.arena.genes.chance import draw_below
from corehill.arena.genes.metabolism import absorb, answer, next_operand, operands_left
from corehill.arena.genes.nucleus import FAILED, move_gene, slot_of
from corehill.arena.genes.state import BORN, INFECTED, Record, Records

_LAST_CHEMICAL = len(CHEMICALS) - 1


@compiled
def nearest_chemical(point: int) -> int:
    x = point >> 16 & 0xFF
    return min((x + CHEMICAL_SPACING // 2 - 1) // CHEMICAL_SPACING, _LAST_CHEMICAL)


@compiled
def nearest_organelle_id(dish: Record, point: int) -> int:
    z = point & 0xFF
    organelle = min((z + ORGANELLE_SPACING // 2 - 1) // ORGANELLE_SPACING, dish.organelle_count - 1)
    return int(organelle * ORGANELLE_SPACING)


@compiled
def organelle_of(dish: Record, organelle_id: int) -> int:
    organelle = organelle_id // ORGANELLE_SPACING
    return organelle if organelle_id % ORGANELLE_SPACING == 0 and organelle < dish.organelle_count else FAILED


@compiled
def is_port(organelle: int) -> bool:
    return FIRST_PORT <= organelle < FIRST_PORT + PORTS


@compiled
def facing(side: int) -> int:
    """The neighbour's side that touches this one. Sides count clockwise from north."""
    return (side + PORTS // 2) % PORTS


@compiled
def _free_sides(sites: Records, place: int) -> int:
    free = 0
    for neighbour in sites[place].neighbours:
        free += not sites[neighbour].alive
    return free


@compiled
def has_input(dish: Record, sites: Records, place: int, cell: Record, organelle: int) -> bool:
    if organelle >= FIRST_REACTION:
        return operands_left(cell, organelle) > 0
    if is_port(organelle):
        return bool(cell.inboxes[organelle - FIRST_PORT].count > 0)
    if organelle == ENVIRONMENT:
        return _free_sides(sites, place) > 0
    return organelle == TASK and dish.task.read < dish.task.input_count


@compiled
def take_input(dish: Record, sites: Records, place: int, cell: Record, organelle: int) -> int:
    if organelle >= FIRST_REACTION:
        return next_operand(dish, cell, organelle)
    if not has_input(dish, sites, place, cell, organelle):
        return FAILED
    if organelle == TASK:
        dish.task.read += 1
        return int(dish.task.inputs[dish.task.read - 1])
    if organelle == ENVIRONMENT:
        skipped = draw_below(dish, _free_sides(sites, place))
        for side in range(PORTS):
            if not sites[sites[place].neighbours[side]].alive:
                if skipped == 0:
                    return (FIRST_PORT + side) * ORGANELLE_SPACING
                skipped -= 1
    inbox = cell.inboxes[organelle - FIRST_PORT]
    value = int(inbox.values[0])
    inbox.count -= 1
    for index in range(inbox.count):
        inbox.values[index] = inbox.values[index + 1]
    return value


@compiled
def give_output(dish: Record, sites: Records, cells: Records, place: int, organelle: int, value: int) -> bool:
    cell = cells[place]
    if organelle >= FIRST_REACTION:
        return answer(dish, cell, sites[place], organelle, value)
    if organelle == WALL and cell.open_to_chemicals[WALL]:
        mended = min(value, cell.chemicals[MATERIAL], dish.balance.max_wall - cell.wall)
        cell.chemicals[MATERIAL] -= mended
        cell.wall += mended
        return True
    if is_port(organelle):
        beyond = sites[place].neighbours[organelle - FIRST_PORT]
        if not sites[beyond].alive:
            return False
        inbox = cells[beyond].inboxes[facing(organelle - FIRST_PORT)]
        if inbox.count == PORT_QUEUE:
            return False
        inbox.values[inbox.count] = value
        inbox.count += 1
        return True
    task = dish.task
    if organelle == TASK and task.output_count < task.wanted:
        task.outputs[task.output_count] = value
        task.output_count += 1
        dish.stopped = task.output_count == task.wanted
        return True
    return False


@compiled
def expel(dish: Record, sites: Records, cells: Records, place: int, organelle: int, chemical: int) -> bool:
    cell = cells[place]
    if is_port(organelle):
        target = np.int64(sites[place].neighbours[organelle - FIRST_PORT])
        entrance = FIRST_PORT + facing(organelle - FIRST_PORT)
        let_in = chemical != TOXIN and sites[target].alive and cells[target].open_to_chemicals[entrance]
    elif organelle == ENVIRONMENT and cell.open_to_chemicals[ENVIRONMENT]:
        target, let_in = place, False
    else:
        return False
    if chemical == LIGHT or (chemical == ENERGY and not let_in):
        return False
    amount = min(cell.chemicals[chemical], dish.balance.portion[chemical])
    cell.chemicals[chemical] -= amount
    if let_in:
        absorb(dish, cells[target], sites[target], chemical, amount)
    else:
        sites[target].matter[chemical] += amount
    return True


@compiled
def ingest(dish: Record, site: Record, cell: Record, organelle: int, chemical: int) -> bool:
    if organelle != ENVIRONMENT or not cell.open_to_chemicals[ENVIRONMENT] or chemical >= ENERGY:
        return False
    room = dish.balance.capacity[chemical] - cell.chemicals[chemical]
    amount = min(site.matter[chemical], dish.balance.portion[chemical], room)
    site.matter[chemical] -= amount
    cell.chemicals[chemical] += amount
    if chemical == TOXIN:
        cell.chemicals[ENERGY] -= amount * dish.balance.ingested_toxin_energy
    return True


@compiled
def form_cell(dish: Record, site: Record, cell: Record) -> None:
    """A wall with nothing in it, open all round."""
    site.alive = True
    site.activity |= BORN
    cell.wall, cell.born, cell.owner = dish.balance.child_wall, dish.tick, NOBODY
    cell.processor_count = cell.running = cell.turn_left = cell.slots_used = 0
    for chemical in range(len(cell.chemicals)):
        cell.chemicals[chemical] = 0
    for slot in range(len(cell.gene_ids)):
        cell.gene_ids[slot] = 0
    for organelle in range(len(cell.open_to_genes)):
        cell.open_to_genes[organelle] = cell.open_to_chemicals[organelle] = True
    for side in range(PORTS):
        cell.inboxes[side].count = 0
    for reaction in range(len(cell.problems)):
        cell.problems[reaction].read = 0


@compiled
def make_child(dish: Record, sites: Records, cells: Records, place: int, organelle: int) -> bool:
    cell = cells[place]
    if not is_port(organelle) or cell.chemicals[MATERIAL] < dish.balance.child_wall:
        return False
    beyond = sites[place].neighbours[organelle - FIRST_PORT]
    if sites[beyond].alive:
        return False
    cell.chemicals[MATERIAL] -= dish.balance.child_wall
    cell.chemicals[ENERGY] -= dish.balance.cell_energy
    cell.open_to_genes[organelle] = cell.open_to_chemicals[organelle] = True
    form_cell(dish, sites[beyond], cells[beyond])
    return True


@compiled
def send_gene(dish: Record, sites: Records, cells: Records, place: int, gene_id: int, organelle: int) -> bool:
    cell = cells[place]
    slot = slot_of(cell, gene_id)
    if slot == FAILED or not is_port(organelle):
        return False
    beyond = sites[place].neighbours[organelle - FIRST_PORT]
    receiver = cells[beyond]
    if not sites[beyond].alive or not receiver.open_to_genes[FIRST_PORT + facing(organelle - FIRST_PORT)]:
        return False
    foreign = receiver.owner != NOBODY and receiver.owner != cell.genes[slot].owner
    if not move_gene(dish, cell, slot, receiver):
        return False
    if foreign:
        sites[beyond].activity |= INFECTED
    return True
