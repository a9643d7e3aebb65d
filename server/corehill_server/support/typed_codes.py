"""Codes that people copy by hand, from a wall or from paper."""

import secrets
import unicodedata

_UNMISTAKABLE = "ACDEFGHJKMNPQRTUVWXY34679"


def make_up(length: int) -> str:
    return "".join(secrets.choice(_UNMISTAKABLE) for _ in range(length))


def folded(code: str) -> str:
    """Case and spaces do not count."""
    return "".join(unicodedata.normalize("NFKC", code).casefold().split())
