"""The versions of a hill's ranking rules. Each stored event keeps its own, so new rules rewrite nothing."""

from typing import NamedTuple


class Policy(NamedTuple):
    number: int
    knows_teammates: bool
    """Whether one player's warriors are kept from lifting one another."""
    ignores_failed_challenges: bool
    """Whether a challenger that takes no place and ages nobody leaves the scores of a melee hill alone."""
    stores_line_order: bool
    """Whether the order of warriors that share a rank is stored. Otherwise their age gives it."""
    waits_for_every_match: bool
    """Otherwise a challenge was ranked without the matches that the server had failed to play."""


POLICIES = {
    1: Policy(
        number=1,
        knows_teammates=False,
        ignores_failed_challenges=False,
        stores_line_order=False,
        waits_for_every_match=False,
    ),
    2: Policy(
        number=2,
        knows_teammates=True,
        ignores_failed_challenges=True,
        stores_line_order=True,
        waits_for_every_match=True,
    ),
}
CURRENT_POLICY = POLICIES[max(POLICIES)]
