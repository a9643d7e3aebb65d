"""The viewer's screen and keys."""

import asyncio
from collections.abc import Mapping
from functools import partial
from typing import ClassVar

from textual.binding import BindingType
from textual.geometry import Region, Size

from corehill.network.client import View
from corehill.viewer import captions, moves
from corehill.viewer.charts import draw_charts
from corehill.viewer.ink import ACCENT, ALERT, MUTED, Line, centred, fit, ink, take_side
from corehill.viewer.layout import arrange
from corehill.viewer.panes import COMMON_KEYS, Key, Painter, PaneApp, Placed, bindings_of, placed_by
from corehill.viewer.renderers import Renderer, Scene, renderer_for
from corehill.viewer.tuner import Tuner
from corehill_arena.protocol.messages import Sample

_LOOKS_PER_SECOND = 30


class Watcher(PaneApp):
    TITLE = "corehill watch"
    PANES = ("message", "board", "players", "charts", "inspector")
    KEYS = (
        Key("space", "pause or play; on a channel, in a replay of your own", {"space": "pause"}),
        Key(", .", "one step back or on", {"comma": "step(-1)", "full_stop": "step(1)"}),
        Key(
            "[ ]",
            "skip back or on; or click the progress bar",
            {"left_square_bracket": "skip(-0.05)", "right_square_bracket": "skip(0.05)"},
        ),
        Key(
            "0-9 Home End",
            "go to that tenth of the round, its start or its end",
            {str(digit): f"seek({digit / 10})" for digit in range(10)}
            | {"home": "seek(0)", "end": "seek(1)"},
        ),
        Key("- +", "half or double the speed", {"minus": "speed(0.5)", "plus,equals_sign": "speed(2)"}),
        Key(
            "p n",
            "previous or next round; P and N go ten at a time",
            {"p": "round(-1)", "n": "round(1)", "P": "round(-10)", "N": "round(10)"},
        ),
        Key("l", "back to the live channel", {"l": "live"}),
        Key(
            "arrows",
            "select a {place}, or click it; without a grid, step",
            {"left": "arrow(-1,0)", "right": "arrow(1,0)", "up": "arrow(0,-1)", "down": "arrow(0,1)"},
        ),
        *COMMON_KEYS,
    )
    BINDINGS: ClassVar[list[BindingType]] = bindings_of(KEYS)

    def __init__(self, tuner: Tuner) -> None:
        super().__init__()
        self.tuner = tuner
        self.selected = 0
        self._chosen = False
        self._shown: View | None = None
        self._seen: tuple[object, ...] = ()

    def on_mount(self) -> None:
        self.tuner.start()
        self.set_interval(1 / _LOOKS_PER_SECOND, self._look)

    async def on_unmount(self) -> None:
        await asyncio.to_thread(self.tuner.stop)

    def title_line(self, width: int) -> Line:
        return captions.title(self._shown, self.tuner.live, self.vocabulary, width)

    def body(self, room: Region) -> Mapping[str, Placed]:
        view, renderer = self._shown, self._renderer()
        if view is None or renderer is None:
            return {"message": placed_by(self._waiting, room)}
        regions = arrange(room, renderer, captions.scoreboard_height(view), view.showing.match.mode != "golf")
        self.tuner.select(self.selected if "inspector" in regions else None)
        painters: dict[str, Painter] = {
            "board": lambda width, height: renderer.draw(Size(width, height)),
            "players": lambda width, _: captions.scoreboard(view, renderer, width),
            "charts": partial(
                draw_charts, _history(view, renderer), view.picture.frame.length, lead=self.vocabulary.lead
            ),
            "inspector": partial(self.inspector.draw, self.tuner.panels),
        }
        return {name: placed_by(painters[name], region) for name, region in regions.items()}

    def status_line(self, width: int) -> Line:
        if not self.tuner.connected:
            return fit([ink(" Connection lost. Reconnecting… ", ALERT, bold=True, reverse=True)], width)
        if notice := self.tuner.notice:
            return fit([ink(notice, ALERT)], width)
        if self.tuner.compiling:
            return fit([ink(self.tuner.compiling, ACCENT)], width)
        return captions.progress(self._shown.picture.frame, width) if self._shown else []

    def hints(self) -> list[tuple[str, str]]:
        renderer = self._renderer()
        if self._shown is None or renderer is None:
            return []
        frame = self._shown.picture.frame
        hints = [("space", "play" if frame.paused else "pause")]
        hints += [("l", "live")] * bool(self.tuner.channel and not self.tuner.live)
        hints += [("[ ]", "seek"), ("- +", "speed")]
        hints += [("p n", captions.round_noun(self._shown))] * (frame.rounds > 1)
        hints += [("arrows", "select"), ("v", "view")] * (renderer.grid is not None)
        return [*hints, (", .", "step"), ("a", "letters")]

    def clicked(self, pane: str, x: int, y: int) -> None:
        renderer = self._renderer()
        if self._shown is None or renderer is None:
            return
        bar = captions.bar_width(self._shown.picture.frame, self.size.width)
        if pane == "board" and (place := self.place_clicked(renderer, x, y)) is not None:
            self._select(place)
        elif pane == "status" and 0 <= x - captions.BAR_START < bar:
            self.action_seek((x - captions.BAR_START) / max(1, bar - 1))
        elif pane == "status" and x < captions.BAR_START:
            self.action_pause()

    def action_pause(self) -> None:
        self.tuner.move(moves.toggle_pause)

    def action_step(self, direction: int) -> None:
        if renderer := self._renderer():
            self.tuner.move(moves.step(direction * renderer.stride))

    def action_skip(self, share: float) -> None:
        self.tuner.move(moves.skip(share))

    def action_seek(self, share: float) -> None:
        self.tuner.move(moves.seek(share))

    def action_speed(self, factor: float) -> None:
        self.tuner.move(moves.change_speed(factor))

    def action_round(self, by: int) -> None:
        self.tuner.move(moves.change_round(by))

    def action_live(self) -> None:
        self.tuner.go_live()

    def action_arrow(self, across: int, down: int) -> None:
        renderer = self._renderer()
        if renderer and renderer.grid:
            self._select(self.place_beside(renderer, across, down))
        elif across:
            self.action_step(across)
        else:
            self.inspector.scroll(down)

    def _select(self, place: int) -> None:
        self.selected, self._chosen = place, True
        self.inspector.follow()

    def _renderer(self) -> Renderer | None:
        if self._shown is None:
            return None
        picture = self._shown.picture
        look = self.selected, self.view, self.letters, self.close_up
        measures = picture.history[-1].measures if picture.history else {}
        scene = Scene(picture.planes, picture.values, *look, self.vocabulary, measures)
        return renderer_for(self._shown.showing.match.game, scene)

    def _look(self) -> None:
        tuner = self.tuner
        if tuner.failure:
            self.failure = tuner.failure
            self.exit()
            return
        view = tuner.view
        seen = (view, tuner.panels, tuner.live, tuner.connected, tuner.notice, tuner.compiling)
        if seen != self._seen:
            if view and _programme(view) != _programme(self._shown):
                self._begin(view)
            self._seen, self._shown = seen, view
            self.redraw()

    def _begin(self, view: View) -> None:
        """A new round selects the player's own place, unless they have picked one that still exists."""
        owners, own = view.picture.planes.get("owner", b""), self.tuner.own_seat(view.showing.match)
        take_side(own)
        if not self._chosen or self.selected >= len(owners):
            self.selected, self._chosen = max(0, owners.find(own)), False
        if self._shown and self._shown.showing.match.game != view.showing.match.game:
            self.view, self.close_up = 0, False
        self.vocabulary = self.tuner.vocabulary_of(view.showing.match.game)

    def _waiting(self, width: int, height: int) -> list[Line]:
        lines = [[ink("Loading the match…", MUTED)]]
        if self.tuner.live and not self.tuner.compiling:
            lines = [
                [ink("Nothing to show yet", ACCENT, bold=True)],
                [],
                [ink(f"Channel {self.tuner.channel} starts by itself", MUTED)],
                [ink("once a battle has been played.", MUTED)],
            ]
        return [[]] * ((height - len(lines)) // 2) + [centred(line, width) for line in lines]


def _history(view: View, renderer: Renderer) -> list[Sample]:
    """The samples so far, and the figures of this very picture."""
    now = renderer.figures(len(view.showing.match.seats))
    return [*view.picture.history, Sample(view.picture.frame.tick, now)]


def _programme(view: View | None) -> tuple[int, int] | None:
    return (view.showing.match.id, view.picture.frame.round) if view else None
