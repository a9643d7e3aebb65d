"""Keeping users' text harmless wherever it is shown."""

import unicodedata

# Controls, invisible formatting such as direction overrides, lone surrogates and line separators.
_HIDDEN_CATEGORIES = {"Cc", "Cf", "Cs", "Zl", "Zp"}


def printable(text: str, keep: str = "") -> str:
    """`text` with every character that could steer a terminal replaced, except those in `keep`."""
    if text.isprintable():
        return text
    return "".join(
        "\N{REPLACEMENT CHARACTER}"
        if unicodedata.category(char) in _HIDDEN_CATEGORIES and char not in keep
        else char
        for char in text
    )


def one_line(text: str, limit: int) -> str:
    """A name or label: printable, single-spaced and at most `limit` characters."""
    return printable(" ".join(text.split()))[:limit].strip()
