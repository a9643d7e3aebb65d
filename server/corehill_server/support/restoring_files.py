"""Putting a backup's files back. Nothing is written outside the data folder, and nothing is deleted."""

import os
import shutil
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from typing import Any

from corehill_arena.support.diagnostics import InputError, blaming
from corehill_server.support.database_urls import parse_url, sqlite_file
from corehill_server.support.own_files import (
    LEAGUES,
    NEVER_COPIED,
    OwnFile,
    absolute,
    files_under,
    settings_file,
)
from corehill_server.support.server_settings import ServerSettings
from corehill_server.support.settings_text import table_in, with_values

# Where the settings file that is there sets one of these, it knows better than the backup.
OF_THIS_COMPUTER = (
    "data",
    "database",
    "workers",
    "host",
    "web_host",
    "port",
    "web_port",
    "tls_certificate",
    "tls_key",
    "trusted_proxies",
    "metrics_from",
    "public_url",
    "webhooks",
)


@dataclass
class _Arrival:
    place: Path
    name: Path
    """Within the folder in which it waits."""
    obstacle: str | None


@dataclass
class Outcome:
    placed: int = 0
    """How many of the backup's files are in place now, including those that already were."""
    remarks: list[str] = field(default_factory=list)


class FileRestore:
    """Made before the database is restored, so that a full disk stops both. `finish` only renames."""

    def __init__(
        self,
        files: list[OwnFile],
        settings: ServerSettings,
        config: Path | None,
        replace: bool,
        staging: Path,
    ) -> None:
        self._data, self._toml = absolute(settings.data), settings_file(settings, config)
        self._staging, self._replace = staging, replace
        urls = [settings.database_url, ServerSettings(data=settings.data).database_url]
        self._databases = tuple(str(one.resolve()) for url in urls if (one := sqlite_file(parse_url(url))))
        self._arrivals: list[_Arrival] = []
        self._outcome = Outcome()
        for file in files:
            if file.content is None:
                self._outcome.remarks.append(f"The backup was made without {self._place_of(file)}.")
            else:
                self._stage(file, file.content)
        # A league file from after the backup could start a new season. Only a whole list tells which.
        whole = bool(files) and all(file.content is not None for file in files)
        known = set(map(self._place_of, files))
        self._later = [path for path in files_under(self._data / LEAGUES) if whole and path not in known]

    def finish(self, stamp: str) -> Outcome:
        replaced, waiting = (_unused(self._data, f"{kind}-{stamp}") for kind in ("replaced", "restored"))
        remarks = self._outcome.remarks
        try:
            if self._arrivals:
                self._staging.rename(waiting)
        except OSError as error:
            raise InputError(
                f"The database is restored, but its files cannot be put in {self._data}: {error.strerror}.",
                "Fix that, and restore again with --replace.",
            ) from error
        for path in self._later:
            if obstacle := self._obstacle(path, self._replace) or self._move(path, None, replaced):
                remarks.append(f"{path} is not in the backup, and stays, since {obstacle}.")
        for one in self._arrivals:
            if obstacle := one.obstacle or self._move(one.place, waiting / one.name, replaced):
                remarks.append(
                    f"{one.place} is not restored, since {obstacle}. Take it from {waiting / one.name}."
                )
            else:
                self._outcome.placed += 1
        for folder, _, _ in os.walk(waiting, topdown=False):
            with suppress(OSError):
                Path(folder).rmdir()
        if replaced.exists():
            remarks.append(f"The files that differed from the backup are now in {replaced}.")
        return self._outcome

    def _place_of(self, file: OwnFile) -> Path:
        bases = {"data": self._data, "settings": self._toml.parent, "root": Path("/")}
        return self._toml if file.is_settings else bases[file.base] / file.name

    def _stage(self, file: OwnFile, content: bytes) -> None:
        place, replace = self._place_of(file), self._replace
        if place == self._toml:
            present = table_in(place.read_bytes()) if place.exists() else None
            with blaming(f"The backup's {file.name}"):
                content = with_values(content, _kept_from(present or {}))
                same = table_in(content) == present
            replace |= all(key in OF_THIS_COMPUTER for key in present or {})
        else:
            same = _holds(place, content)
        if same:
            self._outcome.placed += 1
            return
        name = self._name_of(place)
        try:
            (self._staging / name).parent.mkdir(parents=True, exist_ok=True)
            (self._staging / name).write_bytes(content)
        except OSError as error:
            raise InputError(
                f"Cannot write the backup's {name} into {self._data}: {error.strerror}.",
                "Fix that, or add --database-only.",
            ) from error
        self._arrivals.append(_Arrival(place, name, self._obstacle(place, replace)))

    def _name_of(self, place: Path) -> Path:
        if place.is_relative_to(self._data):
            return place.relative_to(self._data)
        return "outside" / place.relative_to("/")

    def _obstacle(self, place: Path, replace: bool) -> str | None:
        real, data = Path(os.path.realpath(place)), self._data.resolve()
        if not (place.is_relative_to(self._data) and real.is_relative_to(data)):
            return "it is outside the data folder"
        if any(part.startswith(".") for part in self._name_of(place).parts):
            return "it is hidden"
        if str(real).startswith(self._databases):
            return "its name is that of a database"
        if os.path.isdir(place):  # noqa: PTH112 (Path's raises)
            return "a folder has its name"
        return "--replace was not given" if os.path.lexists(place) and not replace else None

    def _move(self, place: Path, new: Path | None, replaced: Path) -> str | None:
        """Moves what is at `place` into `replaced`, and `new` to `place`. Returns any obstacle."""
        try:
            for here, there in [(place, replaced / self._name_of(place)), (new, place)]:
                if here and os.path.lexists(here):
                    there.parent.mkdir(parents=True, exist_ok=True)
                    shutil.move(here, there)
        except OSError as error:
            return f"it cannot be written ({error.strerror})"
        return None


def doubts_about(settings: ServerSettings) -> Iterator[str]:
    """What in restored settings would keep the server from starting on this computer."""
    for key in ("tls_certificate", "tls_key"):
        if (path := getattr(settings, key)) and not os.path.exists(path):  # noqa: PTH110
            yield f"`{key}` names {path}, which is not here. A backup holds no TLS files: copy or renew them."


def _kept_from(present: dict[str, Any]) -> dict[str, object]:
    kept = dict.fromkeys(NEVER_COPIED) | {key: present[key] for key in OF_THIS_COMPUTER if key in present}
    # A certificate must not be paired with another's key.
    return {"tls_key": None} | kept if "tls_certificate" in kept else kept


def _holds(place: Path, content: bytes) -> bool:
    with suppress(OSError):
        return place.is_file() and place.stat().st_size == len(content) and place.read_bytes() == content
    return False


def _unused(folder: Path, name: str) -> Path:
    paths = (folder / (f"{name}-{number}" if number > 1 else name) for number in count(1))
    return next(path for path in paths if not os.path.lexists(path))
