import os

import pytest


@pytest.fixture(autouse=True)
def _no_settings_of_the_developers(monkeypatch, tmp_path):
    """Neither their variables nor their `data` folder can be reached by a command that a test runs."""
    for name in os.environ.keys() - {"COREHILL_CACHE"}:
        if name.startswith("COREHILL_"):
            monkeypatch.delenv(name)
    monkeypatch.chdir(tmp_path)
