import os
import tempfile
from contextlib import ExitStack
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.servers import ServerProcess

# Compiled code checks no bounds in production, so every test runs with the checks on.
os.environ.setdefault("NUMBA_BOUNDSCHECK", "1")

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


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
