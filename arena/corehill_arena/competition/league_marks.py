"""What a source asks for in a line such as `;redcode-94nop test`: a hill, and perhaps a trial."""

import re
from collections.abc import Sequence

from corehill_arena.game import Language
from corehill_arena.support.diagnostics import InputError

_TRIAL = re.compile(r"[ \t]test(?!\S)", re.I)


def may_have_mark(source: str) -> bool:
    """Without knowing the machine, and so without asking a server."""
    return bool(re.search(r"^[ \t]*[^\w\s]{1,2}[A-Za-z]{1,32}-\w", source, re.M))


def mark_of(source: str, language: Language) -> str | None:
    pattern = rf"^[ \t]*{re.escape(language.league_marker)}([a-z0-9-]{{1,32}})"
    found = re.search(pattern, source, re.I | re.M | re.ASCII) if language.league_marker else None
    return found[1].lower() if found else None


def asks_for_trial(source: str, language: Language) -> bool:
    return without_trial(source, language) != source


def without_trial(source: str, language: Language) -> str:
    """The source, less any word `test` on the line that opens it. That line need not name a hill."""
    if not language.league_marker:
        return source
    opening = rf"^[ \t]*{re.escape(language.league_marker.rstrip('-'))}(?![^\s-]).*"
    return re.sub(opening, lambda line: _TRIAL.sub("", line[0]), source, count=1, flags=re.I | re.M)


def hill_marked(mark: str, hills: Sequence[str]) -> str | None:
    fitting = _fitting(mark, hills)
    return fitting[0] if len(fitting) == 1 else None


def require_hill(mark: str, hills: Sequence[str]) -> str:
    fitting = _fitting(mark, hills)
    if len(fitting) == 1:
        return fitting[0]
    cause = "which could be any of several" if fitting else "which this server does not have"
    names = ", ".join(fitting or hills)
    fix = f"Name one of {names}, there or as the league." if hills else "It has none for this game."
    raise InputError(f"The source asks for the hill {mark!r}, {cause}.", fix)


def _fitting(mark: str, hills: Sequence[str]) -> list[str]:
    """The hill of that name; else those with a number before it, as in `94nano`; else any that end so."""
    ending = [name for name in hills if name.endswith(mark)]
    numbered = [name for name in ending if name.removesuffix(mark).isdigit()]
    return [mark] if mark in hills else numbered or ending
