"""Which topics can be subscribed to."""

import pytest

from corehill_arena.protocol.messages import Changed
from corehill_arena.protocol.requests import Subscribe
from corehill_server.running.topic_names import check_topic
from tests.support.plays import challenge, refused
from tests.support.servers import PATIENCE, tiny_hill

GOOD = (
    "leagues tournaments contests players queue compiling site league:not-yet league:94nop "
    "league:my_night.hill tournament:night.final tournament:weekly-12 player:Ada_L.1 entry:1 "
    "match:2147483647 account:7"
)
BAD = (
    "league league: league:* league:a:b league:tle/addition league:-a league:{name} league:näno leagues:nano "
    f"tournament:a,b player:@ada player:{'a' * 33} entry:0 entry:01 entry:-1 entry:1.0 "
    "match:2147483648 contest:a"
)


@pytest.mark.parametrize("topic", GOOD.split())
def test_a_topic_that_could_exist_is_taken(topic):
    check_topic(topic, 7)


@pytest.mark.parametrize("topic", [*BAD.split(), "", "league:a b", "league:nano\n"])
def test_one_that_never_could_is_refused(topic):
    with refused("not_found", "league:NAME"):
        check_topic(topic, 7)


def test_a_name_ignores_case_and_comes_back_as_it_was_spelt(start_server):
    server = start_server(leagues={"tiny.toml": tiny_hill()})
    listeners = {topic: server.client() for topic in ("league:tiny", "league:Tiny")}
    for topic, listener in listeners.items():
        listener.call(Subscribe(topic=topic))
    challenge(server.player("ada"), 1)
    for topic, listener in listeners.items():
        assert listener.next_event(PATIENCE) == Changed(topic=topic)
