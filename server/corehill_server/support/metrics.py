"""Prometheus metrics. Every label comes from a fixed list: no player, league or address is one."""

from typing import Any

from prometheus_client import (
    CollectorRegistry,
    Counter,
    Gauge,
    Histogram,
    ProcessCollector,
    disable_created_metrics,
)

_SECONDS = (0.001, 0.005, 0.025, 0.1, 0.25, 1, 2.5, 10, 60)

disable_created_metrics()  # type: ignore[no-untyped-call]
REGISTRY = CollectorRegistry()
ProcessCollector(registry=REGISTRY)
_OURS: dict[str, Any] = {"namespace": "corehill", "registry": REGISTRY}

REQUEST_SECONDS = Histogram("request_seconds", "Time to answer.", ["request"], buckets=_SECONDS, **_OURS)
REQUEST_ERRORS = Counter("request_errors", "Requests that got an error.", ["request", "code"], **_OURS)
JOBS = Counter("jobs", "Matches handed to a worker, by how that ended.", ["game", "pool", "outcome"], **_OURS)
JOBS_OVERDUE = Counter("jobs_overdue", "Jobs that took too long for their size.", ["game", "pool"], **_OURS)
JOB_SECONDS = Histogram("job_seconds", "A worker's time for a match.", ["game"], buckets=_SECONDS, **_OURS)
QUEUE = Gauge("queue_jobs", "Jobs in the scheduler.", ["lane", "state"], **_OURS)
WORKERS = Gauge("workers", "Matches that can be played at once.", ["pool"], **_OURS)
BENCHED = Gauge("workers_benched", "Workers that get no matches of a machine.", ["game"], **_OURS)
CONNECTIONS = Gauge("connections", "Open TCP and WebSocket connections.", **_OURS)
STREAMS = Gauge("streams", "Channels and replays that are playing.", **_OURS)
SPECTATORS = Gauge("spectators", "Viewers of those streams.", **_OURS)
DATABASE_UP = Gauge("database_up", "Whether the database answers and takes writes.", **_OURS)
PENDING = Gauge("matches_pending", "Stored matches that are still to be played or broadcast.", **_OURS)
SET_ASIDE = Gauge("matches_set_aside", "Stored matches that kept failing.", **_OURS)
WAITING = Gauge("submissions_waiting", "Entries that have no result yet.", **_OURS)
