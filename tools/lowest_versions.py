"""Checks the lower bounds in pyproject.toml: python -m tools.lowest_versions

Each library that we name is installed at its oldest allowed version, and those that they bring in at their
newest. It needs uv. Run it with the oldest Python that Corehill supports.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[1]
TEST_TOOLS = ["hypothesis", "pytest", "pytest-timeout"]
# Between them, these use every library.
TESTS = [
    "tests/arena",
    "tests/client/test_local_commands.py",
    "tests/golf",
    "tests/limits/test_eager.py",
    "tests/ops/test_remote_workers.py",
    "tests/ops/test_serving.py",
    "tests/ops/test_store.py",
    "tests/ops/test_tls.py",
    "tests/server/test_accounts.py",
    "tests/tournaments/test_formats.py",
    "tests/tournaments/test_records.py",
    "tests/viewer/test_debugger.py",
]


def install(folder: Path, newest: tuple[str, ...] = ()) -> Path:
    """Makes the environment, and returns its Python."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    libraries = [*project["dependencies"], *project["optional-dependencies"]["postgres"]]
    oldest = [one if one.startswith(newest) else one.replace(">=", "==") for one in libraries]
    python = folder / "bin" / "python"
    subprocess.run(["uv", "venv", "--python", sys.executable, folder], check=True)
    subprocess.run(["uv", "pip", "install", "--python", python, "-e", ROOT, *oldest, *TEST_TOOLS], check=True)
    return python


def main() -> None:
    parser = argparse.ArgumentParser(
        description="Test with the oldest libraries. Other arguments go to pytest."
    )
    parser.add_argument(
        "--newest", action="append", default=[], metavar="LIBRARY", help="except for this one"
    )
    options, tests = parser.parse_known_args()
    if shutil.which("uv") is None:
        sys.exit("This needs uv. Install it with `pip install uv`.")
    with tempfile.TemporaryDirectory(prefix="corehill-lowest-") as folder:
        python = install(Path(folder), tuple(options.newest))
        sys.exit(subprocess.run([python, "-m", "pytest", *(tests or TESTS)], cwd=ROOT).returncode)


if __name__ == "__main__":
    main()
