"""The running parts of a server, as handlers reach them."""

from dataclasses import dataclass, field
from typing import Protocol

from corehill_arena.protocol.messages import Refusal
from corehill_server.running.analysis import DebugSessions
from corehill_server.running.broadcasts.clock import Broadcasts
from corehill_server.running.hill_fields import HillFields
from corehill_server.running.other_boards import OtherBoards
from corehill_server.running.pictures import Pictures
from corehill_server.running.reloading import Reloader
from corehill_server.running.scheduler.scheduler import Scheduler
from corehill_server.running.seeding import Seedings
from corehill_server.running.topics import Topics
from corehill_server.store.threaded import Store
from corehill_server.support.joining import Addresses
from corehill_server.support.limits import Holdings, Limits, Rates
from corehill_server.support.shared_reads import SharedReads
from corehill_server.support.site import Site
from corehill_server.support.threads import Threads


class Connected(Protocol):
    def refuse(self, refusal: Refusal) -> None: ...


@dataclass(kw_only=True)
class Services:
    limits: Limits
    rates: Rates
    store: Store
    scheduler: Scheduler
    topics: Topics
    seedings: Seedings
    broadcasts: Broadcasts
    hashing: Threads
    assembling: Threads
    explaining: Threads
    debugging: Threads
    debuggers: DebugSessions
    pictures: Pictures
    reloader: Reloader
    addresses: Addresses = field(default_factory=Addresses)
    shared_reads: SharedReads = field(default_factory=SharedReads)
    other_boards: OtherBoards = field(default_factory=OtherBoards)
    hill_fields: HillFields = field(default_factory=HillFields)
    port: int | None = None
    tls: bool = False
    peers: set[Connected] = field(default_factory=set)
    connections_from: Holdings = field(default_factory=Holdings)
    trials_from: Holdings = field(default_factory=Holdings)
    comparisons_from: Holdings = field(default_factory=Holdings)

    @property
    def site(self) -> Site:
        """A reload replaces it, so read it at each use."""
        return self.reloader.in_force.site
