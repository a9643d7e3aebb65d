"""Nobody chooses a ranked seed, and nobody gains a rating by leaving."""

import random

import pytest
from sqlalchemy import update

from corehill_arena.competition.tournaments.formats import FORMATS
from corehill_arena.competition.tournaments.ratings import Skill, rate
from corehill_arena.game import Result
from corehill_server.domain import referee
from corehill_server.domain.tournaments import lifecycle
from corehill_server.store.tournament_models import Tournament
from tests.support.domain import WAYS_TO_LEAVE
from tests.tournaments.brackets import DRAWN, LOST, WON, play

_REAL_LOTS = lifecycle._LOTS


def staying_and_leaving(kind, seed):
    """One entrant's skill after the same results, had it stayed and had it left. Others may leave too."""
    chance = random.Random(seed)
    size = chance.randint(2, 12)
    rules = kind(size, chance.choice([None, chance.randint(1, size)]))
    veterans = chance.random()
    skills = {
        one: Skill(chance.gauss(25, 12), chance.uniform(0.7, 8.3)) if chance.random() < veterans else Skill()
        for one in range(1, size + 1)
    }
    leaver, *others = chance.sample(range(1, size + 1), chance.randint(1, min(size, 3)))
    leaving = {other: chance.randint(2, rules.rounds + 1) for other in others}
    left_in, doomed = chance.randint(1, rules.rounds), chance.random() < 0.5

    def result(bout):
        if doomed and bout.seats(leaver) and bout.round >= left_in:
            return LOST if bout.first == leaver else WON
        return random.Random(f"{seed} {bout.round} {bout.first} {bout.second}").choice([WON, LOST, DRAWN])

    def rated(leaving):
        history = play(rules, result, leaving)
        missed = {one: rules.games_missed(one, history) for one in leaving}
        return (skills | rate(skills, history, missed))[leaver]

    return rated(leaving), rated(leaving | {leaver: left_in})


@pytest.mark.parametrize("kind", FORMATS.values())
def test_leaving_never_rates_better_than_playing_on(kind):
    outcomes = [staying_and_leaving(kind, seed) for seed in range(150)]
    for seed, (stayed, left) in enumerate(outcomes):
        assert left.rating <= stayed.rating, seed
        assert left.score <= stayed.score, seed
    assert sum(left != stayed for stayed, left in outcomes) > 50


def test_ranked_seeds_are_drawn_by_lot_at_the_start(domain, monkeypatch):
    """The odds of two equal draws are 1 in 16 factorial."""
    monkeypatch.setattr(lifecycle, "_LOTS", _REAL_LOTS)
    draws = set()
    for name, ranked in (("in-order", False), ("a", True), ("b", True)):
        domain.start(name, "swiss", range(16), ranked=ranked)
        assert [line.seed for line in domain.get(name).standings] == list(range(1, 17))
        draws.add(tuple(line.player for line in domain.get(name).standings))
    assert len(draws) == 3


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("how", WAYS_TO_LEAVE)
def test_winning_once_and_leaving_is_rated_among_the_last(domain, form, how):
    domain.start("cup", form, range(1, 9), ranked=True)
    winner = domain.get("cup").standings[0]

    def outcome(match):
        first, second = (seat.player_id for seat in match.seats)
        return Result.of_rounds(WON if match.seats[0].entry_id == winner.entry or first < second else LOST)

    domain.leave("cup", winner.player, how)
    domain.play("cup", outcome=outcome)
    domain.ban(winner.player, False)
    rated = domain.ratings()
    assert domain.line("cup", winner.player).wins == 1
    assert winner.player in [line.player for line in rated[-2:]]
    domain.write(referee.rebuild)
    assert domain.ratings() == rated


def test_a_forfeit_gives_its_winner_no_rating():
    history = play(FORMATS["round-robin"](2), None, {2: 1})
    assert (history[0].winner, list(rate({1: Skill(), 2: Skill()}, history, {2: 1}))) == (1, [2])


def test_a_tournament_that_started_under_policy_1_is_rated_as_it_was(domain):
    domain.start("cup", "round-robin", range(4), ranked=True)
    domain.write(lambda change: change.session.execute(update(Tournament).values(policy=1)))
    domain.withdraw("cup", "p4")
    domain.play("cup")
    domain.write(referee.rebuild)
    assert domain.profile("p4").ratings[0].rating == 27.635


@pytest.mark.parametrize("form", FORMATS)
def test_a_ban_that_cost_no_game_is_lifted_without_a_trace(domain, form):
    domain.start("cup", form, [9, 1], ranked=True)
    if form == "double-elimination":
        domain.play_round("cup")
    domain.ban("p1")
    domain.play("cup")
    assert domain.get("cup").winners == ["p2"]
    domain.ban("p1", False)
    assert (domain.get("cup").winners, domain.ratings()[0].player) == (["p1"], "p1")


def test_a_ban_frees_a_place_in_an_open_tournament(domain):
    domain.create("cup", "swiss", [1, 2])
    domain.ban("p1")
    assert (domain.get("cup").entrants, domain.get("cup").standings[0].player) == (1, "p2")
