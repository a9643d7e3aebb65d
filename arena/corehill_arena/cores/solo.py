"""One file run alone, for `corehill run` and the debugger."""

import copy
from collections.abc import Sequence
from typing import Any, Self

from corehill_arena.cores import image, view
from corehill_arena.cores.assembler import Listing
from corehill_arena.cores.disassembler import instruction_at
from corehill_arena.cores.grid import Grid
from corehill_arena.cores.instructions import BYTE, op_of
from corehill_arena.cores.state import LISTED
from corehill_arena.diagnostics import Diagnostic
from corehill_arena.game import NOBODY, Cursor, Panel, Snapshot


class SoloRun:
    """A grid whose owners are the indexes of `deck`. It rests just before an instruction worth seeing."""

    def __init__(self, grid: Grid, deck: Sequence[Listing], warnings: list[Diagnostic]) -> None:
        self.listings = [listing.source for listing in deck]
        self.warnings = warnings
        self._grid = grid
        self._deck = deck
        self._memories = [image.unpack(listing.assembly.code) for listing in deck]
        for place, owner in enumerate(view.owners(grid.cores["memory"][:, 0]).tolist()):
            if owner != NOBODY:
                grid.cores["memory"][place, list(deck[owner].lines)] |= LISTED
        self._start_sha256 = grid.state_sha256()
        self._place = grid.pause_after(0)

    def cursor(self) -> Cursor | None:
        if self._place is None:
            return None
        core = self._grid.cores[self._place]
        words, ip = view.words(core["memory"]).tolist(), int(core["ip"])
        listing, line = self._origin(words, ip, int(view.owners(core["memory"])[ip]))
        return Cursor(
            address=f"{ip:02X}",
            instruction=instruction_at(words, ip),
            place=self._place,
            listing=listing,
            line=line,
        )

    def step(self) -> None:
        self._place = self._grid.pause_after(1)

    def finish(self) -> None:
        self._grid.finish()
        self._place = None

    def report(self) -> dict[str, Any]:
        grid = self._grid
        report = {"score": grid.scores[0], "state_sha256": grid.state_sha256(), "grants": grid.tick}
        if grid.players:
            report["territory"] = grid.measures()["territory"][0]
        return report | {"start_sha256": self._start_sha256}

    def registers(self) -> dict[str, Any]:
        grid = self._grid
        totals = {"score": grid.scores[0], "grants": grid.tick}
        if self._place is None:
            return totals
        core = view.registers(grid.cores[self._place])
        del core["ip"]
        return {"core": f"{self._place % grid.width},{self._place // grid.width}"} | core | totals

    def snapshot(self) -> Snapshot:
        return self._grid.snapshot()

    def inspect(self, place: int) -> list[Panel]:
        return self._grid.inspect(place)

    def copy(self) -> Self:
        twin = copy.copy(self)
        twin._grid = self._grid.copy()
        return twin

    def _origin(self, words: list[int], ip: int, owner: int) -> tuple[int, int | None]:
        """The listing and line that the word at `ip` came from, even if it was since moved or patched."""
        if owner == NOBODY:
            return 0, None
        lines, memory = self._deck[owner].lines, self._memories[owner]
        if ip in lines and memory[ip] == words[ip]:
            return owner, lines[ip]

        def likeness(source: int) -> int:
            return sum(memory[at] != 0 and memory[at] == words[(at + ip - source) & BYTE] for at in lines)

        patched = ip in lines and op_of(memory[ip]) == op_of(words[ip])
        sources = [ip] * patched + [at for at in lines if memory[at] == words[ip]]
        return owner, lines[max(sources, key=likeness)] if sources else None
