import pytest

from corehill_arena.game.registry import game_named
from tests.content.pinning import PINS, contests, outcome, read_pins, unpinned

pytestmark = pytest.mark.slow

VERSIONS = [path.stem.rsplit("-", 1) for path in sorted(PINS.glob("*.json"))]
PINNED = [(game, int(rules), name) for game, rules in VERSIONS for name in read_pins(game, rules)]


def test_the_whole_house_is_pinned_under_every_version_of_the_rules():
    for game, name, terms in contests():
        for rules in range(1, game.rules + 1):
            missing = unpinned(read_pins(game.name, rules), name, terms)
            assert not missing, f"{name}, rules {rules}: run `python -m tests.content.pinning`."


@pytest.mark.parametrize(("game", "rules", "name"), PINNED)
def test_a_pinned_result_never_changes(game, rules, name):
    for terms in read_pins(game, rules)[name]:
        played = {lineup: outcome(game_named(game), rules, terms, lineup) for lineup in terms["results"]}
        assert played == terms["results"], "Stored matches would not replay. Add a version of the rules."
