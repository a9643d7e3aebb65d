"""Asking a server why a wait is long: it compiles each machine the first time that it runs."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

from corehill.network.address import ServerUnreachable
from corehill.network.session import Session
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.requests import ListCompiling, ListGames
from corehill_arena.support.text import printable

ASK_SECONDS = 1.0


@contextmanager
def following_compilation(
    session: Session, tell: Callable[[str], None], waiting: Callable[[], bool] = lambda: True
) -> Iterator[None]:
    """Calls `tell` on another thread: with a sentence when the server compiles, and with "" when it stops."""
    ended = threading.Event()

    def follow() -> None:
        told: list[str] = []
        while not ended.wait(ASK_SECONDS):
            try:
                machines = session.call(ListCompiling()) if session.connected and waiting() else []
                if machines != told:
                    sentence, told = _sentence(session, machines), machines
                    if not ended.is_set():
                        tell(sentence)
            except ServerUnreachable:
                return
            except Refusal as refusal:
                if refusal.code == ErrorCode.BAD_REQUEST:  # Servers up to 0.2.0 do not say.
                    return

    threading.Thread(target=follow, daemon=True).start()
    try:
        yield
    finally:
        ended.set()


def mentioning_compilation(session: Session) -> AbstractContextManager[None]:
    """On standard error, and to a person only: a script's output stays as it was."""

    def mention(sentence: str) -> None:
        if sentence:
            print(printable(sentence), file=sys.stderr)

    return following_compilation(session, mention) if sys.stderr.isatty() else nullcontext()


def _sentence(session: Session, machines: list[str]) -> str:
    if not machines:
        return ""
    titles = {game.name: game.title for game in session.call(ListGames())}
    named = " and ".join(titles.get(machine, machine) for machine in machines)
    return f"The server is compiling {named}. That happens once, and can take a minute."
