"""What viewers are shown of a grid."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from corehill_arena.game import Panel, Row
from corehill_arena.machines.cores.disassembler import Item, items
from corehill_arena.machines.cores.instructions import BYTE, SELF, TARGET_NAMES
from corehill_arena.machines.cores.state import OWNER_SHIFT, REGISTERS, WRITTEN
from corehill_arena.support.diagnostics import InputError


def words(slots: NDArray[np.uint32]) -> NDArray[np.uint16]:
    return slots.astype(np.uint16)


def owners(slots: NDArray[np.uint32]) -> NDArray[np.uint8]:
    return (slots >> OWNER_SHIFT).astype(np.uint8)


def colours(cores: NDArray[Any]) -> NDArray[np.uint8]:
    """The owner of the word at each core's `ip`."""
    return owners(cores["memory"][np.arange(len(cores)), cores["ip"]])


def take_planes(cores: NDArray[Any]) -> dict[str, bytes]:
    """The planes of a snapshot. Taking them clears the record of activity."""
    planes = {
        "owner": colours(cores),
        "ip": cores["ip"],
        "target": np.minimum(cores["target"], SELF),
        "energy": cores["energy"],
        "shield": cores["shield"],
        "activity": cores["activity"],
        "words": owners(cores["memory"]),
        "filled": words(cores["memory"]) != 0,
        "written": cores["memory"] & WRITTEN != 0,
    }
    taken = {name: plane.tobytes() for name, plane in planes.items()}
    cores["activity"] = 0
    cores["memory"] &= ~np.uint32(WRITTEN)
    return taken


def registers(core: Any) -> dict[str, Any]:
    found: dict[str, Any] = {name: int(core[name]) for name in REGISTERS}
    return found | {"target": TARGET_NAMES[min(found["target"], SELF)]}


def panels(cores: NDArray[Any], place: int, width: int) -> list[Panel]:
    if not 0 <= place < len(cores):
        raise InputError(f"There is no core {place}. Choose from 0 to {len(cores) - 1}.")
    core = cores[place]
    held, owned, ip = words(core["memory"]).tolist(), owners(core["memory"]).tolist(), int(core["ip"])
    shown = registers(core) | {"ip": f"{ip:02X}"}
    state = [Row(f"{name:<7}{value}") for name, value in shown.items()]
    memory = [
        Row(memory_line(item, held), owned[item.address], item.address == ip) for item in items(held, ip=ip)
    ]
    return [Panel(f"Core {place % width},{place // width}", state), Panel("Memory", memory)]


def memory_line(item: Item, words: list[int]) -> str:
    if words[item.address] == 0 and item.length > 1:
        return f"{item.address:02X}  {'0000':<9}  ({item.length} zero words)"
    raw = " ".join(f"{words[(item.address + offset) & BYTE]:04X}" for offset in range(item.length))
    return f"{item.address:02X}  {raw:<9}  {item.text}"
