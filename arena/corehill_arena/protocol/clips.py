"""A round as a file to post or to keep."""

import base64
import html
import os
from pathlib import Path
from typing import Literal

from msgspec import Struct

from corehill_arena.protocol.messages import Access, Facts, Id, Request
from corehill_arena.protocol.requests import Tick
from corehill_arena.support.diagnostics import InputError

MAX_CLIP_BYTES = 4_900_000

ClipFormat = Literal["gif", "png", "html"]

MEDIA_TYPES: dict[ClipFormat, str] = {"gif": "image/gif", "png": "image/png", "html": "text/html"}


class Clip(Struct, frozen=True, kw_only=True):
    format: ClipFormat
    round: int
    """The one that it shows, counting from 0."""
    tick: int
    """The last that it shows."""
    data: bytes
    """The file."""

    def __repr__(self) -> str:
        return f"<Clip: {self.format}, round={self.round}, tick={self.tick}, {len(self.data):,} bytes>"

    def _repr_html_(self) -> str:
        if self.format == "html":
            page, style = html.escape(self.data.decode(errors="replace")), "width:100%;height:740px;border:0"
            return f'<iframe sandbox="allow-scripts" style="{style}" srcdoc="{page}"></iframe>'
        data = base64.b64encode(self.data).decode()
        return f'<img alt="Round {self.round + 1}" src="data:{MEDIA_TYPES[self.format]};base64,{data}">'


class GetClip(Request[Clip]):
    """A round of a stored match as a file: by default the most closely fought. It shows what a guest may see.

    A `png` is of one moment: `tick`, or else the end.
    """

    facts = Facts(Access.ANYONE, retry_safe=True)

    match: Id
    format: ClipFormat = "gif"
    round: Id | None = None
    tick: Tick | None = None


def check_tick(form: ClipFormat, tick: int | None) -> None:
    if tick is not None and form != "png":
        raise InputError(f"A .{form} shows a whole round. Leave out the tick, or ask for a .png.")


class ClipFile:
    """Where a clip is to go. It is checked before anything is played or drawn. With no path, it is a GIF."""

    def __init__(self, path: str | os.PathLike[str] | None, tick: int | None) -> None:
        self._path = None if path is None else Path(os.path.expanduser(path))  # noqa: PTH111 (It never raises.)
        self.format: ClipFormat = "gif" if self._path is None else _format_of(self._path)
        self.tick = tick
        check_tick(self.format, tick)

    def write(self, clip: Clip) -> Clip:
        if self._path is not None:
            try:
                self._path.write_bytes(clip.data)
            except (OSError, ValueError) as error:
                cause = getattr(error, "strerror", None) or error
                raise InputError(f"Cannot write {self._path}: {cause}. Choose another file.") from error
        return clip


def _format_of(path: Path) -> ClipFormat:
    form = next((one for one in MEDIA_TYPES if path.suffix.lower() == f".{one}"), None)
    if form is None:
        raise InputError(f"The extension of {path} chooses the kind of clip. End it in .gif, .png or .html.")
    if not os.path.isdir(path.parent):  # noqa: PTH112 (It never raises.)
        raise InputError(f"There is no folder {path.parent}. Make it, or choose another file.")
    return form
