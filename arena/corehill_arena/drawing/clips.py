"""A round as a file: a GIF, a PNG of one moment, or a page that plays it."""

import base64
import hashlib
import html
import io
import json
from collections.abc import Callable, Iterator, Sequence
from importlib import resources
from string import Template
from typing import NamedTuple

import numpy as np
from PIL import Image

from corehill_arena.drawing.frames import SIZE, Frames, outcome_of, owners_of, round_of, setting_of, still
from corehill_arena.drawing.palette import UNCHANGED, palette_for
from corehill_arena.drawing.subject import Film, Subject
from corehill_arena.protocol.clips import MAX_CLIP_BYTES, Clip, ClipFormat, check_tick
from corehill_arena.support.labels import labels
from corehill_arena.support.text import one_line

PLAYING_MS, HELD_MS = 8000, 2500

_LONGEST_FRAME_MS = 1500
_LONGEST_TEXT = 200
_KEYFRAME_EVERY = 10
"""In a page, so that a seek decodes at most this many frames."""


class _Frame(NamedTuple):
    tick: int
    image: Image.Image


def clip_of(
    subject: Subject, form: ClipFormat, round_index: int | None = None, tick: int | None = None
) -> Clip:
    check_tick(form, tick)
    film = Film(subject, round_index)
    if form == "png":
        data = png_of(still(film, tick))
    else:
        data = _within_limit(film, list(_frames(film)), _gif if form == "gif" else _page)
    return Clip(format=form, round=film.round, tick=film.length if tick is None else tick, data=data)


def png_of(image: Image.Image, **options: int) -> bytes:
    written = io.BytesIO()
    image.save(written, "PNG", **options)
    return written.getvalue()


def _frames(film: Film) -> Iterator[_Frame]:
    frames, palette = Frames(film), None
    for moment in film.moments():
        if palette is None:
            palette = palette_for(len(owners_of(film, moment)))
        yield _Frame(moment.tick, frames.draw(moment).quantize(palette=palette, dither=Image.Dither.NONE))


def _within_limit(
    film: Film, frames: list[_Frame], encode: Callable[[Film, Sequence[_Frame]], bytes]
) -> bytes:
    """A round that is too noisy for the limit is shown in fewer frames. Two always fit."""
    while len(data := encode(film, frames)) > MAX_CLIP_BYTES:
        count = max(2, int(0.9 * len(frames) * MAX_CLIP_BYTES / len(data)))
        frames = [frames[at * (len(frames) - 1) // (count - 1)] for at in range(count)]
    return data


def _changes(frames: Sequence[_Frame]) -> Iterator[Image.Image]:
    """Each frame, transparent where it is like the one before."""
    palette, before = bytes(frames[0].image.getpalette() or ()).ljust(3 * 256, b"\0"), None
    for frame in frames:
        pixels = np.asarray(frame.image)
        image = Image.fromarray(
            pixels if before is None else pixels | (pixels == before) * np.uint8(UNCHANGED)
        )
        image.putpalette(palette)
        before = pixels
        yield image


def _frame_ms(frames: Sequence[_Frame]) -> int:
    """A GIF counts in hundredths of a second."""
    return min(_LONGEST_FRAME_MS, round(PLAYING_MS / max(1, len(frames) - 1) / 10) * 10)


def _gif(film: Film, frames: Sequence[_Frame]) -> bytes:
    first, *others = _changes(frames)
    written = io.BytesIO()
    first.save(
        written,
        "GIF",
        save_all=True,
        append_images=others,
        duration=[_frame_ms(frames)] * len(others) + [HELD_MS] if others else HELD_MS,
        loop=0,
        transparency=UNCHANGED,
        disposal=1,  # Each frame is drawn over the last.
        optimize=False,  # That is `_changes`, at several times the cost.
    )
    return written.getvalue()


def _page(film: Film, frames: Sequence[_Frame]) -> bytes:
    """Its data are pictures and ticks. Players' text is only ever in elements, and never in the script."""

    def text(words: str) -> str:
        return html.escape(one_line(words, _LONGEST_TEXT))

    def encoded(data: bytes) -> str:
        return base64.b64encode(data).decode()

    folder, names = resources.files(__package__), labels(film.subject.seats)
    script = (folder / "player.js").read_text("utf-8")
    winner, words, _ = outcome_of(film)
    reel = {
        "frameMs": _frame_ms(frames),
        "ticks": [frame.tick for frame in frames],
        "keyframeEvery": _KEYFRAME_EVERY,
        "frames": [
            encoded(png_of(one, transparency=UNCHANGED, compress_level=3))
            for start in range(0, len(frames), _KEYFRAME_EVERY)
            for one in _changes(frames[start : start + _KEYFRAME_EVERY])
        ],
    }
    page = Template((folder / "player.html").read_text("utf-8")).substitute(
        title=text(" vs ".join(names)),
        names=" vs ".join(f"<bdi>{text(name)}</bdi>" for name in names),
        setting=text(" · ".join(filter(None, [setting_of(film), round_of(film)]))),
        outcome=f"<bdi>{text(winner)}</bdi> {text(words)}",
        width=SIZE[0],
        height=SIZE[1],
        reel=json.dumps(reel),
        script=script,
        script_hash=encoded(hashlib.sha256(script.encode()).digest()),
    )
    return page.encode()
