"""A machine's settings as a command line gives them: by `--set KEY=VALUE`, or by a flag such as `--grid`."""

import copy
import json
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Annotated, Any

import typer

from corehill.cli.files import flags_for
from corehill_arena.game import Settings
from corehill_arena.support.diagnostics import InputError, blaming
from corehill_arena.support.toml_files import MAX_KEY_PARTS, parse_toml

Assignments = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Change one of the machine's settings. Repeat for more."),
]

_ASSIGNMENT = re.compile(rf"\s*([\w-]+(?:\.[\w-]+){{0,{MAX_KEY_PARTS - 1}}})\s*=(.*)", re.DOTALL)
_NEVER_BARE = ("[", "{", '"', "'")


class Overrides:
    """Values to put in place of a league's or a task's. A dotted key reaches into a table, as in TOML."""

    def __init__(self, assignments: Sequence[str] | None = None) -> None:
        self._values: dict[str, Any] = {}
        self._spellings: dict[str, str] = {}
        self._flags: dict[str, str] = {}
        for assignment in assignments or []:
            if not (found := _ASSIGNMENT.fullmatch(assignment)):
                raise InputError(f"--set {assignment} is not KEY=VALUE. Write it like --set rounds=10.")
            key, text = found[1], found[2].strip()
            with blaming(f"--set {key}"):
                self._values[key] = _value_of(text)
            self._spellings[key] = text

    def __bool__(self) -> bool:
        return bool(self._values)

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def add_flag(self, flag: str, key: str, value: object) -> None:
        """Records a flag that stands for a setting. Its value is None if it was not given."""
        if value is not None:
            self.refuse_conflict(flag, key)
            self._values[key], self._spellings[key] = value, json.dumps(value)
        elif key in self._values:
            return
        self._flags[key] = flag

    def refuse_conflict(self, flag: str, key: str) -> None:
        if key in self._values:
            raise InputError(f"{flag} and --set {key} change the same setting. Give only one of them.")

    def applied_to(self, base: Mapping[str, Any]) -> Settings:
        """The result is unchecked. The machine checks it, and names any key at fault."""
        settings = copy.deepcopy(dict(base))
        for key, value in self._values.items():
            *outer, last = key.split(".")
            table = settings
            for part in outer:
                table = table.setdefault(part, {})
                if not isinstance(table, dict):
                    raise InputError(f"--set {key}: `{part}` is not a table. Set it as a whole.")
            table[last] = copy.deepcopy(value)
        return settings

    @contextmanager
    def blaming_flags(self) -> Iterator[None]:
        """Rewords a machine's errors to name the command's flags in place of their keys."""
        with flags_for(self._flags):
            yield

    @property
    def words(self) -> list[str]:
        """How another command is given the same settings."""
        return [word for key, text in self._spellings.items() for word in ("--set", f"{key}={text}")]


def _value_of(text: str) -> Any:
    """A TOML value. Anything else is text, unless it starts like a list, a table or a quoted string."""
    if not text:
        raise InputError("It has no value.", 'Put one after the =, or "" for an empty text.')
    try:
        table = parse_toml(f"value = {text}")
    except InputError:
        table = {}
    if table.keys() == {"value"}:
        return table["value"]
    if text.startswith(_NEVER_BARE):
        fix = "Write it as in a league file, and quote it for your shell: --set 'places=[[0, 0], [4, 2]]'."
        raise InputError("Its value is not valid TOML.", fix)
    return text
