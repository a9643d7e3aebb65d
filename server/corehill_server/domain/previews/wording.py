"""Phrases that several cards share."""

from collections.abc import Iterable
from datetime import UTC, datetime

from corehill_arena.drawing.card import Row
from corehill_arena.game.registry import games


def machine(game: str) -> str:
    """A closed league's machine may be gone."""
    return found.title if (found := games().get(game)) else game


def label(*parts: str) -> str:
    return " · ".join(filter(None, parts))


def sentences(*parts: str) -> str:
    return " ".join(part if part[-1] in ".!?" else f"{part}." for part in parts if part)


def number(value: float) -> str:
    return f"{value:,.2f}".rstrip("0").rstrip(".")


def figure(count: int, noun: str) -> tuple[str, str]:
    return number(count), noun if count == 1 else f"{noun}s"


def counted(count: int, noun: str) -> str:
    return " ".join(figure(count, noun))


def moment(at: float) -> str:
    """A preview is kept, and read in any time zone."""
    when = datetime.fromtimestamp(at, UTC)
    return f"{when.day} {when:%b %Y, %H:%M} UTC"


def leaders(rows: Iterable[Row]) -> str:
    return ", ".join([f"{row.rank}. {row.name} ({row.figure})" for row in rows if row.rank][:3])
