"""Keeping users' text harmless wherever it is shown."""

import re
import unicodedata
import zlib

MAX_NAME_LENGTH = 48
"""The characters kept of a program's name, and of its author."""
MAX_STRATEGY_LENGTH = 1000

# Controls, invisible formatting such as direction overrides, lone surrogates and line separators.
_HIDDEN_CATEGORIES = {"Cc", "Cf", "Cs", "Zl", "Zp"}
_FORMULA_STARTS = tuple("=+-@\uff1d\uff0b\uff0d\uff20")

_JOINER = "[\N{ZERO WIDTH NON-JOINER}\N{ZERO WIDTH JOINER}]"
_EMOJI = "[\u2190-\u2bff\ufe0f\U0001f000-\U0001faff]"
# Arabic, Syriac, N'Ko, the scripts of India and Sri Lanka, Tibetan, Myanmar, Khmer and Mongolian.
_JOINING_SCRIPT = (
    "[\u0620-\u06d5\u06ee-\u06ff\u0710-\u07ff\u0900-\u0dff\u0f00-\u109f\u1780-\u17ff\u1820-\u18af]"
)
_TAG = "[\U000e0030-\U000e007f]"
# The invisible characters that are part of spelling: joiners, and the tags that make a region's flag.
_SPELLING = (
    f"(?<={_JOINING_SCRIPT}){_JOINER}"
    f"|(?<={_EMOJI})\N{ZERO WIDTH JOINER}(?={_EMOJI})"
    f"|(?<=\N{WAVING BLACK FLAG}){_TAG}{{3,6}}\N{CANCEL TAG}"
)


def printable(text: str, keep: str = "") -> str:
    """`text` with every character that could steer a terminal replaced, except those in `keep`."""
    if text.isprintable():
        return text

    def shown(found: re.Match[str]) -> str:
        if found["spelling"] or found[0] in keep or unicodedata.category(found[0]) not in _HIDDEN_CATEGORIES:
            return found[0]
        return "\N{REPLACEMENT CHARACTER}"

    return re.sub(f"(?P<spelling>{_SPELLING})|[^ -~]", shown, text)


def one_line(text: str, limit: int) -> str:
    """A name or label: printable, single-spaced and at most `limit` characters."""
    cut = printable(" ".join(text.split()))[:limit].strip()
    # The cut may have gone through an emoji.
    return cut if cut.isprintable() else _without_stray(f"{_JOINER}|{_TAG}", cut)


def paragraphs(text: str) -> str:
    """A description: printable, with its line breaks."""
    return printable("\n".join(text.expandtabs(4).splitlines()), keep="\n").strip()


def slug(title: str, limit: int) -> str:
    """A name to type and to link to, of small letters, digits and hyphens. It is empty for a blank title."""
    title = unicodedata.normalize("NFKD", " ".join(title.casefold().split()))
    bare = "".join(one for one in title if not unicodedata.combining(one) and one not in "'\u2019")
    name = "-".join(re.findall("[a-z0-9]+", bare))
    if title and (not name or any(one.isalpha() and not one.isascii() for one in bare)):
        # Titles in other scripts would otherwise all have one name.
        return f"{name[: limit - 7]}-{zlib.crc32(title.encode(errors='replace')) >> 8:06x}".lstrip("-")
    return name[:limit].rstrip("-")


def spreadsheet_text(text: str) -> str:
    """A spreadsheet runs a cell that starts like a formula, unless an apostrophe goes first."""
    text = printable(" ".join(text.split("\n")))
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text


def without_stray_joiners(text: str) -> str:
    """Joiners stay only inside an emoji, and in the scripts that spell with them."""
    return text if text.isascii() else _without_stray(_JOINER, text)


def without_joiners(text: str) -> str:
    return re.sub(_JOINER, "", text)


def _without_stray(invisible: str, text: str) -> str:
    return re.sub(f"({_SPELLING})|{invisible}", r"\1", text)
