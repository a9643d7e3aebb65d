"""What the viewer and the debugger ask of a machine's renderer."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, NamedTuple

from textual.geometry import Size

from corehill.viewer.ink import MUTED, TEXT, Line, ink
from corehill_arena.game import Vocabulary
from corehill_arena.support.colours import Colour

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
    close_up: bool = False
    """Whether a large grid scrolls rather than shrinks."""
    vocabulary: Vocabulary = Vocabulary()
    measures: Mapping[str, list[int]] = {}
    """The run's latest sample."""


class Renderer(ABC):
    """Draws one scene."""

    needs_planes: tuple[str, ...] = ()
    needs_panels = True
    """Whether the machine's panels show anything that its picture does not."""

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.planes, self.values = scene.planes, scene.values

    @classmethod
    def suits(cls, scene: Scene) -> bool:
        return all(map(scene.planes.get, cls.needs_planes))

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

    def moved(self, room: Size, across: int, down: int) -> int:
        """The place beside the selected one."""
        return neighbour(self.scene.selected, self.grid, across, down) if self.grid else 0

    def happened(self, event: str, place: int) -> bool:
        """Whether the `activity` plane has this event at a place."""
        return bool(self.planes["activity"][place] & self.scene.vocabulary.activity_bits.get(event, 0))

    def name_of(self, place: int) -> str:
        y, x = divmod(place, self.grid.width if self.grid else 1)
        return f"{x},{y}"

    def figures(self, players: int) -> dict[str, list[int]]:
        """The run's measures. Samples come only now and then, so a value of the same name is fresher."""
        figures = {}
        for name, sampled in {"score": [], **self.scene.measures}.items():
            now = self.values.get("scores" if name == "score" else name)
            usable = isinstance(now, list | tuple) and all(isinstance(figure, int) for figure in now)
            figures[name] = list(now) if usable and now else sampled
        return figures


def neighbour(place: int, grid: Size, across: int, down: int) -> int:
    """Grids wrap round."""
    y, x = divmod(place, grid.width)
    return (y + down) % grid.height * grid.width + (x + across) % grid.width


def labelled(label: str, text: str, width: int, colour: Colour = TEXT, margin: int = LABEL_WIDTH) -> Line:
    """A text that is too long keeps its end."""
    room = max(2, width - margin)
    shown = text if len(text) <= room else "…" + text[1 - room :]
    return [ink(f"{label:<{margin}}", MUTED), ink(shown, colour)]
