"""What errors and messages are made of."""

from corehill_arena.support.diagnostics import Diagnostic, InputError, SourceError

__all__ = ["Diagnostic", "InputError", "SourceError"]
