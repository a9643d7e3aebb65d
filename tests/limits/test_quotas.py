"""Each rate and quota: the last that is allowed, the first that is refused, and whom it leaves alone."""

import pytest

from corehill_server.edge.caller import TRIALS_KEPT
from corehill_server.support.limits import Limits
from tests.limits.conftest import SMALL_QUOTAS
from tests.support.lines import assert_error, new_address, packed
from tests.support.processes import workers_frozen
from tests.support.servers import PASSWORD, scorer, tiny_hill, wait_until


def assert_rate(line, setting, what, kind, fields):
    """`fields` gives those of the nth request."""
    most = SMALL_QUOTAS[setting]
    for index in range(most):
        line.call(kind, **fields(index))
    assert line.refused("limit", f"{what}: the limit is {most} in", kind, **fields(most))["retry_after"] > 0


def test_registrations(strict, dial):
    def account(index):
        return {"name": f"many-{index}", "password": PASSWORD}

    line = dial(strict)
    line.refused("bad_request", "too short", "register", name="slip", password="short")
    assert_rate(line, "registrations_per_hour", "registrations", "register", account)
    dial(strict).call("register", **account(2))


def test_logins_and_the_oldest_token_giving_way(strict, dial):
    first = dial(strict).register()
    line = dial(strict)
    assert_rate(
        line, "logins_per_minute", "logins", "log_in", lambda _: {"name": first.name, "password": PASSWORD}
    )
    assert len(line.call("list_tokens")) == SMALL_QUOTAS["tokens_per_player"]
    first.refused("login_required", "revoked", "list_tokens")


def test_wrong_passwords_stop_the_guesser_and_not_the_owner(strict, dial):
    name, guesser = dial(strict).register().name, dial(strict)
    guesser.send(*[packed("log_in", name=name, password=f"guess {index}") for index in range(3)])
    codes = sorted(guesser.answer()["code"] for _ in range(3))
    assert codes == ["bad_credentials"] * SMALL_QUOTAS["failed_logins_per_minute"] + ["limit"]
    dial(strict).call("log_in", name=name, password=PASSWORD)


def test_checks(strict, dial):
    assert_rate(dial(strict), "checks_per_minute", "checks", "check", lambda _: {"game": "tle", "source": ""})


def test_submissions_count_by_player_with_friendlies_and_tournament_entries(strict, dial):
    line = dial(strict).register()
    line.call("create_tournament", name="counted", league="tiny", format="swiss")
    elsewhere = dial(strict)
    elsewhere.call("resume", token=line.token)
    line.call("play_friendly", league="tiny", entries=[1, 2])
    line.call("submit", league="empty", source=scorer(1), key="1")
    line.call("enter_tournament", tournament="counted", source=scorer(1), key="2")
    elsewhere.refused("limit", "3 in 60 seconds", "submit", league="empty", source=scorer(2), key="3")


def test_submissions_in_a_day(start_server, dial):
    server = start_server(leagues={"tiny.toml": tiny_hill()}, limits={"submissions_per_day": 2}, workers=0)
    line = dial(server).register()
    for points in (1, 2):
        line.call("submit", league="tiny", source=scorer(points), key=str(points))
    line.refused("limit", "2 in 86400 seconds", "submit", league="tiny", source=scorer(3), key="3")


def test_waiting_submissions(strict, dial):
    line, other = dial(strict).register(), dial(strict).register()
    with workers_frozen(strict):
        for points in (11, 12):
            line.call("submit", league="tiny", source=scorer(points), key=str(points))
        line.refused("limit", "waiting: the limit is 2", "submit", league="tiny", source=scorer(13), key="13")
        other.call("submit", league="tiny", source=scorer(13), key="13")
    strict.wait_until_idle()


def test_tournaments_at_once_and_in_a_day(strict, dial):
    line = dial(strict).register()
    terms = {"league": "tiny", "format": "swiss"}
    for name in ("one", "two"):
        line.call("create_tournament", name=name, **terms)
    line.refused("limit", "open or running: the limit is 2", "create_tournament", name="three", **terms)
    for name in ("one", "two"):
        line.call("cancel_tournament", tournament=name)
    line.call("create_tournament", name="three", **terms)
    line.refused("limit", "24 hours: the limit is 3", "create_tournament", name="four", **terms)


def test_trials(strict, dial):
    trial = {"league": "tiny", "source": scorer(21)}
    assert_rate(dial(strict), "trials_per_minute", "trials", "trial", lambda _: trial)


COMPARISON = {"league": "tiny", "old": scorer(1), "new": scorer(2)}


def test_comparisons_and_their_matches(strict, dial):
    assert_rate(dial(strict), "comparisons_per_minute", "comparisons", "compare", lambda _: COMPARISON)
    found = dial(strict).call("compare", **COMPARISON)
    assert found["matches"] == 2
    assert found["notes"][-1].startswith("It played 1 of the")


def test_trials_at_once_and_a_leavers_trials_being_dropped(strict, dial):
    line, onlooker = dial(strict), dial(strict)

    def queued():
        return sum(lane["queued"] for lane in onlooker.call("get_queue")["lanes"])

    with workers_frozen(strict):
        line.send(*[packed("trial", league="tiny", source=scorer(22))] * 3)
        assert_error(line.answer(), "limit", "trials at once from your address: the limit is 2")
        wait_until(queued)
        line.close()
        wait_until(lambda: not queued())


def test_a_connection_keeps_its_latest_trial_matches(public, dial):
    line, newest = dial(public), 0
    while newest <= TRIALS_KEPT:
        report = line.call("trial", league="tiny", source=scorer(23))
        newest = max(match["id"] for match in report["matches"])
    assert line.call("get_match", match=newest - TRIALS_KEPT + 1, trial=True)["rounds"]
    line.refused("not_found", "trial again", "get_match", match=newest - TRIALS_KEPT, trial=True)


def test_subscriptions(public, dial):
    line, most = dial(public), Limits().subscriptions
    for entry in [*range(1, most + 1), 1]:
        line.call("subscribe", topic=f"entry:{entry}")
    line.refused("limit", f"subscriptions: the limit is {most}", "subscribe", topic="queue")
    line.call("unsubscribe", topic="entry:1")
    line.call("subscribe", topic="queue")


def test_streams_on_a_connection(strict, dial):
    line = dial(strict)
    streams = [line.call("watch_channel"), line.call("watch_channel", channel="league:tiny")]
    line.refused("limit", "this connection: the limit is 2", "watch_match", match=1)
    line.call("unwatch", stream=streams[0])
    line.call("unwatch", stream=line.call("watch_match", match=1))


@pytest.mark.parametrize("kind", ["replay", "tournament channel"])
def test_replays_from_an_address_and_on_the_server(strict, dial, kind):
    opening = ("watch_match", {"match": 1})
    if kind == "tournament channel":
        dial(strict).register().call("create_tournament", name="aired", league="tiny", format="swiss")
        opening = ("watch_channel", {"channel": "tournament:aired"})
    crowded, opened = new_address(), []

    def open_replay(address=None):
        line = dial(strict, address=address)
        opened.append((line, line.call("watch_match", match=1, paused=True)))

    for _ in range(SMALL_QUOTAS["replays_per_address"]):
        open_replay(crowded)
    dial(strict, address=crowded).refused("limit", "your address: the limit is 3", opening[0], **opening[1])
    while len(opened) < SMALL_QUOTAS["replays"]:
        open_replay()
    late = dial(strict)
    late.refused("limit", "this server: the limit is 5", opening[0], **opening[1])
    late.call("watch_channel")
    for line, stream in opened:
        line.call("unwatch", stream=stream)
    late.call("unwatch", stream=late.call(opening[0], **opening[1]))


def test_seeks_count_with_the_opening_and_pausing_is_free(strict, dial):
    line = dial(strict)
    stream = line.call("watch_match", match=1)
    for tick in range(SMALL_QUOTAS["seeks_per_minute"] - 1):
        line.call("control", stream=stream, tick=tick)
    line.refused("limit", "replay seeks: the limit is 4 in", "control", stream=stream, round=1)
    line.call("control", stream=stream, paused=True)
    line.call("unwatch", stream=stream)
