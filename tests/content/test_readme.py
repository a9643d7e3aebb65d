"""The README's warrior and its figures are read from the page itself."""

import re

from corehill_arena.machines.cores.game import GAME
from tests.content.playing import DOCS, alone, example, wins

PAGE = (DOCS.parent / "README.md").read_text()


def test_the_warrior_assembles_cleanly_and_scores_what_the_page_says():
    [source] = re.findall(r"```core\n(.*?)```", PAGE, re.DOTALL)
    prose = " ".join(PAGE.split())
    assert GAME.assemble(source).diagnostics == []
    assert f"scores {alone(source)['score']:,} points" in prose
    won, lost = wins(source, example("miner"))
    assert f"wins all {won} rounds of a duel against Miner" in prose
    assert lost == 0
