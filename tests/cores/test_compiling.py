"""A machine is compiled once, with a message, and never into the package's own folder."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import corehill_arena

MACHINE = """
from corehill_arena.toolkit.compiled import kernel

@kernel
def double(number):
    return 2 * number

print(double(21))
"""


def run_machine(tmp_path, cache):
    machine = tmp_path / "toy" / "machine.py"
    if not machine.exists():
        machine.parent.mkdir()
        machine.write_text(MACHINE)
    env = os.environ | {"COREHILL_CACHE": str(cache)}
    done = subprocess.run([sys.executable, machine], env=env, capture_output=True, text=True, check=True)
    assert done.stdout == "42\n"
    assert list(machine.parent.iterdir()) == [machine]
    return done.stderr


def test_only_the_first_run_compiles(tmp_path):
    assert "Compiling the toy machine" in run_machine(tmp_path, tmp_path / "cache")
    assert run_machine(tmp_path, tmp_path / "cache") == ""


def test_compiled_code_runs_without_numba(tmp_path):
    run_machine(tmp_path, tmp_path / "cache")
    code = "import sys; sys.modules['numba'] = None; import toy.machine"
    run_python(tmp_path, "import toy.machine")
    assert run_python(tmp_path, code).stdout == "42\n"


def test_another_processor_compiles_its_own(tmp_path):
    run_machine(tmp_path, tmp_path / "cache")
    run_python(tmp_path, "import toy.machine")
    code = "import llvmlite.binding as llvm; llvm.get_host_cpu_name = lambda: 'generic'; import toy.machine"
    done = run_python(tmp_path, code)
    assert (done.stdout, "Compiling" in done.stderr) == ("42\n", True)


@pytest.mark.parametrize(
    "change",
    [
        "del numba.core.codegen.CPUCodeLibrary.serialize_using_object_code",
        "native._fields_of = lambda kind: ['int32']",
    ],
)
def test_a_numba_that_works_otherwise_still_plays(tmp_path, change):
    run_machine(tmp_path, tmp_path / "other")
    done = run_python(
        tmp_path, f"import numba; from corehill_arena.toolkit import native; {change}; import toy.machine"
    )
    assert (done.stdout, "is compiled at every start" in done.stderr) == ("42\n", True)


def test_it_runs_without_a_writable_cache(tmp_path):
    (tmp_path / "file").touch()
    assert "Set COREHILL_CACHE" in run_machine(tmp_path, tmp_path / "file" / "cache")


OUTSIDE = """
import enum
import typing

import numpy as np

from corehill_arena.toolkit.compiled import compiled, intrinsic

NUMBER = 1
THROUGH_THE_MODULE = 1
IN_A_HELPER = 1
TABLE = np.ones(2000, np.int64)
TABLE[1000] = 1
PAIR = (0, 1)

class Colour(enum.IntEnum):
    RED = 1

class Shape(typing.NamedTuple):
    sides: int

SHAPE = Shape(sides=1)

@compiled
def helper(default=1):
    return IN_A_HELPER * default

@compiled
def literal():
    return 1

def closing_over(number):
    return compiled(lambda: number)

closure = closing_over(1)

@intrinsic
def built(typing, number):
    return number(number), lambda context, builder, _, values: builder.add(values[0], values[0].type(1))
"""
PLUG_IN = """
import shared.outside
from corehill_arena.toolkit.compiled import kernel
from shared.outside import NUMBER, PAIR, SHAPE, TABLE, Colour, built, closure, helper, literal

@kernel
def product(zero):
    constants = NUMBER * shared.outside.THROUGH_THE_MODULE * TABLE[1000] * PAIR[1] * SHAPE.sides
    return constants * Colour.RED.value * helper() * literal() * closure() * built(zero)
"""
# Each of these puts a 1 into the plug-in's product.
ONES = [
    "NUMBER = 1",
    "THROUGH_THE_MODULE = 1",
    "IN_A_HELPER = 1",
    "TABLE[1000] = 1",
    "PAIR = (0, 1",
    "RED = 1",
    "sides=1",
    "default=1",
    "return 1",
    "closing_over(1",
    "values[0].type(1",
]


def run_python(folder, code, **variables):
    """Runs `code` with the packages in `folder` ahead of those that are installed."""
    # Python's own cache would miss an edit that keeps a file's size within one second.
    ours = {"COREHILL_CACHE": str(folder / "cache"), "PYTHONDONTWRITEBYTECODE": "1"}
    env = os.environ | ours | {"PYTHONPATH": str(folder)} | variables
    return subprocess.run([sys.executable, "-c", code], env=env, capture_output=True, text=True, check=True)


def replace_once(path, old, new):
    assert path.read_text().count(old) == 1
    path.write_text(path.read_text().replace(old, new))


@pytest.fixture
def plug_in(tmp_path):
    for name, source in [("shared/outside.py", OUTSIDE), ("toy/machine.py", PLUG_IN)]:
        (tmp_path / name).parent.mkdir()
        (tmp_path / name).write_text(source)
    return tmp_path


PRODUCT = "from toy.machine import product; print(product(0))"


@pytest.mark.slow
def test_a_change_to_anything_compiled_in_gives_a_new_result(plug_in):
    assert run_python(plug_in, PRODUCT).stdout == "1\n"
    for changes, one in enumerate(ONES, 1):
        replace_once(plug_in / "shared/outside.py", one, one[:-1] + "2")
        assert run_python(plug_in, PRODUCT).stdout == f"{2**changes}\n", one


def test_nothing_else_causes_a_new_compilation(plug_in):
    assert "Compiling" in run_python(plug_in, PRODUCT, PYTHONHASHSEED="1").stderr
    replace_once(plug_in / "shared/outside.py", "import enum", "# A comment.\nUNUSED = 5\nimport enum")
    (plug_in / "shared/value.py").write_text("OTHER = 3")  # The kernel mentions an attribute of that name.
    later = run_python(plug_in, f"import shared.value, numpy.random; {PRODUCT}", PYTHONHASHSEED="2")
    assert (later.stdout, later.stderr) == ("1\n", "")


def test_a_bundled_machine_notices_a_constant_of_the_interface(tmp_path):
    shutil.copytree(Path(corehill_arena.__file__).parent, tmp_path / "corehill_arena")
    code = (
        "import importlib\n"
        "from corehill_arena.toolkit.fingerprint import fingerprint\n"
        "for name in 'cores', 'genes':\n"
        "    print(fingerprint(importlib.import_module(f'corehill_arena.machines.{name}.round_stats')._play))"
    )
    before = run_python(tmp_path, code, PYTHONHASHSEED="1").stdout.split()
    assert run_python(tmp_path, code, PYTHONHASHSEED="2").stdout.split() == before
    replace_once(tmp_path / "corehill_arena/game/explaining.py", "MAX_HANDOVERS = ", "MAX_HANDOVERS = 1 + ")
    after = run_python(tmp_path, code).stdout.split()
    assert len({*before, *after}) == 4
