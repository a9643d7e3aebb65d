"""Both ends of the delta coding of frames."""

import zlib
from typing import Any

from corehill_arena.game import Snapshot
from corehill_arena.protocol.messages import Frame, Sample

MAX_PLANE_BYTES = 4 * 1024 * 1024

BLANK = Snapshot({}, {})


def difference(old: Snapshot, new: Snapshot) -> Snapshot:
    """The planes and values of a frame that turns `old` into `new`. From `BLANK` that is a keyframe."""
    planes = {
        name: zlib.compress(_xor(old.planes.get(name), plane))
        for name, plane in new.planes.items()
        if plane != old.planes.get(name)
    }
    values = {name: value for name, value in new.values.items() if old.values.get(name, ...) != value}
    return Snapshot(planes, values)


class Picture:
    """What a viewer knows of a stream: a keyframe with the deltas since applied to it."""

    def __init__(self, keyframe: Frame) -> None:
        self.frame = keyframe
        self.planes: dict[str, bytes] = {}
        self.values: dict[str, Any] = {}
        self.history: list[Sample] = []
        self.apply(keyframe)

    def apply(self, frame: Frame) -> None:
        if frame.key:
            self.planes, self.values, self.history = {}, {}, []
        self.frame = frame
        for name, packed in frame.planes.items():
            plane = zlib.decompressobj().decompress(packed, MAX_PLANE_BYTES)
            self.planes[name] = _xor(self.planes.get(name), plane)
        self.values.update(frame.values)
        self.history += frame.history


def _xor(old: bytes | None, new: bytes) -> bytes:
    if old is None:
        return new
    return (int.from_bytes(old) ^ int.from_bytes(new)).to_bytes(len(new))
