"""A grid in play: loading it, stepping it and reading its results."""

import copy
import hashlib
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from corehill_arena.game import NOBODY, Panel, Round, Snapshot
from corehill_arena.machines.cores import engine, image, view
from corehill_arena.machines.cores.chance import state_from
from corehill_arena.machines.cores.instructions import SELF
from corehill_arena.machines.cores.placement import Battle, Placement
from corehill_arena.machines.cores.scenario import BLANK, Scenario
from corehill_arena.machines.cores.state import AGENDA, CORE, HASHED, OWNER_SHIFT, REGISTERS, TOTALS

_SECONDS_TO_WATCH = 20
_SLOWEST_LAPS_A_SECOND = 10


class Grid:
    """One round. A tick is one grant of energy."""

    def __init__(self, width: int, height: int, budget: int, players: int, seed: str) -> None:
        self.width, self.height, self.budget, self.players = width, height, budget, players
        self.cores: NDArray[Any] = np.frombuffer(bytearray(_blank_cores(width, height)), CORE)
        self.totals: NDArray[Any] = np.zeros(1, TOTALS)
        self.totals["players"] = players
        self.totals["random"] = state_from(seed)
        self.places: Placement = ()
        self.owner_names: list[str] | None = None

    @classmethod
    def of_battle(cls, battle: Battle, programs: Sequence[bytes], places: Placement, seed: int) -> Self:
        # Seeding by place lets a round that is played alone repeat the one in its match.
        label = " ".join([str(seed), *(f"{x},{y}" for x, y in places)])
        grid = cls(battle.width, battle.height, battle.budget, len(programs), label)
        grid.places = places
        for player, (code, (x, y)) in enumerate(zip(programs, places, strict=True)):
            grid.load(y * battle.width + x, code, player)
        return grid

    @classmethod
    def of_scenario(cls, scenario: Scenario, seed: int, player: int | None = None) -> Self:
        """Each listing owns its words. The `player`'s listing comes first, so it has player 0's colour."""
        grid = cls(scenario.width, scenario.height, scenario.budget, 0, str(seed))
        order = sorted(range(len(scenario.deck)), key=lambda index: index != player)
        grid.owner_names = [
            "Player" if index == player else scenario.deck[index].assembly.name or f"Listing {index}"
            for index in order
        ]
        for place, cell in enumerate(scenario.cells):
            if cell.state:
                grid.restore(place, cell.state)
            if cell.listing != BLANK:
                grid.load(place, scenario.deck[cell.listing].assembly.code, order.index(cell.listing))
        return grid

    def load(self, place: int, code: bytes, owner: int) -> None:
        words = np.frombuffer(image.memory_of(code), "<u2")
        self.cores["memory"][place] = words | np.uint32(owner << OWNER_SHIFT)

    def restore(self, place: int, state: bytes) -> None:
        self.load(place, state[: image.MEMORY_BYTES], NOBODY)
        for name, value in zip(REGISTERS, state[image.MEMORY_BYTES :], strict=True):
            self.cores[name][place] = value

    def copy(self) -> Self:
        twin = copy.copy(self)
        # NumPy would copy the records field by field, which is many times slower.
        twin.cores, twin.totals = self.cores.view(np.uint8).copy().view(CORE), self.totals.copy()
        return twin

    @property
    def tick(self) -> int:
        return int(self.totals["granted"][0])

    @property
    def done(self) -> bool:
        return self.tick >= self.budget

    @property
    def pace(self) -> float:
        return max(self.budget / _SECONDS_TO_WATCH, _SLOWEST_LAPS_A_SECOND * len(self.cores))

    @property
    def scores(self) -> list[int]:
        scores: list[int] = self.totals["scores"][0, : max(1, self.players)].tolist()
        return scores

    def step(self, ticks: int) -> None:
        self._run(min(self.budget, self.tick + max(0, int(ticks))), watched=True)

    def finish(self) -> None:
        """Run to the end at full speed, which leaves the record of activity incomplete."""
        self._run(self.budget, watched=False)

    def _run(self, until: int, watched: bool) -> None:
        engine.run(self.totals, np.empty(1, AGENDA), self.cores, until, watched)

    def state(self) -> bytes:
        """The bytes that the state hash covers."""
        state = np.empty(len(self.cores), HASHED)
        state["words"] = self.cores["memory"]
        for name in REGISTERS:
            state[name] = self.cores[name]
        return state.tobytes()

    def state_sha256(self) -> str:
        return hashlib.sha256(self.state()).hexdigest()

    def result(self) -> Round:
        return Round(scores=self.scores, places=list(self.places), state_sha256=self.state_sha256())

    def measures(self) -> dict[str, list[int]]:
        held = np.bincount(view.colours(self.cores), minlength=NOBODY)
        return {"score": self.scores, "territory": held[: max(1, self.players)].tolist()}

    def snapshot(self) -> Snapshot:
        values = {"width": self.width, "height": self.height, "budget": self.budget, "scores": self.scores}
        named = {} if self.owner_names is None else {"owners": self.owner_names}
        return Snapshot(view.take_planes(self.cores), values | named)

    def inspect(self, place: int) -> list[Panel]:
        return view.panels(self.cores, place, self.width)


@lru_cache(maxsize=8)
def _blank_cores(width: int, height: int) -> bytes:
    cores = np.zeros(width * height, CORE)
    cores["target"] = SELF
    cores["memory"] = NOBODY << OWNER_SHIFT
    cores["index"] = np.arange(len(cores))
    own = np.arange(width * height).reshape(height, width)
    around = [np.roll(own, 1, 0), np.roll(own, -1, 1), np.roll(own, -1, 0), np.roll(own, 1, 1), own]
    cores["neighbours"] = np.stack(around, axis=-1).reshape(len(cores), -1)
    return cores.tobytes()
