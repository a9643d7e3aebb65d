"""A release, taken from the repository's history, to run beside this version on the same libraries."""

import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

from tests.support.plugins import register

ROOT = Path(__file__).parents[2]
COMMITS = {"0.1.0": "5e05b4d", "0.2.0": "1956293"}


class NotInHistory(Exception):
    pass


class Release:
    def __init__(self, version, folder):
        self.folder, commit = Path(folder), COMMITS[version]
        archive = shutil.which("git") and subprocess.run(
            ["git", "-C", ROOT, "archive", commit], capture_output=True
        )
        if not archive or archive.returncode:
            raise NotInHistory(f"this copy of the repository lacks the commit {commit}")
        subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
        self._project = tomllib.loads((self.folder / "pyproject.toml").read_text())["project"]
        register(
            self.folder / "site",
            "corehill",
            **self._project.get("entry-points", {}).get("corehill.games", {}),
        )
        sources = ["."] if (self.folder / "corehill").is_dir() else ["arena", "client", "server"]
        self.environment = os.environ | {
            "PYTHONPATH": os.pathsep.join(str(self.folder / one) for one in ["site", *sources])
        }
        """In which Python imports the release's packages, and not ours."""

    def command(self, script="corehill"):
        """The words that run one of its scripts, in its `environment`."""
        module = self._project["scripts"][script].partition(":")[0]
        return [sys.executable, "-P", "-c", f"from {module} import main; main()"]
