"""Other systems, as far as Linux can stand in for them."""

import os
import resource
import signal
import subprocess
import sys
from contextlib import ExitStack

import pytest

from tests.support import lines
from tests.support.operating import refusal
from tests.support.plays import challenge
from tests.support.processes import children_of
from tests.support.servers import tiny_hill

PAST_SELECT = 1100
AS_MACOS = """
import select
from twisted.python.runtime import Platform
Platform.isLinux, Platform.isMacOSX = lambda _: False, lambda _: True
import selectors, subprocess  # They have made their choice, as they do without poll() on macOS.
del select.poll
"""
WITHOUT_UNIX = """
import importlib, pkgutil, sys
sys.modules.update(dict.fromkeys(["resource", "fcntl", "pwd", "grp"]))
import corehill.cli
for module in pkgutil.iter_modules(corehill.cli.__path__, "corehill.cli."):
    if not module.name.endswith("__main__"):
        importlib.import_module(module.name)
import corehill.network.client, corehill_server.start.cli
"""


@pytest.fixture
def many_files():
    usual = soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if hard != resource.RLIM_INFINITY and hard < 2 * PAST_SELECT:
        pytest.skip("too few files may be open")
    resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, 2 * PAST_SELECT), hard))
    yield
    resource.setrlimit(resource.RLIMIT_NOFILE, usual)


def test_the_reactor_for_macos_holds_a_crowd_and_runs_workers(
    many_files, start_server, tmp_path, monkeypatch
):
    (tmp_path / "sitecustomize.py").write_text(AS_MACOS)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    server = start_server(leagues={"tiny.toml": tiny_hill()})
    ada = server.player("ada")
    challenge(ada, 1), challenge(ada, 2)
    with ExitStack() as stack:
        crowd = [stack.enter_context(lines.Tcp(server)).hello() for _ in range(PAST_SELECT)]
        os.kill(*children_of(server.process.pid), signal.SIGKILL)
        assert challenge(ada, 3).report.rank == 1
        for line in crowd:
            line.call("ping")
    assert server.stop() == 0
    assert "Traceback" not in server.log.read_text()


def test_on_windows_the_server_points_to_wsl_and_the_client_needs_nothing_of_unix(monkeypatch):
    subprocess.run([sys.executable, "-c", WITHOUT_UNIX], check=True)
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        said = refusal("serve")
    assert "WSL" in said
