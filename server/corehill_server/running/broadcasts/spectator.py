"""What a broadcast needs of whoever watches it."""

from typing import Protocol

from corehill_arena.protocol.messages import ServerMessage
from corehill_server.support.threads import Payer


class Spectator(Payer, Protocol):
    address: str
    allowance: int
    """How many times the usual limits its address gets."""
    closed: bool
    congested: bool

    def send(self, message: ServerMessage) -> None: ...

    def send_encoded(self, payload: bytes) -> None: ...
