"""Where a warrior comes from, and the header that says so."""

import hashlib
import re

from msgspec import Struct

from corehill_arena.competition.league_marks import without_trial
from corehill_arena.game import Game
from corehill_arena.support.text import MAX_NAME_LENGTH

_KEPT_GENERATIONS = 4
_MOST_LENDERS = 5
_EVOLVED = "Evolved from"
_TAG = re.compile(r" [0-9a-f]{4}$")
HEADER = re.compile(r"\s*[;#]+\s*(?P<key>name|author|strategy)\b[ :]*(?P<text>.*)", re.I)


class Lineage(Struct, frozen=True, kw_only=True):
    founder: str
    author: str = ""
    steps: int = 0
    lenders: tuple[str, ...] = ()

    def next(self, lender: str | None) -> "Lineage":
        new = [lender] if lender and lender not in (self.founder, *self.lenders) else []
        lenders = (*self.lenders, *new)[:_MOST_LENDERS]
        return Lineage(founder=self.founder, author=self.author, steps=self.steps + 1, lenders=lenders)


def signed(game: Game, source: str, code: bytes, lineage: Lineage, seed: int, tuned: bool = False) -> str:
    """With a name of its own, and its ancestry. Its founder's strategy holds only if it was just `tuned`."""
    if not lineage.steps:
        return source
    breeder, lines = game.breeding(), without_trial(source, game.language).split("\n")
    headers = {at: found for at, line in enumerate(lines) if (found := HEADER.match(line))}
    marker = game.language.league_marker.rstrip("-")
    opening = (at + 1 for at, line in enumerate(lines) if marker and line.lstrip().lower().startswith(marker))
    start = next(opening, 0)
    earlier = [at for at, found in headers.items() if found["text"].startswith(_EVOLVED)]
    authors = [lines[at] for at, found in headers.items() if at >= start and found["key"].lower() == "author"]
    strategies = [at for at, found in headers.items() if found["key"].lower() == "strategy"]
    dropped = headers.keys() - {*(strategies if tuned else earlier)}
    dropped |= {
        *earlier[_KEPT_GENERATIONS:],
        *(at for at, line in enumerate(lines) if breeder.is_personal(line)),
    }
    name = f"{_TAG.sub('', lineage.founder)[: MAX_NAME_LENGTH - 5]} {hashlib.sha256(code).hexdigest()[:4]}"
    by = f" by {lineage.author}" if lineage.author else ""
    loans = f", with lines of {', '.join(lineage.lenders)}" if lineage.lenders else ""
    steps = "1 step" if lineage.steps == 1 else f"{lineage.steps} steps"
    ancestry = f"{_EVOLVED} {lineage.founder}{by} in {steps}{loans} (seed {seed})."
    own = [
        breeder.header.format(key="name", text=name),
        *authors,
        breeder.header.format(key="strategy", text=ancestry),
    ]
    rest = [line for at, line in enumerate(lines) if at >= start and at not in dropped]
    return "\n".join([*lines[:start], *own, *rest]).rstrip("\n") + "\n"
