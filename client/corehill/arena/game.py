"""The values that the Python API returns and the protocol carries."""

from corehill_arena.game import (
    Assembly,
    Failure,
    Instruction,
    Language,
    Match,
    Panel,
    Result,
    Round,
    Row,
    Snapshot,
    Verdict,
)

__all__ = [
    "Assembly",
    "Failure",
    "Instruction",
    "Language",
    "Match",
    "Panel",
    "Result",
    "Round",
    "Row",
    "Snapshot",
    "Verdict",
]
