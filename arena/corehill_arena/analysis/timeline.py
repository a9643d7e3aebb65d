"""A run that goes both ways. Going back replays from a copy, and copies thin out with distance."""

import sys
from collections.abc import Callable, Collection, Iterator
from typing import Literal

from corehill_arena.game import Cursor, Goal, Solo
from corehill_arena.game.debugging import Seeking
from corehill_arena.game.watchpoints import Target, Watchable

MAX_CHECKPOINTS = 32
STRETCH = 256
"""The steps between one checkpoint, and one chance to interrupt, and the next."""
_FURTHER = 8

Stop = Callable[[Cursor | None, Cursor], bool]
"""Whether to stop at a cursor, given the one before it."""

Work = Iterator[None]
"""Does a little on each turn. Dropping it at any turn leaves the timeline at a real step of the run."""

Move = Literal["step", "back", "line", "run", "run_back", "end", "restart"]


class Timeline:
    def __init__(self, solo: Solo) -> None:
        self.solo = solo
        self.steps = 0
        self.cursor = solo.cursor()
        self._checkpoints = {0: solo.copy()}
        self._stretch, self._most_copies = STRETCH, MAX_CHECKPOINTS
        if isinstance(solo, Seeking):
            self._stretch, self._most_copies = solo.stretch, solo.most_copies

    def move(
        self,
        move: Move,
        breakpoints: Collection[tuple[int, int]] = (),
        place: int | None = None,
        targets: tuple[Target, ...] = (),
    ) -> Work:
        """What a debugger's key does. With a `place`, only the instructions that run there count.

        A watchpoint's target stops any move in any place, but for the moves to either end.
        """
        marked = Goal(place=place, lines=frozenset(breakpoints), entering=True, targets=targets)
        has_marks = breakpoints or targets
        if move in ("step", "line"):
            return self.forward(Goal(place=place, entering=move == "line", targets=targets))
        if move == "back" and place is None:
            return self.go_to(max(0, self.steps - 1), marked)
        if move == "back":
            return self.back(Goal(place=place, targets=targets), or_to_start=False)
        if move in ("run", "end"):
            return self.forward(marked if move == "run" and has_marks else None)
        return self.back(marked, or_to_start=True) if move == "run_back" and has_marks else self.go_to(0)

    def open_on(self, listing: int, targets: tuple[Target, ...] = ()) -> Work:
        """From the start to that listing's first instruction. If it never runs one, the start is kept."""
        if self.cursor and self.cursor.listing != listing:
            yield from self.forward(Goal(listing=listing, targets=targets))
            if self.cursor is None:
                yield from self.go_to(0)

    def forward(self, stop: Stop | None) -> Work:
        """At least one step on, to a stop or to the end."""
        stopped = False
        while self.cursor is not None and not stopped:
            steps, stopped = self._advance(self.solo, self.steps, stop, sys.maxsize)
            self._arrive(self.solo, steps)
            if not stopped:
                yield

    def back(self, stop: Stop, or_to_start: bool) -> Work:
        """To the latest earlier stop. The search goes back a little way first, and further each time."""
        last, reach = self.steps - 1, STRETCH
        while last > 0:
            first, found = max(0, last - reach), None
            solo, steps = self._nearest(first)
            while steps < last:
                steps, stopped = self._advance(
                    solo, steps, *((None, first) if steps < first else (stop, last))
                )
                found = steps if stopped else found
                yield
            if found is not None:
                yield from self.go_to(found, stop)
                return
            last, reach = first, _FURTHER * reach
        start = self._checkpoints[0].cursor()
        if or_to_start or (start is not None and stop(None, start)):
            yield from self.go_to(0)

    def go_to(self, target: int, stop: Stop | None = None) -> Work:
        """To that step, or to the end if it comes first. The last step can set off the targets of `stop`."""
        solo, steps = self._nearest(max(0, target - 1))
        while steps < target and solo.cursor() is not None:
            if is_last := steps == target - 1:
                solo.snapshot()  # The next one then shows the activity of the last step alone.
            steps, _ = self._advance(solo, steps, stop if is_last else None, max(steps + 1, target - 1))
            yield
        self._arrive(solo, steps)

    def _advance(self, solo: Solo, steps: int, stop: Stop | None, limit: int) -> tuple[int, bool]:
        """No further than the next checkpoint. Gives the step that it reached, and whether that is a stop."""
        most = min(limit - steps, self._stretch - steps % self._stretch)
        if isinstance(solo, Seeking) and (stop is None or isinstance(stop, Goal)):
            taken, stopped = solo.seek(stop, most)
        else:
            taken, stopped = step_by_step(solo, stop, most)
        self._passing(solo, steps + taken)
        return steps + taken, stopped

    def _arrive(self, solo: Solo, steps: int) -> None:
        self.solo, self.steps, self.cursor = solo, steps, solo.cursor()

    def _nearest(self, target: int) -> tuple[Solo, int]:
        steps = max(kept for kept in self._checkpoints if kept <= target)
        return self._checkpoints[steps].copy(), steps

    def _passing(self, solo: Solo, steps: int) -> None:
        if steps % self._stretch or steps in self._checkpoints:
            return
        self._checkpoints[steps] = solo.copy()
        if len(self._checkpoints) > self._most_copies:
            # Drop the one that leaves the smallest gap for its distance from here.
            kept = sorted(self._checkpoints)
            gaps = [
                ((after - before) / abs(steps - middle), middle)
                for before, middle, after in zip(kept, kept[1:], kept[2:], strict=False)
                if middle != steps
            ]
            del self._checkpoints[min(gaps)[1] if gaps else kept[-1]]


def step_by_step(solo: Solo, stop: Stop | None, most: int) -> tuple[int, bool]:
    """`Seeking.seek`, for any run."""
    cursor = solo.cursor()
    targets = stop.targets if isinstance(stop, Goal) else ()
    watched = solo if targets and isinstance(solo, Watchable) else None
    for taken in range(most):
        if cursor is None:
            return taken, False
        solo.step()
        before, cursor = cursor, solo.cursor()
        reached = stop is not None and cursor is not None and stop(before, cursor)
        if reached or (watched and watched.triggers(targets, [""] * len(solo.listings))):
            return taken + 1, True
    return most, False
