"""The manual's table says what the code does."""

from pathlib import Path

from msgspec import structs

from corehill_arena import text
from corehill_arena.diagnostics import MAX_DIAGNOSTICS
from corehill_arena.protocol import framing, messages, requests, tournaments
from corehill_arena.source import MAX_SOURCE_BYTES
from corehill_server.domain.leagues import rulings, storage
from corehill_server.edge.caller import TRIALS_KEPT
from corehill_server.edge.net.connection import EXCESS_PER_MINUTE
from corehill_server.edge.web.http import BoundedChannel
from corehill_server.support.limits import Limits

PAGE = Path(__file__).parents[2] / "docs" / "hosts/limits.md"
FIXED = {
    "bytes in a request": framing.MAX_REQUEST_BYTES,
    "nesting of lists and maps": framing.MAX_REQUEST_DEPTH,
    "items in one list or map": framing.MAX_REQUEST_ITEMS,
    "values in all lists and maps": framing.MAX_REQUEST_VALUES,
    "bytes of HTTP headers": BoundedChannel.totalHeadersSize,
    "requests a minute over those two limits": EXCESS_PER_MINUTE,
    "bytes of source, as UTF-8": MAX_SOURCE_BYTES,
    "diagnostics": MAX_DIAGNOSTICS,
    "characters kept of its name and author": text.MAX_NAME_LENGTH,
    "characters kept of its strategy": text.MAX_STRATEGY_LENGTH,
    "trial matches kept for watching": TRIALS_KEPT,
    "replaced and withdrawn entries kept": storage.SPARE_ENTRIES,
    "challenges a day that age a hill": rulings.COUNTED_PER_DAY,
    "entrants": tournaments.MAX_ENTRANTS,
    "lines in a page": messages.MAX_PAGE,
    "pairings in a page": tournaments.MAX_PAIRINGS_PAGE,
    "a replay's speed, from 1/1,024": requests.MAX_SPEED,
}


def rows():
    cells = ([cell.strip(" `") for cell in line.split("|")] for line in PAGE.read_text().splitlines())
    return [
        (row[1], int(row[2].replace(",", "")), row[4]) for row in cells if row[2:] and row[2][:1].isdigit()
    ]


def test_every_setting_is_listed_with_its_default():
    assert {key: figure for _, figure, key in rows() if key} == structs.asdict(Limits())


def test_the_fixed_limits_are_listed():
    assert {what: figure for what, figure, _ in rows() if what in FIXED} == FIXED
