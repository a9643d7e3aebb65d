"""Telling which member, if any, a challenger was made from. It only informs, and changes no rank."""

import re
from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

from corehill_arena.game import Language

RUN_BYTES = 4
RUN_WORDS = 5
FEWEST_RUNS = 8
NEAR_SHARE = 0.8


class Text(NamedTuple):
    source: str
    code: bytes


def nearest(challenger: Text, members: Mapping[int, Text], language: Language) -> int | None:
    """The member of which the challenger holds the largest share, if that is most of it.

    The code catches a disassembly. The source catches an added line, which moves every address in the code.
    """
    own = _runs_of(challenger, language)
    shares = {
        member: max(map(_share, own, _runs_of(text, language))) for member, text in sorted(members.items())
    }
    return max((one for one in shares if shares[one] >= NEAR_SHARE), key=shares.__getitem__, default=None)


def _share(own: set[Hashable], theirs: set[Hashable]) -> float:
    return len(own & theirs) / len(theirs) if len(theirs) >= FEWEST_RUNS else 0


def _runs_of(text: Text, language: Language) -> tuple[set[Hashable], set[Hashable]]:
    return _runs(text.code, RUN_BYTES), _runs(_words(text.source, language), RUN_WORDS)


def _words(source: str, language: Language) -> list[str]:
    """Instructions and numbers, with every label alike, so that new names and comments hide nothing."""
    for marker in language.comment_markers:
        source = re.sub(f"{re.escape(marker)}.*", "", source)
    known = {word.lower() for word in (*language.keywords, *(one.mnemonic for one in language.instructions))}
    return [word if word in known or word[0].isdigit() else "" for word in re.findall(r"\w+", source.lower())]


def _runs(items: Sequence[Hashable], length: int) -> set[Hashable]:
    return {tuple(items[start : start + length]) for start in range(len(items) - length + 1)}
