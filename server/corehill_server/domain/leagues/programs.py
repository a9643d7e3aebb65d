"""A source on its way in, assembled outside any transaction."""

from dataclasses import dataclass

from corehill_arena.game import Assembly, Settings
from corehill_arena.game.assemblies import assembly_of
from corehill_arena.game.registry import game_named
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.support.source import normalise
from corehill_arena.support.text import MAX_NAME_LENGTH, one_line
from corehill_server.support import assembling


@dataclass(frozen=True)
class Submission:
    name: str
    source: str
    assembly: Assembly
    file_name: str | None = None
    file_bytes: bytes | None = None
    """Of an imported file, if it is not just `source` in UTF-8."""
    author: str = ""
    date: float | None = None
    """What an import's manifest gives, in place of the source's author and of the time of arrival."""


def prepare(game: str, source: str, fallback_name: str, settings: Settings | None = None) -> Submission:
    """Assembles a source, or raises `SourceError`. It is slow, so never call it in a transaction."""
    source = normalise(source)
    return _accepted(source, fallback_name, assembly_of(game_named(game), source, settings or {}))


def recall(game: str, source: str, fallback_name: str, settings: Settings) -> Submission:
    """As `prepare`, for use in a transaction."""
    source = normalise(source)
    return _accepted(source, fallback_name, assembling.recall(game_named(game), source, settings))


def _accepted(source: str, fallback_name: str, assembly: Assembly) -> Submission:
    if assembly.checked().size == 0:
        raise Refusal(ErrorCode.BAD_SOURCE, "This program is empty. Write at least one instruction.")
    name = one_line(assembly.name, MAX_NAME_LENGTH) or one_line(fallback_name, MAX_NAME_LENGTH) or "unnamed"
    return Submission(name, source, assembly)
