"""A card as a picture: what it is about on the left, and a few lines of a board on the right."""

from PIL import Image

from corehill_arena.drawing.canvas import Box, Canvas
from corehill_arena.drawing.card import MOST_COLUMNS, MOST_ROWS, SIZE, Card, Row
from corehill_arena.support.colours import CARD, DIM, GOLD, GROUND, LINE, TEXT, mix, of_seat

_WIDTH, _HEIGHT = SIZE
_MARGIN, _PANEL_LEFT = 56, 640
_ROW_HEIGHT = 84
_MEDALS = {1: GOLD, 2: (201, 209, 222), 3: (214, 150, 104)}
_ORANGE, _BLUE = of_seat(0), of_seat(1)
_PLAIN_HILL = [0.82**step for step in range(9)]


def picture_of(card: Card, site: str) -> Image.Image:
    canvas = Canvas(Image.new("RGB", SIZE, GROUND))
    room = (_PANEL_LEFT if card.rows else 800) - _MARGIN - 40
    canvas.logo(_MARGIN, 48, 46)
    if site != card.title:
        canvas.write(site, _MARGIN + 62, 74, 32, room=room - 62, bold=True)
    canvas.write(card.label, _MARGIN, 160, 24, _ORANGE, room=room, mono=True)
    y = _title(canvas, card.title, room)
    bottom = 450 if card.figures or card.skyline else 590
    for line in _wrapped(canvas, card.subtitle, 28, room, int(bottom - y - 10) // 38):
        canvas.write(line, _MARGIN, y + 30, 28, DIM, room=room)
        y += 38
    _figures(canvas, card.figures, room)
    if card.rows:
        _rows(canvas, card)
        _skyline(canvas, card.skyline, Box(_MARGIN, y + 56, room, _HEIGHT - y - 56))
    else:
        _skyline(canvas, _PLAIN_HILL, Box(800, 190, _WIDTH - 800 - 40, _HEIGHT - 190))
    return canvas.image


def _title(canvas: Canvas, title: str, room: float) -> float:
    """As large as fits on one line, or else on two. It gives the height at which it ends."""
    fitting = (size for size in (84, 72, 60) if canvas.width_of(title, size, bold=True) <= room)
    size = next(fitting, 52 if " " in title and canvas.width_of(title, 52, bold=True) < 1.7 * room else 44)
    y = 192.0
    for line in _wrapped(canvas, title, size, room, 2, bold=True):
        canvas.write(line, _MARGIN, y + 0.55 * size, size, room=room, bold=True)
        y += 1.15 * size
    return y


def _wrapped(canvas: Canvas, text: str, size: int, room: float, most: int, bold: bool = False) -> list[str]:
    """The last line takes whatever is left, and is cut when it is written."""
    lines: list[str] = []
    for word in text[:400].split():
        if lines and (len(lines) == most or canvas.width_of(f"{lines[-1]} {word}", size, bold) <= room):
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


def _figures(canvas: Canvas, figures: list[tuple[str, str]], room: float) -> None:
    gap = 44
    needs = [max(canvas.width_of(value, 64, bold=True), canvas.width_of(note, 23)) for value, note in figures]
    scale = min(1, (room - gap * (len(figures) - 1)) / max(1, sum(needs)))
    x: float = _MARGIN
    for at, ((value, caption), need) in enumerate(zip(figures, needs, strict=True)):
        canvas.write(value, x, 504, 64 * scale, TEXT if at else GOLD, bold=True)
        canvas.write(caption, x, 562, 23 * scale, DIM)
        x += need * scale + gap


def _skyline(canvas: Canvas, scores: list[float], box: Box) -> None:
    """As in the browser: the king at the summit, and the others down both slopes."""
    places = list(range(min(len(scores), MOST_COLUMNS)))
    pitch = min(72, box.width / max(1, len(places)))
    for column, place in enumerate([*reversed(places[1::2]), *places[::2]]):
        height = box.height * (0.08 + 0.92 * max(0, scores[place]) / (scores[0] if scores[0] > 0 else 1))
        colour = mix(_BLUE, GROUND, 0.3 + 0.5 * place / len(places)) if place else GOLD
        canvas.panel(colour, Box(box.x + column * pitch, _HEIGHT - height, pitch - 6, height + 8), 5)


def _rows(canvas: Canvas, card: Card) -> None:
    canvas.panel(CARD, Box(_PANEL_LEFT, 0, _WIDTH - _PANEL_LEFT, _HEIGHT))
    left, right = _PANEL_LEFT + 40, _WIDTH - 44
    canvas.write(card.heading, left, 60, 22, DIM, room=right - left, mono=True)
    for at, row in enumerate(card.rows[:MOST_ROWS]):
        _row(canvas, row, Box(left, 94 + at * _ROW_HEIGHT, right - left, _ROW_HEIGHT))


def _row(canvas: Canvas, row: Row, box: Box) -> None:
    middle, right = box.y + box.height / 2, box.x + box.width
    canvas.panel(LINE, box._replace(height=1))
    if row.is_marked:
        frame = Box(box.x - 16, box.y, box.width + 32, box.height)
        canvas.panel(mix(CARD, _ORANGE, 0.14), frame, 10)
        canvas.panel(_ORANGE, frame, 10, line=2)
    if row.rank is None:
        canvas.dot(_BLUE, box.x + 24, middle, 7)
    else:
        if medal := _MEDALS.get(row.rank):
            canvas.dot(medal, box.x + 24, middle, 23)
        size = min(27, 88 / len(str(row.rank)))
        colour = GROUND if medal else DIM
        canvas.write(row.rank, box.x + 24, middle, size, colour, align="centre", bold=True, mono=True)
    used = canvas.write(row.figure, right, middle, 28, align="right", room=box.width / 3, mono=True)
    x, room = box.x + 68, box.width - 68 - used - 16
    canvas.write(row.name, x, middle - (14 if row.note else 0), 30, room=room, bold=True)
    canvas.write(row.note, x, middle + 19, 21, DIM, room=room)
