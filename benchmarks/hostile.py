"""The costliest Core Society programs known. The benchmark starts every core with one, as if it had won."""

import random

_RING_START = 0x20
_LONGEST_CHAIN = "~" * 255


def _ring() -> str:
    """Data words whose low bytes form one long loop, so that no chain of indirections can be cut short."""
    order = list(range(_RING_START, 256))
    random.Random(0).shuffle(order)
    after = dict(zip(order, order[1:] + order[:1], strict=True))
    return f"[{_RING_START:X}]\n" + "\n".join(f"{after[address]:#x}" for address in sorted(after))


def _storm() -> str:
    """Boosts of mixed sizes and directions: several cores hold energy, and who is next is a surprise."""
    chance = random.Random(0)
    lines = []
    for _ in range(15):
        lines += [f"BST !{chance.choice([1, 1, 2, 3, 5]):X}" for _ in range(15)]
        lines.append(f"TGT !{chance.randrange(4)}")
    return "\n".join([*lines, "NXT 0"])


HOSTILE = {
    "square roots": "NOT 40\n" + "SQT 40\nSET 40 !FFFF\n" * 20 + "NXT 0",
    "255 indirections": f"SET 1F {_LONGEST_CHAIN}20\n" * 14 + f"NXT 0\n{_ring()}",
    "255 indirections, undone by neighbours": "TGT !1\ntop:\n"
    + f"SET 1F {_LONGEST_CHAIN}20\n" * 12
    + f"STW 1F {_LONGEST_CHAIN}21\nNXT top\n{_ring()}",
    "RSV refund loop": "RSV !1\n" * 256,
    "BST refund relay": "TGT !1\ntop:\n" + "BST !1\n" * 15 + "NXT top",
    "BST energy storm": _storm(),
}
