"""Messages as bytes: msgpack, on TCP behind a 4-byte big-endian length."""

import re
import struct
from collections.abc import Sized
from typing import Any

import msgpack
import msgspec

from corehill_arena.protocol.messages import ErrorCode, FromServer, Id, Refusal

MAX_REQUEST_BYTES = 128 * 1024
MAX_SERVER_MESSAGE_BYTES = 16 * 1024 * 1024
MAX_REQUEST_DEPTH = 8
MAX_REQUEST_VALUES = 1024
"""In all of a request's lists and maps together."""
MAX_REQUEST_ITEMS = MAX_REQUEST_VALUES
"""In one list or map."""


class Unreadable(Refusal):
    """A request that was not unpacked. Its `id` and `type` are known, so it can be answered as any other."""

    def __init__(self, fault: str, envelope: dict[str, Any]) -> None:
        super().__init__(ErrorCode.BAD_REQUEST, f"The request {fault}")
        self.envelope = envelope


class _Envelope(msgspec.Struct):
    type: str
    id: Id = 0


class _TooManyValues(Exception):
    pass


_LENGTH = struct.Struct(">I")
_from_server = msgspec.msgpack.Decoder(FromServer)


def encode(message: object) -> bytes:
    return msgspec.msgpack.encode(message)


def prefixed(payload: bytes) -> bytes:
    return _LENGTH.pack(len(payload)) + payload


class Splitter:
    """Cuts a byte stream into payloads. An oversized one is refused from its length alone."""

    def __init__(self, limit: int) -> None:
        self._limit = limit
        self._buffer = bytearray()

    @property
    def pending(self) -> bool:
        """Whether bytes are waiting that `pop` has not given out."""
        return bool(self._buffer)

    def feed(self, data: bytes) -> None:
        self._buffer += data

    def pop(self) -> bytes | None:
        if len(self._buffer) < _LENGTH.size:
            return None
        (length,) = _LENGTH.unpack_from(self._buffer)
        if length > self._limit:
            raise Refusal(
                ErrorCode.BAD_FRAME,
                f"A frame of {length:,} bytes is over the limit of {self._limit:,}. "
                "Send each message as msgpack behind a 4-byte big-endian length.",
            )
        end = _LENGTH.size + length
        if len(self._buffer) < end:
            return None
        payload = bytes(self._buffer[_LENGTH.size : end])
        del self._buffer[:end]
        return payload


def decode_request(payload: bytes) -> dict[str, Any]:
    """The map in an untrusted payload, with a valid `id` and a `type` that is text."""
    values = 0

    def counted(container: Sized) -> Sized:
        """Gives up early, because a frame full of tiny containers is slow to unpack."""
        nonlocal values
        values += max(1, len(container))
        if values > MAX_REQUEST_VALUES:
            raise _TooManyValues
        return container

    try:
        message = msgpack.unpackb(
            payload,
            max_array_len=MAX_REQUEST_ITEMS,
            max_map_len=MAX_REQUEST_ITEMS,
            max_ext_len=0,
            list_hook=counted,
            object_hook=counted,
        )
    except msgpack.StackError as error:
        raise _too_deep() from error
    except UnicodeDecodeError as error:
        raise _unreadable(payload, "has text that is not UTF-8", "Encode it as that.") from error
    except (_TooManyValues, ValueError, TypeError, msgpack.UnpackException) as error:
        if isinstance(error, _TooManyValues) or re.search("exceeds max_(array|map)_len", str(error)):
            fault = f"holds more than {MAX_REQUEST_VALUES:,} values"
            raise _unreadable(payload, fault, "Shorten its lists.") from error
        cause = str(error)[:100] or "an unknown byte"
        raise _bad_frame(f"is not msgpack within the limits ({cause})") from error
    _check_shape(message, MAX_REQUEST_DEPTH)
    if not isinstance(message, dict) or not isinstance(message.get("type"), str):
        raise _bad_frame("is not a map with a `type`")
    request_id = message.setdefault("id", 0)
    if type(request_id) is not int or not 0 <= request_id < 2**31:
        raise _bad_frame("has an `id` that is not a whole number from 0 to 2^31 - 1")
    return message


def decode_from_server(payload: bytes) -> FromServer | None:
    """A server's message, or None for a type from a later version, which clients pass over."""
    try:
        message: FromServer = _from_server.decode(payload)
    except msgspec.ValidationError as error:
        if str(error).startswith("Invalid value") and str(error).endswith("`$.type`"):
            return None
        raise
    return message


def _check_shape(value: object, depth: int) -> None:
    if not isinstance(value, dict | list):
        return
    if depth == 0:
        raise _too_deep()
    if isinstance(value, dict) and not all(isinstance(key, str) for key in value):
        raise _bad_frame("has a key that is not text")
    for item in value.values() if isinstance(value, dict) else value:
        _check_shape(item, depth - 1)


def _unreadable(payload: bytes, fault: str, fix: str) -> Refusal:
    """msgspec passes over the other fields without building them."""
    try:
        envelope = msgspec.msgpack.decode(payload, type=_Envelope)
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError):
        return _bad_frame(fault)
    return Unreadable(f"{fault}. {fix}", msgspec.structs.asdict(envelope))


def _too_deep() -> Refusal:
    return _bad_frame(f"is nested more than {MAX_REQUEST_DEPTH} deep")


def _bad_frame(fault: str) -> Refusal:
    return Refusal(ErrorCode.BAD_FRAME, f"The frame {fault}. See the protocol page of the manual.")
