"""The sources that are known to take longest to assemble, by machine. Lines are parted by ` / `."""

import random

from corehill_arena.support.source import MAX_SOURCE_BYTES

COUNTING_LOOP = (
    "for CORESIZE / for 0*(p=(p+11)%CORESIZE) / rof / for 0*(q=q+(p<500)) / rof / "
    "for 0*(r=r+(p>7749)) / rof / rof / dat #q, #r"
).replace(" / ", "\n")


def _filled(start: str, piece: str, end: str = "") -> str:
    """As many pieces as fit in a source. `{}` in a piece is its number."""
    start, piece, end = (part.replace(" / ", "\n") for part in (start, piece, end))
    parts, room = [start], MAX_SOURCE_BYTES - len((start + end).encode())
    while (room := room - len((part := piece.replace("{}", str(len(parts)))).encode())) >= 0:
        parts.append(part)
    return "".join(parts) + end


def _for_ever(body: str, before: str = "") -> str:
    return f"{before} / i for 99999999 / {body} / rof".replace(" / ", "\n")


def _doubling(last: str) -> str:
    return "".join(f"e{n} equ e{n + 1} e{n + 1}\n" for n in range(45)) + f"e45 equ {last}\n"


def _slips(definition: str, use: str, length: int, count: int, start: str = "") -> str:
    """Names that are all alike, and then slips for them."""
    chance = random.Random(0)
    names = ["zz" + "".join(chance.choices("zzzy", k=length - 2)) for _ in range(count + 50)]
    lines = [definition.format(f"{name[:-3]}{n:03}") for n, name in enumerate(names[:count])]
    return "\n".join([start, *lines, *map(use.format, names[count:])])


_GENE_CHAIN = "".join(f"gene g{n} / g{n + 1} / " for n in range(15))

COSTLY = {
    "redcode": {
        "79,000 ORGs": "for 79000\norg 0\nrof\njmp 0",
        "an empty FOR": _for_ever(""),
        "nested FORs": _for_ever("for 1 / " * 48 + "rof / " * 48),
        "nested counters": _for_ever("for i-i / rof", "".join(f"c{n} for 1 / " for n in range(48))),
        "skipped lines": _for_ever("for 0 / " + "a / " * 5000 + "rof"),
        "skipped words": _for_ever("for 0 / " + "a " * 5000 + " / rof"),
        "instructions": _for_ever("dat i"),
        "ORGs": "for 100000\norg\nrof",
        "ORGs of a label": "aa dat 0\nfor 55000\norg aa\nrof",
        "ORGs of the counter": "i for 40000\norg i+1\nrof",
        "assertions": _for_ever(";assert 1 / " * 100),
        "unchecked assertions": _for_ever(";assert 1/0"),
        "unknown names": _for_ever(";assert zork"),
        "a long expression": _for_ever(";assert i" + "/-7%i" * 2000 + "+1"),
        "an expression unlike C's": _for_ever(";assert i-2*i+i+999"),
        "expressions parsed anew": _for_ever("x&i equ / ;assert 1-2*i+i+999"),
        "a long one parsed anew": _for_ever("x&i equ / ;assert 1-2*3+" + "a+" * 2000 + "1"),
        "brackets parsed anew": _for_ever("x&i equ / ;assert " + "(" * 99 + "1" + ")" * 99),
        "numbers that run together": _for_ever(";assert " + "0 " * 2000 + "i"),
        "a long number": _doubling("0" * 60_000) + "dat e35",
        "labels": _for_ever(" ".join(f"x{n}&i" for n in range(100))),
        "taken labels": _for_ever("aa / bb&i aa", "aa dat 0"),
        "a long label": _for_ever("x" * 30_000 + " org 0"),
        "a long joined name": _for_ever("x" + "&i" * 30_000),
        "nameless EQUs": _for_ever("equ / " * 100),
        "a growing EQU": _for_ever("equ", "mm equ"),
        "EQUs that double": _doubling("") + "dat 1 e0",
        "EQUs that double a sum": _doubling("+1") + "dat e30",
        "an EQU of many lines": _for_ever("mm", "mm equ / " + "equ / " * 5000),
        "a chain of EQUs": _for_ever("e0", "".join(f"e{n} equ e{n + 1} / " for n in range(45)) + "e45 equ"),
        "many lines, then a FOR": _filled("", "a / ", _for_ever("for i-i / rof")),
        "many words, then a FOR": _filled("for 0 / ", "+", " / rof" + _for_ever("for i-i / rof")),
        "slips among long names": _slips("{}", "dat {}", 64, 290),
        "slips, then a FOR": _slips("{}", ";assert {}", 12, 290) + _for_ever("for i-i / rof"),
    },
    "cores": {
        "data words": _filled("", "0 / ", "dat"),
        "unknown words": _filled("", "z / ", "dat"),
        "labels": _filled("", "a:", " / dat"),
        "operands": _filled("dat ", "!,"),
        "sums": _filled("", "1" + "+1" * 249 + " / "),
        "brackets": _filled("", "n{} equ " + "+".join(["(" * 8 + "1" + ")" * 8] * 27) + " / "),
        "braces around brackets": _filled("", "{SET 0 " * 7 + "(1)+" * 105 + "1" + "}.2" * 7 + " / "),
        "braces": _filled("", "+".join(["{NOP}"] * 80) + " / "),
        "open brackets": _filled("dat ", "(" * 7 + "1 "),
        "computed addresses": _filled("n equ 1 / ", "[n]"),
        "constants that double": "".join(f"n{n} equ n{n + 1}*n{n + 1}\n" for n in range(2900))
        + "n2900 equ 1\nn0",
        "constants in circles": "".join(f"n{n} equ n{n + 1}+n0\n" for n in range(3000)),
        "slips among long names": _slips("{}:", "NXT {}", 64, 16),
    },
    "genes": {
        "a chain of genes": _filled(_GENE_CHAIN + "gene g15 / 1 / gene z / ", "z "),
        "a chain to a long number": _filled(f"{_GENE_CHAIN}gene g15 / {'0' * 30_000} / gene z / z ", "z "),
        "a chain to a slip": _filled(_GENE_CHAIN + "gene g15 / zork / gene z / z ", "z "),
        "labels of another gene": _filled("gene a / " + "".join(f"l{n}: " for n in range(4000)), "a.l0 "),
        "genes": _filled("", "gene g{} / g1 / ", "dat"),
        "words": _filled("gene a / ", "1 / ", "dat"),
        "slips among long names": _slips("{}:", "{}", 64, 900, "gene a"),
    },
    "tle": {
        "rows": _filled("", "z / ", "dat"),
        "unknown commands": _filled("", "ad|", "dat"),
        "unknown slots": _filled("".join(f"slot n{n} = 1 / " for n in range(128)), "show n|", "dat"),
        "labels": _filled("", "a:", " / dat"),
        "numbered rows": _filled("", "0 0 / ", "dat"),
        "commands that collide": "".join(f"set s1, {n} | if s2 > s3 | goto 1\n" for n in range(32)),
        "slips among long names": _slips("{}:", "goto {}", 32, 128),
    },
    "dice": {
        "cells": _filled("", "1 / ", "dat"),
        "addresses": _filled("".join(f"l{n}: " for n in range(128)), "11:", " / dat"),
        "texts": _filled("", f"data '{'A' * 37}' / ", "dat"),
        "dice": _filled("", "1 ", " / dat"),
        "open quotes": _filled("dat ", "' a"),
        "slips among long names": _slips("{}:", "data {0} {0}", 32, 128),
    },
}
