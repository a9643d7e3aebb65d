"""The debugger's screen and keys."""

import time
from collections.abc import Mapping, Sequence
from functools import partial
from typing import ClassVar

from textual.binding import BindingType
from textual.geometry import Region, Size

from corehill.viewer.debugger.screen import arrange, report_lines, trigger_lines
from corehill.viewer.debugger.source import SourceView
from corehill.viewer.debugger.watch_menu import WatchMenu
from corehill.viewer.ink import ACCENT, MUTED, SURFACE, TEXT, Line, ink, spread
from corehill.viewer.panes import COMMON_KEYS, Key, Painter, PaneApp, Placed, bindings_of, placed_by
from corehill.viewer.renderers import Renderer, Scene, renderer_for
from corehill_arena.analysis.timeline import Move, Timeline, Work
from corehill_arena.analysis.watch_list import WatchList
from corehill_arena.game import Solo
from corehill_arena.game.registry import game_named
from corehill_arena.support.colours import WHITE
from corehill_arena.support.diagnostics import InputError

# The first slice is longer, so that a held key does not interrupt its own steps.
_FIRST_SLICE_SECONDS, _SLICE_SECONDS = 0.1, 0.03
_REDRAW_SECONDS = 0.2


class Debugger(PaneApp):
    TITLE = "corehill debug"
    PANES = ("source", "report", "board", "inspector")
    KEYS = (
        Key("→ s space", "step one instruction", {"right,s,space": "move('step')"}),
        Key("← S", "step back", {"left,S,backspace": "move('back')"}),
        Key("n", "step to the next source line", {"n": "move('line')"}),
        Key("c", "run to a breakpoint or watchpoint; Esc interrupts", {"c": "move('run')"}),
        Key("C", "run back to one", {"C": "move('run_back')"}),
        Key("e End", "run to the end, past any breakpoints", {"e,end": "move('end')"}),
        Key("r Home", "restart", {"r,home": "move('restart')"}),
        Key("↑ ↓", "move the line marker", {"up": "marker(-1)", "down": "marker(1)"}),
        Key("b", "set or clear a breakpoint there, or click a line", {"b,enter": "breakpoint"}),
        Key("w", "the watchpoints; ↑ ↓ and Enter, or a click, set or clear one", {"w": "watchpoints"}),
        Key("Tab", "the next listing of a scenario or a duel", {"tab": "next_listing"}),
        Key("o", "follow only the selected {place}, or all again", {"o": "only"}),
        Key(
            "h j k l",
            "select a {place}, or click it",
            {"h": "select(-1,0)", "l": "select(1,0)", "k": "select(0,-1)", "j": "select(0,1)"},
        ),
        *COMMON_KEYS,
    )
    BINDINGS: ClassVar[list[BindingType]] = bindings_of(KEYS)

    def __init__(
        self,
        solo: Solo,
        game_name: str,
        title: str,
        names: Sequence[str] = (),
        watches: WatchList | None = None,
    ) -> None:
        """`names` are those of a battle's warriors."""
        super().__init__()
        if solo.cursor():
            # The first step may compile the machine, which should be said before the screen is taken over.
            solo.copy().step()
        self.timeline = Timeline(solo)
        self.watches = watches or WatchList(solo, 0, names)
        for _ in self.timeline.open_on(0, self.watches.targets) if names else ():
            pass
        game = game_named(game_name)
        self.source = SourceView(solo.listings, game.language, names)
        self.menu: WatchMenu | None = None
        self.vocabulary = game.vocabulary
        self.selected = 0
        self.only_selected = False
        self.work: Work | None = None
        self._game, self._title, self._warriors = game_name, title, max(1, len(names))
        self._drawn_at = 0.0
        self._arrived()
        self._note = "; ".join(f"warning, line {one.line}: {one.message}" for one in solo.warnings[:3])

    def title_line(self, width: int) -> Line:
        left = [ink(" Corehill ", ACCENT, bold=True, reverse=True), ink(f" {self._title}", TEXT, SURFACE)]
        facts = [f"step {self.timeline.steps:,}"]
        if scores := self._renderer().figures(self._warriors)["score"]:
            facts.insert(0, "score " + " to ".join(f"{score:,}" for score in scores[: self._warriors]))
        if count := len(self.watches.targets):
            facts.insert(0, f"watching {count}")
        if self.only_selected:
            facts.insert(0, f"only {self._name_of(self.selected)}")
        return spread(left, [ink(f" {' · '.join(facts)} ", MUTED, SURFACE)], width, SURFACE)

    def body(self, room: Region) -> Mapping[str, Placed]:
        renderer, solo, cursor = self._renderer(), self.timeline.solo, self.timeline.cursor
        regions = arrange(room, renderer)
        report: dict[str, Placed] = {}
        whole = regions["source"]
        lines = trigger_lines(self._triggers, whole.width)
        lines += [] if cursor else report_lines(solo.report(), whole.width)
        if self.menu:
            self.menu.offer(solo, self.selected)
        elif lines := lines[: whole.height - 1]:
            regions["source"], below = whole.split_horizontal(whole.height - len(lines))
            report["report"] = Placed(below, lines)
        painters: dict[str, Painter] = {
            "source": self.menu.draw if self.menu else partial(self.source.draw, cursor),
            "board": lambda width, height: renderer.draw(Size(width, height)),
            "inspector": lambda width, height: self.inspector.draw(
                solo.inspect(self.selected), width, height
            ),
        }
        return {name: placed_by(painters[name], region) for name, region in regions.items()} | report

    def status_line(self, width: int) -> Line:
        cursor = self.timeline.cursor
        if self.work:
            state = [ink("Running… Esc interrupts", ACCENT, bold=True)]
        elif cursor is None:
            state = [ink("Finished", ACCENT, bold=True)]
        else:
            place = f"{self._name_of(cursor.place)}  " if self._renderer().grid else ""
            address = "" if place.endswith(f" {cursor.address}  ") else f"{cursor.address}  "
            state = [
                ink(f"next  {place}{address}", MUTED),
                ink(cursor.instruction, WHITE, bold=True),
                ink("" if cursor.line else "  (not from the source)", MUTED),
            ]
        return spread(state, [ink(f"  {self._note}", ACCENT)], width)

    def hints(self) -> list[tuple[str, str]]:
        if self.menu:
            return [("↑ ↓", "choose"), ("Enter", "set or clear"), ("w", "close"), ("c", "run")]
        hints = [("→", "step"), ("←", "back"), ("b", "break"), ("c", "run"), ("C", "run back")]
        hints += [("w", "watch")] * bool(self.watches.usages)
        one, many = self.vocabulary.place.one, self.vocabulary.place.many
        hints += [("o", f"all {many}" if self.only_selected else f"one {one}")] * bool(self._renderer().grid)
        return [*hints, ("r", "restart"), ("e", "end"), ("n", "next line")]

    def clicked(self, pane: str, x: int, y: int) -> None:
        if pane == "source" and (self.menu or self.source).point_at(y):
            self.action_breakpoint()
        elif pane == "board" and (place := self.place_clicked(self._renderer(), x, y)) is not None:
            self.selected = place

    def wheeled(self, pane: str, lines: int) -> None:
        if pane == "source":
            self.action_marker(lines)
        else:
            super().wheeled(pane, lines)

    def action_move(self, move: Move) -> None:
        if move == "restart":
            self.work = None
        self.menu = None
        followed = self.selected if self.only_selected else None
        self._start(self.timeline.move(move, self.source.breakpoints, followed, self.watches.targets))

    def action_marker(self, lines: int) -> None:
        (self.menu or self.source).move(lines)

    def action_breakpoint(self) -> None:
        if self.menu is None:
            self._note = "" if self.source.toggle_breakpoint() else "No code at or below this line"
            return
        try:
            if self.menu.marked:
                self.watches.toggle(self.menu.marked)
            self._note = ""
        except InputError as error:
            self._note = str(error)

    def action_watchpoints(self) -> None:
        if self.work:
            self._finish("Interrupted")
        if self.menu or not self.watches.usages:
            self.menu, self._note = None, "" if self.menu else "This machine has no watchpoints"
        else:
            self.menu = WatchMenu(self.watches)
            self.menu.offer(self.timeline.solo, self.selected)

    def action_next_listing(self) -> None:
        self.source.next_listing()

    def action_only(self) -> None:
        self.only_selected = not self.only_selected and self._renderer().grid is not None

    def action_select(self, across: int, down: int) -> None:
        if (renderer := self._renderer()).grid:
            self.selected = self.place_beside(renderer, across, down)

    def action_dismiss(self) -> None:
        super().action_dismiss()
        self.menu = None
        if self.work:
            self._finish("Interrupted")

    def _start(self, work: Work) -> None:
        if self.work:
            self._finish("Interrupted")
        else:
            self.work, self._note, self._drawn_at = work, "", time.monotonic()
            self._work_a_slice(work, _FIRST_SLICE_SECONDS)

    def _work_a_slice(self, work: Work, seconds: float = _SLICE_SECONDS) -> None:
        """Long runs share the screen's loop in slices, so that keys are heard and no state is shared."""
        if work is not self.work:
            return
        now = time.monotonic()
        try:
            for _ in work:
                if time.monotonic() > now + seconds:
                    self.set_timer(0.001, partial(self._work_a_slice, work))
                    break
            else:
                self._finish("")
        except InputError as error:
            self._finish(str(error))
        if self.work and now > self._drawn_at + _REDRAW_SECONDS:
            self._arrived()
            self._drawn_at = now
        if self._drawn_at == now or not self.work:
            self.redraw()

    def _finish(self, note: str) -> None:
        cursor = self.timeline.cursor
        stopped = cursor and (cursor.listing, cursor.line) in self.source.breakpoints
        self.work, self._note = None, note or ("Breakpoint" if stopped else "")
        self._arrived()

    def _arrived(self) -> None:
        cursor = self.timeline.cursor
        self._snapshot = self.timeline.solo.snapshot()
        self.source.show(cursor)
        self._triggers = [] if self.work else self.watches.triggers(self.timeline.solo)
        if not self.only_selected and (focus := next(iter(self._triggers), cursor)):
            self.selected = focus.place

    def _renderer(self) -> Renderer:
        planes, values = self._snapshot.planes, self._snapshot.values
        look = self.selected, self.view, self.letters, self.close_up
        return renderer_for(self._game, Scene(planes, values, *look, self.vocabulary))

    def _name_of(self, place: int) -> str:
        return f"{self.vocabulary.place.one} {self._renderer().name_of(place)}"
