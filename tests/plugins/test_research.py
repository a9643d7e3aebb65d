import pytest

import corehill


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
