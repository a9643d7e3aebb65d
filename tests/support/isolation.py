"""Fixtures that keep the `corehill` command away from the user's own files and servers."""

import socket

import pytest


@pytest.fixture
def nobody():
    """An address that refuses connections: the port is held, and never listened on."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"127.0.0.1:{held.getsockname()[1]}"


@pytest.fixture(autouse=True)
def own_computer(tmp_path, monkeypatch, nobody):
    """An empty working folder, no saved logins and, until a test names one, no server."""
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    monkeypatch.setenv("COREHILL_CONFIG", str(tmp_path / "config"))
    monkeypatch.setenv("COREHILL_SERVER", nobody)
    for name in ("COREHILL_CA", "FORCE_COLOR"):
        monkeypatch.delenv(name, raising=False)
