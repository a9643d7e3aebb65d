import os
import tempfile
from contextlib import ExitStack, closing
from importlib.util import find_spec
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.support.domain import Domain
from tests.support.postgres import Postgres, binaries
from tests.support.servers import ServerProcess, WorkerProcess

# Compiled code checks no bounds in production, so every test runs with the checks on.
os.environ.setdefault("NUMBA_BOUNDSCHECK", "1")
# The tests start hundreds of processes, and each would otherwise compile our modules again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

SLOW_FIXTURES = {"start_server", "postgres", "browser"}
SLOW_FOLDERS = {"faults", "ops", "web"}


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if SLOW_FIXTURES.intersection(item.fixturenames) or item.path.parent.name in SLOW_FOLDERS:
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session")
def original_scenarios():
    """The original simulator's scenario files, which carry no licence and so are not in this repository."""
    default = Path(__file__).parents[2] / "shared" / "data" / "original-scenarios"
    folder = Path(os.environ.get("COREHILL_ORIGINAL_SCENARIOS", default))
    if not folder.is_dir():
        pytest.skip("the original scenario files are absent; set COREHILL_ORIGINAL_SCENARIOS to their folder")
    return folder


@pytest.fixture
def start_server(tmp_path):
    """Starts servers, given `ServerProcess`'s options, and stops them after the test."""
    with ExitStack() as stack:

        def start(**options):
            server = ServerProcess(tempfile.mkdtemp(dir=tmp_path), **options)
            stack.callback(server.close)
            return server.start()

        yield start


@pytest.fixture
def start_worker(tmp_path):
    """Starts remote workers, given `WorkerProcess`'s arguments, and stops them after the test."""
    with ExitStack() as stack:

        def start(database, **options):
            worker = WorkerProcess(tempfile.mkdtemp(dir=tmp_path), database, **options)
            stack.callback(worker.close)
            return worker.start()

        yield start


@pytest.fixture(scope="session")
def postgres():
    """A running PostgreSQL. A test that stops it starts it again."""
    if binaries() is None or find_spec("procrastinate") is None:
        absent = pytest.fail if os.environ.get("CI") else pytest.skip
        absent("PostgreSQL's server programs, or Corehill's `postgres` extra, are not installed")
    with closing(Postgres()) as cluster:
        yield cluster


ENGINES = ["sqlite", pytest.param("postgresql", marks=pytest.mark.slow)]


def _empty_database(request, folder):
    if request.param == "sqlite":
        return f"sqlite:///{folder / 'corehill.db'}"
    return request.getfixturevalue("postgres").new_database()


@pytest.fixture(params=ENGINES)
def database(request, tmp_path):
    """The URL of an empty database. A test that asks for it runs once on each engine."""
    return _empty_database(request, tmp_path)


@pytest.fixture(scope="module", params=ENGINES)
def module_server(request, tmp_path_factory):
    """One server with the module's `LEAGUES`, on each engine in turn. See `ServerProcess.afresh`."""
    folder = tmp_path_factory.mktemp("shared")
    options = {"leagues": request.module.LEAGUES, "database": _empty_database(request, folder)}
    with closing(ServerProcess(folder, **options)) as server:
        yield server.start()


@pytest.fixture(scope="session")
def _shared_domain(tmp_path_factory):
    domain = Domain(tmp_path_factory.mktemp("domain"))
    with closing(domain.database):
        domain.keep_copy()
        yield domain


@pytest.fixture
def domain(_shared_domain):
    """The domain on a fake clock, with an empty SQLite database and the hill `tiny`."""
    _shared_domain.reset()
    return _shared_domain
