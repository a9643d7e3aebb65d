"""What the viewer's keys do to a replay's position."""

from corehill.viewer.tuner import Move, Position
from corehill_arena.protocol.messages import Frame
from corehill_arena.protocol.requests import MAX_SPEED, MIN_SPEED


def toggle_pause(at: Position, frame: Frame) -> Position:
    """At the end of the last round, playing starts the match again."""
    if at.paused and at.round == frame.round == frame.rounds - 1 and at.tick >= frame.length:
        return Position(0, 0, False, at.speed)
    return at._replace(paused=not at.paused)


def step(ticks: int) -> Move:
    return lambda at, frame: _to(at, frame, at.tick + ticks)._replace(paused=True)


def skip(share: float) -> Move:
    def move(at: Position, frame: Frame) -> Position:
        ticks = max(1, round(abs(share) * frame.length))
        return _to(at, frame, at.tick + (ticks if share > 0 else -ticks))

    return move


def seek(share: float) -> Move:
    return lambda at, frame: _to(at, frame, round(share * frame.length))


def change_speed(factor: float) -> Move:
    return lambda at, _: at._replace(speed=max(MIN_SPEED, min(at.speed * factor, MAX_SPEED)))


def change_round(by: int) -> Move:
    return lambda at, frame: at._replace(round=(at.round + by) % frame.rounds, tick=0)


def _to(at: Position, frame: Frame, tick: int) -> Position:
    """The length of a round is not known until its first picture."""
    return at._replace(tick=max(0, min(tick, frame.length) if at.round == frame.round else tick))
