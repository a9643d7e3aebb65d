"""What the server states, so that no client has to work it out."""

import pytest

from corehill_arena.protocol.requests import Check, GetLeague
from corehill_arena.protocol.tournaments import ListPairings, Pace, StartTournament
from corehill_arena.support.bundled import EXAMPLES
from tests.support import cups
from tests.support.commands import corehill
from tests.support.servers import PASSWORD, scorer, tiny_hill

pytestmark = pytest.mark.slow

REDCODE_HILL = 'game = "redcode"\nformat = "hill"\n'
COURSE = 'game = "cores"\nformat = "mission"\nleads_to = "beginner"\n'


def test_newcomers_are_led_to_a_hill_that_exists(start_server):
    leagues = {"a-strict.toml": tiny_hill(), "b-gentle.toml": tiny_hill(allow_copies=True)}
    server = start_server(leagues=leagues | {"c-red.toml": REDCODE_HILL, "course.toml": COURSE})
    guest = server.client()
    assert [one.name for one in guest.leagues() if one.for_newcomers] == ["b-gentle", "c-red"]
    assert guest.call(GetLeague(league="course")).leads_to == "b-gentle"
    command = f"corehill submit {EXAMPLES / 'challenger.core'} --league b-gentle --wait"
    assert command in (server.data / "server.out").read_text()
    words = ["register", "ada", "--password-stdin", "--server", server.address]
    assert "challenger.core --league b-gentle" in corehill(*words, stdin=PASSWORD.encode()).out


def test_the_banner_offers_no_example_that_the_hill_would_refuse(start_server):
    banner = (start_server(leagues={"small.toml": tiny_hill(max_size=2)}).data / "server.out").read_text()
    assert "corehill submit" not in banner
    assert "corehill leaderboard small" in banner


def test_a_check_names_the_hill_that_a_source_asks_for(start_server):
    hills = {f"{name}.toml": REDCODE_HILL for name in ("94nano", "94nop", "88nop")}
    guest = start_server(leagues=hills | {"tiny.toml": tiny_hill()}).client()
    asked = {
        mark: guest.call(Check(game="redcode", source=f";Redcode-{mark}\nmov 0, 1")).asks_for
        for mark in ("94NOP", "nano", "nop", "tiny", "")
    }
    assert asked == {"94NOP": "94nop", "nano": "94nano", "nop": None, "tiny": None, "": None}


def test_a_tournament_states_its_stages_and_each_viewers_actions(start_server):
    server = start_server(leagues={"tiny.toml": tiny_hill()})
    guest, organiser, *players = server.client(), *map(server.player, ("olga", "ada", "bob", "cyd"))

    def actions():
        return [cups.get(client, "cup").actions for client in (guest, organiser, players[0])]

    cups.create(organiser, "cup", "double-elimination", pace=Pace())
    for points, player in enumerate(players, 1):
        cups.enter(player, "cup", scorer(points))
    assert actions() == [["enter"], ["enter", "start", "cancel"], ["enter", "withdraw"]]
    organiser.call(StartTournament(tournament="cup"))
    assert actions() == [[], ["pace"], ["withdraw"]]
    assert list(cups.get(guest, "cup").brackets) == ["winners", "losers", "final"]
    assert {one.stage_title for one in guest.call(ListPairings(tournament="cup"))} == {
        *("Winners' round 1", "Winners' final", "Losers' round 1", "Losers' final"),
        *("Grand final", "Deciding final"),
    }
    cups.create(organiser, "league", "round-robin")
    assert cups.get(guest, "league").brackets == {}
