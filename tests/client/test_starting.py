"""A command imports only what it needs."""

import subprocess
import sys
from importlib import import_module

import pytest
import typer

from corehill.cli.app import GROUPS
from corehill_arena.support.bundled import BUNDLED_LEAGUES, EXAMPLES

RED = [EXAMPLES / "redcode" / name for name in ("broom.red", "mortar.red")]
SCRIPT = """
import atexit, sys
atexit.register(lambda: print(*sys.modules, file=sys.stderr))
from corehill.cli import main
main()
"""


@pytest.mark.parametrize("module", GROUPS)
def test_the_table_of_commands_is_whole(module):
    app = typer.Typer(callback=lambda: None)
    app.add_typer(import_module(f"corehill.cli.{module}").app)
    assert sorted(typer.main.get_command(app).commands) == sorted(GROUPS[module].split())


@pytest.mark.slow
@pytest.mark.parametrize(
    ("words", "needless"),
    [
        (["pmars", "-b", "-k", "-r", "1", *RED], ["rich", "corehill.network.client"]),
        (
            ["battle", "--rounds", "1", "miner", "leech"],
            ["corehill.network.client", "corehill_arena.machines.genes"],
        ),
        (["check", RED[0]], ["numpy", "corehill.network.client", "corehill_arena.machines.cores"]),
        (["test", BUNDLED_LEAGUES / "tle" / "addition.tle", "--hole", "addition"], []),
    ],
)
def test_once_compiled_a_local_command_needs_no_numba(words, needless):
    for _ in ("to compile", "to look"):
        ran = subprocess.run(
            [sys.executable, "-c", SCRIPT, *words], capture_output=True, text=True, check=True
        )
    assert not {"numba", "importlib.metadata", "filelock", *needless} & set(ran.stderr.split())
