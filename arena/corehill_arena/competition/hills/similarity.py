"""Telling which member, if any, a challenger was made from. It only informs, and changes no rank."""

import re
from array import array
from collections.abc import Hashable, Mapping, Sequence
from sys import maxsize
from typing import NamedTuple

from corehill_arena.game import Language
from corehill_arena.support.memo import Memo

RUN_WORDS = 5
FEWEST_RUNS = 8
NEAR_SHARE = 0.8
MOST_CHARACTERS, MOST_WORDS = 16_384, 1500
"""How much of a member's source is looked for. A challenger's is searched whole, so padding hides nothing."""
MOST_CONSTANTS, LONGEST_CONSTANT = 64, 4
"""How many constants are written out where they are used, and up to how many words each may have."""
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
    own = list(map(set, _kept_runs(*challenger, language, maxsize)))
    shares = {
        member: max(map(_share, own, _kept_runs(source[:MOST_CHARACTERS], code, language, MOST_WORDS)))
        for member, (source, code) in sorted(members.items())
    }
    return {member: share for member, share in shares.items() if share >= NEAR_SHARE}


def _share(own: set[int], theirs: Runs) -> float:
    return len(own.intersection(theirs)) / len(theirs) if len(theirs) >= FEWEST_RUNS else 0


def _runs_of(source: str, code: bytes, language: Language, most_words: int) -> tuple[Runs, Runs]:
    return _code_runs(code), _word_runs(_words(source, language, most_words))


def _key(source: str, code: bytes, language: Language, most_words: int) -> tuple[Hashable, ...]:
    return (
        source,
        code,
        *language.comment_markers,
        language.constant_keyword,
        _vocabulary(language),
        most_words,
    )


def _vocabulary(language: Language) -> str:
    return " ".join([*language.keywords, *(one.mnemonic for one in language.instructions)]).lower()


# Every challenge compares with every member, and a server's other writes wait for that.
_kept_runs = Memo(_runs_of, MAX_KEPT_BYTES, _key)


def _words(source: str, language: Language, most: int) -> list[str]:
    """Instructions and numbers, with every label alike, so that new names and comments hide nothing."""
    for marker in language.comment_markers:
        source = re.sub(f"{re.escape(marker)}.*", "", source)
    known = set(_vocabulary(language).split())
    source, values = _without_constants(source.lower(), language, known)
    words = re.split(r"\W+", source, maxsplit=most)[:most]
    if values:
        words = _written_out(words, values)[:most]
    return [word if word in known or word[0].isdigit() else "" for word in words if word]


def _without_constants(source: str, language: Language, known: set[str]) -> tuple[str, dict[str, list[str]]]:
    """Also the words of each one's value, so that naming a number hides nothing either."""
    values: dict[str, list[str]] = {}
    if not language.constant_keyword or language.constant_keyword not in source:
        return source, values
    lines = source.split("\n")
    likely = [at for at, line in enumerate(lines) if language.constant_keyword in line]
    for at in likely[:MOST_CONSTANTS]:
        if (found := language.constant_in(lines[at])) and found[0] not in known:
            words = _written_out(re.findall(r"\w+", found[1]), values)
            if len(words) <= LONGEST_CONSTANT:
                values[found[0]], lines[at] = words, ""
    return "\n".join(lines), values


def _written_out(words: list[str], values: Mapping[str, list[str]]) -> list[str]:
    return [part for word in words for part in values.get(word, (word,))]


def _word_runs(words: list[str]) -> Runs:
    runs = zip(*(words[start:] for start in range(RUN_WORDS)), strict=False)
    return array("q", list(set(map(hash, runs))))


def _code_runs(code: bytes) -> Runs:
    """Every four bytes in a row."""
    tails = (code[start:] for start in range(4))
    return array("I", list(set().union(*(array("I", tail[: len(tail) // 4 * 4]) for tail in tails))))
