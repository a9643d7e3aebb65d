"""The server's own request handlers over the fake-clock domain, with no thread, socket or rate limit."""

import random
from pathlib import Path
from types import SimpleNamespace

from twisted.internet.defer import CancelledError, Deferred, succeed

import corehill_server.edge.handlers  # noqa: F401 (It fills `ROUTES`.)
from corehill_arena.game import Result, Round, Verdict
from corehill_arena.protocol.messages import Refusal
from corehill_arena.support.diagnostics import InputError, SourceError
from corehill_server.edge.caller import Peer
from corehill_server.edge.handlers.routing import ROUTES
from corehill_server.running.configuration import read_configuration
from corehill_server.running.reloading import Reloader
from corehill_server.support.limits import Limits
from corehill_server.support.server_settings import ServerSettings
from corehill_server.support.shared_reads import SharedReads


def by_lot(match):
    """The same programs always get the same result. None is simply the better, and draws are common."""
    lot = random.Random(b"".join(match.programs))
    if match.mode == "golf":
        metrics = {"size": lot.randint(1, 4), "steps": lot.randint(1, 4)}
        return Result.of_rounds([], Verdict(passed=lot.random() < 0.8, metrics=metrics))
    return Result.of_rounds([Round(scores=[lot.randrange(3) for _ in match.programs]) for _ in range(4)])


class Ignoring:
    """Stands for a part of the server that has no say in the rules."""

    def __getattr__(self, name):
        return self

    def __call__(self, *arguments, **options):
        return None


class _Settings(ServerSettings, frozen=True):
    @property
    def league_folders(self):
        return [Path(self.data)]


class Connection(Peer):
    send_encoded = refuse = None


class Server:
    def __init__(self, domain):
        self.assembling = []
        """Requests that are held up in the assembler. Fire one to let it go on."""
        self._holds_next, self._unanswered, self._faults = False, [], []
        store = SimpleNamespace(
            read=_at_once(domain.read), write=_at_once(domain.write), arrivals=domain.arrivals
        )
        assembling, settings = SimpleNamespace(run=self._assemble), _Settings(data=str(domain.folder))
        self.services = SimpleNamespace(
            limits=Limits(),
            rates=Ignoring(),
            debuggers=Ignoring(),
            shared_reads=SharedReads(),
            reloader=Reloader(store, assembling, read_configuration(settings), lambda: settings, Ignoring()),
            store=store,
            scheduler=SimpleNamespace(
                require_workers=Ignoring(), play_all=lambda matches, *_: succeed(list(map(by_lot, matches)))
            ),
            hashing=SimpleNamespace(run=_at_once(lambda work, *arguments: work(*arguments))),
            assembling=assembling,
            analysing=SimpleNamespace(run=self._assemble),
        )

    def connect(self):
        return Connection(self.services, "127.0.0.1")

    def send(self, connection, request, answered, slow=False):
        """Calls `answered` with the answer or the refusal. A `slow` request stops in the assembler."""

        async def handle():
            try:
                answer = await ROUTES[request.tag()].handler(connection, request)
            except SourceError:
                raise  # The actions' programs are meant to be valid.
            except (Refusal, InputError) as refusal:
                answer = refusal
            answered(answer)

        self._holds_next = slow
        handling = Deferred.fromCoroutine(handle())
        self._holds_next = False
        self._unanswered = [*(one for one in self._unanswered if not one.called), handling]
        handling.addErrback(lambda failure: failure.check(CancelledError) or self._faults.append(failure))
        self.raise_faults()

    def raise_faults(self):
        if self._faults:
            self._faults[0].raiseException()

    def has_answered_all(self):
        return all(one.called for one in self._unanswered)

    def stop(self):
        """The newest go first, or the end of one request would let in another that waits for it."""
        self.assembling.clear()
        for handling in reversed(self._unanswered):
            handling.cancel()

    async def _assemble(self, work, *arguments):
        if self._holds_next:
            self._holds_next = False
            self.assembling.append(turn := Deferred())
            await turn
        return work(*arguments)


def _at_once(function):
    async def run(*arguments):
        return function(*arguments)

    return run
