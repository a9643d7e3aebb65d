"""The folders of data that come with Corehill."""

from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
# A wheel carries them inside this package; a checkout has them at its top.
_ROOT = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parents[1]

BUNDLED_LEAGUES = _ROOT / "leagues"
DOCS = _ROOT / "docs"
EXAMPLES = _ROOT / "examples"
MIGRATIONS = _ROOT / "migrations"
