import sys
from importlib.util import find_spec

import pytest

from tests.faults import harness
from tests.support.postgres import binaries


@pytest.mark.skipif(sys.platform != "linux", reason="the harness needs /proc, and tmpfs or prlimit")
@pytest.mark.parametrize("engine", ["sqlite", "postgresql"])
def test_one_fault_of_each_kind_loses_nothing_and_changes_no_board(tmp_path, engine):
    if engine == "postgresql" and not (binaries() and find_spec("procrastinate")):
        pytest.skip("PostgreSQL's server programs, or Corehill's `postgres` extra, are not installed")
    report = harness.run(tmp_path, engine, seed=1)
    assert len(report["faults"]) >= 7
    assert report["challenges"]["duels"]
    for part in ("solutions", "tournaments", "paced_tournaments", "contests", "imports", "departures"):
        assert report[part], part
