import sys
from pathlib import Path

import pytest

from corehill_arena.game import registry
from tests.support.isolation import nobody, own_computer  # noqa: F401
from tests.support.plugins import register

MACHINES = Path(__file__).parent / "machines"


def _forget_machines():
    for cached in (registry._entry_points, registry._loaded, registry.game_named):
        cached.cache_clear()


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Gives this process, for one test, a package of `source` whose `GAME` has the entry point `name`."""
    site, modules = tmp_path / "site", []
    site.mkdir()

    def install(name, source, package=None):
        package = package or f"corehill-{name}"
        modules.append(package.replace("-", "_"))
        (site / f"{modules[-1]}.py").write_text(source)
        register(site, package, **{name: f"{modules[-1]}:GAME"})
        monkeypatch.syspath_prepend(site)
        _forget_machines()

    yield install
    for module in modules:
        sys.modules.pop(module, None)
    _forget_machines()


@pytest.fixture
def purse(install):
    """The module of that machine."""
    install("purse", (MACHINES / "purse.py").read_text())
    return sys.modules[type(registry.game_named("purse")).__module__]
