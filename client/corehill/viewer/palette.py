"""For terminals with 256 colours. Rich's own rounding turns dark blue to teal and dark orange to olive."""

from functools import lru_cache
from itertools import product

from rich.color import Color
from rich.style import Style

_LEVELS = (0, 95, 135, 175, 215, 255)
_FIRST_NUMBER = 16
_COLOURS = [*product(_LEVELS, repeat=3), *((grey, grey, grey) for grey in range(8, 248, 10))]
_HUE_WEIGHT = 3


@lru_cache(maxsize=8192)
def in_256_colours(style: Style) -> Style:
    return style + Style(color=_nearest(style.color), bgcolor=_nearest(style.bgcolor))


@lru_cache(maxsize=2048)
def _nearest(colour: Color | None) -> Color | None:
    if colour is None:
        return None
    wanted = colour.get_truecolor()

    def distance(index: int) -> float:
        errors = [a - b for a, b in zip(wanted, _COLOURS[index], strict=True)]
        brightness = sum(errors) / 3
        return brightness**2 + _HUE_WEIGHT * sum((error - brightness) ** 2 for error in errors)

    return Color.from_ansi(_FIRST_NUMBER + min(range(len(_COLOURS)), key=distance))
