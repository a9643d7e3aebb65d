"""The machine of "Adding a machine", installed as an outsider would have it."""

import os
import re
import subprocess
import sys
from pathlib import Path

PAGE = Path(__file__).parents[2] / "docs" / "contributors" / "adding-a-machine.md"

[MODULE] = re.findall(r"(?s)```python\n(.*?)```", PAGE.read_text())
PROJECT, HILL = re.findall(r"(?s)```toml\n(.*?)```", PAGE.read_text())

ROLLER = "# name: Roller\npaint right\n"
DAWDLER = "# name: Dawdler\npaint left right right\n"


def install_tiny_machine(folder):
    """Builds and installs `turf` with pip, offline. A process sees it only if the result is on its path."""
    project, target = Path(folder) / "turf", Path(folder) / "site"
    project.mkdir(parents=True)
    (project / "corehill_turf.py").write_text(MODULE)
    (project / "pyproject.toml").write_text(PROJECT)
    offline = [
        "--no-index",
        "--no-deps",
        "--no-build-isolation",
        "--no-cache-dir",
        "--disable-pip-version-check",
    ]
    subprocess.run(
        [sys.executable, "-m", "pip", "install", "-q", *offline, "--target", target, project], check=True
    )
    return target


def register(folder, package, **entry_points):
    """What pip leaves behind for a package with these games, without the wait."""
    record = Path(folder) / f"{package.replace('-', '_')}-1.0.dist-info"
    record.mkdir(parents=True)
    (record / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {package}\nVersion: 1.0\n")
    lines = "".join(f"{name} = {target}\n" for name, target in entry_points.items())
    (record / "entry_points.txt").write_text(f"[corehill.games]\n{lines}")


def environment_with(*folders):
    """For `ServerProcess.env`, or any other process that is to have the machines in `folders`."""
    return os.environ | {"PYTHONPATH": os.pathsep.join(map(str, folders))}
