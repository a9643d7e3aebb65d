"""Core Society. A large tile is a title bar in the colour of whoever runs the core, over its memory."""

from collections import Counter
from functools import cached_property, lru_cache
from itertools import pairwise

from textual.geometry import Size

from corehill.viewer.ink import (
    BACKGROUND,
    FAINT,
    MUTED,
    SURFACE,
    Line,
    colour_of,
    coloured_cache,
    ink,
    letter_of,
)
from corehill.viewer.renderers.grid import GridRenderer, Spot
from corehill_arena.game import NOBODY
from corehill_arena.support.colours import WHITE, Colour, mix

_TARGETS = "↑→↓← "
_SHIELD, _STRUCK, _OVERWRITTEN, _SCORING = "◆", "✕", "*", "+"
_EVENTS = {"was_hit": _STRUCK, "was_written": _OVERWRITTEN, "scored": _SCORING}
_TALLEST_TILE = 9
_PAGE = 16
_FULL_GAUGE = {"shield": 64, "energy": 16}


class CoresRenderer(GridRenderer):
    needs_planes = ("owner", "ip", "target", "energy", "shield", "activity", "words", "filled", "written")

    @property
    def views(self) -> list[str]:
        return ["owners", *_FULL_GAUGE]

    @property
    def stride(self) -> int:
        return self.grid.area

    def figures(self, players: int) -> dict[str, list[int]]:
        held = [self.planes["owner"].count(player) for player in range(players)]
        return super().figures(players) | {"territory": held}

    def tile_sizes(self) -> list[Size]:
        large = [
            Size(2 * height + extra, height) for height in range(_TALLEST_TILE, 1, -1) for extra in (2, 1, 0)
        ]
        return [*large, Size(3, 1), Size(2, 1)]

    def legend(self, tile: Size) -> list[tuple[str, str]]:
        if self.view in _FULL_GAUGE:
            return [("1-9", f"up to {_FULL_GAUGE[self.view]}")]
        shield = _SHIELD if tile.height > 1 else "underlined" if self.scene.letters else "bright"
        marks = [(_STRUCK, "hit"), (_OVERWRITTEN, "written"), (_SCORING, "scored")]
        return [(shield, "shield"), ("→", "target"), *marks]

    def spot(self, place: int) -> Spot:
        if self.view in _FULL_GAUGE:
            return self.gauge(place, self.planes[self.view][place], _FULL_GAUGE[self.view])
        owner, shielded = self.planes["owner"][place], self.planes["shield"][place] > 0
        event = self._event(place)
        mark = event if event in (_STRUCK, _OVERWRITTEN) else self._target(place).strip() or event
        if owner == NOBODY:
            return Spot(FAINT if shielded else SURFACE, MUTED, " ", mark, shielded)
        on = mix(BACKGROUND, colour_of(owner), 1 if shielded else 0.68)
        return Spot(on, BACKGROUND, letter_of(owner), mark, shielded)

    def tile(self, place: int, size: Size) -> list[Line]:
        if size.height == 1:
            return super().tile(place, size)
        starts = [place * self._words + page * _PAGE for page in self._pages]
        words, filled, written = (
            b"".join(self.planes[name][start : start + _PAGE] for start in starts)
            for name in ("words", "filled", "written")
        )
        width, height = size.width - 1, size.height - 1
        if self.scene.letters:
            memory = _memory_in_letters(words, filled, width, height)
        else:
            owner, (page, offset) = self.planes["owner"][place], divmod(self.planes["ip"][place], _PAGE)
            marked = owner != NOBODY and height > 1 and page in self._pages
            ip = self._pages.index(page) * _PAGE + offset if marked else None
            memory = _memory_in_colour(words, filled, written, owner, ip, width, height)
        return [[*line, ink(" ")] for line in (self._title(place, width), *memory)]

    @cached_property
    def _words(self) -> int:
        """In one core's memory."""
        return len(self.planes["words"]) // len(self.planes["owner"])

    @cached_property
    def _pages(self) -> list[int]:
        """The parts of memory that some core uses. Warriors are short, so the whole is mostly empty."""
        filled, size, used = self.planes["filled"], self._words, 0
        for start in range(0, len(filled), size):
            used |= int.from_bytes(filled[start : start + size])
        words = used.to_bytes(size)
        return [page for page in range(size // _PAGE) if any(words[page * _PAGE :][:_PAGE])] or [0]

    def _title(self, place: int, width: int) -> Line:
        on, colour, letter, mark, shielded = self.spot(place)
        if self.view in _FULL_GAUGE:
            text = letter + mark.rjust(width - 1)
        else:
            strength = self.planes["shield"][place]
            shield = _SHIELD + (str(strength) if width >= 7 else "") if shielded else ""
            marks = self._event(place) + self._target(place) if width >= 4 else mark
            text = (letter + shield).ljust(width - len(marks)) + marks
        if place == self.scene.selected:
            return [ink(text, WHITE, bold=True, reverse=True)]
        if self.scene.letters:
            return [ink(text, colour_of(self.planes["owner"][place]), bold=True)]
        return [ink(text, colour, on, bold=True)]

    def _target(self, place: int) -> str:
        return _TARGETS[self.planes["target"][place]]

    def _event(self, place: int) -> str:
        return next((mark for event, mark in _EVENTS.items() if self.happened(event, place)), " ")


def _stretches(words: int, count: int) -> list[slice]:
    """Memory cut into `count` parts, of at least one word each."""
    edges = [index * words // count for index in range(count + 1)]
    return [slice(start, max(end, start + 1)) for start, end in pairwise(edges)]


@lru_cache(maxsize=4096)
def _holder(owners: bytes, filled: bytes) -> tuple[int, bool]:
    """Who has the most code in a stretch of memory, or else the most zeros; and whether it is code."""
    code = Counter(owner for owner, used in zip(owners, filled, strict=True) if used)
    claims = code or Counter(owner for owner in owners if owner != NOBODY)
    return claims.most_common(1)[0][0] if claims else NOBODY, bool(code)


@coloured_cache
def _memory_in_letters(words: bytes, filled: bytes, width: int, height: int) -> list[Line]:
    marks = []
    for stretch in _stretches(len(words), width * height):
        owner, is_code = _holder(words[stretch], filled[stretch])
        mark = (letter_of(owner).lower().strip() or "?") if is_code else "·"
        marks.append(ink(mark, mix(BACKGROUND, colour_of(owner), 0.75)))
    return [marks[start : start + width] for start in range(0, len(marks), width)]


@coloured_cache
def _memory_in_colour(
    words: bytes, filled: bytes, written: bytes, runner: int, ip: int | None, width: int, height: int
) -> list[Line]:
    """Two pixels to a character. The last row of pixels is the gap above the next tile."""
    pixels = [
        _shade(
            *_holder(words[stretch], filled[stretch]),
            runner,
            fresh=any(written[stretch]),
            running=ip is not None and stretch.start <= ip < stretch.stop,
        )
        for stretch in _stretches(len(words), width * (2 * height - 1))
    ] + [BACKGROUND] * width
    return [
        [ink("▀", pixels[start + x], pixels[start + width + x]) for x in range(width)]
        for start in range(0, len(pixels), 2 * width)
    ]


@coloured_cache
def _shade(owner: int, is_code: bool, runner: int, *, fresh: bool, running: bool) -> Colour:
    if running:
        return mix(colour_of(owner), WHITE, 0.7)
    if fresh:
        return mix(colour_of(owner), WHITE, 0.25)
    if owner != NOBODY or is_code:
        return mix(SURFACE, colour_of(owner), 0.45 if is_code else 0.2)
    return SURFACE if runner == NOBODY else mix(SURFACE, colour_of(runner), 0.12)
