"""One moment as a picture: the machine on the left, and who is ahead on the right."""

import textwrap
from collections import deque

from PIL import Image

from corehill_arena.analysis.values import text_of
from corehill_arena.drawing.canvas import Box, Canvas, colour_of
from corehill_arena.drawing.chart import draw_chart
from corehill_arena.drawing.painters import painter_for
from corehill_arena.drawing.painters.base import Painter
from corehill_arena.drawing.subject import Film, Moment
from corehill_arena.support.colours import ALARM, CARD, DIM, GOLD, GOOD, GROUND, LINE, PLAYERS, TEXT, Colour
from corehill_arena.support.labels import labels

SIZE = (960, 540)

# The layout is in units of which the picture is this many high.
_HEIGHT = 540
_STAGE = Box(14, 14, 532, 512)
_PANEL_LEFT, _MARGIN = 560, 26
_BODY_TOP, _BODY_BOTTOM = 100, 462
_LEAST_CHART = 76
_TAPES = ("input", "expected", "output")
_LONGEST_TAPE = 400


def still(film: Film, tick: int | None = None, size: tuple[int, int] = SIZE) -> Image.Image:
    """By default of the end. `size` may be any from about 16:9 to 2:1."""
    return Frames(film, size).draw(deque(film.moments(tick), maxlen=1)[0])


def outcome_of(film: Film) -> tuple[str, str, Colour]:
    """How the round ends: the name of its one winner if it has one, the words after that, and a colour."""
    subject = film.subject
    ending, verdict = subject.rounds[film.round], subject.verdict
    if subject.match.mode == "golf":
        ticks = film.game.vocabulary.tick.counted(film.length)
        return ("", f"Passed in {ticks}", GOOD) if ending.scores[0] else ("", f"Failed after {ticks}", ALARM)
    if verdict:
        return ("", "Mission passed", GOOD) if verdict.passed else ("", "Mission failed", ALARM)
    if len(ending.scores) == 1:
        return "", f"Final score {ending.scores[0]:,}", GOLD
    if len(ending.leaders) > 1:
        return "", "The round is a tie", GOLD
    return labels(subject.seats)[ending.leaders[0]], "wins the round", colour_of(ending.leaders[0])


def owners_of(film: Film, moment: Moment) -> list[str]:
    """The players, and then any others, such as a mission's."""
    seated, owners = labels(film.subject.seats), moment.snapshot.values.get("owners")
    return seated + list(map(str, owners[len(seated) :])) if isinstance(owners, list) else seated


def round_of(film: Film) -> str:
    count, noun = len(film.subject.rounds), "Example" if film.subject.match.mode == "golf" else "Round"
    return f"{noun} {film.round + 1:,} of {count:,}" if count > 1 else ""


def setting_of(film: Film) -> str:
    return " · ".join(filter(None, [film.game.title, film.subject.place]))


class Frames:
    """Draws the moments of one round."""

    def __init__(self, film: Film, size: tuple[int, int] = SIZE) -> None:
        self._film, self._subject, self._words = film, film.subject, film.game.vocabulary
        self._scale = size[1] / _HEIGHT
        self._left, self._right = _PANEL_LEFT + _MARGIN, size[0] / self._scale - _MARGIN
        self._width = self._right - self._left
        self._names = labels(self._subject.seats)
        self._wins = [
            sum(one.leaders == [seat] for one in film.subject.rounds) for seat in range(len(self._names))
        ]
        self._painter: Painter | None = None
        self._background = Image.new("RGB", size, GROUND)
        self._heading(Canvas(self._background, self._scale))

    def draw(self, moment: Moment) -> Image.Image:
        canvas, is_golf = Canvas(self._background.copy(), self._scale), self._subject.match.mode == "golf"
        if self._painter is None:
            beside = {"scores", "owners", *moment.history[-1].measures, *(_TAPES if is_golf else ())}
            self._painter = painter_for(self._subject.match, moment.snapshot)(self._words, beside)
        self._painter.paint(canvas, _STAGE, moment)
        if is_golf:
            self._tapes(canvas, moment, self._painter.output(moment.snapshot))
        else:
            self._scoreboard(canvas, moment)
        self._progress(canvas, moment)
        if moment.is_last:
            self._banner(canvas)
        return canvas.image

    def _heading(self, canvas: Canvas) -> None:
        canvas.panel(CARD, Box(_PANEL_LEFT, 0, self._right + _MARGIN - _PANEL_LEFT + 1, _HEIGHT))
        canvas.logo(self._left, 24, 23)
        canvas.write(self._subject.site, self._left + 33, 37, 22, room=self._width - 33, bold=True)
        canvas.write(setting_of(self._film), self._left, 69, 16, DIM, room=self._width)

    def _scoreboard(self, canvas: Canvas, moment: Moment) -> None:
        """While a round runs, it shows the measure that the machine declares as its lead."""
        measures, ending = moment.history[-1].measures, self._subject.rounds[moment.round]
        lead = self._words.lead if measures.get(self._words.lead) else "score"
        figures = ending.scores if moment.is_last else measures.get(lead, [])
        lives = measures.get(self._words.lives, [])
        unit = "" if moment.is_last or lead == "score" else self._words.measures.get(lead, lead)
        seats = list(range(min(len(self._names), len(figures))))
        if len(seats) > len(PLAYERS):  # Those who do best in the end.
            seats = sorted(sorted(seats, key=lambda seat: -ending.scores[seat])[: len(PLAYERS)])
        # A lone player's bar fills as the round goes on.
        whole = max(1, sum(figures) if unit else max(figures if len(seats) > 1 else ending.scores))
        pitch = min(88 if len(seats) <= 2 else 62, (_BODY_BOTTOM - _BODY_TOP) / max(1, len(seats)))
        for row, seat in enumerate(seats):
            is_out = lives[seat : seat + 1] == [0]
            box = Box(self._left, _BODY_TOP + row * pitch, self._width, pitch)
            self._player(canvas, box, seat, figures[seat], 0 if is_out else figures[seat] / whole)
            if pitch > 50:
                self._notes(canvas, box, seat, "out" if is_out else unit, moment)
        top = _BODY_TOP + len(seats) * pitch + 6
        for owner, name in list(enumerate(owners_of(self._film, moment)))[len(self._names) :][:4]:
            if top + 30 <= _BODY_BOTTOM:
                canvas.emblem(owner, self._left + 10, top + 6, 7)
                canvas.write(name, self._left + 28, top + 6, 16, DIM, room=self._width - 28)
                top += 30
        if _BODY_BOTTOM - top >= _LEAST_CHART:
            # A score only ever rises, so another measure tells more of the story.
            charted = lead if lead != "score" else next((one for one in measures if one != lead), lead)
            draw_chart(canvas, Box(self._left, top, self._width, _BODY_BOTTOM - top), moment, charted)

    def _player(self, canvas: Canvas, box: Box, seat: int, figure: int, share: float) -> None:
        size, colour = 28 if box.height > 80 else 21, colour_of(seat)
        y = box.y + 0.6 * size
        canvas.emblem(seat, box.x + 0.36 * size, y, 0.36 * size)
        used = canvas.write(
            f"{figure:,}",
            self._right,
            y,
            size,
            colour,
            align="right",
            room=box.width / 2,
            bold=True,
            mono=True,
        )
        self._name(
            canvas, self._names[seat], box.x + size, y, size, box.width - size - max(used, 2.5 * size) - 10
        )
        bar = Box(box.x, box.y + box.height * 0.72, box.width, size / 4.5)
        canvas.panel(LINE, bar, 3)
        if share > 0:
            canvas.panel(colour, bar._replace(width=max(bar.height, bar.width * min(1, share))), 3)

    def _name(self, canvas: Canvas, name: str, x: float, y: float, size: float, room: float) -> None:
        """A long one is made smaller before it is cut. Its size does not follow the figure beside it."""
        usual = self._width - 5.2 * size
        size *= max(0.7, min(1, usual / max(1, canvas.width_of(name, size, bold=True))))
        canvas.write(name, x, y, size, room=room, bold=True)

    def _notes(self, canvas: Canvas, box: Box, seat: int, note: str, moment: Moment) -> None:
        size, indent = (15, 28) if box.height > 80 else (12, 21)
        y, count = box.y + box.height * 0.54, len(self._subject.rounds)
        if moment.is_last and count > 1:
            note = " · ".join(filter(None, [note, f"won {self._wins[seat]:,} of {count:,} rounds"]))
        used = canvas.write(note, self._right, y, size, DIM, align="right", room=0.6 * box.width)
        canvas.write(
            self._subject.seats[seat].player, box.x + indent, y, size, DIM, room=box.width - used - 40
        )

    def _tapes(self, canvas: Canvas, moment: Moment, output: str | None) -> None:
        canvas.emblem(0, self._left + 10, _BODY_TOP + 17, 10)
        self._name(canvas, self._names[0], self._left + 28, _BODY_TOP + 17, 28, self._width - 28)
        verdict = self._subject.verdict
        metrics = [f"{name} {value:,}" for name, value in verdict.metrics.items()] if verdict else []
        if verdict and not verdict.passed:
            metrics = ["does not solve the hole"]
        notes = " · ".join(filter(None, [self._subject.seats[0].player, *metrics]))
        canvas.write(notes, self._left + 28, _BODY_TOP + 47, 15, DIM, room=self._width - 28)
        values = moment.snapshot.values
        texts = text_of(values.get("input")), text_of(values.get("expected")), output
        tapes = [(name, text) for name, text in zip(_TAPES, texts, strict=True) if text is not None]
        letters = int((self._width - 24) / canvas.width_of("0", 18, mono=True))
        for row, (name, text) in enumerate(tapes):
            y, is_output = _BODY_TOP + 86 + 94 * row, name == "output"
            canvas.write(name.upper(), self._left, y, 12, DIM, mono=True)
            canvas.panel(GROUND, Box(self._left, y + 13, self._width, 60), 6)
            lines = textwrap.wrap(text[-_LONGEST_TAPE:] if is_output else text[:_LONGEST_TAPE], letters - 1)
            if len(lines) > 2:  # An output keeps its end, and the others their start.
                lines = [f"…{lines[-2]}", lines[-1]] if is_output else [lines[0], f"{lines[1]}…"]
            for at, line in enumerate(lines):
                middle, colour = y + 55 - 12 * len(lines) + 24 * at, GOLD if is_output else TEXT
                canvas.write(line, self._left + 12, middle, 18, colour, room=self._width - 16, mono=True)

    def _progress(self, canvas: Canvas, moment: Moment) -> None:
        used = canvas.write(round_of(self._film), self._left, 493, 15, DIM)
        clock = f"{self._words.tick.one} {moment.tick:,}"
        canvas.write(clock, self._right, 493, 14, DIM, align="right", room=self._width - used - 10, mono=True)
        canvas.panel(LINE, Box(self._left, 512, self._width, 4))
        if moment.tick:
            canvas.panel(DIM, Box(self._left, 512, self._width * moment.tick / moment.length, 4))

    def _banner(self, canvas: Canvas) -> None:
        name, words, colour = outcome_of(self._film)
        size, gap = 25, 8 if name else 0
        after = min(canvas.width_of(words, size, bold=True), _STAGE.width - 80)
        before = min(canvas.width_of(name, size, bold=True), _STAGE.width - 80 - after)
        width = before + gap + after + 52
        box = Box(_STAGE.x + (_STAGE.width - width) / 2, 438, width, 58)
        canvas.panel(GROUND, Box(box.x - 4, box.y - 4, box.width + 8, box.height + 8), 33)
        canvas.panel(colour, box, 29, line=2.5)
        x = box.x + 26 + canvas.write(name, box.x + 26, box.y + 29, size, colour, room=before + 1, bold=True)
        canvas.write(words, x + gap, box.y + 29, size, TEXT if name else colour, room=after + 1, bold=True)
