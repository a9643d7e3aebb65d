"""One client's conversation, whatever carries it.

The first request must be `hello`. After that, requests run side by side and each gets exactly one `reply`
or `error` with its id. A frame that cannot be understood gets an error without an id, and closes it.
"""

import time
from typing import Any, Protocol

from twisted.internet.defer import Deferred

from corehill_arena.protocol import framing
from corehill_arena.protocol.messages import Error, ErrorCode, Refusal, Reply
from corehill_arena.protocol.requests import Hello, Resume
from corehill_arena.support.contact import with_contact
from corehill_server.edge.caller import Peer
from corehill_server.edge.handlers import answer, parse_request
from corehill_server.edge.services import Services
from corehill_server.support.limits import Rate, over_limit
from corehill_server.support.threads import in_background, reactor

GOODBYE_SECONDS = 5
EXCESS_PER_MINUTE = 200


class Link(Protocol):
    """What a transport offers."""

    def send(self, payload: bytes) -> None: ...

    def close(self) -> None:
        """Close once everything has been sent."""

    def abort(self) -> None: ...


class Connection(Peer):
    """A transport calls `opened`, `received`, `receiving` and `lost`, and registers this as its producer."""

    def __init__(self, services: Services, host: str, link: Link) -> None:
        super().__init__(services, host)
        self._link = link
        self._greeted = False
        self._uncounted = {Hello.tag(), Resume.tag()}
        """One of each, so that a flood from the guests at an address locks none of its players out."""
        self._in_flight: set[Deferred[None]] = set()
        self._excess = Rate("requests over the limits", EXCESS_PER_MINUTE, 60, time.monotonic)
        self._unsent = 0
        self._deadline: Any = None
        self._partial_deadline: Any = None

    def opened(self) -> None:
        services, limits = self.services, self.services.limits
        from_here = services.connections_from.take(self.address)
        services.peers.add(self)
        self._deadline = reactor.callLater(
            limits.idle_seconds, self._time_out, "Nothing came", limits.idle_seconds
        )
        if len(services.peers) > limits.connections:
            self.refuse(over_limit("connections to this server", limits.connections, "Try again later."))
        elif from_here > (most := limits.connections_per_address * self.allowance):
            self.refuse(over_limit("connections from your address", most, "Close some of them."))

    def received(self, payload: bytes) -> None:
        if self.closed:
            return
        self._deadline.reset(self.services.limits.idle_seconds)
        self.receiving(False)
        fault: Refusal | None = None
        try:
            message = framing.decode_request(payload)
        except framing.Unreadable as unreadable:
            message, fault = unreadable.envelope, unreadable
        except Refusal as refusal:
            self.refuse(refusal)
            return
        work = in_background(self._serve(message, fault))
        self._in_flight.add(work)
        work.addBoth(lambda _: self._in_flight.discard(work))

    def received_filler(self) -> None:
        """Counts something that costs as much to read as a request and is none, such as a WebSocket ping."""
        try:
            self.count_request()
        except Refusal as refusal:
            self.refuse(refusal)

    def receiving(self, partly: bool) -> None:
        """Says whether a frame has begun and not ended. Trickling its bytes in earns no more time."""
        if partly and self._partial_deadline is None and not self.closed:
            seconds = self.services.limits.partial_frame_seconds
            self._partial_deadline = reactor.callLater(
                seconds, self._time_out, "A frame stayed half sent", seconds
            )
        elif not partly:
            _cancel(self._partial_deadline)
            self._partial_deadline = None

    def refuse(self, refusal: Refusal, request_id: int | None = None) -> None:
        if not self.closed:
            self._send_error(request_id, refusal)
            self._release()
            self._deadline = reactor.callLater(GOODBYE_SECONDS, self._link.abort)
            self._link.close()

    def lost(self) -> None:
        self._release()
        _cancel(self._deadline)
        if self in self.services.peers:
            self.services.peers.remove(self)
            self.services.connections_from.release(self.address)

    def send_encoded(self, payload: bytes) -> None:
        if self.closed:
            return
        if self.congested:
            self._unsent += len(payload)
            if self._unsent > self.services.limits.unsent_bytes:
                self._release()
                self._link.abort()
                return
        self._link.send(payload)

    def pauseProducing(self) -> None:
        self.congested = True

    def resumeProducing(self) -> None:
        self.congested, self._unsent = False, 0

    def stopProducing(self) -> None:
        self._release()

    async def _serve(self, message: dict[str, Any], fault: Refusal | None) -> None:
        request_id = message["id"]
        try:
            self._admit_request(message["type"])
            if not self._greeted and message["type"] != Hello.tag():
                raise Refusal(ErrorCode.BAD_REQUEST, "The first request must be `hello`. Send that first.")
            if fault:
                raise fault
            result = await answer(self, parse_request(message))
        except Refusal as refusal:
            if self._greeted:
                self._send_error(request_id, refusal)
            else:
                self.refuse(refusal, request_id)
        else:
            self._greeted = True
            self.send(Reply(id=request_id, result=result))

    def _admit_request(self, tag: str) -> None:
        """Refusing takes time too, so a client that takes no notice of refusals is closed."""
        most = self.services.limits.requests_in_flight
        try:
            if tag not in self._uncounted:
                self.count_request()
            self._uncounted.discard(tag)
            if len(self._in_flight) >= most:
                raise over_limit("unanswered requests", most, "Wait for their answers.")
        except Refusal:
            try:
                self._excess.spend(None)
            except Refusal as last:
                self.refuse(last)
            raise

    def _send_error(self, request_id: int | None, refusal: Refusal) -> None:
        self.send(
            Error(
                id=request_id,
                code=refusal.code,
                message=with_contact(refusal.message, self.services.site.contact),
                diagnostics=refusal.diagnostics,
                retry_after=refusal.retry_after,
                invalid=refusal.invalid,
            )
        )

    def _time_out(self, what: str, seconds: float) -> None:
        self.refuse(Refusal(ErrorCode.LIMIT, f"{what} for {seconds:g} seconds. Connect again."))

    def _release(self) -> None:
        if self.closed:
            return
        self.leave()
        _cancel(self._deadline)
        self.receiving(False)
        for topic in self.topics:
            self.services.topics.unsubscribe(topic, self)
        self.services.broadcasts.leave_all(self)
        self.services.debuggers.forget(self)


def _cancel(call: Any) -> None:
    if call is not None and call.active():
        call.cancel()
