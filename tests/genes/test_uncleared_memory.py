"""A dish clears only the start of each cell's record, so nothing may depend on what the rest held."""

import numpy as np
import pytest

from corehill_arena.game.registry import game_named
from corehill_arena.machines.genes.state import CELL
from corehill_arena.support.bundled import EXAMPLES


@pytest.mark.parametrize("names", [("phage", "commune"), ("scholar", "nettle", "nomad")])
def test_a_round_is_the_same_whatever_was_in_memory(names, monkeypatch):
    game, empty, dishes = game_named("genes"), np.empty, []
    codes = [game.assemble((EXAMPLES / "dish" / f"{name}.genes").read_text()).code for name in names]
    match = game.new_match("battle", codes, {"width": 6, "height": 6, "budget": 200, "mutation_rate": 0.01})

    def played(byte):
        def filled(shape, dtype=float, **options):
            array = empty(shape, dtype, **options)
            if array.dtype == CELL:
                array.view(np.uint8)[:] = byte
                dishes.append(byte)
            return array

        monkeypatch.setattr(np, "empty", filled)
        run = game.start(match, 0)
        panels = [run.inspect(place) for place in range(36)]
        run.step(200)
        return panels, [run.inspect(place) for place in range(36)], run.snapshot(), run.result()

    assert played(0) == played(1) == played(255)
    assert set(dishes) == {0, 1, 255}
