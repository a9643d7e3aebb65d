"""The instructions that work an organelle: ports, the environment, the wall and golf's task."""

from corehill_arena.game import NOBODY
from corehill_arena.machines.genes.activity import BORN, INFECTED
from corehill_arena.machines.genes.biology import (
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
from corehill_arena.machines.genes.chance import draw_below
from corehill_arena.machines.genes.metabolism import absorb, answer, operands_left
from corehill_arena.machines.genes.nucleus import move_gene, slot_of
from corehill_arena.machines.genes.state import FAILED, NO_VALUE, Record, Records, unsigned, wide
from corehill_arena.machines.genes.words import FALSE, TRUE, Op
from corehill_arena.toolkit.compiled import compiled, fused

_LAST_CHEMICAL = len(CHEMICALS) - 1


@compiled
def nearest_chemical(point: int) -> int:
    x = (point >> 16) & 0xFF
    return min((x + CHEMICAL_SPACING // 2 - 1) // CHEMICAL_SPACING, _LAST_CHEMICAL)


@compiled
def nearest_organelle_id(dish: Record, point: int) -> int:
    z = point & 0xFF
    organelle = min((z + ORGANELLE_SPACING // 2 - 1) // ORGANELLE_SPACING, dish.organelle_count - 1)
    return wide(organelle * ORGANELLE_SPACING)


@compiled
def organelle_of(dish: Record, organelle_id: int) -> int:
    organelle = organelle_id // ORGANELLE_SPACING
    return organelle if organelle_id % ORGANELLE_SPACING == 0 and organelle < dish.organelle_count else FAILED


@compiled
def is_port(organelle: int) -> bool:
    return FIRST_PORT <= organelle < FIRST_PORT + PORTS


@compiled
def _facing(side: int) -> int:
    """The neighbour's side that touches this one. Sides count clockwise from north."""
    return (side + PORTS // 2) % PORTS


@fused
def work_organelle(
    dish: Record,
    sites: Records,
    cells: Records,
    site: Record,
    cell: Record,
    beyond: Record,
    neighbour: Record,
    op: int,
    organelle: int,
    b: int,
) -> int:
    """What the hot loop leaves. `b` is the top operand. `beyond` and `neighbour` are what a port faces."""
    worked = True
    if op == Op.INPUT:
        if not has_input(dish, sites, cells, site, cell, organelle):
            return FAILED
        return _take_input(dish, sites, site, neighbour, organelle)
    if op == Op.IS_OPEN_GENE:
        return TRUE if cell.open_to_genes[organelle] else FALSE
    if op == Op.IS_OPEN_CHEM:
        return TRUE if cell.open_to_chemicals[organelle] else FALSE
    if op == Op.OUTPUT:
        worked = _give_output(dish, site, cell, organelle, b)
    elif op == Op.OPEN_GENE or op == Op.CLOSE_GENE:
        cell.open_to_genes[organelle] = op == Op.OPEN_GENE
    elif op == Op.OPEN_CHEM or op == Op.CLOSE_CHEM:
        cell.open_to_chemicals[organelle] = op == Op.OPEN_CHEM
    elif op == Op.EXPEL:
        worked = _expel(dish, cell, beyond, neighbour, organelle, nearest_chemical(b))
    elif op == Op.INGEST:
        worked = ingest(dish, site, cell, organelle, nearest_chemical(b))
    elif op == Op.CELL:
        worked = _make_child(dish, cell, beyond, neighbour, organelle)
    return NO_VALUE if worked else FAILED


@fused
def _count_free_sides(sites: Records, site: Record) -> int:
    free = 0
    for side in range(PORTS):
        free += sites[site.neighbours[side]].alive == 0
    return free


@fused
def has_input(
    dish: Record, sites: Records, cells: Records, site: Record, cell: Record, organelle: int
) -> bool:
    if organelle == ENVIRONMENT:
        return _count_free_sides(sites, site) > 0
    if is_port(organelle):
        side = organelle - FIRST_PORT
        facing = site.neighbours[unsigned(side)]
        return bool(sites[facing].alive != 0 and cells[facing].outboxes[_facing(side)].count > 0)
    if organelle >= FIRST_REACTION:
        return operands_left(cell, organelle) > 0
    return organelle == TASK and dish.task.read < dish.task.input_count


@compiled
def _take_input(dish: Record, sites: Records, site: Record, neighbour: Record, organelle: int) -> int:
    """It has one, and is not a reaction."""
    if organelle == TASK:
        dish.task.read += 1
        return wide(dish.task.inputs[dish.task.read - 1])
    if organelle == ENVIRONMENT:
        skipped = draw_below(dish, _count_free_sides(sites, site))
        for side in range(PORTS):
            skipped -= sites[site.neighbours[side]].alive == 0
            if skipped < 0:
                return (FIRST_PORT + side) * ORGANELLE_SPACING
    outbox = neighbour.outboxes[_facing(organelle - FIRST_PORT)]
    value = wide(outbox.values[0])
    outbox.count -= 1
    for index in range(outbox.count):
        outbox.values[index] = outbox.values[index + 1]
    return value


@compiled
def _post(outbox: Record, value: int) -> bool:
    """Values wait in the sender's port, for this neighbour or a later one."""
    if outbox.count == PORT_QUEUE:
        return False
    outbox.values[outbox.count] = value
    outbox.count += 1
    return True


@compiled
def _give_output(dish: Record, site: Record, cell: Record, organelle: int, value: int) -> bool:
    if organelle >= FIRST_REACTION:
        return answer(dish, cell, site, organelle, value)
    if is_port(organelle):
        return _post(cell.outboxes[organelle - FIRST_PORT], value)
    if organelle == WALL and cell.open_to_chemicals[WALL]:
        mended = min(value, cell.chemicals[MATERIAL], dish.balance.max_wall - cell.wall)
        cell.chemicals[MATERIAL] -= mended
        cell.wall += mended
        return True
    task = dish.task
    if organelle == TASK and task.output_count < task.wanted:
        task.outputs[task.output_count] = value
        task.output_count += 1
        dish.stopped = task.output_count == task.wanted
        return True
    return False


@compiled
def _expel(
    dish: Record, cell: Record, target: Record, neighbour: Record, organelle: int, chemical: int
) -> bool:
    """What a neighbour does not let in falls on its site. Toxin always does."""
    if is_port(organelle):
        entrance = FIRST_PORT + _facing(organelle - FIRST_PORT)
        let_in = chemical != TOXIN and target.alive != 0 and neighbour.open_to_chemicals[entrance] != 0
    elif organelle == ENVIRONMENT and cell.open_to_chemicals[ENVIRONMENT]:
        let_in = False
    else:
        return False
    if chemical == LIGHT or (chemical == ENERGY and not let_in):
        return False
    amount = min(cell.chemicals[chemical], dish.balance.portion[chemical])
    cell.chemicals[chemical] -= amount
    if let_in:
        absorb(dish, neighbour, target, chemical, amount)
    else:
        target.matter[chemical] += amount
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
        cell.outboxes[side].count = 0
    for reaction in range(len(cell.problems)):
        cell.problems[reaction].read = 0


@compiled
def _make_child(dish: Record, cell: Record, beyond: Record, child: Record, port: int) -> bool:
    if not is_port(port) or beyond.alive or cell.chemicals[MATERIAL] < dish.balance.child_wall:
        return False
    cell.chemicals[MATERIAL] -= dish.balance.child_wall
    cell.chemicals[ENERGY] -= dish.balance.cell_energy
    cell.open_to_genes[port] = cell.open_to_chemicals[port] = True
    form_cell(dish, beyond, child)
    for side in range(PORTS):
        child.outboxes[side] = cell.outboxes[side]
    return True


@compiled
def send_gene(dish: Record, cell: Record, beyond: Record, receiver: Record, gene_id: int, port: int) -> bool:
    slot = slot_of(cell, gene_id)
    if slot == FAILED or not is_port(port) or not beyond.alive:
        return False
    if not receiver.open_to_genes[FIRST_PORT + _facing(port - FIRST_PORT)]:
        return False
    foreign = receiver.owner != NOBODY and receiver.owner != cell.genes[slot].owner
    if not move_gene(dish, cell, slot, receiver):
        return False
    if foreign:
        beyond.activity |= INFECTED
    return True
