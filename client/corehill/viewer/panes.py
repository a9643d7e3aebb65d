"""The Textual side of both programs: a screen of panes, each drawn by a plain function."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import ClassVar, NamedTuple

from rich.segment import Segment
from textual import events
from textual.app import App, ComposeResult
from textual.binding import Binding, BindingType
from textual.geometry import Region, Size
from textual.strip import Strip
from textual.widget import Widget

from corehill.viewer.ink import (
    ACCENT,
    BACKGROUND,
    MUTED,
    Line,
    as_many_as_fit,
    centred,
    fit,
    heading,
    ink,
    width_of,
)
from corehill.viewer.inspector import Inspector
from corehill.viewer.palette import in_256_colours
from corehill.viewer.renderers import Renderer
from corehill_arena.game import Vocabulary

Painter = Callable[[int, int], list[Line]]
"""Draws a pane, given its width and height."""

WHEEL_LINES = 3
_HELP_WIDTH = 76


class Key(NamedTuple):
    """A line of the help: what to press, what it does, and the action of each Textual key name.

    `{place}` in a meaning stands for what the machine calls a place.
    """

    label: str
    meaning: str
    actions: dict[str, str]


COMMON_KEYS = [
    Key("PgUp PgDn", "scroll the panel, as the wheel does", {"pageup": "page(-1)", "pagedown": "page(1)"}),
    Key("f", "let the panel follow the running code again", {"f": "follow_code"}),
    Key("v", "the next view of the grid", {"v": "next_view"}),
    Key("z", "zoom in on a grid that is scaled down, or out again", {"z": "zoom"}),
    Key("a", "letters in place of colours", {"a": "letters"}),
    Key("?", "this help", {"question_mark,f1": "help", "escape": "dismiss"}),
    Key("q", "quit", {"q,ctrl+c": "quit"}),
]


def bindings_of(keys: Iterable[Key]) -> list[BindingType]:
    return [Binding(names, action, priority=True) for key in keys for names, action in key.actions.items()]


class Placed(NamedTuple):
    region: Region
    lines: list[Line]


class Pane(Widget):
    ALLOW_SELECT = False

    def __init__(self, name: str) -> None:
        super().__init__(id=name)
        self.placed = Placed(Region(), [])
        self.display = False

    def put(self, placed: Placed | None) -> None:
        self.display = placed is not None and placed.region.width > 0 and placed.region.height > 0
        if placed is None or placed == self.placed:
            return
        if placed.region != self.placed.region:
            x, y, width, height = placed.region
            self.styles.offset, self.styles.width, self.styles.height = (x, y), max(0, width), max(0, height)
        self.placed = placed
        self.refresh()

    def render_line(self, y: int) -> Strip:
        line = self.placed.lines[y] if y < len(self.placed.lines) else []
        strip = Strip(line).adjust_cell_length(self.size.width, ink("").style).simplify()
        if self.app.console.color_system == "256":
            return Strip(Segment(text, style and in_256_colours(style)) for text, style, _ in strip)
        return strip


class PaneApp(App[None]):
    CSS = f"Screen {{ background: rgb{BACKGROUND}; overflow: hidden; }} Pane {{ position: absolute; }}"
    ENABLE_COMMAND_PALETTE = False
    KEYS: ClassVar[Sequence[Key]]
    PANES: ClassVar[Sequence[str]]

    def __init__(self) -> None:
        super().__init__()
        self.failure: Exception | None = None
        self.inspector = Inspector()
        self.letters = self.no_color or self.console.color_system in (None, "standard")
        self.view = 0
        self.close_up = False
        self.vocabulary = Vocabulary()
        self.helping = False
        self.panes = {
            name: Pane(name) for name in ("backdrop", "title", *self.PANES, "status", "keys", "help")
        }

    def show(self) -> None:
        """Run until the user quits, then raise whatever ended it early."""
        self.run()
        if self.failure:
            raise self.failure
        if self.return_code:
            raise SystemExit(self.return_code)

    def title_line(self, width: int) -> Line:
        raise NotImplementedError

    def body(self, room: Region) -> Mapping[str, Placed]:
        raise NotImplementedError

    def status_line(self, width: int) -> Line:
        raise NotImplementedError

    def hints(self) -> list[tuple[str, str]]:
        """Keys for the bottom line, the most useful first."""
        raise NotImplementedError

    def clicked(self, pane: str, x: int, y: int) -> None:
        raise NotImplementedError

    def wheeled(self, pane: str, lines: int) -> None:
        self.inspector.scroll(lines)

    def compose(self) -> ComposeResult:
        yield from self.panes.values()

    def redraw(self, size: Size | None = None) -> None:
        width, height = size or self.size
        if not width or not height:
            return
        room = Region(0, 1, width, max(0, height - 3))
        placed = dict(self.body(room)) if room.height else {}
        if self.helping:
            placed = {"help": Placed(room, self._help(room.size))}
        placed["backdrop"] = Placed(Region(0, 0, width, height), [])
        placed["title"] = Placed(Region(0, 0, width, 1), [self.title_line(width)])
        placed["status"] = Placed(Region(0, room.bottom, width, 1), [self.status_line(width)])
        placed["keys"] = Placed(Region(0, room.bottom + 1, width, 1), [self._key_line(width)])
        with self.batch_update():
            for name, pane in self.panes.items():
                pane.put(placed.get(name))

    def place_clicked(self, renderer: Renderer, x: int, y: int) -> int | None:
        return renderer.place_at(self.panes["board"].placed.region.size, x, y)

    def place_beside(self, renderer: Renderer, across: int, down: int) -> int:
        return renderer.moved(self.panes["board"].placed.region.size, across, down)

    async def run_action(self, *arguments: object, **options: object) -> bool:
        handled = await super().run_action(*arguments, **options)  # type: ignore[arg-type]
        self.redraw()
        return handled

    def on_resize(self, event: events.Resize) -> None:
        self.redraw(event.size)

    def on_mouse_down(self, event: events.MouseDown) -> None:
        if pane := self._pane_under(event):
            x, y = event.screen_offset - self.panes[pane].placed.region.offset
            self.clicked(pane, x, y)
            self.redraw()

    def on_mouse_scroll_down(self, event: events.MouseScrollDown) -> None:
        self.wheeled(self._pane_under(event), WHEEL_LINES)
        self.redraw()

    def on_mouse_scroll_up(self, event: events.MouseScrollUp) -> None:
        self.wheeled(self._pane_under(event), -WHEEL_LINES)
        self.redraw()

    def action_page(self, direction: int) -> None:
        self.inspector.scroll(direction * max(1, self.panes["inspector"].placed.region.height - 2))

    def action_follow_code(self) -> None:
        self.inspector.follow()

    def action_next_view(self) -> None:
        self.view += 1

    def action_zoom(self) -> None:
        self.close_up = not self.close_up

    def action_letters(self) -> None:
        self.letters = not self.letters

    def action_help(self) -> None:
        self.helping = not self.helping

    def action_dismiss(self) -> None:
        self.helping = False

    def _pane_under(self, event: events.MouseEvent) -> str:
        for name, pane in reversed(self.panes.items()):
            if pane.display and pane.placed.region.contains_point(event.screen_offset):
                return name
        return ""

    def _key_line(self, width: int) -> Line:
        def hint(key: str, meaning: str) -> Line:
            return [ink(key, ACCENT, bold=True), ink(f" {meaning}", MUTED)]

        right = as_many_as_fit([hint("?", "close" if self.helping else "help"), hint("q", "quit")], width)
        room = width - width_of(right)
        return fit(as_many_as_fit((hint(*pair) for pair in self.hints()), room - 2), room) + right

    def _help(self, size: Size) -> list[Line]:
        width = min(size.width, _HELP_WIDTH)
        margin = max(len(key.label) for key in self.KEYS) + 2
        place = self.vocabulary.place.one
        lines = [
            [ink(key.label.ljust(margin), ACCENT, bold=True), ink(key.meaning.format(place=place))]
            for key in self.KEYS
        ]
        lines = [[]] * ((size.height - len(lines) - 1) // 2) + [heading("Keys", width), *lines]
        return [centred(fit(line, width), size.width) for line in lines]


def placed_by(draw: Painter, region: Region) -> Placed:
    return Placed(region, draw(region.width, region.height) if region.width > 0 and region.height > 0 else [])
