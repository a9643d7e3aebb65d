"""Seeded damage to real files. COREHILL_FUZZ multiplies the cases, and COREHILL_FUZZ_SEED changes them."""

import os
import random
import re
from contextlib import contextmanager

SCALE = float(os.environ.get("COREHILL_FUZZ", "1"))
SEED = os.environ.get("COREHILL_FUZZ_SEED", "1")

NUMBERS = [
    *map(str, [0, 1, -1, 2, 15, 16, 31, 32, 35, 36, 255, 256, 65535, 65536, 2**31, 2**63, -(2**63), 10**30]),
    *("9" * 5000, "0" * 5000, "0x", "0b", "0xFFFFF", "1e9", "1.5", "1_0", "+1", "--1", "²", "٣", "\uff11"),
]
ODDITIES = [
    *"\0\t\r\n\x0b\x1a\x1b\x7f\x85\xa0\u2028\u202e\ufeff\ud800ßİ\u0131ﬁ\U0001f600",
    *"\"'`\\/#;:,.!?@$%&*~^|=+-_()[]{}<>",
    *("", " ", "//", "()", "''", '""', "{0}", "%s", "x" * 300, "(" * 1500, "[" * 1500, "-" * 1500),
]

_TOKEN = re.compile(r"\w+|\s+|.", re.DOTALL)


def chances(name, count):
    """A generator of its own for each case, so that a failure repeats however many cases there are."""
    return (random.Random(f"{SEED} {name} {index}") for index in range(max(1, round(count * SCALE))))


def mutated(chance, corpus):
    """One text of `corpus`, with a few tokens or lines changed, lost, doubled or taken from another."""
    text = chance.choice(corpus)
    for _ in range(chance.choice([1, 1, 2, 3, 8])):
        split = _TOKEN.findall if chance.random() < 0.75 else lambda whole: whole.splitlines(keepends=True)
        pieces, others = split(text) or [""], split(chance.choice(corpus)) or [""]
        at = chance.randrange(len(pieces))
        piece = pieces[at]
        new = chance.choice([chance.choice(group) for group in (NUMBERS, ODDITIES, others, pieces)])
        pieces[at] = chance.choice(
            [
                new,
                new,
                piece + new,
                f"{piece} {new}",
                "",
                piece.swapcase(),
                piece * chance.choice([2, 40, 300]),
            ]
        )
        text = "".join(pieces[: at + 1] if chance.random() < 0.03 else pieces)[:70_000]
    return text


@contextmanager
def showing(case):
    try:
        yield
    except BaseException as error:
        error.add_note(f"The case: {case!r:.3000}")
        raise
