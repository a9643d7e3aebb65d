"""The 255 colours of a clip. They are fixed before its first frame, so that nothing flickers."""

from itertools import pairwise, product

from PIL import Image

from corehill_arena.support import colours
from corehill_arena.support.colours import CARD, GROUND, PLAYERS, TILE, WHITE, Colour, mix

UNCHANGED = 255
"""The index that no colour has. It stands for a pixel that is as in the frame before."""


def palette_for(owners: int) -> Image.Image:
    greys = [GROUND, TILE, colours.LINE, colours.GREY, colours.DIM, colours.TEXT, WHITE]
    chosen = [GROUND, CARD, *(one for ends in pairwise(greys) for one in _ramp(*ends, 6))]
    for accent in (colours.GOLD, colours.GOOD, colours.ALARM):
        chosen += _ramp(TILE, accent, 9)
    players = PLAYERS[: max(2, owners)]
    chosen += [
        mix(TILE, mix(PLAYERS[0], PLAYERS[1], across), up) for across, up in product((0.3, 0.7), (0.6, 1))
    ]
    each = min(60, (UNCHANGED - len(chosen)) // len(players))
    for colour in players:
        chosen += [*_ramp(TILE, colour, each - each // 4), *_ramp(colour, WHITE, each // 4)]
    image = Image.new("P", (1, 1))
    image.putpalette(bytes(part for colour in chosen for part in colour))
    return image


def _ramp(start: Colour, end: Colour, steps: int) -> list[Colour]:
    return [mix(start, end, step / steps) for step in range(1, steps + 1)]
