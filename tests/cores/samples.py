"""Programs and grids that several tests use."""

from xml.sax.saxutils import escape

from corehill_arena.game import RunOptions
from corehill_arena.machines.cores.game import GAME

SCORER = "top: ISC !10\nNXT top"

REPLICATOR = """\
;name Spreader
next:   0
start:  ISE !2
turn:   INC way
        AND way !3
        TGT way
        RDW seen mark
        IFE seen mark
        NXT work
drill:  WKN !8
        QSE seen
        IFS seen
        NXT drill
        STW park park
        SIP park
        SET next !mark
copy:   STW ~next ~next
        DEC next
        IFS next
        NXT copy
        SIP start
        BST !20
work:   ISC !18
        NXT turn
park:   NXT park
mark:   0A11
way:    0
seen:   0
"""

RIVAL = REPLICATOR.replace("0A11", "0B22").replace("ISC !18", "ISC !8\nDSC !4\nISE !1")
GAMBLER = REPLICATOR.replace("0A11", "0C33").replace("INC way", "RND way").replace("BST", "IFR mark\nBST")


def code(source):
    return GAME.assemble(source).checked().code


def battle(*sources, seed=0, **settings):
    return GAME.new_match("battle", [code(source) for source in sources], settings, seed)


def scenario(listings, cores, width=None, budget=100):
    """`cores` holds a listing's index, or a whole <core> element, for each core."""
    width = width or len(cores)
    deck = "".join(f"<listing>{escape(text)}</listing>" for text in listings)
    cells = "".join(core if isinstance(core, str) else f'<core listing="{core}"/>' for core in cores)
    grid = f'<grid width="{width}" height="{len(cores) // width}">{cells}</grid>'
    return f"<scenario><budget>{budget}</budget><deck>{deck}</deck>{grid}</scenario>"


def report(text, suffix=".xml", **options):
    solo = GAME.solo(text, suffix, RunOptions(**options))
    solo.finish()
    return solo.report()
