import re

import pytest

import corehill
from corehill_arena.support.bundled import DOCS, EXAMPLES

pytestmark = pytest.mark.slow

PAGE = (DOCS / "players" / "strategy.md").read_text()
TABLES = re.findall(r"^\| \| .*\n\| --- .*\n((?:\|.*\n)+)", PAGE, re.M)


@pytest.mark.parametrize(
    ("table", "league", "ending"), [(TABLES[0], "standard", "core"), (TABLES[1], "dish", "genes")]
)
def test_the_top_row_of_each_table(table, league, ending):
    rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in table.splitlines()]
    first, *others = (next(EXAMPLES.rglob(f"{row[0].lower()}.{ending}")) for row in rows)
    results = corehill.play_pairings([[first, other] for other in others], league)
    assert [str(result.tally(0)[0]) for result in results] == rows[0][2:]
    assert [str(result.tally(1)[0]) for result in results] == [row[1] for row in rows[1:]]


def test_the_answer_to_shrike():
    answer = (EXAMPLES / "evolved" / "lamprey.core").read_text().replace("ISE !F", "SIP start")
    wins, _ = corehill.battle([answer, EXAMPLES / "evolved" / "shrike.core"]).tally(0)
    assert f"That alone wins {wins}:" in PAGE
