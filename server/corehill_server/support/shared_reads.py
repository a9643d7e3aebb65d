"""One answer for all who ask the same thing at once."""

from collections.abc import Awaitable, Callable, Hashable
from typing import Any, TypeVar

from twisted.internet.defer import Deferred

R = TypeVar("R")

_ASK = object()


class SharedReads:
    """Those who come while a question is being answered share the next answer, so none gets a stale one."""

    def __init__(self) -> None:
        self._waiting: dict[Hashable, list[Deferred[Any]]] = {}

    async def read(self, question: Hashable, ask: Callable[[], Awaitable[R]]) -> R:
        if question in self._waiting:
            self._waiting[question].append(turn := Deferred[Any]())
            answer: R = await turn
            if answer is not _ASK:
                return answer
        followers, self._waiting[question] = self._waiting.get(question, []), []
        try:
            answer = await ask()
        except BaseException:
            # It may have failed for its asker alone, as at a limit, so another takes over.
            self._waiting[question][:0] = followers
            self._hand_on(question)
            raise
        self._hand_on(question)
        for follower in followers:
            follower.callback(answer)
        return answer

    def _hand_on(self, question: Hashable) -> None:
        if self._waiting[question]:
            self._waiting[question].pop(0).callback(_ASK)
        else:
            del self._waiting[question]
