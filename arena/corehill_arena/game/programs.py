"""A warrior in any form that a caller may give it, and its code or source for one league."""

import os
import re
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

from corehill_arena.game.assemblies import assembly_of
from corehill_arena.game.assembling import Assembly
from corehill_arena.game.machine import Game
from corehill_arena.game.matches import Settings
from corehill_arena.game.registry import game_name_of
from corehill_arena.support.arguments import plain, warn_caller, wrong_type
from corehill_arena.support.bundled import EXAMPLES
from corehill_arena.support.diagnostics import InputError, nearest
from corehill_arena.support.source import normalise, read_source

Warrior = str | os.PathLike[str] | Assembly | bytes
"""A source text, an example's name, a file, what `corehill.assemble` gave, or assembled code."""

_ONE_WORD = re.compile(r"[\w./\\:~-]{1,255}")
_DECODE = "Decode them first."
_ONE_BARE_LINE = re.compile(r"[^;#\n]{1,4096}\.\w+")
_PLAIN_TEXT = re.compile(rb"[\t\n\r -~]+")


class Program(NamedTuple):
    """A warrior that has been read. It has a `text`, or else only `code`."""

    text: str | None = None
    code: bytes = b""
    path: Path | None = None
    name: str = ""
    """What to call it if its source does not say."""
    game: str | None = None
    """Where that is certain."""
    size: int = 0
    """Of an `Assembly` that has no source."""
    made_with: Settings | None = None
    """The settings of an `Assembly` that has one."""

    @property
    def file(self) -> str:
        """What errors call it."""
        return str(self.path or "source")

    def check_game(self, game: str) -> None:
        if self.game not in (None, game):
            raise InputError(
                f"{self.name or 'This warrior'} is for the {self.game} game, and here it would play {game}.",
                f"Name a league of the {self.game} game.",
            )

    def source_for(self, game: Game, settings: Settings) -> str:
        """Code alone is disassembled."""
        if self.text is None:
            return game.disassemble(self.code_for(game, settings), settings)
        self.check_game(game.name)
        return normalise(self.text)

    def code_for(self, game: Game, settings: Settings) -> bytes:
        """Code that plays under these settings, or else `InputError`."""
        self.check_game(game.name)
        if self.text is None:
            self._check_code(game, settings)
            return self.code
        if (
            self.made_with is not None
        ):  # An `Assembly`, whose maker expects not to wait for the assembler again.
            if game.assembles_alike(self.text, self.made_with, settings):
                with suppress(InputError):  # The assembler's error can name the line.
                    if game.assembles_by_settings:
                        game.check_code(self.code, settings)
                    return self.code
            return assembly_of(game, self.text, settings).checked().code
        assembly = game.assemble(normalise(self.text), settings).checked(self.file)
        if not assembly.size and not self.path and _ONE_WORD.fullmatch(self.text):
            # Redcode would take a mistyped name as a label, and play an empty warrior.
            near = nearest(self.text, (path.stem for path in _examples_of(game.name)))
            raise InputError(
                f"{self.text!r} is neither a program nor an example's name.",
                f"Did you mean {near}?" if near else "`corehill examples` lists them.",
            )
        return assembly.code

    def _check_code(self, game: Game, settings: Settings) -> None:
        """Code does not say what it was made for, so some doubts can only be warnings."""
        try:
            game.check_code(self.code, settings)
        except InputError as error:
            if _PLAIN_TEXT.fullmatch(self.code) and self.code.strip():
                raise InputError("These bytes are text, not assembled code.", _DECODE) from error
            raise
        if self.size and (
            game.assembles_by_settings
            or game.assemble(game.disassemble(self.code, settings), settings).size > self.size
        ):
            warn_caller(
                "This Assembly has no record of its source, and may be for another game or other settings. "
                "Make it again with `corehill.assemble`, or give its `code` to play it as it is."
            )
        elif _PLAIN_TEXT.fullmatch(self.code):
            as_source = game.assemble(normalise(self.code.decode()), settings)
            if as_source.ok and as_source.size and as_source.code != self.code:
                warn_caller(f"These bytes are played as assembled code, but read like a source. {_DECODE}")


def program_of(warrior: object, game: str | None = None) -> Program:
    """`game` is the one that it is to play, which tells examples of one name apart."""
    if isinstance(warrior, Assembly):
        return _of_assembly(warrior.checked())
    if isinstance(warrior, os.PathLike):
        return _of_file(Path(os.fsdecode(warrior)), game)
    text = plain(warrior)
    if isinstance(text, bytes):
        return Program(code=text)
    if not isinstance(text, str):
        raise wrong_type("A warrior", warrior, "source text, an example's name, a Path, an Assembly or bytes")
    example = _example_named(text, game) if _ONE_WORD.fullmatch(text) else None
    # To a machine that has no examples, the word may be an instruction.
    if example and (game is None or _examples_of(game)):
        return _of_example(example)
    if is_file_name(text):
        # Text is never opened as a file, since a bot may pass on what a stranger typed.
        raise InputError(f"{text!r} is text, so it is no file.", f"Write Path({text!r}).")
    return Program(text)


def is_file_name(text: str) -> bool:
    """One line that has no comment, and ends as a machine's files do."""
    return bool(_ONE_BARE_LINE.fullmatch(text) and game_name_of(Path(text)))


def located(path: Path, game: str | None = None) -> Path:
    """`path`, unless there is no such file and it is an example's name, such as `nurse` or `dish/hermit`."""
    is_file = os.path.lexists(path) and not os.path.isdir(path)  # noqa: PTH112  It never raises.
    return path if is_file else _example_named(path.as_posix(), game) or path


def _of_file(path: Path, game: str | None) -> Program:
    if (found := located(path, game)) != path:
        return _of_example(found)
    return Program(read_source(path), path=path, name=path.stem)


def _of_example(path: Path) -> Program:
    return Program(read_source(path), path=path, name=path.stem, game=game_name_of(path))


def _of_assembly(assembly: Assembly) -> Program:
    origin = assembly.origin
    if origin is None:
        return Program(code=assembly.code, name=assembly.name, size=assembly.size)
    # A copy with other code is no longer what its source says.
    text = origin.source if origin.code == assembly.code else None
    return Program(text, assembly.code, name=assembly.name, game=origin.game, made_with=origin.settings)


def examples_named(name: str) -> list[Path]:
    """A name has no extension, so a missing file never stands for an example."""
    ending = f"/{name.lower()}"
    return [path for full, path in _examples().items() if full.endswith(ending)]


def _example_named(name: str, game: str | None) -> Path | None:
    """That of `game` if it has one."""
    found = examples_named(name)
    return next((path for path in found if game_name_of(path) == game), found[0] if found else None)


@cache
def _examples_of(game: str) -> list[Path]:
    return [path for path in _examples().values() if game_name_of(path) == game]


@cache
def _examples() -> dict[str, Path]:
    paths = sorted(EXAMPLES.rglob("*.*"), key=lambda path: (len(path.parts), path))
    return {
        f"/{path.relative_to(EXAMPLES).with_suffix('').as_posix()}": path
        for path in paths
        if path.suffix not in (".md", ".py", ".pyc")
    }
