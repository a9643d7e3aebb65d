"""The running parts of a server, as handlers reach them."""

from dataclasses import dataclass, field

from corehill.server.broadcasts.clock import Broadcasts
from corehill.server.limits import Holdings, Limits, Rates
from corehill.server.net.caller import Peer
from corehill.server.net.topics import Topics
from corehill.server.scheduler.scheduler import Scheduler
from corehill.server.store.threaded import Store
from corehill.server.threads import Threads


@dataclass(kw_only=True)
class Services:
    limits: Limits
    rates: Rates
    store: Store
    scheduler: Scheduler
    topics: Topics
    broadcasts: Broadcasts
    hashing: Threads
    assembling: Threads
    port: int | None = None
    peers: set[Peer] = field(default_factory=set)
    connections_from: Holdings = field(default_factory=Holdings)
    trials_from: Holdings = field(default_factory=Holdings)
