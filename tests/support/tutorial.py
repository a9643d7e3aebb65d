"""The tutorial's programs, read from the page itself."""

import re

from corehill_arena.machines.cores.game import GAME
from tests.support.docs import DOCS

PAGE = (DOCS / "players/tutorial.md").read_text()
# Each program with the prose that follows it, on one line.
STEPS = {
    GAME.assemble(source).name: (source, " ".join(prose.split()))
    for source, prose in re.findall(r"```core\n(.*?)```(.*?)(?=```core|\Z)", PAGE, re.DOTALL)
}
