"""The client against a real server, over a wire that breaks."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from corehill import Client, Refusal, ServerUnreachable, requests
from corehill_arena.protocol.messages import Changed
from corehill_arena.protocol.requests import ListEntries, ListMatches, Subscribe
from tests.support.servers import PASSWORD, PATIENCE, scorer, tiny_hill, wait_until


@pytest.fixture
def client(wire, new_name):
    with Client(wire.address, patience=PATIENCE) as client:
        client.register(new_name, PASSWORD)
        yield client


def test_a_submission_whose_answer_is_lost_is_entered_once(client, wire, hill):
    wire.lose_answer_to("submit")
    receipt = client.submit(scorer(5), hill)
    first, second = wire.asked("submit")
    assert first["key"] == second["key"]
    assert [entry.id for entry in client.call(ListEntries(league=hill))] == [receipt.id]
    assert client.wait(receipt.id).report.rank == 1


def test_a_request_that_is_not_safe_twice_is_sent_once(client, wire):
    wire.lose_answer_to("change_password")
    with pytest.raises(ServerUnreachable, match="may have done"):
        client.call(requests.ChangePassword(old=PASSWORD, new="another password"))
    assert len(wire.asked("change_password")) == 1
    client.call(requests.LogIn(name=client.player, password="another password"))


def test_changes_that_are_safe_twice_are_sent_again_and_made_once(client, wire, hill):
    entries = [client.wait(client.submit(scorer(points), hill).id).info.id for points in (4, 5)]

    def call_losing_the_first_answer(request):
        wire.lose_answer_to(request.tag())
        result = client.call(request)
        assert len(wire.asked(request.tag())) == 2
        return result

    draft = requests.SaveDraft(key="mine", league=hill, name="Mine", source="NOP", keep=True)
    assert call_losing_the_first_answer(draft).revision == 1
    call_losing_the_first_answer(requests.DeleteDraft(key="mine"))
    assert client.call(requests.ListDrafts()) == []

    friendly = requests.PlayFriendly(league=hill, entries=entries)
    assert call_losing_the_first_answer(friendly).id == client.call(friendly).id

    events = len(client.call(requests.ListHistory(league=hill)))
    call_losing_the_first_answer(requests.Retire(entry=entries[0]))
    assert client.entry(entries[0]).info.status == "retired"
    assert len(client.call(requests.ListHistory(league=hill))) == events + 1

    call_losing_the_first_answer(requests.LogOut())
    assert client.token is None


def test_a_new_tournament_is_sent_again_only_if_it_has_a_key(client, wire, hill):
    terms = {"league": hill, "format": "swiss"}
    wire.lose_answer_to("create_tournament")
    with pytest.raises(ServerUnreachable, match="may have done"):
        client.call(requests.CreateTournament(name="without-key", **terms))
    wire.lose_answer_to("create_tournament")
    client.call(requests.CreateTournament(name="with-key", key="once", **terms))
    assert [one["name"] for one in wire.asked("create_tournament")] == ["without-key", "with-key", "with-key"]
    assert [one.name for one in client.call(requests.ListTournaments(league=hill))] == [
        "with-key",
        "without-key",
    ]


def test_subscriptions_are_renewed(client, wire, hill):
    changed = Changed(topic=f"league:{hill}")
    client.call(Subscribe(topic=changed.topic))
    wire.cut()
    assert client.next_event(PATIENCE) == changed
    assert client.next_event(0) is None
    client.submit(scorer(5), hill)
    assert client.next_event(PATIENCE) == changed


def test_a_replay_goes_on_where_it_was(client, wire):
    [match] = client.call(ListMatches(league="standard", limit=1))
    with client.watch(match.id, paused=True) as stream:
        stream.control(round=1, tick=3000, speed=4.0)
        before = next(view for view in stream if view.picture.frame.tick == 3000).picture
        wire.cut()
        wait_until(lambda: not client.connected)
        assert stream.inspect(0)
        after = stream.next_view(PATIENCE)
    frame = after.picture.frame
    assert (frame.round, frame.tick, frame.speed, frame.paused) == (1, 3000, 4.0, True)
    assert after.picture.values == before.values
    assert after.showing.match.id == match.id
    assert stream.next_view() is None


def test_a_channel_is_joined_again_and_cannot_be_steered(client, wire):
    with client.watch() as stream:
        assert stream.next_view(PATIENCE)
        wire.cut()
        wait_until(lambda: stream.next_view(PATIENCE) and len(wire.asked("watch_channel")) == 2)
        assert len(stream.next_view(PATIENCE).showing.match.seats) == 2
        with pytest.raises(Refusal):
            stream.control(paused=True)


def test_threads_share_a_client_through_a_cut(client, wire):
    def ask(number):
        if number == 20:
            wire.cut()
        return client.entry(1 + number % 2).info.id

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(ask, range(60))) == [1, 2] * 30


def test_a_wait_outlives_a_killed_server(start_server):
    server = start_server(leagues={"standard.toml": tiny_hill()}, workers=0)
    with Client(server.address, patience=PATIENCE) as client, ThreadPoolExecutor(1) as pool:
        client.register("ada", PASSWORD)
        client.submit(scorer(5))
        entry = client.submit(scorer(9)).id
        with pytest.raises(TimeoutError):
            client.wait(entry, timeout=0.05)
        seen = []
        waiting = pool.submit(client.wait, entry, seen.append, PATIENCE)
        assert wait_until(lambda: seen)[0].total == 1
        server.kill()
        server.workers = 1
        server.start()
        assert waiting.result().report.rank == 1
        assert client.player == "ada"
