"""A culture's folder. `culture.state` is its one record: every other file is made again from that."""

import hashlib
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

import msgspec
from filelock import FileLock, Timeout

from corehill_arena.evolving.culture import Culture, Saved
from corehill_arena.game.registry import game_named
from corehill_arena.support.diagnostics import InputError

STATE = "culture.state"
MAX_STATE_BYTES = 1 << 30

_KIND = b"Corehill culture "
_HEADER = _KIND + b"1\n"
_CHECKSUM_BYTES = hashlib.sha256().digest_size
_NUMBERED = re.compile(r"(survivor|ancestry)-([0-9]+)\.\w+")
_ANOTHER = "Choose another folder."


class CultureFolder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._state = path / STATE

    def has_culture(self) -> bool:
        """False if it is missing or empty. Anything else is refused, since its files could be overwritten."""
        with self._failing("read"):
            if not self.path.exists():
                return False
            if not self.path.is_dir():
                raise InputError(f"{self.path} is a file, and a culture needs a folder.", _ANOTHER)
            names = [one.name for one in self.path.iterdir() if not one.name.startswith(".")]
        if names and STATE not in names:
            raise InputError(f"{self.path} has files in it, but no {STATE}.", "Choose a new or empty folder.")
        return bool(names)

    @contextmanager
    def locked(self) -> Iterator[None]:
        with self._failing("write to"):
            self.path.mkdir(parents=True, exist_ok=True)
            lock = FileLock(self.path / ".lock", timeout=0)
            try:
                lock.acquire()
            except Timeout:
                busy = f"Another run is using {self.path}."
                raise InputError(busy, "Wait for it, or choose another folder.") from None
        try:
            yield
        finally:
            lock.release()

    def load(self) -> Culture:
        with self._failing("read"), self._state.open("rb") as file:
            header, checksum = file.readline(2 * len(_HEADER)), file.read(_CHECKSUM_BYTES)
            content = file.read(min(self._state.stat().st_size, MAX_STATE_BYTES))
        foreign = InputError(
            f"{self._state} is from another version of Corehill.", "Use that one to go on with it."
        )
        damaged = InputError(
            f"{self._state} is damaged, or is not a saved culture. Nothing was changed.",
            "Put back a copy of it, or run the same command with another folder, which repeats the culture.",
        )
        if header != _HEADER:
            raise foreign if re.fullmatch(_KIND + rb"[0-9]+\n", header) else damaged
        if hashlib.sha256(content).digest() != checksum:
            raise damaged
        try:
            saved = msgspec.msgpack.decode(content, type=Saved)
        except msgspec.DecodeError as error:
            raise damaged from error
        if saved.plan.rules != game_named(saved.plan.game).rules:
            raise foreign
        try:
            return Culture.restored(saved)
        except (ValueError, msgspec.DecodeError) as error:
            raise damaged from error

    def save(self, culture: Culture) -> None:
        content = culture.save()
        self._write(STATE, _HEADER, hashlib.sha256(content).digest(), content)

    def publish(self, files: Mapping[str, bytes], suffixes: tuple[str, ...]) -> None:
        """Also removes the files with these suffixes that are left from a longer list of survivors."""
        for name, content in files.items():
            self._write(name, content)
        with self._failing("write to"):
            for path in self.path.iterdir():
                if _NUMBERED.fullmatch(path.name) and path.suffix in suffixes and path.name not in files:
                    path.unlink()

    def _write(self, name: str, *parts: bytes) -> None:
        """Whole or not at all, even if the power fails."""
        partial = self.path / ".partial"
        with self._failing("write to"):
            partial.unlink(missing_ok=True)
            with partial.open("xb") as file:
                file.writelines(parts)
                file.flush()
                os.fsync(file.fileno())
            partial.replace(self.path / name)

    @contextmanager
    def _failing(self, action: str) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            cause = f"Cannot {action} {self.path}: {error.strerror}."
            raise InputError(cause, "Put that right, or choose another folder.") from error
