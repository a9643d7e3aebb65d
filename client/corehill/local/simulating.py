"""One round, stepped by hand and seen as arrays. See `docs/bots/research.md`."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from corehill.local.battles import Entrant, League, OptionalClient, Seating
from corehill_arena.game import Match, Round, Snapshot, finished
from corehill_arena.game.competing import TICKS_PER_SLICE
from corehill_arena.game.registry import game_of, mode_of
from corehill_arena.support.arguments import checks_arguments
from corehill_arena.support.diagnostics import InputError

Planes = dict[str, NDArray[Any]]


class Simulation:
    """A round of `match`, at its first tick. How it is stepped never changes how it ends."""

    @checks_arguments
    def __init__(self, match: Match, round: int = 0) -> None:
        self.match, self.round, self.round_count = match, round, mode_of(match).round_count(match)
        if not 0 <= round < self.round_count:
            raise InputError(
                f"The match has no round {round}.", f"Choose from 0 to {self.round_count - 1:,}."
            )
        self._run = game_of(match).start(match, round)
        self._planes: Planes | None = None

    def __repr__(self) -> str:
        state = f"{'ended at' if self.done else 'at'} tick {self.tick:,}"
        return f"<Simulation of {self.match.game}, round {self.round}, {state}, scores {self.scores}>"

    @property
    def tick(self) -> int:
        return self._run.tick

    @property
    def done(self) -> bool:
        return self._run.done

    @property
    def scores(self) -> list[int]:
        # A machine may settle its scores only at the end.
        return list(self._run.result().scores) if self.done else self.counts["score"]

    @property
    def counts(self) -> dict[str, list[int]]:
        """What the viewers chart, each by seat."""
        return {name: list(figures) for name, figures in self._run.measures().items()}

    @property
    def result(self) -> Round | None:
        return self._run.result() if self.done else None

    @property
    def planes(self) -> Planes:
        """Copies, made once a tick at most, since a snapshot clears the record of activity."""
        if self._planes is None:
            self._planes = _shaped(self._run.snapshot(), mode_of(self.match).exact_planes(self._run))
        return self._planes

    @checks_arguments
    def step(self, n: int = 1) -> None:
        """Plays `n` ticks, or to the end if that comes first."""
        if n < 0:
            raise InputError(f"Cannot step by {n}.", "To go back, start a new simulation.")
        goal = self.tick + n
        while self.tick < goal and not self.done:
            self._planes = None
            self._run.step(min(goal - self.tick, TICKS_PER_SLICE))

    def finish(self) -> Round:
        if not self.done:
            self._planes = None
        return finished(self._run).result()


@checks_arguments
def simulate(
    warriors: Sequence[Entrant],
    league: League | None = None,
    *,
    client: OptionalClient = None,
    game: str | None = None,
    round: int = 0,
    seed: int | None = None,
    settings: Mapping[str, Any] | None = None,
    **named: Any,
) -> Simulation:
    """One round of the `battle` of the same arguments, before its first tick."""
    return Simulation(
        Seating(league, game, seed, {**(settings or {}), **named}, client, warriors).match_of(warriors), round
    )


def _shaped(snapshot: Snapshot, exact: Mapping[str, Any]) -> Planes:
    """A plane with as many items for every place gets the grid's shape, and then an axis for those items."""
    places, width = len(snapshot.planes.get("owner", b"")), snapshot.values.get("width")
    has_rows = isinstance(width, int) and width > 0 and places % width == 0
    grid = (places // width, width) if width and has_rows else (places,)
    drawn = {name: np.frombuffer(plane, np.uint8) for name, plane in snapshot.planes.items()}
    planes = {name: np.array(plane) for name, plane in (drawn | dict(exact)).items()}
    for name, plane in planes.items():
        if places and len(plane) == places:
            planes[name] = plane.reshape(*grid, *plane.shape[1:])
        elif places and plane.ndim == 1 and plane.size and plane.size % places == 0:
            planes[name] = plane.reshape(*grid, -1)
    return planes
