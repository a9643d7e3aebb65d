"""A TCP transport that sends at once when it can."""

from typing import Any

from twisted.internet import tcp

_Server: Any = tcp.Server


class EagerTransport(_Server):  # type: ignore[misc]
    """Twisted buffers every write, and asks the kernel to watch the socket until it has gone out.

    That is three system calls for each spectator of each frame, where one nearly always does.
    """

    _backed_up = False
    """Whether Twisted holds bytes that must go first. It stops writing once it holds none."""

    def write(self, data: bytes) -> None:
        idle = self.connected and not (self.disconnecting or self._backed_up)
        # A pull producer is asked for more only when the buffer drains, so its writes must go through it.
        if idle and (self.producer is None or self.streamingProducer):
            sent = self.writeSomeData(data)
            if isinstance(sent, int):  # Otherwise it is an error, which the buffered write meets again.
                data = data[sent:]
        if data:
            super().write(data)

    def startWriting(self) -> None:
        self._backed_up = True
        super().startWriting()

    def stopWriting(self) -> None:
        self._backed_up = False
        super().stopWriting()

    def abortConnection(self) -> None:
        super().abortConnection()
        self._backed_up = True  # What was held is dropped, so nothing may follow it.
