"""A contest's hill without its disqualified entries is the hill that there would have been without them."""

import random
from contextlib import closing
from dataclasses import replace

import pytest
from msgspec import structs

from corehill.requests import ContestHill, ListPlayers, PreviewDisqualification
from corehill_arena.game import Result, Round
from corehill_server.domain import referee, retries
from corehill_server.domain.audience import LIVE, PUBLIC, Audience
from corehill_server.domain.contests import leagues
from corehill_server.domain.leagues import catalogue, hill_boards, hill_events, recounts, storage, submissions
from corehill_server.domain.leagues.programs import prepare
from corehill_server.domain.players import moderation, roster
from corehill_server.domain.players.consequences import Preview
from corehill_server.store.models import Player, StoredMatch
from tests.support.contests import HILL, act, at, begun, board, contest, plan
from tests.support.domain import START, Domain
from tests.support.servers import scorer, tiny_hill


def by_lot(programs):
    """No warrior is simply the better, so the field decides which of two a player keeps."""
    lot = random.Random(b"".join(programs))
    return Result.of_rounds([Round(scores=[lot.randrange(3) for _ in programs]) for _ in range(9)])


def play(domain):
    for _ in range(50):
        domain.play(outcome=lambda match: by_lot([seat.entry.code for seat in match.seats]))
        if not domain.read(recounts.under_way):
            return
        domain.tick()
    raise AssertionError("the recount never ends")


def hill(domain, audience=PUBLIC):
    def read(session):
        places = hill_events.board(session, audience, catalogue.find_season(session, HILL))
        return sorted(
            (line.rank, line.name, line.player, line.score) for line in hill_boards.standings(places)
        )

    return domain.read(read)


def everything(domain):
    return hill(domain), hill(domain, LIVE), board(domain), board(domain, live=True)


def hold_contest(domain, sent, rules, freeze_after):
    domain.install({"tiny.toml": tiny_hill(max_size=4, **rules)})
    plan(domain, seconds=1000, hill=ContestHill(like="tiny"))
    at(domain, 10)
    ids = {}
    for second, player, strength in sent:
        if second > freeze_after and contest(domain).frozen_at is None:
            act(domain, "freeze")
        domain.now = START + 11 + second
        ids[strength] = domain.submit(player, strength, HILL)
        play(domain)
    act(domain, "freeze")
    return ids


def preview(domain, **target):
    found = Preview(PreviewDisqualification(**target))
    while (needed := domain.read(found.prepare)) is not None:
        found.learn([by_lot(match.programs) for match in needed])
    return domain.write(found.show)


@pytest.mark.parametrize(
    ("seed", "rules"), [(1, {}), (2, {}), (3, {"ranking": "balanced"}), (4, {"seats": 3})]
)
@pytest.mark.parametrize("how", ["ban", "remove"])
def test_the_boards_become_those_of_a_contest_without_it(domain, tmp_path, monkeypatch, seed, rules, how):
    monkeypatch.setattr(leagues, "PLACES", 4)
    monkeypatch.setattr(recounts, "RESULTS_AT_ONCE", 25)
    lot = random.Random(seed)
    sent = [(second, f"p{lot.randrange(6)}", second + 1) for second in range(14)]
    _, cheat, cheats_first = sent[1]
    fair = [one for one in sent if (one[1] != cheat if how == "ban" else one[2] != cheats_first)]
    (tmp_path / "fair").mkdir()
    with closing((other := Domain(tmp_path / "fair")).database):
        hold_contest(other, fair, rules, freeze_after=8)
        expected = everything(other)

    entry = hold_contest(domain, sent, rules, freeze_after=8)[cheats_first]
    before, standings = everything(domain), contest(domain, live=True).standings
    foretold = preview(domain, **({"player": cheat} if how == "ban" else {"entry": entry}))
    assert everything(domain) == before
    domain.ban(cheat) if how == "ban" else domain.remove(entry)
    play(domain)
    assert everything(domain) == expected
    domain.write(referee.rebuild)
    assert everything(domain) == expected

    old, new = (
        {line.player: (line.rank, line.score) for line in lines}
        for lines in (standings, contest(domain, live=True).standings)
    )
    moves = [move for changed in foretold.boards for move in changed.moves]
    assert {move.player: (move.rank_after, move.score_after) for move in moves} == {
        player: new.get(player, (None, None)) for player in old if old[player] != new.get(player)
    }
    if how == "ban":
        domain.ban(cheat, banned=False)
        play(domain)
        assert everything(domain) == before


def test_the_warrior_that_a_removed_one_replaced_returns_at_once(domain):
    begun(domain, [2, 3])
    later = domain.submit("p1", 4, HILL)
    domain.play()
    domain.remove(later)
    assert hill(domain) == [(1, "3", "p2", 3), (2, "2", "p1", 0)]


def submit_killer(domain, player, strength, victim):
    killer = prepare("cores", scorer(strength, str(strength)), "")
    killer = replace(killer, assembly=structs.replace(killer.assembly, retires=[victim]))
    return domain.as_player(
        player, lambda change, who: submissions.submit(change, who, "k", HILL, None, killer, 25)
    )


def test_so_does_one_that_it_retired_with_kill(domain):
    plan(domain, hill=ContestHill(like="tiny"))
    at(domain, 10)
    domain.submit("p1", 2, HILL)
    receipt = submit_killer(domain, "p1", 1, "2")
    assert (receipt.retired, hill(domain)) == (["2"], [(1, "1", "p1", 0)])
    domain.remove(receipt.id)
    assert hill(domain) == [(1, "2", "p1", 0)]


def test_a_warrior_that_arrived_before_the_freeze_is_on_the_frozen_board(domain):
    begun(domain, [1])
    domain.submit("p2", 2, HILL)
    act(domain, "freeze")
    at(domain, 20)
    domain.play()
    assert board(domain) == [(1, "p2", 1000), (2, "p1", 0)]


def test_even_if_a_later_one_overtakes_it_which_stays_secret(domain):
    begun(domain, [1])
    domain.submit("p2", 2, HILL), domain.submit("p2", 3, HILL)
    act(domain, "freeze")
    at(domain, 20)
    domain.submit("p3", 9, HILL)
    domain.play()
    assert hill(domain) == [(1, "3", "p2", 3), (2, "1", "p1", 0)]
    act(domain, "reveal")
    assert [line[1] for line in hill(domain)] == ["9", "3", "1"]


def replaced_then_removed(domain):
    """The warrior that returns has never met p3's."""
    begun(domain, [2, 3])
    later = domain.submit("p1", 5, HILL)
    domain.play()
    domain.submit("p3", 1, HILL)
    domain.play()
    return later


def test_a_contest_does_not_finish_before_its_recount_even_if_a_match_fails(domain):
    domain.remove(replaced_then_removed(domain))
    act(domain, "end")
    assert (contest(domain).status, "being recounted" in contest(domain).note) == ("ended", True)
    domain.play(outcome=lambda _: "broken")
    at(domain, 20)
    assert (contest(domain).status, "could not be played" in contest(domain).note) == ("ended", True)
    assert len(domain.write(retries.retry)) == 1
    domain.play()
    at(domain, 21)
    assert (contest(domain).status, board(domain)) == (
        "finished",
        [(1, "p2", 1000), (2, "p1", 500), (3, "p3", 0)],
    )


def test_a_recount_still_plays_the_warrior_of_a_player_who_left_after_the_finish(domain):
    later = replaced_then_removed(domain)
    act(domain, "end")
    domain.delete("p3")
    domain.write(storage.prune)
    domain.disqualify(later)
    assert domain.read(
        lambda session: [
            seat.entry.code != b"" for seat in session.get(StoredMatch, domain.pending()[0]).seats
        ]
    ) == [True, True]
    domain.play()
    assert [(line[1], line[3]) for line in hill(domain)] == [("3", 6), ("2", 3), ("(removed)", 0)]


def test_a_failed_duel_of_a_recount_can_be_retried_after_its_player_has_left(domain):
    domain.remove(replaced_then_removed(domain))
    act(domain, "end")
    domain.play(outcome=lambda _: "broken")
    domain.delete("p3")
    assert len(domain.write(retries.retry)) == 1
    domain.play()
    at(domain, 20)
    assert contest(domain).status == "finished"


def test_a_cheat_who_has_deleted_their_account_can_still_be_found_and_banned(domain):
    begun(domain, [1, 2, 3])
    act(domain, "end")
    domain.delete("p3")
    [found] = domain.read(roster.players, Audience(Player(host=True)), ListPlayers(containing="deleted"))
    assert preview(domain, player=found.name).boards
    domain.write(
        lambda change: moderation.ban(change, moderation.non_host(change.session, found.name, True), False)
    )
    assert board(domain) == [(1, "p2", 1000), (2, "p1", 0)]


def test_kill_after_a_freeze_does_not_keep_an_earlier_warrior_off_the_frozen_board(domain):
    begun(domain, [1])
    domain.submit("p2", 2, HILL)
    act(domain, "freeze")
    at(domain, 20)
    assert submit_killer(domain, "p2", 3, "2").retired == []
    domain.play()
    assert (hill(domain)[0][1], hill(domain, LIVE)[0][1]) == ("2", "3")
