"""One run of the machine, as viewers and the debugger see it."""

from collections.abc import Mapping
from typing import Any

from corehill_arena.game import Cursor, Panel, Row, Snapshot
from corehill_arena.machines.dice import machine
from corehill_arena.machines.dice.disassembler import describe
from corehill_arena.machines.dice.machine import AA, LETTERS_READ, PC, ROLLS, STATUS, XX
from corehill_arena.machines.dice.table import (
    BLANK,
    CELLS,
    LETTERS,
    PAD_11,
    STOREPAIR,
    STOREX,
    Status,
    cells_of,
    dice_of,
    fault_of,
)
from corehill_arena.toolkit.golf.cases import Case
from corehill_arena.toolkit.golf.computer import Computer

# A frame shows the end of a runaway output. A right answer is never this long.
_RECENT_LETTERS = 512


class DiceComputer(Computer):
    word_noun = "cell"
    word_names = tuple(map(dice_of, range(CELLS)))

    def __init__(self, code: bytes, step_limit: int, case: Case, seed: int) -> None:
        super().__init__(step_limit)
        self._loaded = cells_of(code)
        self._memory = machine.new_memory(code)
        self._registers = machine.new_registers()
        self._letters = machine.new_letters(case.input)
        self._input, self._expected = LETTERS.write(case.input), bytes(case.expected)
        self.seed = seed

    @property
    def pc(self) -> int:
        return int(self._registers[PC])

    @property
    def rolled(self) -> bool:
        return bool(self._registers[ROLLS])

    @property
    def stopped(self) -> bool:
        return bool(self._registers[STATUS] != Status.RUNNING)

    @property
    def status(self) -> Status:
        return Status.LIMIT if self.done and not self.stopped else Status(int(self._registers[STATUS]))

    @property
    def passed(self) -> bool:
        return self.status == Status.HALTED and self.output == self._expected

    @property
    def fault(self) -> str | None:
        return fault_of(*self._cell(self.pc)) if self.status == Status.FAULT else None

    def run_slice(self, steps: int) -> None:
        pad = machine.new_pad()
        taken, written = machine.run(self._memory, self._registers, self._letters, pad, self.seed, steps)
        self.steps += taken
        self.output += pad[:written].tobytes()

    def cursor(self, lines: Mapping[int, int]) -> Cursor:
        cell = self._cell(self.pc)
        line = lines.get(self.pc) if cell == self._loaded[self.pc] else None
        return Cursor(address=dice_of(self.pc), instruction=describe(*cell) or "blank", line=line)

    def next_write(self) -> int | None:
        opcode, operand = self._cell(self.pc)
        if opcode not in (STOREPAIR, STOREX):
            return None
        offset = int(self._registers[XX]) if opcode == STOREX else 0
        return ((0 if operand == BLANK else operand) + offset) % CELLS

    def word_at(self, address: int) -> str:
        return " ".join(map(dice_of, self._cell(address)))

    def snapshot(self) -> Snapshot:
        pc, aa, xx, read = self._registers[[PC, AA, XX, LETTERS_READ]].tolist()
        return Snapshot(
            planes={"memory": self._memory.tobytes()},
            values={
                "pc": pc,
                "aa": aa,
                "xx": xx,
                "input": self._input,
                "read": read,
                "output": LETTERS.write(self.output[-_RECENT_LETTERS:]),
                "expected": LETTERS.write(self._expected),
                "status": self.status.name.lower(),
                "steps": self.steps,
                "listing": [describe(*cell) for cell in self._memory.tolist()],
            },
        )

    def panels(self) -> list[Panel]:
        named = {"PC": self.pc, "AA": int(self._registers[AA]), "XX": int(self._registers[XX])}
        registers = [Row(f"{name} {dice_of(n)}  ={n:<2} '{PAD_11[n]}'") for name, n in named.items()]
        pad = [
            Row(f"to read  {self._input[self._registers[LETTERS_READ] :][:_RECENT_LETTERS]}"),
            Row(f"written  {LETTERS.write(self.output[-_RECENT_LETTERS:])}"),
            Row(f"status   {self.status.name.lower()}{f': {self.fault}' if self.fault else ''}"),
        ]
        memory = [
            Row(
                f"{name}: {self.word_at(at)}  {describe(*self._cell(at))}",
                current=at == self.pc,
                watch=f"write:{name}",
            )
            for at, name in enumerate(self.word_names)
        ]
        return [Panel("Registers", registers), Panel("Pad", pad), Panel("Memory", memory)]

    def registers(self) -> dict[str, Any]:
        pc, aa, xx = map(dice_of, self._registers[[PC, AA, XX]].tolist())
        return {"pc": pc, "aa": aa, "xx": xx, "output": LETTERS.excerpt(self.output[-16:])}

    def report(self) -> dict[str, Any]:
        report = {
            "output": LETTERS.write(self.output),
            "status": self.status.name.lower(),
            "steps": self.steps,
        }
        return report | {"address": dice_of(self.pc), "fault": self.fault} if self.fault else report

    def state_bytes(self) -> bytes:
        return self._memory.tobytes() + self._registers.astype(">i8").tobytes()

    def _cell(self, address: int) -> tuple[int, int]:
        opcode, operand = self._memory[address].tolist()
        return opcode, operand
