"""Where settings come from. Each of these overrides the last: defaults, file, environment, flags."""

import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import msgspec
from msgspec.structs import fields

from corehill_arena.support.diagnostics import InputError, blaming, nearest, suggest
from corehill_arena.support.settings import parse_table
from corehill_arena.support.toml_files import read_toml
from corehill_server.support.limits import Limits
from corehill_server.support.server_settings import SITE_FILES, ServerSettings, SiteSettings
from corehill_server.support.webhooks import check_webhooks

FILE_NAME = "corehill.toml"
PREFIX = "COREHILL_"
LIMITS_PREFIX = f"{PREFIX}LIMITS_"

_PATHS = ("data", "tls_certificate", "tls_key")
_CLIENT_VARIABLES = {"COREHILL_SERVER", "COREHILL_CONFIG", "COREHILL_CA", "COREHILL_CACHE"}
_TRUTHS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_SECTIONS: dict[str, type[msgspec.Struct]] = {"limits": Limits, "site": SiteSettings}
_VARIABLES = {
    PREFIX + f"{section}_{field.name}".lstrip("_").upper(): (section, field)
    for section, kind in (_SECTIONS | {"": ServerSettings}).items()
    for field in fields(kind)
    if field.name not in (*_SECTIONS, "residents", "webhooks")
}

Table = dict[str, Any]


def load_settings(file: Path | None = None, **flags: object) -> ServerSettings:
    """A flag that is None was not given."""
    given: Table = {key: value for key, value in flags.items() if value is not None}
    environment = _from_environment(os.environ)
    if file is None:
        usual = Path((environment | given).get("data", ServerSettings().data)).expanduser() / FILE_NAME
        written = _from_file(usual) if os.path.exists(usual) else {}  # noqa: PTH110 (Path's raises)
        if "data" in written:
            raise InputError(f"{usual}: A file in the data folder cannot move it. Remove `data`.")
    else:
        written = _from_file(file)
    sections = {name: written.get(name, {}) | environment.get(name, {}) for name in _SECTIONS}
    return parse_table(_with_paths_from(Path(), written | environment | given | sections), ServerSettings)


def misspelt_variables() -> Iterator[str]:
    """A remark on each variable that looks like a setting and is none."""
    for name in sorted(os.environ.keys() - _VARIABLES.keys() - _CLIENT_VARIABLES):
        known = (variable.removeprefix(PREFIX) for variable in _VARIABLES)
        if name.startswith(PREFIX) and (meant := nearest(name.removeprefix(PREFIX), known)):
            yield f"{name} is not a setting, and is ignored. Did you mean {PREFIX}{meant}?"


def _from_file(path: Path) -> Table:
    table = read_toml(path)
    with blaming(path):
        for name, kind in _SECTIONS.items():
            if isinstance(section := table.get(name), dict):
                with blaming(f"[{name}]"):
                    parse_table(section, kind)
        check_webhooks(parse_table(table, ServerSettings).webhooks)
    return _with_paths_from(path.parent, table)


def _with_paths_from(folder: Path, table: Table) -> Table:
    def placed(section: Table, keys: tuple[str, ...]) -> Table:
        return section | {
            key: str(folder / Path(section[key]).expanduser()) for key in keys if key in section
        }

    return placed(table, _PATHS) | {"site": placed(table.get("site", {}), SITE_FILES)}


def _from_environment(environment: Mapping[str, str]) -> Table:
    table: Table = {}
    for name, text in environment.items():
        if name in _VARIABLES and text.strip():
            section, field = _VARIABLES[name]
            values = table.setdefault(section, {}) if section else table
            with blaming(name):
                values[field.name] = _value_of(text.strip(), field.type)
        elif name.startswith(LIMITS_PREFIX) and name not in _VARIABLES:
            raise InputError(f"{name} is not a limit. {suggest(name, _VARIABLES, 'Unset it.')}")
    return table


def _value_of(text: str, kind: Any) -> object:
    value: object = text
    if kind == list[str]:
        value = text.replace(",", " ").split()
    elif kind is bool:
        value = _TRUTHS.get(text.lower(), text)
    try:
        return msgspec.convert(value, kind, strict=False)
    except msgspec.ValidationError as error:
        raise InputError(f"{error}. Change or unset it.") from error
