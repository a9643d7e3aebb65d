"""Tournaments on a real server, with real matches."""

import random
import time

import pytest
from sqlalchemy import update

from corehill_arena.protocol import requests
from corehill_arena.protocol.messages import Changed, ErrorCode, Refusal
from corehill_arena.protocol.profiles import GetProfile, ListRatings
from corehill_arena.protocol.tournaments import (
    FORMATS,
    CancelTournament,
    CreateTournament,
    ListPairings,
    ListTournaments,
    StartTournament,
    WithdrawFromTournament,
)
from corehill_arena.support.bundled import EXAMPLES
from corehill_server.domain import operator_log, referee
from corehill_server.domain.tournaments import lifecycle, records
from corehill_server.store.tournament_models import Tournament
from tests.support.cups import create, enter, get, once
from tests.support.databases import writing
from tests.support.domain import LEAGUES
from tests.support.servers import PATIENCE, scorer, wait_until

pytestmark = pytest.mark.slow


def refusal(client, request):
    with pytest.raises(Refusal) as caught:
        client.call(request)
    return caught.value.code


def operate(server, *words):
    done = server.admin("tournament", *words)
    assert done.returncode == 0, done.stderr
    return done.stdout


def bring_forward(server, name):
    """Stands in for the wait, which no test could time on a busy machine."""
    with writing(server) as change:
        change.session.execute(
            update(Tournament).where(Tournament.name == name).values(starts_at=time.time())
        )


def test_entries_are_secret_until_the_start_and_replaced_or_withdrawn_ones_for_ever(server, players, cup):
    ann, bob, cat, *_ = players
    guest = server.client()
    create(ann, cup)
    replaced, kept = (enter(bob, cup, scorer(points, f"{cup}-bob{points}")).id for points in (1, 2))
    withdrawn = enter(cat, cup, scorer(3, f"{cup}-cat")).id
    cat.call(WithdrawFromTournament(tournament=cup))
    own = enter(ann, cup, scorer(4)).id

    def assert_hidden(*entry_ids):
        for viewer in (guest, ann):
            listed = [
                *viewer.call(requests.ListEntries(limit=200)),
                *viewer.call(GetProfile(player="bob")).warriors,
            ]
            assert not {entry.id for entry in listed} & set(entry_ids)
            for entry in entry_ids:
                trial = requests.Trial(league="tiny", source=scorer(1), opponents=[entry])
                for request in (requests.GetEntry(entry=entry), requests.ListMatches(entry=entry), trial):
                    assert refusal(viewer, request) == ErrorCode.NOT_FOUND
        for entry in entry_ids:
            assert (
                refusal(ann, requests.PlayFriendly(league="tiny", entries=[entry, entry]))
                == ErrorCode.NOT_FOUND
            )

    assert_hidden(replaced, kept, withdrawn)
    assert [(s.player, s.name, s.entry) for s in get(ann, cup).standings] == [
        ("bob", "(secret)", None),
        ("ann", "scorer-4", own),
    ]
    assert bob.source(replaced) == scorer(1, f"{cup}-bob1")
    ann.call(StartTournament(tournament=cup))
    assert guest.source(kept) == scorer(2, f"{cup}-bob2")
    assert [(s.rank, s.player, s.score) for s in once(guest, cup, "finished").standings] == [
        (1, "ann", 1),
        (2, "bob", 0),
    ]
    assert_hidden(replaced, withdrawn)
    assert guest.leaderboard("tiny") == []


def test_a_retry_changes_nothing(players, cup):
    ann = players[0]
    assert create(ann, cup, key="k").id == create(ann, cup, key="k").id
    assert (
        refusal(players[1], CreateTournament(name=cup, league="tiny", format="swiss", key="k"))
        == ErrorCode.CONFLICT
    )
    for other in (
        {"format": "swiss"},
        {"league": "dish"},
        {"starts_at": time.time() + 99},
    ):
        terms = {"name": cup, "league": "tiny", "format": "rr", "key": "k"} | other
        assert refusal(ann, CreateTournament(**terms)) == ErrorCode.CONFLICT
    first = enter(ann, cup, scorer(1), key="first")
    second = enter(ann, cup, scorer(2), key="second")
    assert enter(ann, cup, scorer(1), key="first") == first
    assert [line.entry for line in get(ann, cup).standings] == [second.id]


def test_only_the_organiser_starts_or_cancels_and_only_while_it_is_open(server, players, cup):
    ann, bob, cat, *_ = players
    start, cancel, withdraw = (
        kind(tournament=cup) for kind in (StartTournament, CancelTournament, WithdrawFromTournament)
    )
    create(ann, cup)
    enter(ann, cup, scorer(1))
    assert refusal(ann, start) == ErrorCode.CONFLICT
    with pytest.raises(Refusal, match="tiny allows 4"):
        enter(bob, cup, scorer(1) * 3)
    enter(bob, cup, scorer(2))
    for request in (start, cancel):
        assert refusal(bob, request) == ErrorCode.FORBIDDEN
        assert refusal(server.client(), request) == ErrorCode.LOGIN_REQUIRED
    assert refusal(cat, withdraw) == ErrorCode.NOT_FOUND
    ann.call(start)
    assert refusal(ann, cancel) == refusal(ann, start) == ErrorCode.CONFLICT
    once(ann, cup, "finished")
    assert refusal(bob, withdraw) == ErrorCode.CONFLICT
    with pytest.raises(Refusal, match="has finished"):
        enter(cat, cup, scorer(3))


def test_the_quota_counts_unfinished_tournaments(start_server):
    ann = start_server(leagues=LEAGUES, limits={"tournaments_per_player": 2}, workers=0).player("ann")
    create(ann, "a")
    create(ann, "b")
    assert refusal(ann, CreateTournament(name="c", league="tiny", format="swiss")) == ErrorCode.LIMIT
    ann.call(CancelTournament(tournament="a"))
    create(ann, "c")
    newest, middle = ann.call(ListTournaments(limit=2))
    assert (newest.name, middle.name) == ("c", "b")
    assert [one.name for one in ann.call(ListTournaments(before=middle.id))] == ["a"]
    assert [one.name for one in ann.call(ListTournaments(status="open", league="tiny"))] == ["c", "b"]


def test_it_starts_at_its_time_and_its_channel_shows_its_games(server, players, cup):
    create(players[0], cup, "single", starts_at=time.time() + 3600)
    for points, player in enumerate(players[:2], 1):
        enter(player, cup, scorer(points))
    guest = server.client()
    with guest.watch(channel=f"tournament:{cup}") as stream:
        bring_forward(server, cup)
        showing = stream.next_view(PATIENCE).showing
    (final,) = guest.call(ListPairings(tournament=cup))
    assert (showing.match.id, showing.match.tournament, showing.caption) == (
        final.match,
        cup,
        f"{cup}, final",
    )
    assert [match.id for match in guest.call(requests.ListMatches(tournament=cup))] == [final.match]
    assert refusal(guest, requests.WatchChannel(channel="tournament:none")) == ErrorCode.NOT_FOUND


def test_the_dish_has_tournaments_too(players, cup):
    players[0].call(CreateTournament(name=cup, league="dish", format="double"))
    for player, path in zip(players[:2], sorted(EXAMPLES.rglob("*.genes")), strict=False):
        enter(player, cup, path.read_text())
    players[0].call(StartTournament(tournament=cup))
    finished = once(players[0], cup, "finished")
    assert (finished.game, [line.rank for line in finished.standings]) == ("genes", [1, 2])
    assert players[0].call(ListPairings(tournament=cup, round=1))[0].status == "played"


def test_an_operator_s_ranked_series_recurs_rates_and_stops(server, players, cup):
    guest = server.client()
    guest.call(requests.Subscribe(topic=f"tournament:{cup}"))
    assert "recurs every 1w" in operate(
        server, "create", cup, "--league=tiny", "--ranked", "--at=+1h", "--every=7d", "--zone=utc"
    )
    assert guest.next_event(PATIENCE) == Changed(topic=f"tournament:{cup}")
    for points, player in enumerate(players[:3], 1):
        enter(player, cup, scorer(points))
    assert refusal(players[0], StartTournament(tournament=cup)) == ErrorCode.FORBIDDEN
    due = get(guest, cup).starts_at
    bring_forward(server, f"{cup}-1")
    first = once(guest, f"{cup}-1", "finished")
    second = get(guest, cup)
    assert (second.name, second.status, second.ranked, second.entrants) == (f"{cup}-2", "open", True, 0)
    assert second.starts_at == pytest.approx(due + 7 * 86_400)
    assert {match.tournament for match in guest.call(requests.ListMatches(tournament=cup))} == {first.name}
    assert refusal(guest, requests.ListMatches(tournament="nonesuch")) == ErrorCode.NOT_FOUND
    rated = guest.call(ListRatings())
    assert (len(rated), rated[0].player) == (3, "cat")

    assert f"{cup}-2 is the last" in operate(server, "stop", cup)
    too_few = server.admin("tournament", "start", cup)
    assert (too_few.returncode, "at least 2 entrants" in too_few.stderr, "Traceback" in too_few.stderr) == (
        1,
        True,
        False,
    )
    operate(server, "cancel", cup)
    assert (get(guest, cup).name, get(guest, cup).status) == (f"{cup}-2", "cancelled")
    with writing(server) as change:
        logged = [(line.action, line.detail) for line in operator_log.newest(change.session, None, 3)]
    assert [action for action, _ in logged] == ["tournament cancel", "tournament stop", "tournament create"]
    assert all(cup in detail for _, detail in logged)


def test_killing_the_server_again_and_again_changes_no_result_or_rating(start_server, monkeypatch):
    def outcome(kills):
        server = start_server(leagues=LEAGUES, workers=2 if kills else 1)
        players = [server.player(f"p{number}") for number in range(7)]
        guest = players[0]
        for form in FORMATS:
            create(guest, form, form)
            for player, points in zip(players, [3, 9, 5, 5, 1, 7, 2], strict=True):
                enter(player, form, scorer(points))
        monkeypatch.setattr(lifecycle, "_LOTS", random.Random(1))
        with writing(server) as change:
            for form in FORMATS:
                tournament = records.find(change.session, form)
                tournament.ranked = True
                lifecycle.start(change, tournament)
        for played in kills:
            wait_until(lambda least=played: len(guest.call(requests.ListMatches())) >= least)
            server.kill()
            server.start()
        tables = [once(guest, form, "finished").standings for form in FORMATS]
        games = [
            sorted((game.id, game.seeds, game.status, game.winner, game.wins) for game in guest.call(request))
            for request in (ListPairings(tournament=form) for form in FORMATS)
        ]
        found = tables, games, guest.call(ListRatings()), guest.call(GetProfile(player="p2")).head_to_head
        with writing(server) as change:
            referee.rebuild(change)
        assert guest.call(ListRatings()) == found[2]
        return found

    assert outcome(kills=(5, 30)) == outcome(kills=())
