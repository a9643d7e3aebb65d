"""The bits of a core's `activity`: what it has done since the last snapshot."""

EXECUTED, WROTE, HIT, BOOSTED, SCORED, WAS_WRITTEN, WAS_HIT = (1 << bit for bit in range(7))

ACTIVITY_BITS = {
    "executed": EXECUTED,
    "wrote": WROTE,
    "hit": HIT,
    "boosted": BOOSTED,
    "scored": SCORED,
    "was_written": WAS_WRITTEN,
    "was_hit": WAS_HIT,
}
