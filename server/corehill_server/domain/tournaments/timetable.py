"""When the editions of a series start. Whole days keep the time on a zone's clock; other intervals are exact.

Every start is worked out from the first one's clock reading, so an hour that summer time skips or repeats
moves one edition only.
"""

import itertools
from dataclasses import dataclass
from datetime import UTC, datetime
from zoneinfo import ZoneInfo, available_timezones

from corehill_arena.competition.tournaments.times import DAY
from corehill_arena.support.diagnostics import InputError, suggest


@dataclass(frozen=True)
class Clock:
    """A `Calendar` in a zone, or with None in this computer's. A reading is seconds since it read 1970."""

    zone: str | None

    def fromisoformat(self, text: str, /) -> datetime:
        moment = datetime.fromisoformat(text)
        return moment.replace(tzinfo=moment.tzinfo or self._rules)

    def fromtimestamp(self, seconds: float, /) -> datetime:
        return datetime.fromtimestamp(seconds, self._rules)

    def reading_at(self, seconds: float) -> float:
        return reading_of(self.fromtimestamp(seconds))

    def time_of(self, reading: float) -> float:
        """The first time that it reads so. A reading that it skips comes as much later as it jumps."""
        return datetime.fromtimestamp(reading, UTC).replace(tzinfo=self._rules).timestamp()

    @property
    def _rules(self) -> ZoneInfo | None:
        return ZoneInfo(self.zone) if self.zone else None


def reading_of(moment: datetime) -> float:
    return moment.replace(tzinfo=UTC).timestamp()


def zone_named(spelling: str) -> str:
    zones = {name.lower(): name for name in available_timezones()}
    if zone := zones.get(spelling.strip().lower().replace(" ", "_")):
        return zone
    fix = suggest(spelling, sorted(zones.values()), "Name one as in Europe/Berlin, America/New_York or UTC.")
    raise InputError(f"There is no time zone {spelling!r}. {fix}")


def keeps_the_clock(every: float) -> bool:
    return every % DAY == 0


def next_start(clock: Clock, first_reading: float, every: float, last: float, now: float) -> float:
    """The first start that is later than both the one due at `last` and `now`."""
    if not keeps_the_clock(every):
        return last + (max(0, (now - last) // every) + 1) * every
    after_last = round((clock.reading_at(last) - first_reading) / every) + 1
    starts = (clock.time_of(first_reading + edition * every) for edition in itertools.count(after_last))
    return next(start for start in starts if start > now)
