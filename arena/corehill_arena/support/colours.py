"""The site's colours, for pictures and notebooks. The browser has them in `lib/players.js` and its styles."""

Colour = tuple[int, int, int]

GROUND = (8, 11, 16)
CARD = (18, 24, 34)
TILE = (20, 26, 36)
LINE = (42, 51, 66)
GREY = (118, 130, 154)
DIM = (151, 162, 182)
TEXT = (236, 232, 223)
WHITE = (255, 255, 255)
GOLD = (255, 212, 121)
GOOD = (95, 220, 182)
ALARM = (255, 138, 101)

PLAYERS: tuple[Colour, ...] = (
    (245, 165, 36),
    (86, 180, 233),
    (229, 143, 192),
    (47, 207, 159),
    (240, 228, 66),
    (112, 128, 255),
    (242, 103, 46),
    (232, 232, 232),
)


def of_seat(seat: int) -> Colour:
    return PLAYERS[seat % len(PLAYERS)]


def mix(start: Colour, end: Colour, share: float) -> Colour:
    red, green, blue = (round(a + (b - a) * share) for a, b in zip(start, end, strict=True))
    return red, green, blue


def css(colour: Colour) -> str:
    return f"#{bytes(colour).hex()}"
