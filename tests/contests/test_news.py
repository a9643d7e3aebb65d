"""Entrants hear how their tournaments and contests ended."""

from corehill_server.domain.contests import running
from corehill_server.domain.tournaments import lifecycle, rounds
from tests.support.contests import FINAL, act, at, begun, contest
from tests.support.domain import START


def texts(domain, *players):
    return [[item.text for item in domain.news(player)] for player in players]


def test_entrants_hear_their_places_once_and_a_banned_player_hears_nothing(domain):
    domain.start("cup", "round-robin", [1, 2, 3], title="Friday Cup")
    domain.play_round("cup")
    assert texts(domain, "p1") == [[]]
    domain.ban("p3")
    domain.play("cup")
    assert "player:p1" in domain.topics
    domain.write(rounds.rebuild)
    assert texts(domain, "p1", "p2", "p3") == [
        ["Friday Cup has finished, and p1 placed 2 of 3."],
        ["Friday Cup has finished, and p2 placed 1 of 3."],
        [],
    ]
    [item] = domain.news("p1")
    assert (item.kind, item.tournament, item.place, item.entrants) == ("tournament_finished", "cup", 2, 3)


def test_a_cancelled_tournament_says_why_and_keeps_its_entries_secret(domain):
    domain.create("cup", "swiss", [7], starts_at=START + 10)
    at(domain, 10)
    [item] = domain.news("p1")
    assert item.text == "cup was cancelled. It had fewer than 2 entrants at its starting time."
    assert (item.entry, item.by, item.place) == (0, 0, None)


def test_a_contest_is_news_when_it_finishes_and_no_more_if_it_reopens(domain):
    begun(domain, [2, 1])
    act(domain, "end")
    assert texts(domain, "p2") == [["The contest Night has finished, and p2 placed 2 of 2."]]
    assert domain.news("p2")[0].contest == "night"
    domain.write(running.extend, "night", START + 500)
    assert texts(domain, "p2") == [[]]


def test_a_contests_final_is_news_only_if_it_is_cancelled(domain):
    begun(domain, [2, 1], final=FINAL)
    act(domain, "end"), act(domain, "final")
    domain.on(contest(domain).tournament, lifecycle.cancel, "A host called it off.")
    at(domain, 11)
    act(domain, "final")
    while contest(domain).status == "final":
        domain.play_round(contest(domain).tournament)
        at(domain, domain.now - START + 1)
    assert texts(domain, "p1") == [
        [
            "The contest Night has finished, and p1 placed 1 of 2.",
            "The final of Night was cancelled. A host called it off.",
        ]
    ]
