"""Starting times and intervals as people type them."""

import re
from typing import Protocol, TypeVar

from corehill_arena.support.diagnostics import InputError

DAY = 24 * 60 * 60

_UNITS = {"weeks": 7 * DAY, "days": DAY, "hours": 3600, "minutes": 60, "seconds": 1}
_SHORT_UNITS = {"hr": "hours", "hrs": "hours", "mins": "minutes", "secs": "seconds"}
_NAMED = {"hourly": "1h", "hour": "1h", "daily": "1d", "day": "1d", "weekly": "1w", "week": "1w"}
_PART = r"([0-9]{1,9}(?:\.[0-9]{1,9})?) ?([a-z]+) ?"


class _Moment(Protocol):
    def timestamp(self) -> float: ...
    def isoformat(self) -> str: ...


Moment = TypeVar("Moment", bound=_Moment, covariant=True)


class Calendar(Protocol[Moment]):
    """The `datetime` class, which the caller brings along with the time."""

    def fromisoformat(self, text: str, /) -> Moment: ...
    def fromtimestamp(self, seconds: float, /) -> Moment: ...


def parse_duration(text: str) -> float:
    seconds = _seconds(_tidy(text))
    if seconds is None:
        raise InputError(f"{text!r} is not a length of time. Write it as in 90m, 1h30m, 1d or 2w.")
    return seconds


def parse_time(text: str, now: float, calendar: Calendar[_Moment]) -> float:
    """Seconds since 1970."""
    return parse_moment(text, now, calendar).timestamp()


def parse_moment(text: str, now: float, calendar: Calendar[Moment]) -> Moment:
    """A time without a zone is in the calendar's, and one without a date is the next such."""
    tidy = _tidy(text)
    stamp = re.sub(r"(^|[ T])([0-9]:)", r"\g<1>0\2", re.sub(r" ?(UTC|GMT|Z)$", "Z", tidy.upper()))
    try:
        if (delay := _seconds(re.sub(r"^(\+ ?|in )", "", tidy))) is not None:
            return calendar.fromtimestamp(now + delay)
        if re.fullmatch(r"[0-9]{10}(\.[0-9]+)?", tidy):
            return calendar.fromtimestamp(float(tidy))
        if not re.match(r"[0-9]{2}:", stamp):
            moment = calendar.fromisoformat(stamp)
            moment.timestamp()  # A year at the calendar's very edge has none.
            return moment
        days = (calendar.fromtimestamp(now + ahead * DAY).isoformat()[:10] for ahead in range(-1, 3))
        moments = (calendar.fromisoformat(f"{day}T{stamp}") for day in days)
        return next(moment for moment in moments if moment.timestamp() > now)
    except (ValueError, OverflowError, OSError) as error:
        raise InputError(
            f"{text!r} is not a time. Write it as in +30m, 18:00, '2030-01-31 18:00' or 2030-01-31T18:00Z."
        ) from error


def describe_duration(seconds: float) -> str:
    """Such as 1h30m."""
    parts, left = [], round(seconds)
    for unit, length in _UNITS.items():
        count, left = divmod(left, length)
        if count:
            parts.append(f"{count}{unit[0]}")
    return "".join(parts) or "0s"


def _tidy(text: str) -> str:
    return " ".join(text.lower().split())


def _seconds(text: str) -> float | None:
    text = _NAMED.get(text, text)
    if not re.fullmatch(f"(?:{_PART}){{1,5}}", text):
        return None
    total = 0.0
    for count, word in re.findall(_PART, text):
        unit = next((unit for unit in _UNITS if unit.startswith(word)), _SHORT_UNITS.get(word))
        if unit is None:
            return None
        total += float(count) * _UNITS[unit]
    return total


def describe_wait(seconds: float) -> str:
    """Rounded down, to the precision that a person cares about at that distance."""
    seconds = max(0, seconds)
    return describe_duration(seconds - seconds % (3600 if seconds > 86400 else 60 if seconds > 60 else 1))
