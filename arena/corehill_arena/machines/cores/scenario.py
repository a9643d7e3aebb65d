"""Scenario files: the original simulator's XML, with a budget, a deck of listings and a grid."""

import base64
import re
from functools import lru_cache
from typing import NamedTuple, NoReturn
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from msgspec import structs

from corehill_arena.machines.cores.assembler import Listing, assemble
from corehill_arena.machines.cores.image import STATE_BYTES
from corehill_arena.machines.cores.limits import MAX_BUDGET, MAX_LISTINGS, MAX_SCENARIO_BYTES, MAX_SIDE
from corehill_arena.support.diagnostics import MAX_DIAGNOSTICS, Diagnostic, InputError, SourceError
from corehill_arena.support.source import normalise

BLANK = -1

# The text is already decoded, so the encoding that a declaration names no longer holds.
_DECLARATION = re.compile(r"\A\s*<\?xml[^>]*>")


class Cell(NamedTuple):
    listing: int
    state: bytes
    """Empty, or the core's `STATE_BYTES`."""


class Scenario(NamedTuple):
    mission: str
    budget: int
    width: int
    height: int
    deck: tuple[Listing, ...]
    cells: tuple[Cell, ...]
    lines_before: dict[int, int]
    """For each listing that is still the file's own, how many lines of the file come before its first."""

    def faults(self) -> list[Diagnostic]:
        """The listings' diagnostics, errors first, each at its line of the file that it came from."""
        faults = [
            structs.replace(
                fault,
                line=fault.line + self.lines_before.get(index, 0),
                message=f"In listing {index}: {fault.message}",
            )
            for index, listing in enumerate(self.deck)
            for fault in listing.assembly.diagnostics
        ]
        return sorted(faults, key=lambda fault: fault.severity)[:MAX_DIAGNOSTICS]

    def with_listings(self, listings: dict[int, Listing]) -> "Scenario":
        """This scenario with some listings replaced. Raises `SourceError` if any listing has errors."""
        for index in listings:
            if not 0 <= index < len(self.deck):
                known = f"Choose from 0 to {len(self.deck) - 1}." if self.deck else "Its deck is empty."
                raise InputError(f"The scenario has no listing {index}. {known}")
        changed = self._replace(
            deck=tuple(listings.get(index, own) for index, own in enumerate(self.deck)),
            lines_before={
                index: lines for index, lines in self.lines_before.items() if index not in listings
            },
        )
        if not all(listing.assembly.ok for listing in changed.deck):
            raise SourceError(changed.faults())
        return changed


@lru_cache(maxsize=16)
def read_scenario(text: str) -> Scenario:
    """The file as it stands, faulty listings included: `with_listings` makes it ready to play."""
    text = normalise(text, MAX_SCENARIO_BYTES)
    if not text.strip():
        raise InputError("The scenario is empty.", "A scenario file starts with <scenario>.")
    root, lines_before = _parse(text)
    if root.tag != "scenario":
        raise InputError(f"The top element is <{root.tag[:40]}>. A scenario file starts with <scenario>.")
    grid = root.find("grid")
    if grid is None:
        raise InputError('The scenario has no grid. Add one, such as <grid width="8" height="8">.')
    width, height = (_integer(grid.get(side), f"grid's {side}", 1, MAX_SIDE) for side in ("width", "height"))
    budget = _integer(root.findtext("budget"), "<budget>", 0, MAX_BUDGET)
    listings, cores = root.findall("deck/listing"), grid.findall("core")
    if len(listings) > MAX_LISTINGS:
        raise InputError(f"The deck has {len(listings)} listings. Keep at most {MAX_LISTINGS}.")
    if len(cores) > width * height:
        raise InputError(f"A grid of {width}x{height} cannot hold {len(cores)} cores. Remove some.")
    cells = [_cell(core, index, len(listings)) for index, core in enumerate(cores)]
    cells += [Cell(BLANK, b"")] * (width * height - len(cells))
    deck = tuple(assemble("".join(listing.itertext()), in_scenario=True) for listing in listings)
    mission = (root.findtext("mission") or "").strip()
    starts = {index: lines_before[listing] for index, listing in enumerate(listings)}
    return Scenario(mission, budget, width, height, deck, tuple(cells), starts)


def _parse(text: str) -> tuple[Element, dict[Element, int]]:
    """The top element, and the number of lines before each element."""
    lines_before: dict[Element, int] = {}
    builder = TreeBuilder()

    def start(tag: str, attributes: dict[str, str]) -> None:
        lines_before[builder.start(tag, attributes)] = parser.CurrentLineNumber - 1

    # Entities, attribute defaults and namespaces each let a small file grow a thousandfold. The first two
    # are refused, and this parser, unlike ElementTree's, does not expand the third.
    parser = expat.ParserCreate()
    parser.EntityDeclHandler = parser.SkippedEntityHandler = _refuse_entities
    parser.AttlistDeclHandler = _refuse_attribute_lists
    parser.StartElementHandler, parser.EndElementHandler = start, builder.end
    parser.CharacterDataHandler = builder.data
    try:
        parser.Parse(_DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), text), True)
    except expat.ExpatError as error:
        fix = "Fix it there. In a listing, write < as &lt; and & as &amp;."
        raise InputError(f"The scenario is not valid XML: {error}.", fix) from error
    return builder.close(), lines_before


def _refuse_entities(*_: object) -> NoReturn:
    raise InputError("The scenario declares XML entities.", "Write their text out instead.")


def _refuse_attribute_lists(*_: object) -> NoReturn:
    fix = "Remove the <!DOCTYPE>, and write each attribute on its element."
    raise InputError("The scenario declares attributes with <!ATTLIST>.", fix)


def _cell(core: Element, index: int, listings: int) -> Cell:
    listing = _integer(core.get("listing") or str(BLANK), f"listing of core {index}", BLANK, listings - 1)
    text = "".join((core.text or "").split())
    try:
        state = base64.b64decode(text, validate=True)
    except ValueError:
        state = b""
    if text and len(state) != STATE_BYTES:
        raise InputError(f"The text of core {index} is not base64 of {STATE_BYTES} bytes. Fix or remove it.")
    return Cell(listing, state)


def _integer(text: str | None, what: str, least: int, most: int) -> int:
    digits = (text or "").strip()
    if re.fullmatch(r"[-+]?[0-9]{1,18}", digits) and least <= int(digits) <= most:
        return int(digits)
    found = f"`{digits[:40]}`" if digits else "missing"
    raise InputError(f"The {what} is {found}. Give a whole number from {least} to {most}.")
