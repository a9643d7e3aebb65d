import json
import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def published():
    """Reads published warriors or their battles, which are their authors' and not in this repository."""
    default = Path(__file__).parents[3] / "shared" / "data" / "redcode"
    folder = Path(os.environ.get("COREHILL_REDCODE_DATA", default))
    if not folder.is_dir():
        pytest.skip("the published warriors are absent; set COREHILL_REDCODE_DATA to their folder")
    return lambda name: [json.loads(line) for line in (folder / name).read_text().splitlines()]
