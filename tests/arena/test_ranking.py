import re
from collections import Counter
from itertools import combinations

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import corehill
from corehill_arena.competition.hills import copies, lineups, scoring, similarity
from corehill_arena.competition.hills.policies import POLICIES
from corehill_arena.competition.hills.ranking import METHODS
from corehill_arena.competition.hills.rules import HillRules
from corehill_arena.competition.places import shared_ranks, task_points
from corehill_arena.competition.tallies import Tally
from corehill_arena.game.registry import game_named
from corehill_arena.support.bundled import EXAMPLES


def test_equals_share_a_rank_and_the_next_is_skipped():
    assert shared_ranks([9, 7, 7, 3, 3, 3, 1]) == [1, 2, 2, 4, 4, 4, 7]


def test_points_are_a_share_of_the_best_whichever_way_the_metric_runs():
    assert [task_points(5, 10), task_points(200, 50), task_points(0, 0), task_points(9, 0)] == [
        500,
        250,
        1000,
        0,
    ]


FEW_PLAYERS = st.lists(st.integers(0, 3), min_size=2, max_size=8)
RULES = HillRules(places=20, per_player=9)
results = st.tuples(st.integers(0, 30), st.integers(0, 30)).map(
    lambda cuts: Tally(min(cuts), max(cuts) - min(cuts), 30 - max(cuts))
)


def both_sides(tally):
    return [tally, Tally(tally.losses, tally.ties, tally.wins)]


@st.composite
def fields(draw, players=FEW_PLAYERS):
    members = [scoring.Member(id=index, player=player) for index, player in enumerate(draw(players))]
    return members, {pair: both_sides(draw(results)) for pair in combinations(range(len(members)), 2)}


def points(members, tallies):
    return {member.id: member.score for member in scoring.scored(RULES, members, tallies)}


@pytest.mark.parametrize("seats", range(3, 9))
def test_melees_give_everyone_each_seat_once_and_spread_the_rivals(seats):
    for size in range(seats + 1, 42):
        groups = lineups.fixtures(dict.fromkeys(range(size)), seats)
        assert all(len(set(group)) == seats for group in groups)
        assert all(sorted(seat) == list(range(size)) for seat in zip(*groups, strict=True))
        meetings = Counter(pair for group in groups for pair in combinations(sorted(group), 2))
        assert max(meetings.values()) <= seats * (seats - 1) / (size - 1) + 2


@given(st.lists(st.none() | st.integers(0, 4), min_size=2, max_size=14), st.integers(3, 8))
def test_no_melee_seats_teammates_and_everyone_meets_as_many_rivals(players, seats):
    owners = dict(enumerate(players))
    assume(None in players or len(set(players)) > 1)
    found = lineups.lineups(owners, seats)
    assert len({tuple(map(len, own)) for own in found.values()}) == 1
    for warrior, own in found.items():
        assert all(warrior in group for group in own)
        seated = [[owners[one] for one in group if owners[one] is not None] for group in own]
        assert all(len(set(group)) == len(group) for group in seated)


@given(fields(st.lists(st.integers(0, 3), min_size=1, max_size=12)), st.data())
def test_a_hill_keeps_its_limits_and_its_order(field, data):
    members, tallies = field
    rules, board = HillRules(places=5, per_player=2), []
    for newcomer in members:
        ruling = data.draw(st.sampled_from(scoring.Ruling))
        ages = {member.id: member.age + (ruling == "counted") for member in board} | {newcomer.id: 0}
        board, departures = scoring.after_challenge(rules, board, newcomer, tallies, ruling)
        assert {member.id for member in board} | {member.id for member, _ in departures} == ages.keys()
        assert len(departures) <= 1
        assert len(board) <= 5
        assert max(Counter(member.player for member in board).values(), default=0) <= 2
        scores = [member.score for member in board]
        assert scores == sorted(scores, reverse=True)
        assert all(member.age == ages[member.id] for member in board)
        assert ruling != "copy" or departures[0][0].id == newcomer.id


@given(fields(), st.data())
def test_how_teammates_play_each_other_changes_no_score_and_passes_no_rival(field, data):
    members, tallies = field
    assume(len({member.player for member in members}) > 1)
    own = [(one, other) for one, other in tallies if members[one].player == members[other].player]
    thrown = tallies | {pair: both_sides(data.draw(results)) for pair in own}
    assert points(members, thrown) == points(members, tallies)
    honest, rigged = ([one.player for one in scoring.scored(RULES, members, t)] for t in (tallies, thrown))
    assert honest == rigged


@given(fields(st.integers(1, 4).map(lambda feeders: [0, 1] + [0] * feeders)))
def test_teammates_gain_a_warrior_nothing_on_its_rival(field):
    members, tallies = field
    alone, helped = points(members[:2], tallies), points(members, tallies)
    assert helped[0] - helped[1] <= alone[0] - alone[1]


def test_the_first_policy_still_counts_teammates_duels():
    members = [scoring.Member(id=index, player=player) for index, player in enumerate([0, 0, 1])]
    tallies = {pair: both_sides(Tally(0, 10, 0)) for pair in [(0, 2), (1, 2)]} | {
        (0, 1): both_sides(Tally(10))
    }
    assert [one.score for one in scoring.scored(RULES, members, tallies, POLICIES[1])] == [40, 20, 10]
    assert set(points(members, tallies).values()) == {20}


def judged(play, owners, seats):
    """What `exact_copy` finds of the last warrior, and the matches that it asked for."""
    known = {one: [play(one)] for one in lineups.fixtures(owners, seats)}
    asked = []
    while (finding := copies.exact_copy(max(owners), owners, seats, known.get)).wanted:
        asked += finding.wanted
        known |= {one: [play(one)] for one in finding.wanted}
    return finding.original, asked


@pytest.mark.parametrize("seats", [2, 4])
@pytest.mark.parametrize("original", [1, 3, 6])
def test_a_copy_is_found_though_seats_matter(seats, original):
    def play(fixture):
        return [original if warrior == 7 else warrior for warrior in fixture]

    assert judged(play, dict.fromkeys(range(1, 8)), seats)[0] == original


def test_a_warrior_that_differs_against_one_rival_only_is_no_copy():
    def play(fixture):
        return [1 if warrior == 7 and 5 not in fixture else warrior for warrior in fixture]

    assert judged(play, dict.fromkeys(range(1, 8)), 2)[0] is None


def test_an_honest_duellist_costs_one_match_that_serves_the_next_too():
    assert judged(list, dict.fromkeys(range(1, 21)), 2) == (None, [(1, 1)])


@pytest.mark.parametrize(("kin", "wanted"), [(None, []), (1, [(1, 1)])])
def test_a_swept_duel_clears_a_stranger_but_not_kin(kin, wanted):
    assert copies.exact_copy(2, {1: 1, 2: 2}, 2, {(1, 2): [[5, 1], [4, 2]]}.get, kin).wanted == wanted


def text(source):
    return similarity.Text(source, corehill.assemble(source).checked().code)


def test_similarity_sees_through_new_lines_names_and_disassembly_and_accuses_no_example():
    files = sorted(EXAMPLES.rglob("*.core"))
    texts = {index: text(path.read_text()) for index, path in enumerate(files)}
    game = game_named("cores")
    for index, own in texts.items():
        assert similarity.nearest(own, {i: t for i, t in texts.items() if i != index}, game) is None

    nurse = files.index(EXAMPLES / "nurse.core")
    source = texts[nurse].source
    label = re.search(r"(?m)^(\w+):", source)[1]
    edited = re.sub(rf"\b{label}\b", "mine", source).replace("\nmine:", "\nISC !1\nmine:")
    for disguise in (edited, corehill.disassemble(texts[nurse].code)):
        assert similarity.nearest(text(disguise), texts, game) == nurse


def test_similarity_finds_a_copy_behind_any_padding_and_a_copy_of_a_very_long_source():
    game, nurse = game_named("cores"), (EXAMPLES / "nurse.core").read_text()
    padding = " ".join(map(str, range(9000)))
    for challenger, member in [(f"{padding}\n{nurse}", nurse), (f"ISC !1\n{padding}", padding)]:
        assert (
            similarity.nearest(similarity.Text(challenger, b""), {7: similarity.Text(member, b"")}, game) == 7
        )


@pytest.mark.parametrize("method", METHODS)
@given(field=fields())
def test_every_ranking_method_gives_whole_scores_from_zero_whatever_the_order(method, field):
    members, tallies = field
    rules = HillRules(ranking=method)
    forwards, backwards = (
        {member.id: member.score for member in scoring.scored(rules, order, tallies)}
        for order in (members, members[::-1])
    )
    assert forwards == backwards
    assert all(type(score) is int and score >= 0 for score in forwards.values())
