"""The log, on standard error: lines for people, or one JSON object a line."""

import json
import logging
import re
import string
import sys
from datetime import UTC, datetime
from typing import Any

from twisted.logger import Logger, LoggingFile, LogLevel, formatEvent, globalLogBeginner

from corehill_arena.support.text import printable

MAX_TEXT_LENGTH = 4000
REPEAT_SECONDS = 10.0

_LEVELS = {"debug": 0, "info": 1, "warning": 2, "error": 3}
_TWISTED_LEVELS = {"warn": "warning", "critical": "error"}
_PASSWORDS = re.compile(r"(://[^\s:/@]*:)\S*(?=@)|(password\s*=\s*)('[^']*'|[^\s&]+)", re.IGNORECASE)
# PostgreSQL's errors can quote a whole row.
_ROWS = re.compile(r"(?<=\nDETAIL:).*?(?=\n\[SQL: |\Z)", re.DOTALL)

log = Logger()


def begin(form: str, least: str = "info") -> None:
    writer: Any = _Writer(form, least)
    globalLogBeginner.beginLoggingTo([writer], redirectStandardIO=False)
    logging.basicConfig(level=logging.WARNING, format="%(message)s", handlers=[_FromLibraries()], force=True)
    logging.captureWarnings(True)
    # These would quote whole jobs, private programs included. We report their failures ourselves.
    for library in ("procrastinate", "psycopg"):
        logging.getLogger(library).setLevel(logging.CRITICAL)
    if form == "json":
        sys.stderr = LoggingFile(log, LogLevel.info)


def without_secrets(text: str) -> str:
    return _PASSWORDS.sub(lambda found: f"{found[1] or found[2]}***", _ROWS.sub(" ***", text))


def record_of(event: dict[str, Any]) -> dict[str, Any]:
    """The time, level and message, the plain values that the message names, and any traceback."""
    names = [name for _, name, _, _ in string.Formatter().parse(event.get("log_format") or "") if name]
    record = {name: event[name] for name in names if _is_plain(name, event.get(name))}
    record |= {
        "time": datetime.fromtimestamp(event["log_time"], UTC).isoformat(timespec="milliseconds"),
        "level": _TWISTED_LEVELS.get(event["log_level"].name, event["log_level"].name),
        "message": formatEvent(event).strip(),
    }
    if failure := event.get("log_failure"):
        record["traceback"] = failure.getTraceback().strip()
    return {key: _bounded(value) if isinstance(value, str) else value for key, value in record.items()}


def as_text(record: dict[str, Any]) -> str:
    """Only the first line starts at the margin, so no text within a message can pass for another."""
    when = f"{datetime.fromisoformat(record['time']).astimezone():%Y-%m-%d %H:%M:%S}"
    level = "" if record["level"] == "info" else f"{record['level']}: "
    body = f"{record['message']}\n{record.get('traceback', '')}".strip().expandtabs()
    return f"{when} {level}" + printable(body, keep="\n").replace("\n", "\n    | ")


def _is_plain(name: str, value: object) -> bool:
    return isinstance(value, str | int | float) and not name.startswith("log_")


def _bounded(text: str) -> str:
    text, half = without_secrets(text), MAX_TEXT_LENGTH // 2
    return text if len(text) <= MAX_TEXT_LENGTH else f"{text[:half]} ... {text[-half:]}"


class _Writer:
    def __init__(self, form: str, least: str) -> None:
        self._format = json.dumps if form == "json" else as_text
        self._least = _LEVELS[least]
        self._stream = sys.stderr
        self._warned: dict[str, float] = {}

    def __call__(self, event: dict[str, Any]) -> None:
        record = record_of(event)
        level = _LEVELS[record["level"]]
        # Twisted tells of every factory and port that it starts and stops.
        if record["level"] == "info" and not event.get("log_namespace", "").startswith(
            ("corehill", "__main__")
        ):
            level = _LEVELS["debug"]
        if level < self._least or (
            not event.get("log_every_time") and self._is_repeat(record, event["log_time"])
        ):
            return
        try:
            self._stream.write(f"{self._format(record)}\n")
            self._stream.flush()
        except OSError:
            pass  # A full disk or a closed pipe must not stop the server too.

    def _is_repeat(self, record: dict[str, Any], now: float) -> bool:
        """In an outage, every request would give the same warning."""
        if record["level"] != "warning":
            return False
        self._warned = {text: at for text, at in list(self._warned.items()) if now - at < REPEAT_SECONDS}
        repeat = record["message"] in self._warned
        self._warned.setdefault(record["message"], now)
        return repeat


class _FromLibraries(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        level = LogLevel.error if record.levelno >= logging.ERROR else LogLevel.warn
        log.emit(level, "{log_text}", log_text=self.format(record))
