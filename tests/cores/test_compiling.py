"""A machine is compiled once, with a message, and never into the package's own folder."""

import os
import subprocess
import sys

MACHINE = """
from corehill_arena.compiled import kernel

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


def test_it_runs_without_a_writable_cache(tmp_path):
    (tmp_path / "file").touch()
    assert "Set COREHILL_CACHE" in run_machine(tmp_path, tmp_path / "file" / "cache")
