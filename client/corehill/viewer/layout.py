"""Where the viewer's panes go. The board comes first; the rest share what it leaves."""

from textual.geometry import Region, Size

from corehill.viewer.renderers import Renderer

GAP = 2
_LEAST_SIDE, _GOOD_SIDE, _WIDEST_SIDE = 30, 36, 64
_LEAST_WIDTH_FOR_A_SIDE = 60
_LEAST_CHART, _TALLEST_CHART = 4, 12
_LEAST_INSPECTOR = 6


def arrange(room: Region, renderer: Renderer, players: int, scored: bool = True) -> dict[str, Region]:
    """`players` is the scoreboard's height. Without a grid, it is shown only for a run that is `scored`."""
    if renderer.grid is None:
        return _scored_computer(room, renderer, players) if scored else _computer(room, renderer)
    if room.width >= _LEAST_WIDTH_FOR_A_SIDE:
        return _wide(room, renderer, players)
    scoreboard, rest = room.split_horizontal(min(players, room.height // 2))
    size = renderer.size_within(rest.size)
    regions = {"players": scoreboard, "board": _centred(rest, size)}
    below = rest.split_horizontal(min(size.height, rest.height))[1]
    return regions | _charts_and_inspector(below)


def _computer(room: Region, renderer: Renderer) -> dict[str, Region]:
    board = _centred(room, renderer.size_within(room.size))
    below = room.split_horizontal(board.height)[1]
    return {"board": board, "inspector": below} if renderer.needs_panels else {"board": board}


def _scored_computer(room: Region, renderer: Renderer, players: int) -> dict[str, Region]:
    if room.width < _LEAST_WIDTH_FOR_A_SIDE:
        scoreboard, rest = room.split_horizontal(min(players, room.height // 2))
        return {"players": scoreboard} | _computer(rest, renderer)
    machine, rest = room.split_vertical(room.width - GAP - min(_WIDEST_SIDE, room.width // 2 - GAP))
    scoreboard, charts = rest.split_vertical(GAP)[1].split_horizontal(min(players, room.height))
    return _computer(machine, renderer) | {"players": scoreboard, "charts": charts}


def _wide(room: Region, renderer: Renderer, players: int) -> dict[str, Region]:
    kept = max(_GOOD_SIDE if room.width >= 80 else _LEAST_SIDE, room.width // 4)
    size = renderer.size_within(Size(room.width - GAP - kept, room.height))
    side_width = min(_WIDEST_SIDE, room.width - GAP - size.width)
    left = room.x + (room.width - size.width - GAP - side_width) // 2
    board, below = Region(left, room.y, size.width, room.height).split_horizontal(
        min(size.height, room.height)
    )
    side = Region(board.right + GAP, room.y, side_width, room.height)
    scoreboard, rest = side.split_horizontal(min(players, room.height))
    regions = {"board": board, "players": scoreboard}
    tall_side = rest.height >= 36
    if below.height >= _LEAST_CHART and below.width >= _LEAST_SIDE and not tall_side:
        return regions | {"charts": below, "inspector": rest}
    return regions | _charts_and_inspector(rest)


def _charts_and_inspector(room: Region) -> dict[str, Region]:
    if room.height < _LEAST_CHART:
        return {}
    if room.height < _LEAST_CHART + _LEAST_INSPECTOR:
        return {"charts": room}
    charts, inspector = room.split_horizontal(max(_LEAST_CHART, min(room.height // 3, _TALLEST_CHART)))
    return {"charts": charts, "inspector": inspector}


def _centred(room: Region, size: Size) -> Region:
    width, height = min(size.width, room.width), min(size.height, room.height)
    return Region(room.x + (room.width - width) // 2, room.y, width, height)
