"""Telling which member, if any, a challenger was made from. It only informs, and changes no rank."""

import re
from array import array
from collections.abc import Hashable, Mapping, Sequence
from sys import maxsize
from typing import NamedTuple

from corehill_arena.game import Game, Language
from corehill_arena.support.memo import Memo

RUN_WORDS = 5
FEWEST_RUNS = 8
NEAR_SHARE = 0.8
MOST_CHARACTERS, MOST_WORDS = 16_384, 1500
"""How much of a member's source is looked for. A challenger's is searched whole, so padding hides nothing."""
MOST_CONSTANTS, LONGEST_CONSTANT = 64, 4
"""How many constants are written out where they are used, and up to how many words each may have."""
MOST_ASSEMBLED = 4096
"""A member with more characters than this, besides comments and spaces, is compared only as it is written."""
MAX_KEPT_BYTES = 32 * 1024 * 1024

Runs = Sequence[int]
"""A number for each distinct run."""


class Text(NamedTuple):
    source: str
    code: bytes


def nearest(challenger: Text, members: Mapping[int, Text], game: Game) -> int | None:
    """The member of which the challenger holds the largest share, if that is most of it."""
    shares = near_shares(challenger, members, game)
    return max(shares, key=shares.__getitem__, default=None)


def near_shares(challenger: Text, members: Mapping[int, Text], game: Game) -> dict[int, float]:
    """The members of which the challenger holds most, in order, each with the share that it holds.

    The code catches a disassembly. The source catches an added line, which moves every address in the code.
    The plain source, with each expression worked out, catches another way of writing the same values.
    """
    own = list(map(set, _kept_runs(*challenger, game, True)))
    shares = {
        member: max(map(_share, own, _kept_runs(source[:MOST_CHARACTERS], code, game, False)))
        for member, (source, code) in sorted(members.items())
    }
    return {member: share for member, share in shares.items() if share >= NEAR_SHARE}


def _share(own: set[int], theirs: Runs) -> float:
    return len(own.intersection(theirs)) / len(theirs) if len(theirs) >= FEWEST_RUNS else 0


def _runs_of(source: str, code: bytes, game: Game, whole: bool) -> tuple[Runs, Runs, Runs]:
    language, most = game.language, maxsize if whole else MOST_WORDS
    written = plain = _word_runs(_words(bare := _without_comments(source, language), language, most))
    if whole or len(bare) - bare.count(" ") <= MOST_ASSEMBLED:
        spelled = game.plain_source(source)
        if spelled != source:
            plain = _word_runs(_words(_without_comments(spelled, language), language, most))
    return _code_runs(code), written, plain


def _key(source: str, code: bytes, game: Game, whole: bool) -> tuple[Hashable, ...]:
    return source, code, game.name, whole


# Every challenge compares with every member, and a server's other writes wait for that.
_kept_runs = Memo(_runs_of, MAX_KEPT_BYTES, _key)


def _without_comments(source: str, language: Language) -> str:
    for marker in language.comment_markers:
        source = re.sub(f"{re.escape(marker)}.*", "", source)
    return source


def _words(source: str, language: Language, most: int) -> list[str]:
    """Instructions and numbers, with every label alike, so that new names hide nothing. `0x08` is 8."""
    known = {one.lower() for one in (*language.keywords, *(one.mnemonic for one in language.instructions))}
    source, values = _without_constants(source.lower(), language, known)
    words = re.split(r"\W+", source, maxsplit=most)[:most]
    if values:
        words = _written_out(words, values)[:most]
    words = [(word[2:].lstrip("0") or "0") if word.startswith("0x") else word for word in words if word]
    return [word if word in known or word[0].isdigit() else "" for word in words]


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
