"""The public surface. `python -m tests.released.surface > VERSION.json` records it for a release."""

import inspect
import json
import pkgutil
import re
import subprocess
import sys
from enum import Enum
from importlib import import_module
from pathlib import Path

import msgspec

import corehill
import corehill.arena.protocol

BIN = Path(sys.executable).parent
VALUES = {
    "corehill.arena.game": (
        "Assembly Failure Instruction Language Match Panel Result Round Row Snapshot Verdict"
    ),
    "corehill.arena.diagnostics": "Diagnostic InputError SourceError",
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


def names():
    public = {"corehill": corehill.__all__} | {module: listed.split() for module, listed in VALUES.items()}
    for one in pkgutil.iter_modules(corehill.arena.protocol.__path__, "corehill.arena.protocol."):
        members = vars(import_module(one.name)).items()
        public[one.name] = [
            name for name, thing in members if name[0] != "_" and not inspect.ismodule(thing) and _own(thing)
        ]
    return {
        path: described
        for module, listed in public.items()
        for name in listed
        for path, described in describe(f"{module}:{name}", getattr(import_module(module), name)).items()
    }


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


if __name__ == "__main__":
    rows = names() | flags("corehill") | flags("corehill-server")
    print("{\n" + ",\n".join(f"{json.dumps(key)}: {json.dumps(row)}" for key, row in rows.items()) + "\n}")
