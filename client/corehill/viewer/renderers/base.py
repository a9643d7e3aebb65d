"""What the viewer and the debugger ask of a machine's renderer."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, NamedTuple

from textual.geometry import Size

from corehill.viewer.ink import MUTED, TEXT, Colour, Line, ink

LABEL_WIDTH = 9


class Scene(NamedTuple):
    """A snapshot, and how the user wants it shown."""

    planes: Mapping[str, bytes]
    values: Mapping[str, Any]
    selected: int = 0
    view: int = 0
    """How often the next view was asked for."""
    letters: bool = False
    """Whether the picture must be readable without colour."""


class Renderer(ABC):
    """Draws one scene."""

    needs_panels = True
    """Whether the machine's panels show anything that its picture does not."""

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.planes, self.values = scene.planes, scene.values

    @property
    def grid(self) -> Size | None:
        """The columns and rows of places that can be selected."""
        return None

    @property
    def stride(self) -> int:
        """The ticks in one step of the viewer."""
        return 1

    def size_within(self, room: Size) -> Size:
        """How much of `room` it would use."""
        return room

    @abstractmethod
    def draw(self, room: Size) -> list[Line]: ...

    def place_at(self, room: Size, x: int, y: int) -> int | None:
        return None

    def figures(self, players: int) -> dict[str, list[int]]:
        """The run's measures as they stand in this scene."""
        return {}


def labelled(label: str, text: str, width: int, colour: Colour = TEXT) -> Line:
    """A text that is too long keeps its end."""
    room = max(2, width - LABEL_WIDTH)
    shown = text if len(text) <= room else "…" + text[1 - room :]
    return [ink(f"{label:<{LABEL_WIDTH}}", MUTED), ink(shown, colour)]
