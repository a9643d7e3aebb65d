"""A contest's phase in words, and what a host may do in it.

The server enforces the same table that it reports, so a client never works out which buttons to show.
"""

from collections.abc import Callable
from typing import NamedTuple

from corehill_arena.protocol.contests import Phase
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.statuses import ContestStatus, TournamentStatus
from corehill_server.domain.contests import lookup
from corehill_server.store.contest_models import Contest


def phase_of(contest: Contest) -> Phase:
    match contest.status:
        case ContestStatus.PLANNED if contest.starts_at:
            return Phase(text="Starts in", until=contest.starts_at)
        case ContestStatus.PLANNED:
            return Phase(text="Starts when its host says")
        case ContestStatus.RUNNING:
            return Phase(text="Time left", until=contest.ends_at)
        case ContestStatus.JUDGING:
            return Phase(text="Time is up: playing the last submissions")
        case ContestStatus.ENDED if _is_frozen(contest):
            return Phase(text="Time is up: waiting for the reveal")
        case ContestStatus.ENDED if contest.waits_for_host:
            return Phase(text="Time is up: waiting for the host")
        case ContestStatus.ENDED if contest.final_at:
            return Phase(text="The final starts in", until=contest.final_at)
        case ContestStatus.ENDED:
            return Phase(text="The final is next")
        case ContestStatus.FINAL:
            return Phase(text="The final is on")
    return Phase(text="Finished")


def has_cancelled_final(contest: Contest) -> bool:
    return contest.tournament is not None and contest.tournament.status == TournamentStatus.CANCELLED


def is_being_recounted(contest: Contest) -> bool:
    return any(season.recount for season in contest.seasons)


def available_actions(contest: Contest) -> list[str]:
    """The actions that are allowed now, and would change something."""
    return [name for name, rule in _RULES.items() if allows(contest, name) and not rule.is_done(contest)]


def allows(contest: Contest, action: str) -> bool:
    return _RULES[action].obstacle(contest) is None


def require(contest: Contest, action: str) -> None:
    if obstacle := _RULES[action].obstacle(contest):
        raise Refusal(ErrorCode.CONFLICT, obstacle)


class _Rule(NamedTuple):
    obstacle: Callable[[Contest], str | None]
    """Why the action is refused now, if it is."""
    is_done: Callable[[Contest], bool] = lambda contest: False
    """Whether its effect already holds. It is then accepted, so that a retry is safe, but not offered."""


def _only_when(*statuses: ContestStatus) -> Callable[[Contest], str | None]:
    def obstacle(contest: Contest) -> str | None:
        if contest.status in statuses:
            return None
        return f"{contest.title} is {_STATES[contest.status]}, so that cannot be done now. Look at its page."

    return obstacle


def _obstacle_to_replanning(contest: Contest) -> str | None:
    if contest.status == ContestStatus.PLANNED:
        return None
    return (
        f"{contest.title} has begun, so only its title and description can change. "
        "For other parts, plan another contest."
    )


def _obstacle_to_extending(contest: Contest) -> str | None:
    if contest.status == ContestStatus.PLANNED:
        return f"{contest.title} has not begun. Change its length in its plan."
    has_played_final = contest.tournament is not None and not has_cancelled_final(contest)
    if has_played_final or contest.opened:
        cause = "sources have been opened" if contest.opened else "closing tournament has started"
        return f"The contest's {cause}, so its end stands. Plan another contest."
    return None


def _obstacle_to_final(contest: Contest) -> str | None:
    if contest.status != ContestStatus.ENDED:
        return _only_when(ContestStatus.ENDED)(contest)
    if _is_frozen(contest):
        return "The contest's boards are frozen. Reveal them first."
    if lookup.plan_of(contest).final is None:
        return f"{contest.title} has no closing tournament. Look at its page."
    if is_being_recounted(contest):
        return "The hill is being recounted. Wait until that is done."
    return None


def _obstacle_to_proceeding(contest: Contest) -> str | None:
    if has_cancelled_final(contest):
        return "The contest's closing tournament was cancelled. Run it again, or finish without it."
    return _only_when(ContestStatus.ENDED)(contest)


def _is_frozen(contest: Contest) -> bool:
    return contest.frozen_at is not None


def _has_public_sources(contest: Contest) -> bool:
    return contest.opened or not lookup.plan_of(contest).private


_STATES = {
    ContestStatus.PLANNED: "yet to start",
    ContestStatus.RUNNING: ContestStatus.RUNNING,
    ContestStatus.JUDGING: "still being judged",
    ContestStatus.ENDED: "waiting for its host, its reveal or its closing tournament",
    ContestStatus.FINAL: "playing its closing tournament",
    ContestStatus.FINISHED: ContestStatus.FINISHED,
}
_RULES = {
    "start": _Rule(_only_when(ContestStatus.PLANNED)),
    "freeze": _Rule(_only_when(ContestStatus.RUNNING), is_done=_is_frozen),
    "reveal": _Rule(
        _only_when(ContestStatus.RUNNING, ContestStatus.JUDGING, ContestStatus.ENDED),
        is_done=lambda one: not _is_frozen(one),
    ),
    "proceed": _Rule(_obstacle_to_proceeding, is_done=lambda one: not one.waits_for_host),
    "final": _Rule(_obstacle_to_final),
    "skip_final": _Rule(_obstacle_to_final),
    "extend": _Rule(_obstacle_to_extending),
    "end": _Rule(_only_when(ContestStatus.RUNNING)),
    "open_sources": _Rule(_only_when(ContestStatus.FINISHED), is_done=_has_public_sources),
    "replan": _Rule(_obstacle_to_replanning),
}
