"""The gene dish: colonies over the light, and a view of each wall, store and chemical."""

from textual.geometry import Size

from corehill.viewer.ink import BACKGROUND, MUTED, colour_of, letter_of
from corehill.viewer.renderers.grid import GridRenderer, Spot
from corehill_arena.game import NOBODY
from corehill_arena.support.colours import WHITE, Colour, mix

FULL = 255

_EVENTS = {"died": "✕", "infected": "*", "poisoned": "!", "born": "+"}
_SITE = "site_"
_SUNLIGHT = (255, 240, 170)
_HUES: dict[str, Colour] = {"light": _SUNLIGHT, "food": (130, 215, 140), "toxin": (215, 120, 255)}
_OTHER_HUE = (170, 195, 215)


class DishRenderer(GridRenderer):
    needs_planes = ("owner", "wall", "energy", "light", "activity")

    @property
    def views(self) -> list[str]:
        return ["colonies", "wall", "energy", "light", *self.values["chemicals"]]

    def tile_sizes(self) -> list[Size]:
        return [Size(6, 3), Size(4, 2), Size(2, 1)]

    def legend(self, tile: Size) -> list[tuple[str, str]]:
        if self.view == "colonies":
            walls = [] if self.scene.letters else [("bright", "thick wall")]
            return [(mark, event) for event, mark in reversed(_EVENTS.items())] + walls
        return [("1-9" if self.scene.letters else "brighter", "is more")]

    def spot(self, place: int) -> Spot:
        view, planes = self.view, self.planes
        if view in ("wall", "energy"):
            return self.gauge(place, planes[view][place], FULL)
        if view != "colonies":
            plane = planes[view if view == "light" else _SITE + view]
            return self.gauge(place, plane[place], FULL, _HUES.get(view, _OTHER_HUE))
        owner = planes["owner"][place]
        mark = next((mark for event, mark in _EVENTS.items() if self.happened(event, place)), " ")
        if owner == NOBODY:
            return Spot(
                mix(BACKGROUND, _SUNLIGHT, 0.03 + 0.1 * planes["light"][place] / FULL), MUTED, " ", mark
            )
        on = mix(BACKGROUND, colour_of(owner), 0.5 + 0.5 * planes["wall"][place] / FULL)
        if self.happened("born", place):
            on = mix(on, WHITE, 0.4)
        return Spot(on, mix(on, BACKGROUND, 0.65 if mark == " " else 1), letter_of(owner), mark)
