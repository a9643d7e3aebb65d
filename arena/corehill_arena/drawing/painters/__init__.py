"""General painters for any machine, and special ones for some. No other file here names a machine."""

from corehill_arena.drawing.painters.base import Painter
from corehill_arena.drawing.painters.computers import CellPainter, DicePainter, TlePainter
from corehill_arena.drawing.painters.cores import CoresPainter
from corehill_arena.drawing.painters.dish import DishPainter
from corehill_arena.drawing.painters.facts import FactsPainter
from corehill_arena.drawing.painters.places import PlacesPainter
from corehill_arena.game import Match, Snapshot

_SPECIAL: dict[tuple[str, str], type[Painter]] = {
    ("cores", "battle"): CoresPainter,
    ("cores", "mission"): CoresPainter,
    ("genes", "battle"): DishPainter,
    ("genes", "golf"): CellPainter,
    ("tle", "golf"): TlePainter,
    ("dice", "golf"): DicePainter,
}


def painter_for(match: Match, snapshot: Snapshot) -> type[Painter]:
    general = PlacesPainter if snapshot.planes.get("owner") else FactsPainter
    return _SPECIAL.get((match.game, match.mode), general)
