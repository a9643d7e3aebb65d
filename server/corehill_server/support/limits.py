"""Every quota and rate that an operator can set, and the counter that enforces rates."""

import ipaddress
import math
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Annotated

from msgspec import Meta, Struct

from corehill_arena.protocol.messages import ErrorCode, Refusal

Count = Annotated[int, Meta(ge=1)]
Seconds = Annotated[float, Meta(gt=0)]

MAX_TRACKED_KEYS = 100_000
WORK_SHARES_PER_ADDRESS = 3
"""An address gets more work than one client, so that nobody uses up a room's."""


class Limits(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    connections: Count = 5000
    connections_per_address: Count = 256
    loopback_allowance: Count = 20
    """Limits per address are this many times higher on loopback, where an operator's own scripts run."""
    idle_seconds: Seconds = 300
    partial_frame_seconds: Seconds = 20
    requests_per_minute: Count = 6000
    requests_in_flight: Count = 32
    work_seconds_per_minute: Seconds = 40
    """Processor time of the server's own threads, for one player or guest. Workers are shared apart."""
    unsent_bytes: Count = 1024 * 1024
    registrations_per_hour: Count = 100
    logins_per_minute: Count = 60
    failed_logins_per_minute: Count = 20
    tokens_per_player: Count = 50
    wrong_codes_per_minute: Count = 120
    checks_per_minute: Count = 1200
    submissions_per_minute: Count = 120
    submissions_per_day: Count = 3000
    stored_bytes_per_player: Count = 16 * 1024 * 1024
    """Of source and code, in any 30 days."""
    waiting_per_player: Count = 25
    tournaments_per_player: Count = 5
    """Those that a player organises which are open or running."""
    tournaments_per_day: Count = 30
    trials_per_minute: Count = 600
    running_trials: Count = 64
    comparisons_per_minute: Count = 60
    running_comparisons: Count = 32
    comparison_matches: Count = 600
    explanations_per_minute: Count = 300
    debuggers: Count = 48
    """Runs that are kept ready for their next move. Any other is played again from its start."""
    drafts_per_player: Count = 200
    draft_bytes_per_player: Count = 4 * 1024 * 1024
    draft_saves_per_minute: Count = 120
    subscriptions: Count = 64
    streams_per_connection: Count = 4
    replays_per_address: Count = 48
    replays: Count = 200
    seeks_per_minute: Count = 2400
    clips_per_minute: Count = 60
    drawing_seconds_per_minute: Seconds = 20
    """Processor time for clips and pictures, for everyone together. One address may have half."""
    picture_cache_bytes: Count = 64 * 1024 * 1024
    preview_seconds_per_minute: Seconds = 6
    """Processor time for reading what previews and badges say. It is shared as that for drawing is."""
    preview_wait_seconds: Seconds = 1
    """How long a page waits for its preview."""


def plain_address(host: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address:
    """Without a zone, and as IPv4 if an IPv6 socket has only mapped it."""
    address = ipaddress.ip_address(host.partition("%")[0])
    return getattr(address, "ipv4_mapped", None) or address


def address_group(host: str) -> str:
    """What limits count a peer as. One subscriber holds a whole IPv6 /64."""
    address = plain_address(host)
    if address.is_loopback or address.version == 4:
        return str(address)
    return str(ipaddress.ip_network((address, 64), strict=False).network_address)


def allowance(limits: Limits, address: str) -> int:
    return limits.loopback_allowance if ipaddress.ip_address(address).is_loopback else 1


class Rate:
    """A token bucket for each key: `count` at once, refilled over `seconds`."""

    def __init__(self, what: str, count: float, seconds: float, clock: Callable[[], float]) -> None:
        self._what = what
        self._count = count
        self._seconds = seconds
        self._clock = clock
        # Not from cachetools, whose caches need a lock: `require` reads this from other threads.
        self._full_at: OrderedDict[Hashable, float] = OrderedDict()

    def spend(self, key: Hashable, scale: int = 1) -> None:
        self.require(key, 1, scale)
        self.charge(key, 1, scale)

    def require(self, key: Hashable, amount: float, scale: int = 1) -> None:
        """Refuses unless `amount` is left. It changes nothing, so any thread may ask."""
        count = self._count * scale
        wait = self._owed(key) + self._seconds * (amount / count - 1)
        if wait > 1e-6:
            raise Refusal(
                ErrorCode.LIMIT,
                f"Too many {self._what}: the limit is {count:.10g} in {self._seconds:g} seconds. "
                f"Try again in {math.ceil(wait)} s.",
                retry_after=wait,
            )

    def charge(self, key: Hashable, amount: float, scale: int = 1) -> None:
        """Takes `amount`, even if that leaves a debt."""
        self._full_at[key] = self._clock() + self._owed(key) + self._seconds * amount / (self._count * scale)
        self._full_at.move_to_end(key)
        if len(self._full_at) > MAX_TRACKED_KEYS:
            self._full_at.popitem(last=False)

    def refund(self, key: Hashable) -> None:
        if key in self._full_at:
            self._full_at[key] -= self._seconds / self._count

    def _owed(self, key: Hashable) -> float:
        """The seconds until the bucket is full again."""
        now = self._clock()
        return max(0.0, self._full_at.get(key, now) - now)


class Holdings:
    """How many of something each key holds at this moment."""

    def __init__(self) -> None:
        self._held: dict[Hashable, int] = {}

    def take(self, key: Hashable) -> int:
        self._held[key] = self._held.get(key, 0) + 1
        return self._held[key]

    def release(self, key: Hashable) -> None:
        self._held[key] -= 1
        if not self._held[key]:
            del self._held[key]


class Rates:
    def __init__(self, limits: Limits, clock: Callable[[], float]) -> None:
        self.requests = Rate("requests", limits.requests_per_minute, 60, clock)
        self.work = Rate("seconds of the server's work", limits.work_seconds_per_minute, 60, clock)
        self.address_work = Rate(
            "seconds of the server's work for your address",
            WORK_SHARES_PER_ADDRESS * limits.work_seconds_per_minute,
            60,
            clock,
        )
        self.registrations = Rate("registrations", limits.registrations_per_hour, 3600, clock)
        self.logins = Rate("logins", limits.logins_per_minute, 60, clock)
        self.failed_logins = Rate("wrong passwords", limits.failed_logins_per_minute, 60, clock)
        self.wrong_codes = Rate("wrong join codes", limits.wrong_codes_per_minute, 60, clock)
        self.checks = Rate("checks", limits.checks_per_minute, 60, clock)
        self.submissions = Rate("submissions", limits.submissions_per_minute, 60, clock)
        self.daily_submissions = Rate("submissions", limits.submissions_per_day, 86_400, clock)
        self.trials = Rate("trials", limits.trials_per_minute, 60, clock)
        self.comparisons = Rate("comparisons", limits.comparisons_per_minute, 60, clock)
        self.explanations = Rate("explanations", limits.explanations_per_minute, 60, clock)
        self.draft_saves = Rate("saved drafts", limits.draft_saves_per_minute, 60, clock)
        self.seeks = Rate("replay seeks", limits.seeks_per_minute, 60, clock)
        self.clips = Rate("clips", limits.clips_per_minute, 60, clock)
        self.drawing = Rate("seconds of drawing on this server", limits.drawing_seconds_per_minute, 60, clock)
        self.previews = Rate(
            "seconds of previews on this server", limits.preview_seconds_per_minute, 60, clock
        )
        self.address_previews = Rate(
            "seconds of previews for your address", limits.preview_seconds_per_minute / 2, 60, clock
        )
        self.address_drawing = Rate(
            "seconds of drawing for your address", limits.drawing_seconds_per_minute / 2, 60, clock
        )


def over_limit(what: str, limit: int, fix: str) -> Refusal:
    return Refusal(ErrorCode.LIMIT, f"Too many {what}: the limit is {limit}. {fix}")
