"""The files that commands are given, and those that they write."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from corehill.cli.output import show_diagnostics
from corehill_arena.competition.league_marks import asks_for_trial, hill_marked, mark_of
from corehill_arena.game import Assembly, Game, Settings
from corehill_arena.game.programs import examples_named, located
from corehill_arena.game.registry import HOW_TO_INSTALL, game_name_of, game_named, games, problems
from corehill_arena.protocol.records import GameInfo
from corehill_arena.support.diagnostics import InputError, SourceError, suggest
from corehill_arena.support.source import MAX_SOURCE_BYTES, read_source
from corehill_arena.support.text import MAX_NAME_LENGTH, one_line

if TYPE_CHECKING:
    from corehill.network.client import Client


class ProgramFile(NamedTuple):
    path: Path
    machine: Game | GameInfo
    """One that is installed here, or a server's account of one."""
    source: str
    entry_name: str = ""
    """Where it is a server's entry, and `path` only says which."""

    @property
    def game(self) -> str:
        return self.machine.name

    @property
    def suffix(self) -> str:
        """The extension that says how to read it, even if `--game` had to name the game."""
        suffix, extensions = _suffix_of(self.path), self.machine.extensions
        return suffix if suffix in extensions else extensions[0]

    @property
    def is_scenario(self) -> bool:
        return self.suffix in self.machine.scenario_extensions

    @property
    def stem(self) -> str:
        return one_line(self.entry_name or _plain(self.path).stem, MAX_NAME_LENGTH)

    @property
    def mark(self) -> str | None:
        """The hill that it asks for."""
        return mark_of(self.source, self.machine.language)

    @property
    def asks_for_trial(self) -> bool:
        return asks_for_trial(self.source, self.machine.language)

    @property
    def bundled_hill(self) -> str | None:
        """That hill, if it is a bundled one."""
        if not self.mark:
            return None
        from corehill.local.bundled import hills_of

        return hill_marked(self.mark, hills_of(self.game))

    @property
    def words(self) -> list[str]:
        """How another command names it."""
        return [str(self.path), *([] if game_name_of(self.path, [self.machine]) else ["--game", self.game])]

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Puts the file's name to the errors of code that saw only its text."""
        try:
            yield
        except SourceError as error:
            raise SourceError(error.diagnostics, str(self.path)) from error
        except InputError as error:
            raise InputError(f"{self.path}: {error.message}", error.fix) from error

    def assemble(self, settings: Settings) -> Assembly:
        """Raises `SourceError` at any error, and prints the warnings."""
        assembly = game_named(self.game).assemble(self.source, settings).checked(str(self.path))
        show_diagnostics(assembly.diagnostics, self.path)
        return assembly


def read_program(path: Path, game: str | None = None, *, scenarios: bool = False) -> ProgramFile:
    """The file or example, with the installed game that `--game` or else its extension names."""
    path = _located(path, game)
    name = game.lower() if game else game_name_of(path)
    if name is None:
        raise _untold(path, list(games().values()), HOW_TO_INSTALL, *problems())
    return _read(path, game_named(name), scenarios)


def read_programs(paths: Sequence[Path], game: str | None) -> list[ProgramFile]:
    """Those of one battle. Where several games have an example of a name, the other warriors decide."""
    certain = (path for path in paths if located(path) == path or len(examples_named(path.as_posix())) == 1)
    likely = next(filter(None, (game_name_of(located(path)) for path in certain)), None)
    return [read_program(_located(path, game, likely), game) for path in paths]


def read_for_server(
    client: "Client", path: Path, game: str | None, otherwise: str | None = None
) -> ProgramFile:
    """The file, with the server's game that `--game`, its extension or else `otherwise` names.

    That game need not be installed here.
    """
    from corehill_arena.protocol.requests import ListGames

    path = _located(path, game, otherwise)
    known = {one.name: one for one in client.call(ListGames())}
    name = game.lower() if game else game_name_of(path, known.values()) or game_name_of(path) or otherwise
    if name is None:
        raise _untold(path, list(known.values()))
    if name not in known:
        fix = suggest(name, known, f"Its games are {', '.join(known)}.")
        raise InputError(f"This server has no game named {name!r}. {fix}")
    return _read(path, known[name], scenarios=False)


@contextmanager
def flags_for(keys: Mapping[str, str]) -> Iterator[None]:
    """A machine's errors speak of keys, where the player gave flags."""

    def reworded(text: str) -> str:
        text = re.sub(r"`(\w+)(?:\[\d+\])*`", lambda key: keys.get(key[1], key[0]), text)
        text = re.sub(r"Unknown key (--\w+)", r"This machine has no setting for \1", text)
        return re.sub(r"(--\w+) or \1\b", r"\1", text)

    try:
        yield
    except SourceError:
        raise
    except InputError as error:
        words = reworded(error.message), reworded(error.fix)
        if words == (error.message, error.fix):
            raise  # A caller may go by its class.
        raise InputError(*words) from error


def _located(path: Path, game: str | None, likely: str | None = None) -> Path:
    wanted = game.lower() if game else likely
    found = located(path, wanted)
    if game and found != path and (own := game_name_of(found)) != wanted:
        raise InputError(f"The example {path} is for the {own} game, not {game}. Leave out --game.")
    return found


def _read(path: Path, machine: Game | GameInfo, scenarios: bool) -> ProgramFile:
    limit = MAX_SOURCE_BYTES
    if _suffix_of(path) in machine.scenario_extensions:
        if not scenarios:
            raise InputError(f"{path} is a scenario, and this needs one program. Try `corehill run` on it.")
        from corehill_arena.competition.league_files import MAX_ATTACHMENT_BYTES

        limit = MAX_ATTACHMENT_BYTES
    return ProgramFile(path, machine, read_source(path, limit))


def _untold(path: Path, known: Sequence[Game | GameInfo], *notes: str) -> InputError:
    read_source(path)  # A file that is missing, or is not text, is the first thing to know.
    extensions, names = (one.extensions[0] for one in known), (one.name for one in known)
    advice = (
        f"The name of {path} does not tell its game. End it with one of {', '.join(extensions)}, "
        f"or add --game with one of {', '.join(names)}."
    )
    return InputError("\n".join([advice, *notes]))


def write_new_file(path: Path, text: str | bytes) -> bool:
    """False if the file is there with other text, which is then left alone."""
    data = text.encode() if isinstance(text, str) else text
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists():
            return path.stat().st_size == len(data) and path.read_bytes() == data
        with path.open("xb") as file:
            file.write(data)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another place.") from error
    return True


def _suffix_of(path: Path) -> str:
    return _plain(path).suffix.lower()


def _plain(path: Path) -> Path:
    """The path without the `.txt` that Notepad adds."""
    return path.with_suffix("") if path.suffix.lower() == ".txt" else path
