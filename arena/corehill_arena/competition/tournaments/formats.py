"""The formats by name."""

import re

from corehill_arena.competition.tournaments.bouts import Format
from corehill_arena.competition.tournaments.elimination import DoubleElimination, SingleElimination
from corehill_arena.competition.tournaments.points import RoundRobin
from corehill_arena.competition.tournaments.swiss import Swiss
from corehill_arena.support.diagnostics import InputError, suggest

FORMATS: dict[str, type[Format]] = {
    "round-robin": RoundRobin,
    "swiss": Swiss,
    "single-elimination": SingleElimination,
    "double-elimination": DoubleElimination,
}

_SPELLINGS = {
    "round-robin": r"roundrobin|robin|rr|allplayall",
    "swiss": r"swiss(system)?",
    "single-elimination": r"single(elim(ination)?)?|elim(ination)?|knockout|ko",
    "double-elimination": r"double(elim(ination)?|knockout)?",
}


def format_name(spelling: str) -> str:
    letters = re.sub(r"[\s_-]", "", spelling.lower())
    for name, pattern in _SPELLINGS.items():
        if re.fullmatch(pattern, letters):
            return name
    fix = suggest(spelling, FORMATS, f"The formats are {', '.join(FORMATS)}.")
    raise InputError(f"There is no tournament format {spelling!r}. {fix}")
