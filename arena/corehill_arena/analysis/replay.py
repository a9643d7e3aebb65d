"""A match played again at a human pace, as frames. The caller keeps the time."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from corehill_arena.game import Match, Panel, Round, Snapshot, TaskMode, finished
from corehill_arena.game.registry import mode_of
from corehill_arena.protocol.messages import Frame, MatchTally, Sample
from corehill_arena.protocol.pictures import BLANK, difference
from corehill_arena.support.diagnostics import InputError

FRAMES_PER_SECOND = 10
SAMPLES_PER_ROUND = 100
SECONDS_BETWEEN_ROUNDS = 2.5


class OwnInput(NamedTuple):
    """What to run a hole's solution on, in place of the examples."""

    text: str
    seed: int = 0


class Scorecard:
    """The rounds of a battle whose ends are known, which may be none yet, or more as time goes on."""

    def __init__(self, seats: int, rounds: Sequence[Round] = (), whole: bool = False) -> None:
        """`whole` is for a broadcast in which one round stands for the match."""
        self._rounds, self._whole = rounds, whole
        self._tallies = [MatchTally(rounds=0, wins=[0] * seats, ties=0)]

    def after(self, count: int) -> MatchTally | None:
        """None unless the first `count` rounds are known."""
        count = len(self._rounds) if self._whole else count
        if count > len(self._rounds):
            return None
        for one in self._rounds[len(self._tallies) - 1 : count]:
            last, leaders = self._tallies[-1], one.leaders
            wins = [won + (leaders == [seat]) for seat, won in enumerate(last.wins)]
            self._tallies.append(MatchTally(last.rounds + 1, wins, last.ties + (len(leaders) > 1)))
        return self._tallies[count]


def scorecard_of(match: Match, rounds: Sequence[Round], whole: bool = False) -> Scorecard | None:
    """None for a match in which nobody has a rival."""
    return Scorecard(len(match.programs), rounds, whole) if len(match.programs) > 1 else None


class Replay:
    """Not thread-safe. Making one and seeking both simulate, so neither belongs on an event loop."""

    _shown: Snapshot
    _samples_shown: int
    _owed: float
    _rested: float

    def __init__(
        self,
        match: Match,
        stream: int = 0,
        round_index: int = 0,
        tick: int = 0,
        given: OwnInput | None = None,
    ) -> None:
        self.paused = False
        self.speed = 1.0
        self.scorecard: Scorecard | None = None
        """Without one, frames have no tally."""
        self._stream = stream
        mode = mode_of(match)
        self._open = mode.round_opener(match)
        self._rounds = mode.round_count(match)
        if given is not None:
            if not isinstance(mode, TaskMode):
                raise InputError("A battle takes no input. Leave it out.")
            self._open, self._rounds = lambda _: mode.start_input(match, *given), 1
        self._lengths: dict[int, int] = {}
        self._restart(round_index)
        self.seek(tick=tick)

    @property
    def round_over(self) -> bool:
        """Whether the round has ended and its last picture has been up for long enough."""
        return self._rested >= SECONDS_BETWEEN_ROUNDS

    def seek(self, round_index: int | None = None, tick: int | None = None) -> None:
        """Go to a tick, by default the first, of a round, by default this one."""
        round_index = self._round if round_index is None else round_index
        tick = tick or 0
        if round_index != self._round or tick < self._run.tick:
            self._restart(round_index)
        leap = tick - max(1, int(self._run.pace / FRAMES_PER_SECOND))
        if leap > self._run.tick:
            # Without this, the first picture would show everything since the start as recent activity.
            self._step_to(leap)
            self._run.snapshot()
        self._step_to(tick)

    def advance(self, seconds: float) -> None:
        """Let time pass. After a rest the next round starts; after the last round the replay pauses."""
        if self.paused:
            return
        if self.round_over:
            if self._round + 1 < self._rounds:
                self._restart(self._round + 1)
            else:
                self.paused = True
        elif self._run.done:
            self._rested += seconds * max(1.0, self.speed)
        else:
            ticks, self._owed = divmod(self._owed + seconds * self.speed * self._run.pace, 1)
            self._step_to(self._run.tick + int(ticks))

    def go_to_share(self, share: float) -> None:
        """For a broadcast that keeps to a timetable: goes on to that share of the round, and never back."""
        self._step_to(int(min(1.0, share) * self._lengths[self._round]))

    def frame(self) -> Frame:
        """The next frame: a keyframe at the start of a round and after a seek back, else a delta."""
        before, self._shown = self._shown, self._run.snapshot()
        samples, self._samples_shown = self._history[self._samples_shown :], len(self._history)
        change = difference(before, self._shown)
        return self._frame(before is BLANK, change.planes, change.values, samples)

    def keyframe(self) -> Frame:
        """The last `frame` as a keyframe, for a viewer who joins or has fallen behind."""
        whole = difference(BLANK, self._shown)
        return self._frame(True, whole.planes, whole.values, self._history[: self._samples_shown])

    def inspect(self, place: int) -> list[Panel]:
        places = len(self._shown.planes.get("owner", b""))
        if places and place >= places:
            raise InputError(f"There is no place {place} here. Places count from 0 to {places - 1}.")
        return self._run.inspect(place if places else 0)

    def _frame(
        self, key: bool, planes: dict[str, bytes], values: dict[str, object], history: list[Sample]
    ) -> Frame:
        return Frame(
            stream=self._stream,
            key=key,
            round=self._round,
            rounds=self._rounds,
            tick=self._run.tick,
            length=self._lengths[self._round],
            paused=self.paused,
            speed=self.speed,
            planes=planes,
            values=values,
            history=history,
            tally=self.scorecard.after(self._round + self._run.done) if self.scorecard else None,
        )

    def _restart(self, round_index: int) -> None:
        if not 0 <= round_index < self._rounds:
            raise InputError(f"This match has only {self._rounds} rounds. Choose one of them.")
        if round_index not in self._lengths:
            self._lengths[round_index] = finished(self._open(round_index)).tick
        self._round = round_index
        self._run = self._open(round_index)
        self._history = [Sample(0, self._run.measures())]
        self._shown = BLANK
        self._samples_shown = 0
        self._owed = 0.0
        self._rested = 0.0

    def _step_to(self, tick: int) -> None:
        run = self._run
        interval = max(1, math.ceil(self._lengths[self._round] / SAMPLES_PER_ROUND))
        while run.tick < tick and not run.done:
            next_sample = (run.tick // interval + 1) * interval
            run.step(min(tick, next_sample) - run.tick)
            if run.tick >= next_sample or run.done:
                self._history.append(Sample(run.tick, run.measures()))
