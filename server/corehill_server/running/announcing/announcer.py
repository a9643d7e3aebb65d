"""Emptying the outbox. Each webhook has one request at a time, in order, and waits for no other."""

import time
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from twisted.internet.defer import Deferred
from twisted.logger import Logger

from corehill_server.domain import announcements, outbox
from corehill_server.running.announcing.posting import Outcome, Verdict, post
from corehill_server.running.announcing.services import SERVICES
from corehill_server.store.threaded import OUTAGES, Store
from corehill_server.support.threads import in_background, sleep
from corehill_server.support.webhooks import Webhook

LONGEST_BACKOFF_SECONDS = 300
PRUNE_SECONDS = 60
STOP_SECONDS = 3

log = Logger()


@dataclass
class _Line:
    webhook: Webhook
    label: str = ""
    sending: Deferred[None] | None = None
    backoff: float = 0
    retry_at: float = 0
    """By `time.monotonic`. It is our own choice, so a reload or a restart forgets it."""
    failure: str = ""

    @property
    def is_busy(self) -> bool:
        return self.sending is not None and not self.sending.called


class Announcer:
    def __init__(self, store: Store) -> None:
        self.site = ""
        """The address that links start with."""
        self._store = store
        self._lines: dict[str, _Line] = {}
        self._prune_at = 0.0

    def follow(self, webhooks: Sequence[Webhook]) -> None:
        """Those that were failing are tried again at once."""
        self._lines = {one.key: self._lines.get(one.key) or _Line(one) for one in webhooks}
        for number, one in enumerate(webhooks, 1):
            line = self._lines[one.key]
            line.webhook, line.label, line.backoff, line.retry_at = one, one.label(number), 0, 0

    async def sweep(self) -> None:
        for line in self._lines.values():
            if not line.is_busy:
                line.sending = in_background(self._send_all(line))
        if self._lines and time.monotonic() >= self._prune_at:
            self._prune_at = time.monotonic() + PRUNE_SECONDS
            for key, count in Counter(await self._store.write(outbox.prune)).items():
                if key in self._lines:
                    label = self._lines[key].label
                    log.warn("announcements too old for {webhook}: {count}", webhook=label, count=count)

    async def stop(self) -> None:
        """Waits briefly for requests under way, since each would be sent again at the next start."""
        lines, self._lines = self._lines.values(), {}
        deadline = time.monotonic() + STOP_SECONDS
        while any(line.is_busy for line in lines) and time.monotonic() < deadline:
            await sleep(0.05)

    async def _send_all(self, line: _Line) -> None:
        key = line.webhook.key
        with suppress(*OUTAGES):
            while self._lines.get(key) is line and time.monotonic() >= line.retry_at:
                due = await self._store.read(announcements.next_for, key, time.time())
                if due is None:
                    return
                if due.message is None:
                    await self._note(key, due.number, 0)
                    continue
                outcome = await post(line.webhook, due.message, self.site)
                is_done = outcome.verdict in (Verdict.DELIVERED, Verdict.BAD_MESSAGE)
                pause = max(outcome.pause, SERVICES[line.webhook.format].interval)
                _react(line, outcome)
                if is_done or outcome.pause:
                    await self._note(key, due.number if is_done else None, pause)

    async def _note(self, key: str, done: int | None, pause: float) -> None:
        """It outwaits a database that cannot be written, or the message would be sent again and again."""
        while True:
            with suppress(*OUTAGES):
                return await self._store.write(outbox.note_attempt, key, done, pause)
            await sleep(1)


def _react(line: _Line, outcome: Outcome) -> None:
    """Decides when to try again. A failure is logged once, and so is the recovery."""
    facts = {"webhook": line.label, "cause": outcome.cause}
    if outcome.verdict == Verdict.REVOKED:
        line.retry_at, line.failure = float("inf"), outcome.cause
        log.error("{webhook} is not used until a reload: {cause}. Check its `url`", **facts)
    elif outcome.verdict == Verdict.TRY_AGAIN:
        line.backoff = min(2 * line.backoff or 2, LONGEST_BACKOFF_SECONDS)
        line.retry_at = time.monotonic() + (1 if outcome.pause else line.backoff)
        if line.failure != outcome.cause:
            log.warn("{webhook} will be tried again: {cause}", **facts)
        line.failure = outcome.cause
    else:
        if outcome.verdict == Verdict.BAD_MESSAGE:
            log.warn("{webhook} has refused an announcement: {cause}. Check its `format`", **facts)
        elif line.failure:
            log.info("{webhook} works again", **facts)
        line.backoff, line.failure = 0, ""
