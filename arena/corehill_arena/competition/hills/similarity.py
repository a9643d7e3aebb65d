"""Telling which member, if any, a challenger was made from. It only informs, and changes no rank."""

import re
from array import array
from collections.abc import Mapping, Sequence
from sys import maxsize
from typing import NamedTuple

from corehill_arena.game import Language
from corehill_arena.support.memo import Memo

RUN_WORDS = 5
FEWEST_RUNS = 8
NEAR_SHARE = 0.8
MOST_CHARACTERS, MOST_WORDS = 16_384, 1500
"""How much of a member's source is looked for. A challenger's is searched whole, so padding hides nothing."""
MAX_KEPT_BYTES = 32 * 1024 * 1024

Runs = Sequence[int]
"""A number for each distinct run."""


class Text(NamedTuple):
    source: str
    code: bytes


def nearest(challenger: Text, members: Mapping[int, Text], language: Language) -> int | None:
    """The member of which the challenger holds the largest share, if that is most of it."""
    shares = near_shares(challenger, members, language)
    return max(shares, key=shares.__getitem__, default=None)


def near_shares(challenger: Text, members: Mapping[int, Text], language: Language) -> dict[int, float]:
    """The members of which the challenger holds most, in order, each with the share that it holds.

    The code catches a disassembly. The source catches an added line, which moves every address in the code.
    """
    vocabulary = " ".join([*language.keywords, *(one.mnemonic for one in language.instructions)]).lower()
    syntax = tuple(language.comment_markers), vocabulary
    own = list(map(set, _kept_runs(*challenger, *syntax, maxsize)))
    shares = {
        member: max(map(_share, own, _kept_runs(source[:MOST_CHARACTERS], code, *syntax, MOST_WORDS)))
        for member, (source, code) in sorted(members.items())
    }
    return {member: share for member, share in shares.items() if share >= NEAR_SHARE}


def _share(own: set[int], theirs: Runs) -> float:
    return len(own.intersection(theirs)) / len(theirs) if len(theirs) >= FEWEST_RUNS else 0


def _runs_of(
    source: str, code: bytes, markers: tuple[str, ...], vocabulary: str, most_words: int
) -> tuple[Runs, Runs]:
    return _code_runs(code), _word_runs(_words(source, markers, set(vocabulary.split()), most_words))


# Every challenge compares with every member, and a server's other writes wait for that.
_kept_runs = Memo(_runs_of, MAX_KEPT_BYTES)


def _words(source: str, markers: tuple[str, ...], known: set[str], most: int) -> list[str]:
    """Instructions and numbers, with every label alike, so that new names and comments hide nothing."""
    for marker in markers:
        source = re.sub(f"{re.escape(marker)}.*", "", source)
    words = re.split(r"\W+", source.lower(), maxsplit=most)[:most]
    return [word if word in known or word[0].isdigit() else "" for word in words if word]


def _word_runs(words: list[str]) -> Runs:
    runs = zip(*(words[start:] for start in range(RUN_WORDS)), strict=False)
    return array("q", list(set(map(hash, runs))))


def _code_runs(code: bytes) -> Runs:
    """Every four bytes in a row."""
    tails = (code[start:] for start in range(4))
    return array("I", list(set().union(*(array("I", tail[: len(tail) // 4 * 4]) for tail in tails))))
