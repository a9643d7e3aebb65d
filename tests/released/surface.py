"""The public surface. To record a release's, run `python -m tests.released.surface > VERSION.json`.

It runs under every release, so it takes no module for granted that 0.1.0 lacked.
"""

import inspect
import json
import pickle
import pickletools
import pkgutil
import re
import subprocess
import sys
from abc import ABCMeta
from enum import Enum
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Protocol, get_args, get_type_hints

import msgspec

import corehill
import corehill.arena.protocol
from corehill.arena.protocol.messages import Request, ServerMessage
from tests.released import wire

BIN = Path(sys.executable).parent
VALUES = {
    "corehill.arena.game": (
        "Assembly Failure Instruction Language Match Panel Result Round Row Snapshot Verdict"
    ),
    "corehill.arena.diagnostics": "Diagnostic InputError SourceError",
}
SINCE_0_2_0 = {
    "corehill.games": None,
    "corehill.requests": None,
    "corehill.testing": "ContractError check_game",
}


def parameters(function):
    """Each is marked: `*` if it must be named, `=` if it may be left out."""
    return [
        "*" * (one.kind in (one.KEYWORD_ONLY, one.VAR_KEYWORD))
        + one.name
        + "=" * (one.default is not one.empty or one.kind in (one.VAR_KEYWORD, one.VAR_POSITIONAL))
        for one in inspect.signature(function).parameters.values()
    ]


def is_ours(thing):
    return str(getattr(thing, "__module__", "")).startswith("corehill")


def describe(path, thing):
    """Paths with their parameters, which are None for what cannot be called."""
    if not is_ours(thing) or not (inspect.isclass(thing) or inspect.isroutine(thing)):
        return {path: None}
    if not inspect.isclass(thing):
        return {path: parameters(thing)}
    built = issubclass(thing, msgspec.Struct) or inspect.isfunction(thing.__init__)
    found = {path: parameters(thing) if built and not issubclass(thing, Enum) else None}
    for name in (name for base in thing.__mro__ if is_ours(base) for name in vars(base) if name[0] != "_"):
        if name not in getattr(thing, "__struct_fields__", ()):
            member = getattr(thing, name)
            found[f"{path}.{name}"] = parameters(member) if inspect.isroutine(member) else None
    return found


def public():
    """Every public object, by `module:name`."""
    listed = (
        {"corehill": None} | VALUES | {name: some for name, some in SINCE_0_2_0.items() if find_spec(name)}
    )
    modules = {name: some.split() if some else import_module(name).__all__ for name, some in listed.items()}
    for one in pkgutil.iter_modules(corehill.arena.protocol.__path__, "corehill.arena.protocol."):
        members = vars(import_module(one.name)).items()
        modules[one.name] = [
            name for name, thing in members if name[0] != "_" and not inspect.ismodule(thing) and _own(thing)
        ]
    return {
        f"{module}:{name}": getattr(import_module(module), name)
        for module, members in modules.items()
        for name in members
    }


def names():
    return {path: found for name, thing in public().items() for path, found in describe(name, thing).items()}


def plugin_bases():
    """For each class that a plug-in extends, the members that it must supply."""
    bases = {path: one for path, one in public().items() if path.startswith("corehill.games:")}
    return {path: sorted(_left_open(base)) for path, base in bases.items() if isinstance(base, ABCMeta)}


def _left_open(base):
    declared = {name for parent in base.__mro__ for name in inspect.get_annotations(parent)}
    if Protocol in base.__bases__:
        return {name for name in {*vars(base), *declared} if name[0] != "_"}
    return base.__abstractmethods__ | {name for name in declared if not hasattr(base, name)}


def messages():
    classes = [one for one in public().values() if inspect.isclass(one)]
    found = {}
    for one in classes:
        if issubclass(one, Request) and one is not Request:
            found[f"request {one.tag()}"] = wire.shape(one)
            found[f"result {one.tag()}"] = wire.shape(one.result_type())
        elif issubclass(one, ServerMessage) and one is not ServerMessage:
            found[f"message {one.__struct_config__.tag}"] = wire.shape(one)
    return dict(sorted(found.items()))


def routes():
    home = "corehill_server.edge.web.api" if find_spec("corehill_server") else "corehill.server.web.api"
    return {route: request.tag() for route, request in import_module(home).API.items()}


def pickles():
    """One for each class that is public, or that a public function or class hands out."""
    found, waiting = set(), list(public().values())
    while waiting:
        one = waiting.pop()
        waiting += get_args(one)
        if inspect.isfunction(one) and is_ours(one):
            waiting.append(_hints(one).get("return"))
        elif inspect.isclass(one) and is_ours(one) and one not in found:
            found.add(one)
            waiting += [member for name, member in inspect.getmembers(one) if name[0] != "_"]
            waiting += _hints(one).values()
    named = {f"{one.__module__}:{one.__qualname__}": one for one in found}
    return {name: _pickled(named[name]) for name in sorted(named)}


def _pickled(kind):
    """A record, with placeholders in its fields, and the fields' names. Otherwise the class itself."""
    fields = getattr(kind, "__struct_fields__", None) or getattr(kind, "_fields", ())
    value = kind(**{name: placeholder(name) for name in fields}) if fields else kind
    return [" ".join(fields), pickletools.optimize(pickle.dumps(value, protocol=0)).decode()]


def placeholder(field):
    return [] if field == "diagnostics" else field  # An `Assembly` looks through its diagnostics.


def _hints(thing):
    try:
        return get_type_hints(thing)
    except NameError:  # It names something that is imported only for type checkers.
        return {}


def _own(thing):
    """Not something that a module imported from a library, nor a type variable."""
    if inspect.isclass(thing) or inspect.isroutine(thing):
        return is_ours(thing)
    return type(thing).__name__ not in ("TypeVar", "_SpecialForm", "_LiteralSpecialForm")


def flags(*command):
    """The flags of a command and of every command under it, from their help."""
    page = subprocess.check_output([BIN / command[0], *command[1:], "--help"], text=True)
    options, _, below = page.partition("\nOptions:\n")[2].partition("\n\n")
    rows = re.findall(r"(?m)^  (-[\w-]+(?:(?:,| /) -[\w-]+)*)", options)
    found = {" ".join(command): sorted(re.findall(r"--?[\w-]+", " ".join(rows)))}
    for name in re.findall(r"(?m)^  ([a-z][\w-]*)  ", below):
        found |= flags(*command, name)
    return found


def _one_row_a_line(rows):
    return "{\n" + ",\n".join(f"{json.dumps(key)}: {json.dumps(row)}" for key, row in rows.items()) + "\n}"


if __name__ == "__main__":
    parts = {
        "names": names(),
        "plugin_bases": plugin_bases(),
        "pickles": pickles(),
        "commands": flags("corehill") | flags("corehill-server"),
        "messages": messages(),
        "routes": routes(),
    }
    print("{" + ",\n".join(f'"{name}": {_one_row_a_line(rows)}' for name, rows in parts.items()) + "}")
