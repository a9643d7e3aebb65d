"""Taking in changed files while the server runs. It is all or nothing: a bad file leaves the old in force."""

import time
from collections.abc import Awaitable, Callable
from dataclasses import replace

from msgspec import Struct, structs
from twisted.internet.defer import DeferredLock
from twisted.logger import Logger

from corehill_arena.protocol.reloading import Effect
from corehill_arena.support.diagnostics import InputError
from corehill_server.domain import operator_log
from corehill_server.running import league_log
from corehill_server.running.configuration import Configuration, follow, read_configuration
from corehill_server.running.writing import write_in_turn
from corehill_server.store import reload_requests
from corehill_server.store.database import Change
from corehill_server.store.threaded import Store
from corehill_server.support.logs import without_secrets
from corehill_server.support.server_settings import ServerSettings
from corehill_server.support.threads import Threads

RELOADED = (
    "bundled_leagues",
    "residents",
    "site",
    "registration",
    "join_code",
    "approve_accounts",
    "webhooks",
)
"""The settings that a reload takes in. The others need a restart."""

Write = Callable[[Callable[[Change], list[Effect]]], Awaitable[list[Effect]]]
"""Runs a transaction in the name of whoever has asked."""

log = Logger()


class Reloader:
    def __init__(
        self,
        store: Store,
        threads: Threads,
        in_force: Configuration,
        read_settings: Callable[[], ServerSettings],
        on_change: Callable[[Configuration], None],
    ) -> None:
        self.in_force = in_force
        self._store, self._threads = store, threads
        self._read_settings, self._on_change = read_settings, on_change
        self._one_at_a_time = DeferredLock()

    async def reload(self, who: str, write: Write) -> list[Effect]:
        async with self._one_at_a_time:
            try:
                found, effects = await self._threads.run(self._read)
                effects = await write(lambda change: _take_in(change, found)) + effects
            except InputError as error:
                cause = without_secrets(str(error))
                log.error("the reload by {who} has changed nothing: {error}", who=who, error=cause)
                raise InputError(f"{cause}\nNothing has changed: the old files stay in force.") from error
            self.in_force = found
            self._on_change(found)
        log.info("reloaded by {who}", who=who)
        league_log.write(effects)
        return effects

    async def forecast(self, write: Write) -> list[Effect]:
        found, effects = await self._threads.run(self._read)
        return await write(lambda change: _try_out(change, found)) + effects

    async def reload_for(self, operator: str) -> reload_requests.Answer:
        def write(work: Callable[[Change], list[Effect]]) -> Awaitable[list[Effect]]:
            return write_in_turn(
                self._store, time.time(), lambda change: work(replace(change, operator=operator))
            )

        try:
            return await self.reload(operator, write)
        except InputError as error:
            return str(error)

    async def answer_commands(self) -> None:
        for key, operator in (await self._store.read(reload_requests.unanswered, time.time())).items():
            answer: reload_requests.Answer = "The server has failed to reload. Read its log."
            try:
                answer = await self.reload_for(operator)
            finally:
                await self._store.write(reload_requests.answer, key, answer)

    def _read(self) -> tuple[Configuration, list[Effect]]:
        """With the effects that do not pass through the database."""
        old, written = self.in_force, self._read_settings()
        new = read_configuration(
            structs.replace(old.settings, **{key: getattr(written, key) for key in RELOADED})
        )
        effects = []
        if changed := _differing(old.site, new.site):
            effects.append(Effect(kind="settings", text=f"[site] changes: {changed}"))
        if old.settings.residents != new.settings.residents:
            hills = ", ".join(new.settings.residents) or "none"
            effects.append(Effect(kind="settings", text=f"[residents] changes; hills that have one: {hills}"))
        if changed := _differing(new.settings, written):
            effects.append(Effect(kind="warning", text=f"these settings wait for a restart: {changed}"))
        return new, effects


def _take_in(change: Change, found: Configuration) -> list[Effect]:
    operator_log.record(change, "reload")
    return follow(change, found, at_start=False)


def _try_out(change: Change, found: Configuration) -> list[Effect]:
    with change.tentatively() as trial:
        return _take_in(trial, found)


def _differing(one: Struct, other: Struct) -> str:
    return ", ".join(key for key in one.__struct_fields__ if getattr(one, key) != getattr(other, key))
