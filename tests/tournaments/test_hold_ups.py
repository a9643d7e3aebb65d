"""A match that cannot be played delays its tournament and changes nothing in it."""

import pytest
from sqlalchemy import update

from corehill_arena.protocol.tournaments import FORMATS
from corehill_server.domain import referee
from corehill_server.domain.tournaments import lifecycle, rounds
from corehill_server.store.models import StoredMatch
from corehill_server.store.tournament_models import Pairing
from tests.support.domain import by_name

POISON = 99


def fails(match):
    return "It failed."


def poisoned(match):
    return (
        fails(match)
        if any(seat.entry.source.split()[1] == str(POISON) for seat in match.seats)
        else by_name(match)
    )


def is_awaited(domain, match_id):
    return domain.read(lambda session: rounds.is_awaited(session, session.get(StoredMatch, match_id)))


def retry(change, match_id):
    match = change.session.get(StoredMatch, match_id)
    match.status = "pending"
    rounds.match_retried(change, match)


@pytest.mark.parametrize("form", FORMATS)
def test_every_round_waits_for_its_failed_match_and_ends_as_if_none_had(domain, form):
    for name in ("sound", "cup"):
        domain.start(name, form, [3, 9, 5, 5, 1])
    domain.play("sound")
    while pending := domain.pending("cup"):
        held, number = pending[0], domain.get("cup").round
        for _ in range(2):
            domain.conclude(held, fails)
            assert "tournament:cup" in domain.topics
            domain.play("cup")
            cup = domain.get("cup")
            assert (cup.status, cup.round, cup.pending) == ("running", number, 1)
            assert cup.note.startswith(f"Match {held} could not be played. Round {number} waits")
            assert is_awaited(domain, held)
            domain.write(retry, held)
            assert "tournament:cup" in domain.topics
            assert domain.get("cup").note == ""
        domain.conclude(held)
    assert (domain.table("cup"), domain.games("cup")) == (domain.table("sound"), domain.games("sound"))


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("how", ["is banned", "is removed"])
@pytest.mark.parametrize("before_it_fails", [False, True])
def test_barring_a_poisonous_entry_forfeits_its_game_and_play_goes_on(domain, form, how, before_it_fails):
    domain.start("cup", form, [POISON, 7, 5, 3], ranked=True)
    if not before_it_fails:
        domain.play("cup", outcome=poisoned)
        domain.write(referee.rebuild)
        assert domain.get("cup").round == 1
    domain.leave("cup", "p1", how)
    domain.play("cup", outcome=poisoned)
    cup, poison = domain.get("cup"), domain.line("cup", "p1")
    assert (cup.status, cup.note, cup.winners, poison.wins) == ("finished", "", ["p2"], 0)
    (game,) = domain.pairings("cup", seed=poison.seed, round=1)
    assert (game.status, is_awaited(domain, game.match)) == ("forfeit", False)
    before = domain.table("cup"), domain.games("cup"), domain.ratings()
    domain.write(referee.rebuild)
    assert (domain.table("cup"), domain.games("cup"), domain.ratings()) == before


def test_neither_a_withdrawal_nor_another_s_ban_settles_a_held_game(domain):
    domain.start("cup", "single", [POISON, 7, 5, 3])
    domain.play("cup", outcome=fails)
    assert "and 1 more could not be played" in domain.get("cup").note
    domain.withdraw("cup", "p4")
    domain.ban("p2")
    assert [game.status for game in sorted(domain.pairings("cup", round=1), key=lambda game: game.id)] == [
        "playing",
        "forfeit",
    ]


def test_a_match_that_was_voided_or_whose_tournament_is_cancelled_is_not_awaited(domain):
    domain.start("cup", "swiss", range(4))
    voided, other = domain.pending("cup")
    domain.play("cup", outcome=fails)
    as_released = update(Pairing).where(Pairing.match_id == voided).values(status="void")
    domain.write(lambda change: change.session.execute(as_released))
    assert (is_awaited(domain, voided), is_awaited(domain, other)) == (False, True)
    domain.on("cup", lifecycle.cancel, "Stopped.")
    assert (is_awaited(domain, other), domain.get("cup").note) == (False, "Stopped.")
