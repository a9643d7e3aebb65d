"""Times in text that the server writes, for readers in any zone."""

from datetime import UTC, datetime


def in_utc(seconds: float) -> str:
    return f"{datetime.fromtimestamp(seconds, UTC):%Y-%m-%d %H:%M:%S} UTC"
