"""A 95% interval for a mean, which stays valid however often it is looked at: a confidence sequence.

It assumes nothing of the samples but that they are independent and lie between -1 and 1. To test whether the
mean could be as low as m, a gambler stakes a fixed share of their wealth on each sample's being above m. If
the mean is at most m the game is not in their favour, so by Ville's inequality the chance that their wealth
ever grows 40-fold is at most 1 in 40. Every m at which it has is ruled out, and likewise from above.

The samples may come in batches whose members have different means, as duels with different opponents do. A
product of factors is largest when they are equal, so that only harms the gambler. The interval is then for
the batch's weighted mean, and may be read only between batches.
"""

from collections.abc import Mapping
from math import exp, log, log1p
from typing import NamedTuple

ERROR_RATE = 0.05

_STAKES = [0.95 / 2**halvings for halvings in range(10)]
"""The wealth is shared out among these. Large ones soon find a large difference, and small ones a small."""
_BISECTIONS = 30


class Sample(NamedTuple):
    value: float
    weight: float = 1


Samples = Mapping[Sample, int]
"""How often each was seen."""


def interval(samples: Samples) -> tuple[float, float]:
    """It always holds the samples' weighted mean."""
    if not samples:
        return -1, 1
    mirrored = {Sample(-value, weight): count for (value, weight), count in samples.items()}
    return _lowest_mean(samples), -_lowest_mean(mirrored)


def _lowest_mean(samples: Samples) -> float:
    heaviest = max(weight for _, weight in samples)
    needed = log(len(_STAKES) * 2 / ERROR_RATE)

    def is_ruled_out(mean: float) -> bool:
        gains = [
            ((value - mean) / (1 + mean) * weight / heaviest, count)
            for (value, weight), count in samples.items()
        ]
        growths = [sum(count * log1p(stake * gain) for gain, count in gains) for stake in _STAKES]
        best = max(growths)
        return best + log(sum(exp(growth - best) for growth in growths)) >= needed

    low, high = -1.0, 1.0
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        low, high = (middle, high) if is_ruled_out(middle) else (low, middle)
    return low
