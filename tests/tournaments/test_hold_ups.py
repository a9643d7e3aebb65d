"""A match that cannot be played delays its tournament and changes nothing in it."""

import pytest
from sqlalchemy import update

from corehill_arena.protocol.tournaments import FORMATS
from corehill_server.domain import referee
from corehill_server.domain.tournaments import lifecycle, rounds
from corehill_server.store.models import StoredMatch
from corehill_server.store.tournament_models import Pairing
from tests.tournaments.fields import by_name

POISON = 99


def fails(match):
    return "It failed."


def poisoned(match):
    return fails(match) if any(seat.entry.name == str(POISON) for seat in match.seats) else by_name(match)


def is_awaited(desk, match_id):
    return desk.read(lambda session: rounds.is_awaited(session, session.get(StoredMatch, match_id)))


def retry(change, match_id):
    match = change.session.get(StoredMatch, match_id)
    match.status = "pending"
    rounds.match_retried(change, match)


@pytest.mark.parametrize("form", FORMATS)
def test_every_round_waits_for_its_failed_match_and_ends_as_if_none_had(desk, form):
    for name in ("sound", "cup"):
        desk.start(name, form, [3, 9, 5, 5, 1])
    desk.play("sound")
    while pending := desk.pending("cup"):
        held, number = pending[0], desk.get("cup").round
        for _ in range(2):
            desk.conclude(held, fails)
            assert "tournament:cup" in desk.topics
            desk.play("cup")
            cup = desk.get("cup")
            assert (cup.status, cup.round, cup.pending) == ("running", number, 1)
            assert cup.note.startswith(f"Match {held} could not be played. Round {number} waits")
            assert is_awaited(desk, held)
            desk.write(retry, held)
            assert "tournament:cup" in desk.topics
            assert desk.get("cup").note == ""
        desk.conclude(held)
    assert (desk.table("cup"), desk.games("cup")) == (desk.table("sound"), desk.games("sound"))


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("how", ["is banned", "is removed"])
@pytest.mark.parametrize("before_it_fails", [False, True])
def test_barring_a_poisonous_entry_forfeits_its_game_and_play_goes_on(desk, form, how, before_it_fails):
    desk.start("cup", form, [POISON, 7, 5, 3], ranked=True)
    if not before_it_fails:
        desk.play("cup", outcome=poisoned)
        desk.write(referee.rebuild)
        assert desk.get("cup").round == 1
    desk.leave("cup", "p1", how)
    desk.play("cup", outcome=poisoned)
    cup, poison = desk.get("cup"), desk.line("cup", "p1")
    assert (cup.status, cup.note, cup.winners, poison.wins) == ("finished", "", ["p2"], 0)
    (game,) = desk.pairings("cup", seed=poison.seed, round=1)
    assert (game.status, is_awaited(desk, game.match)) == ("forfeit", False)
    before = desk.table("cup"), desk.games("cup"), desk.ratings()
    desk.write(referee.rebuild)
    assert (desk.table("cup"), desk.games("cup"), desk.ratings()) == before


def test_neither_a_withdrawal_nor_another_s_ban_settles_a_held_game(desk):
    desk.start("cup", "single", [POISON, 7, 5, 3])
    desk.play("cup", outcome=fails)
    assert "and 1 more could not be played" in desk.get("cup").note
    desk.withdraw("cup", "p4")
    desk.ban("p2")
    assert [game.status for game in sorted(desk.pairings("cup", round=1), key=lambda game: game.id)] == [
        "playing",
        "forfeit",
    ]


def test_a_match_that_was_voided_or_whose_tournament_is_cancelled_is_not_awaited(desk):
    desk.start("cup", "swiss", range(4))
    voided, other = desk.pending("cup")
    desk.play("cup", outcome=fails)
    as_released = update(Pairing).where(Pairing.match_id == voided).values(status="void")
    desk.write(lambda change: change.session.execute(as_released))
    assert (is_awaited(desk, voided), is_awaited(desk, other)) == (False, True)
    desk.on("cup", lifecycle.cancel, "Stopped.")
    assert (is_awaited(desk, other), desk.get("cup").note) == (False, "Stopped.")
