"""A program or script written against a release keeps working."""

import json
import pickle
import pkgutil
from importlib import import_module
from pathlib import Path
from typing import Literal

import pytest
import typer
from msgspec import defstruct

import corehill
import corehill_arena.protocol
from corehill.cli.app import build_app
from corehill_server.start import cli as server_cli
from tests.released import surface, wire

RELEASES = {path.stem: json.loads(path.read_text()) for path in Path(__file__).parent.glob("*.json")}
each_release = pytest.mark.parametrize("released", RELEASES.values(), ids=RELEASES)


def still_takes(now, then):
    """Every call that `then` allowed: the same positions and names, and nothing new that is required."""
    positions = [[one.strip("=") for one in side if one[0] != "*"] for side in (now, then)]
    names = [{one.strip("*=") for one in side} for side in (now, then)]
    required = [{one.strip("*") for one in side if one[-1] != "="} for side in (now, then)]
    same_positions = positions[0][: len(positions[1])] == positions[1]
    return same_positions and names[0] >= names[1] and required[0] <= required[1]


@each_release
def test_every_name_is_there_and_takes_the_same_arguments(released):
    today = surface.names()
    then = released["names"]
    assert len(then) > 200
    assert then.keys() - today.keys() == set()
    assert [path for path in then if then[path] and not still_takes(today[path], then[path])] == []


@each_release
def test_every_command_and_flag_is_there(released):
    programs = {"corehill": build_app(None), "corehill-server": server_cli.build_app()}
    commands = {name: typer.main.get_command(app) for name, app in programs.items()}
    for line, flags in released["commands"].items():
        program, *words = line.split()
        command = commands[program]
        for word in words:
            command = command.commands[word]
        today = {flag for one in command.params for flag in (*one.opts, *one.secondary_opts)}
        assert set(flags) - {"-h", "--help"} <= today, line


@each_release
def test_a_plugin_has_nothing_new_to_supply_and_its_methods_get_the_same_arguments(released):
    today, bases = surface.names(), surface.plugin_bases()
    for base, required in released["plugin_bases"].items():
        assert set(bases[base]) <= set(required), base
        members = {path: then for path, then in released["names"].items() if path.startswith(f"{base}.")}
        assert {path: today[path] for path in members} == members


@each_release
def test_every_message_has_the_same_tag_keys_and_values(released):
    today = surface.messages()
    assert released["messages"].keys() - today.keys() == set()
    broken = {
        name: paths
        for name, then in released["messages"].items()
        if (paths := wire.breaks(today[name], then, is_request=name.startswith("request")))
    }
    assert broken == {}


@each_release
def test_every_route_stands_for_the_same_request(released):
    assert released["routes"].items() <= surface.routes().items()


@each_release
def test_every_pickled_value_loads(released):
    for name, (fields, pickled) in released["pickles"].items():
        value = pickle.loads(pickled.encode())
        for field in fields.split():
            assert getattr(value, field) == surface.placeholder(field), name


def test_a_moved_class_is_the_same_class_under_its_old_name():
    assert pkgutil.resolve_name("corehill_arena.diagnostics:InputError") is corehill.InputError
    assert pkgutil.resolve_name("corehill.client.api:Client") is corehill.Client
    with pytest.raises(ModuleNotFoundError):
        import_module("corehill.client.never_there")


def test_every_protocol_module_is_public_with_the_same_objects():
    for module in pkgutil.iter_modules(corehill_arena.protocol.__path__):
        own = vars(pkgutil.resolve_name(f"corehill_arena.protocol.{module.name}"))
        public = vars(pkgutil.resolve_name(f"corehill.arena.protocol.{module.name}"))
        assert [name for name in own if name[0] != "_" and public[name] is not own[name]] == []


@pytest.mark.parametrize(
    ("now", "works"),
    [
        (["a", "b=", "c=", "*d="], True),
        (["b=", "a"], False),
        (["a", "b"], False),
        (["a", "*b="], False),
        (["a", "b=", "*c"], False),
    ],
)
def test_the_comparison_sees_a_break(now, works):
    assert still_takes(now, ["a", "b="]) is works


@pytest.mark.parametrize(
    ("fields", "breaks_request", "breaks_result"),
    [
        ([("name", str), ("more", int, 0)], False, False),
        ([("name", str), ("more", int)], True, True),
        ([("title", str, "")], True, True),
        ([("name", str | None)], False, True),
        ([("name", Literal["a", "b"])], True, False),
    ],
)
def test_the_comparison_of_messages_sees_a_break(fields, breaks_request, breaks_result):
    now, then = (wire.shape(list[defstruct("Record", one)]) for one in (fields, [("name", str)]))
    assert bool(wire.breaks(now, then, is_request=True)) is breaks_request
    assert bool(wire.breaks(now, then, is_request=False)) is breaks_result
