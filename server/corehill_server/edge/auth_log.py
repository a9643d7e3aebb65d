"""The log's lines about registering and logging in, and the limit on guesses.

Operators' fail2ban filters read these lines, so their form must not change. See `docs/hosts/abuse.md`.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal

from twisted.logger import Logger, LogLevel

from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_server.edge.caller import Caller

Failure = Literal[
    "login_failed", "password_failed", "recovery_code_failed", "reset_link_failed", "join_code_failed"
]
Event = Failure | Literal["registered", "recovered", "login_banned"]

log = Logger()


def record(caller: Caller, event: Event, player: str | None = None) -> None:
    """`player` is an account's name, and never what was typed: that may be a password in the wrong field."""
    log.emit(
        LogLevel.warn if event.endswith("_failed") else LogLevel.info,
        "auth {event} address={address} player={player}",
        event=event,
        address=caller.host,
        player=player or "-",
        log_every_time=True,
    )


@contextmanager
def guessing(caller: Caller, failure: Failure, player: str | None = None) -> Iterator[None]:
    """Surrounds the check of a password, code or link. All of them share one limit."""
    rates = caller.services.rates
    caller.spend(rates.logins)
    # Paid before the check, so that guesses sent all at once are counted too.
    rates.failed_logins.spend(caller.address)
    try:
        yield
    except Refusal as refusal:
        if refusal.code == ErrorCode.BAD_CREDENTIALS:
            record(caller, failure, player)
        raise
    rates.failed_logins.refund(caller.address)
