"""Text for pictures: the site's fonts, and this computer's for the scripts that those lack.

This imports Pillow, so import it only when a picture is drawn.
"""

import math
import os
import unicodedata
from bisect import bisect_right
from functools import cache, lru_cache
from importlib import resources
from pathlib import Path
from typing import Literal, NamedTuple

from PIL import Image, ImageDraw, ImageFont, features

from corehill_arena.support.text import one_line

MOST_CHARACTERS = 200
"""Of one line. The rest is cut."""

Align = Literal["left", "centre", "right"]

_VENDOR = Path(str(resources.files("corehill") / "web" / "vendor"))
_SANS, _MONO = _VENDOR / "space-grotesk.woff2", _VENDOR / "jetbrains-mono.woff2"
_FOLDERS = (
    *("/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts"),
    *("/System/Library/Fonts", "/Library/Fonts", "~/Library/Fonts", "C:/Windows/Fonts"),
)
# Families that cover many scripts, from Linux, macOS and Windows. The earlier are tried first.
_FAMILIES = (
    *("dejavusans-bold.*", "dejavusans.*", "notosanscjk*", "droidsansfallback*", "wqy-*", "notoemoji*"),
    *("arial unicode*", "segoeui.*", "seguisym.*", "msyh.*", "malgun.*", "nirmala.*", "leelawui.*"),
    *("notosans*-regular.*", "notosans*[[]*", "symbola*", "unifont*"),
)
_UNASSIGNED = "\U0010ffff"
_MISSING = "?"
_FINER = 3
"""Text is drawn this many times too large, and then reduced. Small letters would be unevenly spaced."""


class Style(NamedTuple):
    size: int
    """In pixels."""
    weight: int = 500
    mono: bool = False


def write(
    image: Image.Image,
    at: tuple[float, float],
    text: str,
    style: Style,
    colour: tuple[int, int, int],
    align: Align = "left",
    room: float | None = None,
) -> int:
    """Draws anyone's text as one line, with its baseline through `at`, and gives its width.

    A text that is wider than `room` ends in an ellipsis.
    """
    mask = _mask(text, style, room)
    x = at[0] - mask.width * {"left": 0, "centre": 0.5, "right": 1}[align]
    image.paste(colour, (round(x), round(at[1]) - _ascent(style)), mask)
    return mask.width


def width_of(text: str, style: Style, room: float | None = None) -> int:
    return _mask(text, style, room).width


def font(style: Style) -> ImageFont.FreeTypeFont:
    """The site's own, which has Western European letters only. A player's text goes through `write`."""
    return _opened(_MONO if style.mono else _SANS, style.size, style.weight)


def _ascent(style: Style) -> int:
    return round(1.05 * style.size)


@lru_cache(maxsize=512)
def _mask(text: str, style: Style, room: float | None) -> Image.Image:
    """It is only as high as a line, so a stack of accents cannot reach into another."""
    text = unicodedata.normalize("NFC", one_line(text, MOST_CHARACTERS))
    fine = style._replace(size=_FINER * style.size)

    def length(of: str) -> float:
        return sum(face.getlength(run) for face, run in _runs(of, fine)) / _FINER

    if room is not None and length(text) > room:
        fitting = bisect_right(range(len(text)), room, key=lambda count: length(f"{text[:count]}…"))
        text = f"{text[: fitting - 1].rstrip()}…" if fitting else ""
    mask = Image.new("L", (_FINER * math.ceil(length(text)), _FINER * round(1.4 * style.size)))
    pen, x = ImageDraw.Draw(mask), 0.0
    for face, run in _runs(text, fine):
        pen.text((x, _FINER * _ascent(style)), run, 255, face, anchor="ls")
        x += face.getlength(run)
    return mask.reduce(_FINER) if mask.width else Image.new("L", (0, 0))


def _runs(text: str, style: Style) -> list[tuple[ImageFont.FreeTypeFont, str]]:
    """The stretches that one font can draw, from left to right."""
    if text.isascii():
        return [(font(style), text)]
    files: list[Path] = []
    runs: list[str] = []
    for letter in text:
        # Marks stay with their letters, and a phrase keeps its spaces, so that it is shaped as a whole.
        category = unicodedata.category(letter)
        clings = category[0] == "M" or category == "Cf"
        follows = clings or (letter.isascii() and not letter.isalpha())
        file = files[-1] if files and follows and _has(files[-1], letter) else None
        if file is None and clings:
            continue
        file = file or _file_with(letter, style.mono)
        if file is None:
            file, letter = _MONO if style.mono else _SANS, _MISSING
        if files and file == files[-1]:
            runs[-1] += letter
        else:
            files.append(file)
            runs.append(letter)
    if not features.check("raqm"):  # Without it, Pillow draws every script from the left.
        runs = [run[::-1] if _from_the_right(run) else run for run in runs]
    faced = [(_opened(file, style.size, style.weight), run) for file, run in zip(files, runs, strict=True)]
    return faced[::-1] if _from_the_right(text) else faced


def _from_the_right(text: str) -> bool:
    directions = map(unicodedata.bidirectional, text)
    return next((one for one in directions if one in ("L", "R", "AL")), "L") != "L"


@lru_cache(maxsize=4096)
def _file_with(letter: str, mono: bool) -> Path | None:
    own = [_MONO if mono else _SANS, *sorted(_VENDOR.glob("*.woff2"), reverse=True)]
    found = next((file for file in own if _has(file, letter)), None)
    return found or next((file for file in _installed() if _has(file, letter)), None)


@cache
def _installed() -> list[Path]:
    folders = [Path(os.path.expanduser(folder)) for folder in _FOLDERS]  # noqa: PTH111 (It never raises.)
    files = sorted(file for folder in folders if folder.is_absolute() for file in folder.rglob("*.[ot]t[fc]"))
    chosen = (file for family in _FAMILIES for file in files if Path(file.name.lower()).match(family))
    return list(dict.fromkeys(chosen))


def _has(file: Path, letter: str) -> bool:
    """Pillow cannot list a font's letters, but a font draws all those that it lacks alike."""
    try:
        face, lacking = _probe(file)
        return _look(face, letter) != lacking
    except OSError:  # It is damaged, or has only coloured bitmaps of one size.
        return False


@cache
def _probe(file: Path) -> tuple[ImageFont.FreeTypeFont, object]:
    face = ImageFont.truetype(file, 16, layout_engine=ImageFont.Layout.BASIC)
    return face, _look(face, _UNASSIGNED)


def _look(face: ImageFont.FreeTypeFont, letter: str) -> object:
    return face.getlength(letter), bytes(face.getmask(letter))


@lru_cache(maxsize=128)
def _opened(file: Path, size: int, weight: int) -> ImageFont.FreeTypeFont:
    face = ImageFont.truetype(file, size)
    if file.parent == _VENDOR:
        face.set_variation_by_axes([weight])
    return face
