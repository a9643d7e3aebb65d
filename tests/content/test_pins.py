import pytest

from corehill_arena.competition.hills import house_results
from corehill_arena.game.registry import play
from corehill_arena.game.sampling import digest_of
from tests.content.pinning import PINS, contests, match_of, pin_of, read_pins, seeding_matches, unpinned

pytestmark = pytest.mark.slow

VERSIONS = [path.stem.rsplit("-", 1) for path in sorted(PINS.glob("*.json"))]
PINNED = [(game, int(rules), name) for game, rules in VERSIONS for name in read_pins(game, rules)]
FIX = "run `python -m tests.content.pinning`."


def test_the_whole_house_is_pinned_under_every_version_of_the_rules():
    for game, name, terms, lineups in contests():
        for rules in range(1, game.rules + 1):
            assert not unpinned(game, rules, name, terms, lineups), f"{name}, rules {rules}: {FIX}"


def test_new_servers_get_the_results_of_the_pinned_matches_that_seed_their_hills_and_no_others():
    assert house_results.read().keys() == seeding_matches().keys(), FIX


@pytest.mark.parametrize(("game", "rules", "name"), PINNED)
def test_a_pinned_result_never_changes(game, rules, name):
    for terms in read_pins(game, rules)[name]:
        for lineup, pin in terms["results"].items():
            result = play(match := match_of(game, rules, terms, lineup))
            assert pin_of(result) == pin, f"{lineup} would not replay. Add a version of the rules."
            if shipped := house_results.find(digest_of(match)):
                assert shipped == house_results.without_round_hashes(result), (
                    f"{lineup}: delete the file, and {FIX}"
                )
