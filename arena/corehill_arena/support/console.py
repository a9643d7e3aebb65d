"""How both commands write to standard output and standard error."""

import io
import sys
import warnings

from corehill_arena.support.diagnostics import InputWarning
from corehill_arena.support.text import printable

_format_for_programmers = warnings.formatwarning


def prepare_streams() -> None:
    """Pipes and files get UTF-8, whatever the system's code page, and an `InputWarning` is one plain line."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    warnings.formatwarning = _format_warning


def _format_warning(
    message: Warning | str, category: type[Warning], filename: str, lineno: int, line: str | None = None
) -> str:
    if issubclass(category, InputWarning):
        return f"{printable(str(message))}\n"
    return _format_for_programmers(message, category, filename, lineno, line)
