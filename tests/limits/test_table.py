"""The manual's table says what the code does."""

from pathlib import Path

from msgspec import structs

from corehill_arena.competition.hills.challenge import COUNTED_PER_DAY
from corehill_arena.game import assemblies
from corehill_arena.game.competing import MAX_HILL_ROUNDS
from corehill_arena.machines.redcode.budget import MAX_WORK
from corehill_arena.machines.redcode.settings import MAX_MATCH_CYCLES
from corehill_arena.protocol import framing, hosting, messages, requests, tournaments
from corehill_arena.support import text
from corehill_arena.support.diagnostics import MAX_DIAGNOSTICS, MAX_SPELLING_WORK
from corehill_arena.support.source import MAX_SOURCE_BYTES
from corehill_server.domain.leagues import storage
from corehill_server.domain.players import recovery
from corehill_server.edge.caller import TRIALS_KEPT
from corehill_server.edge.net.connection import EXCESS_PER_MINUTE
from corehill_server.edge.web.http import BoundedChannel
from corehill_server.support.limits import Limits

PAGE = Path(__file__).parents[2] / "docs" / "hosts/limits.md"
FIXED = {
    "bytes in a request": framing.MAX_REQUEST_BYTES,
    "nesting of lists and maps": framing.MAX_REQUEST_DEPTH,
    "values in all lists and maps": framing.MAX_REQUEST_VALUES,
    "bytes of HTTP headers": BoundedChannel.totalHeadersSize,
    "requests a minute that the two limits above refuse": EXCESS_PER_MINUTE,
    "bytes of source, as UTF-8": MAX_SOURCE_BYTES,
    "assembler errors and warnings reported": MAX_DIAGNOSTICS,
    "units of work to assemble [Redcode](../players/redcode.md#limits-of-the-assembler)": MAX_WORK,
    "units of work to find the words that slips were meant to be": MAX_SPELLING_WORK,
    "characters kept of a program's name, and of its author": text.MAX_NAME_LENGTH,
    "characters kept of a program's strategy": text.MAX_STRATEGY_LENGTH,
    "bytes of assembled programs and their sources cached, to avoid assembling twice": assemblies.MAX_BYTES,
    "trial matches kept for watching": TRIALS_KEPT,
    "replaced and withdrawn entries kept": storage.SPARE_ENTRIES,
    "challenges a day that age a hill": COUNTED_PER_DAY,
    "rounds on a hill, for any machine": MAX_HILL_ROUNDS,
    "Redcode's cycles times rounds": MAX_MATCH_CYCLES,
    "recovery codes": recovery.CODES,
    "hours for which a reset link works": recovery.LINK_HOURS,
    "characters in a ban's reason": hosting.MAX_BAN_REASON,
    "years of a ban that has an end": hosting.MAX_BAN_YEARS,
    "entrants": tournaments.MAX_ENTRANTS,
    "lines in a page of a list": messages.MAX_PAGE,
    "pairings in a page": tournaments.MAX_PAIRINGS_PAGE,
    "a replay's speed multiplier (the minimum is 1/1,024)": requests.MAX_SPEED,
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
