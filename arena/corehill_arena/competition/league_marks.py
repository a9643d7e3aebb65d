"""The hill that a source names for itself, as with `;redcode-94nop`."""

import re
from collections.abc import Sequence

from corehill_arena.game import Language
from corehill_arena.support.diagnostics import InputError


def may_have_mark(source: str) -> bool:
    """Without knowing the machine, and so without asking a server."""
    return bool(re.search(r"^[ \t]*[^\w\s]{1,2}[A-Za-z]{1,32}-\w", source, re.M))


def mark_of(source: str, language: Language) -> str | None:
    pattern = rf"^[ \t]*{re.escape(language.league_marker)}([a-z0-9-]{{1,32}})"
    found = re.search(pattern, source, re.I | re.M | re.ASCII) if language.league_marker else None
    return found[1].lower() if found else None


def hill_marked(mark: str, hills: Sequence[str]) -> str | None:
    """The one of that name, or else the only one whose name ends so: `nano` stands for `94nano`."""
    fitting = [mark] if mark in hills else [name for name in hills if name.endswith(mark)]
    return fitting[0] if len(fitting) == 1 else None


def require_hill(mark: str, hills: Sequence[str]) -> str:
    if name := hill_marked(mark, hills):
        return name
    fix = (
        f"Name one of {', '.join(hills)}, there or as the league." if hills else "It has none for this game."
    )
    raise InputError(f"The source asks for the hill {mark!r}, which this server does not have.", fix)
