"""A program or script written against a release keeps working."""

import json
import pickle
import pkgutil
from pathlib import Path

import pytest
import typer

import corehill_arena.protocol
from corehill import cli
from corehill_server.start import cli as server_cli
from tests.released import surface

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
    then = {path: described for path, described in released.items() if ":" in path}
    assert len(then) > 200
    assert then.keys() - today.keys() == set()
    assert [path for path in then if then[path] and not still_takes(today[path], then[path])] == []


@each_release
def test_every_command_and_flag_is_there(released):
    programs = {"corehill": cli.build_app(None), "corehill-server": server_cli.build_app()}
    commands = {name: typer.main.get_command(app) for name, app in programs.items()}
    for line, flags in released.items():
        if ":" not in line:
            program, *words = line.split()
            command = commands[program]
            for word in words:
                command = command.commands[word]
            today = {flag for one in command.params for flag in (*one.opts, *one.secondary_opts)}
            assert set(flags) - {"-h", "--help"} <= today, line


def test_every_protocol_module_is_public_with_the_same_objects():
    for module in pkgutil.iter_modules(corehill_arena.protocol.__path__):
        own = vars(pkgutil.resolve_name(f"corehill_arena.protocol.{module.name}"))
        public = vars(pkgutil.resolve_name(f"corehill.arena.protocol.{module.name}"))
        assert [name for name in own if name[0] != "_" and public[name] is not own[name]] == []


def test_a_result_pickled_by_the_first_release_loads():
    pickled = (
        b"cmsgspec._utils\nrebuild\np0\n(ccorehill.arena.game\nResult\n(dVrounds\n"
        b"(lg0\n(ccorehill.arena.game\nRound\n(dVscores\n(lI2\naI1\nastRasVstate_sha256\nV\nstR."
    )
    assert pickle.loads(pickled).tally(0) == (1, 0)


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
