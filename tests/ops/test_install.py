"""Corehill as others get it: built, installed into a new environment, and run away from the checkout."""

import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from corehill_arena.support.bundled import BUNDLED_LEAGUES
from tests.support.operating import fetch
from tests.support.servers import PASSWORD, PATIENCE, wait_until

ROOT = Path(__file__).parents[2]
PACKAGES = {"arena": "corehill_arena", "server": "corehill_server", "client": "corehill"}
DATA = ("migrations", "leagues", "examples")
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
# The build tool comes from the test environment too, so nothing is downloaded.
OFFLINE = ["--no-deps", "--no-index", "--no-build-isolation"]


def output(*command, **options):
    ran = subprocess.run(command, capture_output=True, text=True, timeout=2 * PATIENCE, **options)
    assert ran.returncode == 0, ran.stdout + ran.stderr
    return ran.stdout


def files_under(folder):
    return {path.relative_to(folder) for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree as a commit, so that the test sees changes that are not committed yet."""
    clone = tmp_path_factory.mktemp("repository")
    for name in (*PACKAGES, *DATA):
        shutil.copytree(ROOT / name, clone / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, clone)
    git = ["git", "-C", clone, "-c", "user.name=Corehill", "-c", "user.email=corehill@localhost"]
    for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "--no-verify", "-m", "Test"]):
        output(*git, *step)
    return clone


def install(folder, requirement):
    """A new environment that borrows the dependencies. Returns its own folder of packages."""
    output(sys.executable, "-m", "venv", "--without-pip", folder)
    python = folder / "bin" / "python"
    [packages] = folder.glob("lib/*/site-packages")
    # Only a site folder's own .pth files are read, so the editable checkout does not come along.
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    output(python, *PIP[1:], "install", "--ignore-installed", "--no-compile", *OFFLINE, requirement)
    found = output(python, "-B", "-c", "import corehill; print(corehill.__path__)")
    assert found.strip() == str([str(packages / "corehill")])
    return packages


@pytest.mark.timeout(1200)
@pytest.mark.parametrize("way", ["wheel", "git"])
def test_an_installed_copy_serves_and_ranks_by_the_banners_commands(way, repository, tmp_path):
    if way == "wheel":
        output(sys.executable, "-m", "build", "--no-isolation", "--outdir=dist", repository)
    requirement = next(Path("dist").glob("*.whl")) if way == "wheel" else f"git+{repository.as_uri()}"
    package = install(tmp_path / "new venv", requirement)
    shipped = files_under(package)
    assert {name for name in shipped if name.parts[0] in PACKAGES.values()} == {
        *(name for folder in PACKAGES for name in files_under(repository / folder)),
        *(
            Path("corehill_arena/data", folder, name)
            for folder in DATA
            for name in files_under(repository / folder)
        ),
    }
    assert {name.parts[0].partition("-")[0] for name in shipped} == {*PACKAGES.values(), "borrowed.pth"}
    for path in [package, *package.rglob("*")]:
        path.chmod(0o555)

    home = tmp_path / "home"
    # Root may write anywhere, so the files are compared afterwards too.
    environment = {"PATH": os.defpath, "HOME": str(home), "PYTHONPYCACHEPREFIX": str(home / "bytecode")}
    command = [tmp_path / "new venv" / "bin" / "corehill-server", "serve", "--port=0", "--web-port=0"]
    banner, log = Path("banner"), Path("log")
    with banner.open("w") as out, log.open("w") as err:
        server = subprocess.Popen(command, env=environment, stdout=out, stderr=err)
    try:
        wait_until(lambda: "Ctrl-C" in banner.read_text() or server.poll() is not None)
        assert server.poll() is None, log.read_text()
        *exports, register, submit, leaderboard, watch = re.findall(
            "^  (.*)", banner.read_text(), re.MULTILINE
        )
        script = [
            *exports,
            f"{register} --password-stdin",
            submit,
            f"{leaderboard} --json > board",
            f"{watch} --help",
        ]
        output("sh", "-ec", "\n".join(script), env=environment, input=PASSWORD)
        board = json.loads(Path("board").read_text())
        assert {line["player"] for line in board} == {"house", "YOUR_NAME"}
        assert len(board) == 6

        url = re.search(r"http://\S+", banner.read_text())[0]
        leagues = json.loads(fetch(f"{url}/api/leagues")[1])
        assert {league["name"] for league in leagues} == {
            path.stem for path in BUNDLED_LEAGUES.glob("*.toml")
        }
        assert fetch(url + re.search(r'"(/static/\w+/main\.js)"', fetch(url)[1])[1])[0] == 200
    finally:
        server.terminate()
        assert server.wait(PATIENCE) == 0
        for path in [package, *package.rglob("*")]:
            path.chmod(0o755)
    assert files_under(package) == shipped
    assert list(home.rglob("cores-*/*.kernel"))
