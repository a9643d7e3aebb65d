from itertools import pairwise

import pytest

from corehill_arena.machines.cores.game import GAME
from tests.content.playing import battle, code_of, example, league, wins

HILLS = ["standard", "beginner", "nano", "big", "melee"]


@pytest.mark.parametrize("name", HILLS)
def test_house_warriors_differ_and_leave_room_for_players(name):
    hill = league(name)
    codes = {code_of(program.source) for program in hill.house}
    assert len(codes) == len({program.name for program in hill.house}) == len(hill.house)
    assert 5 <= len(codes) < hill.file.hill.places
    assert code_of(example("challenger")) not in codes


@pytest.mark.parametrize("name", ["standard", "beginner"])
def test_the_standard_duel_is_played_on(name):
    assert league(name).file.settings == GAME.check_settings("battle", {}, 2)
    assert league(name).file.hill.places == 20


def test_the_beginner_hill_is_gentle_and_its_veterans_retire():
    hill = league("beginner")
    assert hill.file.hill.max_age
    for program in hill.house:
        won, lost = wins(example("settler"), program.source, rounds=4)
        assert won > lost, program.name


def test_nano_is_too_small_for_the_standard_replicators_and_plays_every_offset():
    hill = league("nano").file
    assert hill.hill.max_size < GAME.assemble(example("weed")).size
    most = GAME.new_match("battle", [b"", b""], hill.settings | {"rounds": 1000})
    assert GAME.round_count(most) == hill.settings["rounds"]


@pytest.mark.parametrize(
    ("name", "ladder"),
    [
        ("nano", ["Moss", "Mite", "Dart", "Tick", "Seeder", "Pebble"]),
        ("big", ["Nurse", "Courier", "Sprinter"]),
    ],
)
def test_each_warrior_of_a_ladder_beats_the_next(name, ladder):
    hill = league(name)
    sources = {program.name: program.source for program in hill.house}
    for better, worse in pairwise(ladder):
        result = battle(sources[better], sources[worse], **hill.file.settings)
        assert result.tally(0)[0] > result.tally(1)[0], (better, worse)


def test_every_house_warrior_scores_in_a_melee():
    hill = league("melee")
    seats = hill.file.hill.seats
    assert 4 <= seats <= 8 <= len(hill.house)
    for group in (hill.house[:seats], hill.house[-seats:]):
        result = battle(*(program.source for program in group), **hill.file.settings)
        assert all(any(one.scores[seat] for one in result.rounds) for seat in range(seats))
