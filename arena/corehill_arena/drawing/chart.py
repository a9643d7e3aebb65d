"""One measure over a round so far, with a line for each player."""

from corehill_arena.drawing.canvas import Box, Canvas, colour_of
from corehill_arena.drawing.subject import Moment
from corehill_arena.support.colours import DIM, LINE, PLAYERS


def draw_chart(canvas: Canvas, box: Box, moment: Moment, measure: str) -> None:
    samples = [(one.tick, one.measures.get(measure, [])[: len(PLAYERS)]) for one in moment.history]
    figures = [figure for _, row in samples for figure in row]
    low, high = min([0, *figures]), _rounded_up(max([1, *figures]))
    top, height = box.y + 24, box.height - 24
    canvas.write(measure.upper(), box.x, box.y + 6, 12, DIM, room=box.width / 2, mono=True)
    canvas.write(
        f"{high:,}", box.x + box.width, box.y + 6, 12, DIM, align="right", room=box.width / 2, mono=True
    )
    for level in range(3):
        canvas.panel(LINE, Box(box.x, top + height * level / 2, box.width, 1))
    for seat in reversed(range(len(samples[-1][1]))):
        points = [
            (
                box.x + box.width * tick / max(1, moment.length),
                top + height * (high - row[seat]) / (high - low),
            )
            for tick, row in samples
            if seat < len(row)
        ]
        canvas.line(colour_of(seat), points, 2.4)
        canvas.emblem(seat, *points[-1], 5.5)


def _rounded_up(figure: int) -> int:
    """So that the scale changes only now and then."""
    unit: int = 10 ** (len(str(figure)) - 1)
    return next(step * unit for step in (1, 2, 3, 4, 6, 8, 10) if step * unit >= figure)
