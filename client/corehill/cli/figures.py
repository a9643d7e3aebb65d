"""How scores and their margins are rounded and worded."""

from decimal import Decimal
from math import ceil

from corehill_arena.protocol.records import Percentages


def mean_cell(mean: float) -> Decimal:
    """Small scores, such as Redcode's 0 to 3, keep two decimals."""
    return Decimal(f"{mean:.{2 if abs(mean) < 10 else 0}f}")


def margin_cell(margin: float | None) -> int | None:
    return None if margin is None else ceil(margin)


def in_percent(quoted: Percentages) -> str:
    margin = f" ± {quoted.margin:.1f}" if quoted.margin else ""
    return (
        f"won {quoted.wins:.1f}%, lost {quoted.losses:.1f}% and tied {quoted.ties:.1f}%, "
        f"for a score of {quoted.score:.1f}{margin} out of 300."
    )
