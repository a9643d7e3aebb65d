"""One run of the machine, as viewers and the debugger see it."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

from corehill_arena.game import Cursor, Panel, Row, Snapshot
from corehill_arena.machines.tle import machine
from corehill_arena.machines.tle.disassembler import describe, grouped_bits
from corehill_arena.machines.tle.table import DISPLAY, ROW_BITS, ROWS, SLOT_NAMES, SLOTS, VALUES, words_of
from corehill_arena.toolkit.golf.cases import Case
from corehill_arena.toolkit.golf.computer import Computer
from corehill_arena.toolkit.golf.notation import Notation

_NOTATION = Notation(VALUES - 1)
_RECENT_VALUES = 32


class TleComputer(Computer):
    word_noun = "slot"
    word_names = SLOT_NAMES

    def __init__(
        self,
        code: bytes,
        step_limit: int,
        slots: Mapping[int, int],
        case: Case | None = None,
        by_last_value: bool = True,
    ) -> None:
        super().__init__(step_limit)
        words = words_of(code)
        self._words = (*words, *[0] * (ROWS - len(words)))
        self._bits = bytes(int(bit) for word in self._words for bit in f"{word:0{ROW_BITS}b}")
        self._rows = machine.decode_rows(words)
        self._values = machine.new_values()
        for slot, value in slots.items():
            self._values[slot] = value
        self._case = case or Case((), ())
        self._enough = None if by_last_value else len(self._case.expected)
        self.row = 0
        self.halted = False

    @cached_property
    def _listing(self) -> tuple[str, ...]:
        return tuple(describe(word, row) for row, word in enumerate(self._words))

    @property
    def slots(self) -> list[int]:
        return list(self._values[:SLOTS].tobytes())

    @property
    def stopped(self) -> bool:
        return self.halted or len(self.output) == self._enough

    @property
    def passed(self) -> bool:
        judged = self.output[-1:] if self._enough is None else self.output
        return self.stopped and tuple(judged) == self._case.expected

    def run_slice(self, steps: int) -> None:
        shown = machine.new_shown()
        room = len(shown) if self._enough is None else min(len(shown), self._enough - len(self.output))
        self.row, taken, count, self.halted = machine.run(
            self._rows, self._values, self.row, steps, shown, room
        )
        self.steps += taken
        self.output += shown[:count].tobytes()

    def cursor(self, lines: Mapping[int, int]) -> Cursor:
        return Cursor(address=str(self.row), instruction=self._listing[self.row], line=lines.get(self.row))

    def next_write(self) -> int | None:
        row = self._rows[self.row]
        return int(row["out"]) if row["writes"] else None

    def word_at(self, address: int) -> str:
        return str(self._values[address])

    def snapshot(self) -> Snapshot:
        return Snapshot(
            planes={"rows": self._bits, "slots": bytes(self.slots)},
            values={
                "row": self.row,
                "display": list(self.output[-_RECENT_VALUES:]),
                "halted": self.halted,
                "steps": self.steps,
                "listing": list(self._listing),
                "input": _NOTATION.write(self._case.input),
                "expected": _NOTATION.write(self._case.expected),
            },
        )

    def panels(self) -> list[Panel]:
        slots = [
            Row(f"{name:<7} {n:3} {n:08b}", watch=f"write:{name}")
            for name, n in zip(SLOT_NAMES, self.slots, strict=True)
        ]
        shown = _NOTATION.write(self.output[-_RECENT_VALUES:]) or "nothing yet"
        rows = [
            Row(f"{row:2}  {grouped_bits(word)}  {self._listing[row]}", current=row == self.row)
            for row, word in enumerate(self._words)
        ]
        return [Panel("Slots", slots), Panel("Shown", [Row(shown)]), Panel("Rows", rows)]

    def registers(self) -> dict[str, Any]:
        slots = self.slots
        return {"row": self.row, "slots": slots, "shown": slots[DISPLAY] if self.output else None}

    def report(self) -> dict[str, Any]:
        return {"slots": self.slots, "display": list(self.output), "halted": self.halted, "steps": self.steps}

    def state_bytes(self) -> bytes:
        return self._bits + bytes([*self.slots, self.row, self.halted])
