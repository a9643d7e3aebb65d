from collections.abc import Mapping

import pytest

import corehill
from corehill.games import Measured, Measurer
from corehill.testing import check_game
from corehill_arena.game.registry import game_named


def test_a_plug_in_is_simulated_and_saved_with_no_code_of_its_own(purse):
    warriors = ["3 4 save", "limit"]
    match, result = corehill.new_match(warriors, game="purse"), corehill.battle(warriors, game="purse")
    run = corehill.simulate(warriors, game="purse", round=2)
    before = run.scores
    run.step()
    assert (before, run.scores, run.planes) == ([14, 0], [17, 9], {})
    assert run.finish() == result.rounds[2]
    assert corehill.Match.from_json(match.to_json()) == match
    with pytest.raises(corehill.InputError, match="has no mutations"):
        corehill.mutate("3", game="purse")
    with pytest.raises(corehill.InputError, match="declares no behaviours"):
        corehill.measure(warriors, game="purse")


class Bids(Measurer):
    behaviours: Mapping[str, str] = {"bids": "how many bids it made"}

    def measure(self, match, indexes):
        rounds = [game_named("purse").play_round(match, index) for index in indexes]
        return Measured(rounds, [{"bids": len(code) * len(rounds)} for code in match.programs])


def test_a_plug_in_declares_its_behaviours(purse):
    purse.GAME.measurer = Bids()
    for warriors in (["3 4 save", "limit"], ["3 4 5", "limit"]):
        measured = corehill.measure(warriors, game="purse")
        assert measured == [{"bids": 3}, {"bids": 1}]
        assert measured.result == corehill.battle(warriors, game="purse")
    check_game("purse")
