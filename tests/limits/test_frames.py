"""The handshake, and the size and shape of frames and of the fields in them."""

import contextlib

import msgpack
import pytest
from msgspec import inspect

from corehill_arena.protocol import framing
from corehill_arena.protocol.messages import MAX_PAGE, Refusal
from corehill_arena.support.source import MAX_SOURCE_BYTES
from corehill_server.edge.handlers.routing import ROUTES
from tests.support.lines import CONTINUATION, TEXT, WebSocket, assert_error, packed
from tests.support.servers import PASSWORD, scorer


def hello_with(extra):
    """`hello` passes over unknown fields, so it is answered whenever its frame is."""
    return packed("hello", protocol=1, extra=extra)


def sized(size):
    overhead = len(hello_with("x" * 2**16)) - 2**16
    return hello_with("x" * (size - overhead))


def nested(depth):
    extra = 0
    for _ in range(depth - 1):
        extra = [extra]
    return hello_with(extra)


def holding(values):
    return hello_with([[0] * 250] * 4 + [[0] * (values - 1008)])


EDGES = {
    "size": (sized, framing.MAX_REQUEST_BYTES, "over the limit of 131,072"),
    "nesting": (nested, framing.MAX_REQUEST_DEPTH, "nested"),
    "id": (lambda number: packed("ping", id=number), 2**31 - 1, "`id`"),
}
MALFORMED = {
    "empty": b"",
    "no msgpack": b"\xc1",
    "cut short": packed("ping")[:-1],
    "two messages": packed("ping") * 2,
    "a list": msgpack.packb(["ping"]),
    "no type": msgpack.packb({"id": 1}),
    "a number as a key": msgpack.packb({"type": "ping", 1: 2}),
    "bytes as a key": msgpack.packb({"type": "ping", b"id": 2}),
    "broken UTF-8": b"\x81\xa4type\xa2\xff\xfe",
    "an extension": hello_with(msgpack.ExtType(5, b"x")),
    "true as an id": packed("ping", id=True),
    "bottomless": b"\x91" * 100_000,
    "a claim of 4 billion items": b"\xdd\xff\xff\xff\xff",
}


@pytest.mark.parametrize("edge", EDGES)
def test_a_frame_past_an_edge_closes_its_own_connection_only(public, dial, transport, edge):
    frame, most, words = EDGES[edge]
    line = dial(public, transport)
    neighbour = dial(public, transport, line.address)
    line.send(frame(most))
    assert line.answer()["type"] == "reply"
    with contextlib.suppress(ConnectionError):
        line.send(frame(most + 1))
    line.assert_ends_with("bad_frame", words)
    neighbour.call("ping")


@pytest.mark.parametrize("fault", MALFORMED)
def test_a_malformed_frame_gets_one_error_and_nothing_after_it_is_served(public, dial, transport, fault):
    line = dial(public, transport)
    line.send(MALFORMED[fault], packed("ping"))
    line.assert_ends_with("bad_frame", "protocol page")


def test_an_oversized_frame_is_refused_from_its_length_alone(public, dial, transport):
    line = dial(public, transport)
    line.socket.sendall(line.framed(bytes(10**6))[:20])
    line.assert_ends_with("bad_frame", "1,000,000 bytes")


def test_too_many_values_or_broken_text_get_an_answer_and_the_connection_stays(public, dial, transport):
    line = dial(public, transport)
    line.send(holding(framing.MAX_REQUEST_VALUES))
    assert line.answer()["type"] == "reply"
    for payload, request_id, words in [
        (holding(framing.MAX_REQUEST_VALUES + 1), 0, "1,024 values"),
        (packed("debug", breakpoints=[1] * 100_000, id=7), 7, "1,024 values"),
        (packed("check", source="spoilt", id=8).replace(b"spoilt", b"\xed\xa0\x80abc"), 8, "UTF-8"),
    ]:
        line.send(payload)
        answer = line.answer()
        assert answer["id"] == request_id
        assert_error(answer, "bad_request", words)
    line.call("ping")


def limited_fields():
    for tag, route in ROUTES.items():
        for field in inspect.type_info(route.request).fields:
            for kind in getattr(field.type, "types", [field.type]):
                if most := getattr(kind, "max_length", None):
                    yield tag, field.encode_name, most, kind


def test_one_past_the_length_of_any_field_names_it_and_the_connection_stays(public, dial):
    line, fields = dial(public), list(limited_fields())
    assert ("debug", "breakpoints", 256) in [one[:3] for one in fields]
    for tag, name, most, kind in fields:
        is_list = isinstance(kind, inspect.ListType)
        item = [1] if is_list and isinstance(kind.item_type, inspect.IntType) else ["x"] if is_list else "x"
        answer = line.ask(tag, **{name: item * (most + 1)})
        assert (answer["code"], answer["invalid"]["field"]) == ("bad_request", name), (tag, answer)
    line.call("ping")


def test_a_frame_of_tiny_containers_is_given_up_before_its_end_is_read():
    flood = hello_with([[{}] * 256] * 256)
    with pytest.raises(Refusal, match="1,024 values"):
        framing.decode_request(flood[:2000] + b"\xc1")


def test_websocket_fragments_count_towards_one_size(public, dial):
    line = dial(public, WebSocket)
    for size in (framing.MAX_REQUEST_BYTES, framing.MAX_REQUEST_BYTES + 1):
        payload = sized(size)
        line.socket.sendall(line.framed(payload[:-9], final=False) + line.framed(payload[-9:], CONTINUATION))
    assert line.answer()["type"] == "reply"
    line.assert_ends_with("bad_frame", "131,073 bytes")


def test_a_websocket_text_message_is_refused(public, dial):
    line = dial(public, WebSocket)
    line.socket.sendall(line.framed(b'{"type": "ping"}', TEXT))
    line.assert_ends_with("bad_frame", "binary")


@pytest.mark.parametrize(
    ("first", "code", "words"),
    [
        (packed("list_leagues"), "bad_request", "must be `hello`"),
        (packed("hello"), "bad_request", "protocol"),
        (packed("hello", protocol="1"), "bad_request", "protocol"),
        (packed("hello", protocol=0), "unsupported_version", "speaks protocol 1"),
    ],
)
def test_a_failed_handshake_closes_the_connection(public, dial, transport, first, code, words):
    line = dial(public, transport, greet=False)
    line.send(first, packed("hello", protocol=1))
    line.assert_ends_with(code, words)


def test_a_newer_client_is_told_the_servers_version(public, dial, transport):
    assert dial(public, transport, greet=False).call("hello", protocol=99, new="field")["protocol"] == 1


def test_a_browser_at_the_wrong_port_is_told_what_is_spoken_there(public, dial):
    line = dial(public, greet=False)
    line.socket.sendall(b"GET / HTTP/1.1\r\n\r\n")
    line.assert_ends_with("bad_frame", "msgpack")


def test_a_bad_request_in_a_good_frame_leaves_the_connection_open(public, dial, transport):
    line = dial(public, transport)
    line.refused("bad_request", "list_leagues", "list_leages")
    line.refused("bad_request", "colour", "ping", colour="red")
    line.call("ping")


def test_the_size_of_a_source_counts_bytes(public, dial):
    line = dial(public).register()
    full = scorer(1) + ";é"
    full += "x" * (MAX_SOURCE_BYTES - len(full.encode()))
    for kind, fields in {
        "check": {"game": "cores"},
        "trial": {"league": "tiny"},
        "submit": {"league": "empty", "key": "full"},
    }.items():
        line.refused("bad_request", "65,536 bytes", kind, source=full + "x", **fields)
        line.call(kind, source=full, **fields)


def test_diagnostics_do_not_repeat_a_huge_line_fifty_times(public, dial):
    checked = dial(public).call("check", game="genes", source="x " * 32_000)
    assert len(checked["diagnostics"]) == 50
    assert len(msgpack.packb(checked)) < 2 * MAX_SOURCE_BYTES


@pytest.mark.parametrize(
    ("kind", "field", "most", "past", "others"),
    [
        ("get_league", "league", "x" * 80, "x" * 81, {}),
        ("get_entry", "entry", 2**31 - 1, 2**31, {}),
        ("list_entries", "limit", MAX_PAGE, MAX_PAGE + 1, {}),
        ("list_entries", "limit", 1, 0, {}),
        ("list_pairings", "limit", 1024, 1025, {"tournament": "none"}),
        ("log_in", "password", "x" * 1024, "x" * 1025, {"name": "nobody"}),
        ("submit", "key", "k" * 64, "k" * 65, {"league": "tiny", "source": ""}),
        ("trial", "opponents", [1] * 7, [1] * 8, {"league": "none", "source": ""}),
        ("play_friendly", "entries", [1] * 8, [1] * 9, {"league": "tiny"}),
        ("control", "speed", 64.0, 64.001, {"stream": 0}),
        ("control", "speed", 1 / 1024, float("nan"), {"stream": 0}),
    ],
    ids=lambda value: str(value)[:14],
)
def test_a_field_is_bounded(public, dial, kind, field, most, past, others):
    line = dial(public)
    assert line.ask(kind, **{field: most}, **others).get("code") != "bad_request"
    assert_error(line.ask(kind, **{field: past}, **others), "bad_request", f"`{field}`")


def test_a_players_name_and_password_are_bounded(public, dial):
    line = dial(public)
    line.refused("bad_request", "up to 32", "register", name="n" * 33, password=PASSWORD)
    line.refused("bad_request", "at least 8", "register", name="n" * 32, password="p" * 7)
    line.call("register", name="n" * 32, password="p" * 8)


def test_a_programs_name_and_notes_are_cut_to_length(public, dial):
    line = dial(public).register()
    source = f";author {'a' * 49}\n;strategy {'s' * 1001}\n" + scorer(2, "n" * 49)
    entry = line.call("submit", league="empty", source=source, key="long")["id"]
    info = line.call("get_entry", entry=entry)["info"]
    assert (info["name"], info["author"], info["strategy"]) == ("n" * 48, "a" * 48, "s" * 1000)
