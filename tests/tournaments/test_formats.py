"""Every format at every field size, played out with seeded results."""

import random
from collections import Counter
from itertools import chain, combinations

import pytest

from corehill_arena.competition.tournaments.bouts import Bout, Line
from corehill_arena.competition.tournaments.elimination import DoubleElimination, SingleElimination, seeding
from corehill_arena.competition.tournaments.formats import FORMATS, format_name
from corehill_arena.competition.tournaments.points import RoundRobin
from corehill_arena.competition.tournaments.swiss import Swiss
from corehill_arena.game import Round
from corehill_arena.protocol import tournaments as protocol
from corehill_arena.support.diagnostics import InputError
from tests.tournaments.brackets import DRAWN, LOST, WON, play

pytestmark = pytest.mark.slow

SIZES = range(2, 257)


def better_seed_wins(bout):
    return WON if bout.first < bout.second else LOST


def by_chance(seed, outcomes=(WON, WON, LOST, LOST, DRAWN)):
    chance = random.Random(seed)
    return lambda bout: chance.choice(outcomes)


def played(history):
    return [bout for bout in history if bout.status == "played"]


def ranks(rules, history):
    return [(rank, line.seed) for rank, line in rules.ranked(rules.standings(history))]


def test_a_round_robin_of_any_size_has_every_pair_meet_once():
    for size in SIZES:
        rules = RoundRobin(size)
        rounds = [rules.pairs(number) for number in range(1, rules.rounds + 1)]
        assert len(rounds) == size - 1 + size % 2
        everyone = {*range(1, size + 1), *[None] * (size % 2)}
        assert all(set(chain(*pairs)) == everyone and 2 * len(pairs) == len(everyone) for pairs in rounds)
        assert set(chain(*rounds)) >= set(combinations(range(1, size + 1), 2))


@pytest.mark.parametrize("sizes", [SIZES[start::4] for start in range(4)], ids=str)
def test_a_swiss_of_any_size_repeats_no_pairing_and_no_bye(sizes):
    for size in sizes:
        rules = Swiss(size)
        history = play(rules, by_chance(size))
        assert 2 ** (rules.rounds - 1) < size <= 2**rules.rounds
        assert len(played(history)) == rules.rounds * (size // 2)
        assert len({frozenset((bout.first, bout.second)) for bout in history}) == len(history)
        assert sum(line.score for line in rules.standings(history)) == len(history)


def test_a_single_elimination_of_any_size_leaves_one_unbeaten():
    for size in SIZES:
        rules = SingleElimination(size, shares_dead_heats=False)
        history = play(rules, by_chance(size))
        (_, champion), *others = table = rules.ranked(rules.standings(history))
        assert len(played(history)) == size - 1
        assert (champion.losses, champion.out, champion.score) == (0, False, rules.rounds)
        assert all(line.losses == 1 and line.out for _, line in others)
        assert [rank for rank, _ in table] == [1, *(2 ** (n.bit_length() - 1) + 1 for n in range(1, size))]
        byes = sorted(bout.winner for bout in history if bout.status == "bye")
        assert byes == list(range(1, 2**rules.rounds - size + 1))


def test_a_double_elimination_of_any_size_puts_out_only_those_who_lose_twice():
    resets = 0
    for size in SIZES:
        rules = DoubleElimination(size, shares_dead_heats=False)
        history = play(rules, by_chance(size))
        (_, champion), *others = table = rules.ranked(rules.standings(history))
        assert not champion.out
        assert all(line.losses == 2 and line.out for _, line in others)
        assert champion.losses == (history[-1].status == "played")
        assert len(played(history)) == 2 * size - 2 + champion.losses
        assert [rank for rank, _ in table[:4]] == [1, 2, 3, 4][:size]
        resets += champion.losses
    assert 0 < resets < len(SIZES)


@pytest.mark.parametrize("kind", [SingleElimination, DoubleElimination])
def test_brackets_send_everyone_where_their_slots_say(kind):
    for size in (2, 3, 6, 16, 37):
        rules = kind(size)
        bouts = {bout.number: bout for bout in play(rules, by_chance(size))}
        for bout in played(bouts.values()):
            slot = rules.slot(bout.number)
            assert slot.round == bout.round
            for seed, target in ((bout.winner, slot.winner_to), (bout.loser, slot.loser_to)):
                if target and slot.bracket != "final":
                    assert seed in (bouts[target].first, bouts[target].second)
                    assert bouts[target].round > bout.round


@pytest.mark.parametrize("kind", FORMATS.values())
def test_withdrawals_never_stall_it(kind):
    for size in (*range(2, 34), 65):
        chance, rules = random.Random(size), kind(size)
        leavers = chance.sample(range(1, size + 1), chance.randint(1, size))
        leaving = {seed: chance.randint(1, rules.rounds) for seed in leavers}
        history = play(rules, by_chance(size, (WON, LOST, DRAWN)), leaving)
        for bout in history:
            gone = {seed for seed, first_missed in leaving.items() if first_missed <= bout.round}
            assert bout.winner not in gone
            assert bout.status != "played" or not gone & {bout.first, bout.second}
        lines = rules.standings(history)
        assert len(lines) == size
        champions = 1 + any(bout.winner is None for bout in played(history))
        assert kind in (RoundRobin, Swiss) or sum(not line.out for line in lines) <= champions


@pytest.mark.parametrize("kind", [RoundRobin, Swiss])
def test_results_credited_one_by_one_add_up_to_the_standings(kind):
    for size in range(2, 20):
        rules = kind(size)
        history = play(rules, by_chance(size, (WON, LOST, DRAWN)), {2: 3})
        for line in rules.standings(history):
            live = Line(line.seed)
            for bout in history:
                if line.seed in (bout.first, bout.second):
                    rules.credit(live, bout)
            assert (live.score, live.wins, live.ties, live.losses) == (
                line.score,
                line.wins,
                line.ties,
                line.losses,
            )


@pytest.mark.parametrize("kind", FORMATS.values())
def test_the_strongest_wins(kind):
    for size in (2, 3, 5, 8, 13, 32):
        rules = kind(size)
        assert ranks(rules, play(rules, better_seed_wins))[0] == (1, 1)


def test_seeds_are_kept_apart_and_finish_in_order():
    assert seeding(3) == [1, 8, 4, 5, 2, 7, 3, 6]
    rules = DoubleElimination(8)
    history = play(rules, better_seed_wins)
    assert ranks(rules, history) == [(1, 1), (2, 2), (3, 3), (4, 4), (5, 5), (5, 6), (7, 7), (7, 8)]


def test_those_who_drop_do_not_meet_their_last_opponent_again_at_once():
    for seed in range(20):
        rules = DoubleElimination(16)
        early = [bout for bout in played(play(rules, by_chance(seed))) if bout.round <= 4]
        assert max(Counter(frozenset((b.first, b.second)) for b in early).values()) == 1


def test_swiss_pairs_the_halves_of_each_score_group_and_gives_the_last_the_bye():
    history = play(Swiss(9, rounds=2), better_seed_wins)
    assert [(bout.first, bout.second) for bout in history[:5]] == [(1, 5), (2, 6), (3, 7), (4, 8), (9, None)]
    assert [(bout.first, bout.second) for bout in history[5:]] == [(1, 3), (2, 4), (9, 5), (6, 7), (8, None)]


def test_swiss_is_the_same_every_time_even_among_equal_choices():
    assert len({tuple(play(Swiss(61), by_chance(1))) for _ in range(10)}) == 1


def test_a_long_swiss_repeats_a_pairing_only_where_it_must():
    assert Swiss(4, rounds=20).rounds == 3
    history = play(Swiss(4, rounds=3), by_chance(0))
    assert {frozenset((b.first, b.second)) for b in history} == set(
        map(frozenset, combinations(range(1, 5), 2))
    )
    last = play(Swiss(4, rounds=3), better_seed_wins, {2: 2, 4: 2})[-1]
    assert (last.round, last.first, last.second, last.status) == (3, 1, 3, "played")


def test_tie_breaks_by_a_worked_example():
    history = [
        Bout(1, 1, 1, 2, "played", 1, 5, 1),
        Bout(2, 1, 3, None, "bye", 3),
        Bout(3, 2, 1, 3, "played", None, 3, 3),
        Bout(4, 2, 2, None, "bye", 2),
    ]
    rules = Swiss(3)
    table = [
        (r, n.seed, n.score, n.buchholz, n.sonneborn_berger, n.margin)
        for r, n in rules.ranked(rules.standings(history))
    ]
    assert table == [(1, 3, 1.5, 3, 2.25, 0), (2, 1, 1.5, 2.5, 1.75, 4), (3, 2, 1, 2.5, 1, -4)]


def test_a_drawn_knock_out_goes_to_the_higher_total_and_then_the_better_seed():
    rules, bout = SingleElimination(8), Bout(5, 2, 4, 2, "playing")
    assert rules.decide(bout, [Round(scores=[9, 0]), Round(scores=[0, 1])]).winner == 4
    assert rules.decide(bout, DRAWN).winner == 2
    assert rules.decide(bout, [Round(scores=[9, 0]), *LOST, *LOST]).winner == 2
    assert RoundRobin(4).decide(bout, DRAWN).winner is None


def test_a_dead_heat_in_the_last_game_is_shared_unless_the_tournament_is_older_than_that_rule():
    final = Bout(3, 2, 4, 2, "playing")
    assert SingleElimination(4).decide(final, DRAWN).winner is None
    assert SingleElimination(4, shares_dead_heats=False).decide(final, DRAWN).winner == 2


def test_format_spellings():
    assert tuple(FORMATS) == protocol.FORMATS == tuple(map(format_name, FORMATS))
    assert tuple(map(format_name, ["Round_Robin", "SWISS", "single", "double elim"])) == protocol.FORMATS
    with pytest.raises(InputError, match="Did you mean swiss"):
        format_name("swis")
