"""Draws, byes and forfeits are stated, so that no client has to guess why a side went on."""

import pytest
from msgspec import structs

from corehill_arena.game import Result, Round


def records(domain):
    return {
        line.player: {name: count for name, count in structs.asdict(line.record).items() if count}
        for line in domain.get("cup").standings
    }


@pytest.mark.parametrize(
    ("scores", "tiebreak", "winner"),
    [([[1, 0], [0, 5]], "score", 3), ([[5, 0], [0, 1]], "score", 2), ([[1, 0], [0, 1]], "seed", 2)],
)
def test_a_drawn_knock_out_game_says_what_decided_it(domain, scores, tiebreak, winner):
    domain.start("cup", "single", [3, 2, 1])
    domain.play_round("cup", outcome=lambda _: Result.of_rounds([Round(scores=one) for one in scores]))
    domain.play("cup")
    games = sorted(domain.pairings("cup"), key=lambda one: one.id)
    assert [(one.status, one.winner, one.tiebreak) for one in games] == [
        ("bye", 1, None),
        ("played", winner, tiebreak),
        ("played", 1, None),
    ]
    assert records(domain) == {
        "p1": {"wins": 1, "byes": 1},
        f"p{winner}": {"ties": 1, "ties_won": 1, "losses": 1},
        f"p{5 - winner}": {"ties": 1, "ties_lost": 1},
    }
    assert domain.line("cup", f"p{winner}").wins == 1, "as the releases count it"


def test_a_dead_heat_in_the_final_has_no_tie_break(domain):
    domain.start("cup", "single", [2, 2])
    domain.play("cup")
    assert [(one.winner, one.tiebreak) for one in domain.pairings("cup")] == [(None, None)]
    assert records(domain) == {"p1": {"ties": 1}, "p2": {"ties": 1}}


def test_forfeits_are_counted_for_both_sides(domain):
    domain.start("cup", "round-robin", [3, 2, 1])
    domain.withdraw("cup", "p1")
    domain.play("cup")
    assert records(domain) == {
        "p1": {"losses": 2, "forfeits_lost": 2, "byes": 1},
        "p2": {"wins": 2, "forfeits_won": 1, "byes": 1},
        "p3": {"wins": 1, "losses": 1, "forfeits_won": 1, "byes": 1},
    }
