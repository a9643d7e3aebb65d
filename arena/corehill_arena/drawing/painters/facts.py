"""Any machine without a grid: its values beside their names, or else a chart of its score."""

from corehill_arena.analysis.values import text_of
from corehill_arena.drawing.canvas import Box, Canvas
from corehill_arena.drawing.chart import draw_chart
from corehill_arena.drawing.painters.base import Painter
from corehill_arena.drawing.subject import Moment
from corehill_arena.support.colours import DIM, TILE

MOST_FACTS = 16


class FactsPainter(Painter):
    def paint(self, canvas: Canvas, box: Box, moment: Moment) -> None:
        texts = ((name, text_of(value)) for name, value in moment.snapshot.values.items())
        facts = [(name, text) for name, text in texts if text is not None and name not in self.beside]
        facts = facts[:MOST_FACTS]
        if not facts:
            draw_chart(canvas, Box(box.x + 16, box.y + 16, box.width - 32, box.height - 32), moment, "score")
            return
        pitch = min(64, box.height / len(facts))
        top = box.y + (box.height - pitch * len(facts)) / 2
        for row, (name, text) in enumerate(facts):
            y, size = top + pitch * (row + 0.5), min(22, pitch / 2)
            canvas.panel(TILE, Box(box.x, y - pitch / 2 + 2, box.width, pitch - 4), 6)
            canvas.write(name, box.x + 14, y, 0.8 * size, DIM, room=130)
            canvas.write(text, box.x + 156, y, size, room=box.width - 170, mono=True)
