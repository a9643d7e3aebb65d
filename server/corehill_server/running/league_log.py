"""What the server's log says of leagues: openings, closings, new seasons and wrong house solutions."""

from collections.abc import Iterable

from sqlalchemy.orm import Session
from twisted.logger import Logger, LogLevel

from corehill_arena.protocol.hosting import Action
from corehill_arena.protocol.reloading import Effect, WrongSolution
from corehill_server.domain import operator_log
from corehill_server.domain.leagues import house_solutions, seasons
from corehill_server.running.topics import Topics
from corehill_server.store.threaded import Store

_ROUTINE = ("open", "edit", "settings")

log = Logger()


def write(effects: Iterable[Effect]) -> None:
    for effect in effects:
        log.emit(LogLevel.info if effect.kind in _ROUTINE else LogLevel.warn, "{remark}", remark=effect.text)


class LeagueLog:
    """It reads the store, since verdicts come later than their files and commands run elsewhere."""

    def __init__(self, store: Store, topics: Topics) -> None:
        self._store = store
        self._last_action: int | None = None
        self._wrong: list[WrongSolution] = []
        self._stale = True
        topics.subscribe("leagues", self)

    def send_encoded(self, payload: bytes) -> None:
        self._stale = True

    async def sweep(self) -> None:
        if not self._stale:
            return
        self._stale = False
        try:
            self._last_action, begun, wrong = await self._store.read(self._read)
        except Exception:
            self._stale = True
            raise
        for one in begun:
            if one.operator != seasons.BY_FILE:
                log.warn("{season} begins, since {who} has asked", season=one.detail, who=one.operator)
        for solution in wrong:
            if solution not in self._wrong:
                log.warn("{remark}", remark=solution.text)
        self._wrong = wrong

    def _read(self, session: Session) -> tuple[int, list[Action], list[WrongSolution]]:
        last = operator_log.last_id(session)
        begun = operator_log.since(
            session, last if self._last_action is None else self._last_action, "new-season"
        )
        return last, begun, house_solutions.wrong(session)
