"""The files that commands are given, and those that they write."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from corehill.cli.output import show_diagnostics
from corehill_arena.diagnostics import InputError, SourceError, suggest
from corehill_arena.game import Assembly
from corehill_arena.registry import MACHINES, game_name_of, game_named
from corehill_arena.source import MAX_SOURCE_BYTES, read_source
from corehill_arena.text import one_line

SCENARIO_SUFFIX = ".xml"

_MAX_NAME = 48


class ProgramFile(NamedTuple):
    path: Path
    game: str
    source: str

    @property
    def suffix(self) -> str:
        """The extension that says how to read it, even if `--game` had to name the game."""
        suffix = _plain(self.path).suffix.lower()
        extensions = MACHINES[self.game].extensions
        return suffix if suffix in extensions else extensions[0]

    @property
    def stem(self) -> str:
        return one_line(_plain(self.path).stem, _MAX_NAME)

    @property
    def words(self) -> list[str]:
        """How another command names it."""
        return [str(self.path), *([] if game_name_of(self.path) == self.game else ["--game", self.game])]

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Puts the file's name to the errors of code that saw only its text."""
        try:
            yield
        except SourceError as error:
            raise SourceError(error.diagnostics, str(self.path)) from error
        except InputError as error:
            raise InputError(f"{self.path}: {error}") from error

    def assemble(self) -> Assembly:
        """Raises `SourceError` at any error, and prints the warnings."""
        assembly = game_named(self.game).assemble(self.source).checked(str(self.path))
        show_diagnostics(assembly.diagnostics, self.path)
        return assembly


def read_program(path: Path, game: str | None = None, *, scenarios: bool = False) -> ProgramFile:
    """The file, with the game that `--game` or else its extension names."""
    limit = MAX_SOURCE_BYTES
    if _plain(path).suffix.lower() == SCENARIO_SUFFIX:
        if not scenarios:
            raise InputError(f"{path} is a scenario, and this needs one program. Try `corehill run` on it.")
        from corehill_arena.leagues import MAX_ATTACHMENT_BYTES

        limit = MAX_ATTACHMENT_BYTES
    source = read_source(path, limit)
    name = game.lower() if game else game_name_of(path)
    if name is None:
        extensions = ", ".join(machine.extensions[0] for machine in MACHINES.values())
        raise InputError(
            f"The name of {path} does not tell its game. End it with one of {extensions}, "
            f"or add --game with one of {', '.join(MACHINES)}."
        )
    if name not in MACHINES:
        mend = suggest(name, MACHINES, f"The games are {', '.join(MACHINES)}.")
        raise InputError(f"There is no game named {name!r}. {mend}")
    return ProgramFile(path, name, source)


def write_new_file(path: Path, text: str) -> bool:
    """False if the file is there with other text, which is then left alone."""
    data = text.encode()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists():
            return path.stat().st_size == len(data) and path.read_bytes() == data
        with path.open("xb") as file:
            file.write(data)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another place.") from error
    return True


def _plain(path: Path) -> Path:
    """The path without the `.txt` that Notepad adds."""
    return path.with_suffix("") if path.suffix.lower() == ".txt" else path
