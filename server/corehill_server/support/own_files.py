"""The files that make a server its operator's own, which a backup holds beside the database."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Literal, NamedTuple

from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.text import printable
from corehill_arena.support.toml_files import read_toml
from corehill_server.support.server_settings import ServerSettings
from corehill_server.support.settings_sources import FILE_NAME
from corehill_server.support.settings_text import with_values

MAX_FILES = 10_000
MAX_FILE_BYTES = 4 * 2**20
MAX_BYTES = 64 * 2**20
LEAGUES = "leagues"
# Their URLs hold secrets, and would lead a restored copy to this server's database and chats.
NEVER_COPIED = ("data", "database", "webhooks")

Base = Literal["data", "settings", "root"]
"""What a name is relative to: the data folder, the settings file's folder, or `/`."""


class OwnFile(NamedTuple):
    base: Base
    name: str
    content: bytes | None
    """None if the backup had to leave it out."""

    @property
    def is_settings(self) -> bool:
        return (self.base, self.name) == ("settings", FILE_NAME)


def settings_file(settings: ServerSettings, config: Path | None) -> Path:
    return absolute(config or Path(settings.data) / FILE_NAME)


def absolute(path: Path | str) -> Path:
    """Without `..`, but with its links, which another computer will not have."""
    return Path(os.path.abspath(path))  # noqa: PTH100


def gather(settings: ServerSettings, config: Path | None) -> tuple[list[OwnFile], list[str]]:
    """The files, and why any are left out. None of them may cost the database its backup."""
    files: dict[Path, OwnFile] = {}
    remarks, room = [], MAX_BYTES
    for base, name, path in _wanted(settings, config):
        if absolute(path) in files:
            continue
        file = OwnFile(base, printable(name) if _is_mangled(name) else name, None)
        last = len(files) == MAX_FILES - 1
        try:
            if last:
                raise InputError(
                    f"A backup lists at most {MAX_FILES:,} files, so any others are missing too."
                )
            if _is_mangled(name):
                raise InputError("Its name is not UTF-8.")
            content = _read(path, room)
            content = with_values(content, dict.fromkeys(NEVER_COPIED)) if file.is_settings else content
            file, room = file._replace(content=content), room - len(content)
        except InputError as error:
            remarks.append(f"{path}: {error}")
        files[absolute(path)] = file
        if last:
            break
    return list(files.values()), remarks


def files_under(folder: Path, outer: tuple[str, ...] = ()) -> Iterator[Path]:
    """Links are followed, and hidden names passed over. A folder that cannot be listed is given itself."""
    if (real := os.path.realpath(folder)) in outer or not os.path.lexists(folder):
        return
    try:
        inside = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
    except OSError:
        yield folder
        return
    folders = [path for path in inside if os.path.isdir(path)]  # noqa: PTH112 (Path's raises)
    yield from sorted({*inside} - {*folders})
    for path in folders:
        yield from files_under(path, (*outer, real))


def _wanted(settings: ServerSettings, config: Path | None) -> Iterator[tuple[Base, str, Path]]:
    data, toml = absolute(settings.data), settings_file(settings, config)

    def named(path: Path, *bases: tuple[Base, Path]) -> tuple[Base, str, Path]:
        base, folder = next(
            (one for one in bases if absolute(path).is_relative_to(one[1])), ("root", Path("/"))
        )
        return base, str(absolute(path).relative_to(folder)), path

    if os.path.lexists(toml):
        yield "settings", FILE_NAME, toml
    for path in settings.site.files.values():
        yield named(path, ("settings", toml.parent), ("data", data))
    for path in files_under(data / LEAGUES):
        for one in (path, *_named_by(path)):
            yield named(one, ("data", data))


def _named_by(path: Path) -> list[Path]:
    """A league's house warriors and a task's attachments, even if the server would refuse the file."""
    names: list[object] = []
    if path.suffix.lower() == ".toml" and os.path.isfile(path):  # noqa: PTH113
        with suppress(InputError, TypeError, AttributeError):
            table = read_toml(path)
            names = [*table.get("house", []), *table.get("attach", {}).values()]
    # A house warrior that is not there is a bundled one.
    return list(filter(os.path.isfile, (path.parent / str(name) for name in names)))


def _is_mangled(name: str) -> bool:
    return name.encode(errors="replace").decode() != name


def _read(path: Path, room: int) -> bytes:
    try:
        path.stat()
        if not path.is_file():  # Reading a pipe would never end.
            raise InputError("It is not a plain file, or a folder that this user may read.")
        with path.open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{error.strerror}.") from error
    if len(content) > MAX_FILE_BYTES:
        raise InputError(f"It is larger than the limit of {MAX_FILE_BYTES:,} bytes.")
    if len(content) > room:
        raise InputError(f"The files are larger than the limit of {MAX_BYTES:,} bytes in all.")
    return content
