"""A run that goes both ways. Going back replays from a copy, and copies thin out with distance."""

from collections.abc import Callable, Iterator

from corehill_arena.game import Cursor, Solo

MAX_CHECKPOINTS = 32
STRETCH = 256
"""The steps between one checkpoint, and one chance to interrupt, and the next."""

Stop = Callable[[Cursor | None, Cursor], bool]
"""Whether to stop at a cursor, given the one before it."""

Work = Iterator[None]
"""Does a little on each turn. Dropping it at any turn leaves the timeline at a real step of the run."""


class Timeline:
    def __init__(self, solo: Solo) -> None:
        self.solo = solo
        self.steps = 0
        self.cursor = solo.cursor()
        self._checkpoints = {0: solo.copy()}

    def forward(self, stop: Stop) -> Work:
        """At least one step on, to a stop or to the end."""
        while self.cursor is not None:
            before = self.cursor
            self.solo.step()
            self.steps += 1
            self.cursor = self.solo.cursor()
            self._passing(self.solo, self.steps)
            if self.cursor is not None and stop(before, self.cursor):
                return
            yield

    def to_end(self) -> Work:
        """A cursor costs more than a step, so this looks at one only after each stretch."""
        while self.cursor is not None:
            ahead, steps = self.solo.copy(), self.steps + STRETCH - self.steps % STRETCH
            for _ in range(steps - self.steps):
                ahead.step()
            if ahead.cursor() is None:
                yield from self.forward(lambda *_: False)
                return
            self._arrive(ahead, steps)
            self._passing(ahead, steps)
            yield

    def back(self, stop: Stop, or_to_start: bool) -> Work:
        """To the latest earlier stop. The search goes back a stretch first, and twice as far each time."""
        last, reach = self.steps - 1, STRETCH
        while last > 0:
            first = max(0, last - reach)
            solo, steps = self._nearest(first)
            found, cursor = None, None
            while steps < last:
                if steps == first:
                    cursor = solo.cursor()
                solo.step()
                steps += 1
                self._passing(solo, steps)
                if steps > first:
                    before, cursor = cursor, solo.cursor()
                    found = steps if cursor is not None and stop(before, cursor) else found
                yield
            if found is not None:
                yield from self.go_to(found)
                return
            last, reach = first, 2 * reach
        start = self._checkpoints[0].cursor()
        if or_to_start or (start is not None and stop(None, start)):
            yield from self.go_to(0)

    def go_to(self, target: int) -> Work:
        """`target` is a step that the run has reached before."""
        solo, steps = self._nearest(max(0, target - 1))
        while steps < target:
            if steps == target - 1:
                # The next snapshot then shows the activity of the last step alone.
                solo.snapshot()
            solo.step()
            steps += 1
            self._passing(solo, steps)
            yield
        self._arrive(solo, steps)

    def _arrive(self, solo: Solo, steps: int) -> None:
        self.solo, self.steps, self.cursor = solo, steps, solo.cursor()

    def _nearest(self, target: int) -> tuple[Solo, int]:
        steps = max(kept for kept in self._checkpoints if kept <= target)
        return self._checkpoints[steps].copy(), steps

    def _passing(self, solo: Solo, steps: int) -> None:
        if steps % STRETCH or steps in self._checkpoints:
            return
        self._checkpoints[steps] = solo.copy()
        if len(self._checkpoints) > MAX_CHECKPOINTS:
            # Drop the one that leaves the smallest gap for its distance from here.
            kept = sorted(self._checkpoints)
            _, dropped = min(
                ((after - before) / abs(steps - middle), middle)
                for before, middle, after in zip(kept, kept[1:], kept[2:], strict=False)
                if middle != steps
            )
            del self._checkpoints[dropped]
