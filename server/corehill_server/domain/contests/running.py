"""A contest from its start to its finish. Its state is all in the store, so a restart changes nothing."""

from collections.abc import Callable

from sqlalchemy import func, select, update
from sqlalchemy.orm import Session

from corehill_arena.diagnostics import InputError
from corehill_arena.protocol.contests import MAX_SECONDS
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.tournaments import MIN_ENTRANTS
from corehill_server.domain import operator_log
from corehill_server.domain.contests import finding, leagues
from corehill_server.domain.leagues import catalogue, hill_events, seasons
from corehill_server.domain.tournaments import lifecycle
from corehill_server.store.contest_models import Contest
from corehill_server.store.database import Change
from corehill_server.store.models import HOUSE, Entry, Player, Season, StoredMatch

MATCHES_BEFORE_FINAL = 2
"""The ranking stays up for as long as so many featured matches, before a final that starts by itself."""


def keep_time(change: Change) -> None:
    unfinished = select(Contest).where(Contest.status != "finished").order_by(Contest.id)
    for contest in change.session.scalars(unfinished).all():
        _follow(change, contest)


def run(change: Change, name: str, action: str) -> Contest:
    contest = finding.find(change.session, name)
    allowed, act = _ACTIONS[action]
    if contest.status not in allowed:
        raise Refusal(
            ErrorCode.CONFLICT,
            f"{contest.name} is {_STATES[contest.status]}, so that cannot be done now. Look at its page.",
        )
    act(change, contest)
    return _done(change, contest, action.replace("_", "-"))


def extend(change: Change, name: str, ends_at: float) -> Contest:
    contest = finding.find(change.session, name)
    if contest.status == "planned":
        raise Refusal(ErrorCode.CONFLICT, f"{contest.name} has not begun. Change its length in its plan.")
    if contest.tournament or contest.opened:
        cause = "sources have been opened" if contest.opened else "closing tournament has started"
        raise Refusal(ErrorCode.CONFLICT, f"The contest's {cause}, so its end stands. Plan another contest.")
    if not change.now < ends_at <= change.now + MAX_SECONDS:
        raise InputError("That end has passed, or is too far off. Choose one in the next year.")
    moved = (ends_at - (contest.ends_at or ends_at)) / 60
    contest.status, contest.final_at, contest.note = "running", None, ""
    _set_end(change, contest, ends_at)
    return _done(change, contest, "extend", f", by {moved:.0f} min")


def unplayed(session: Session, contest: Contest) -> dict[str, int]:
    """How many of its submissions are `waiting` and `set_aside`. No ranking is final without them."""
    rows = session.execute(
        select(Entry.status, func.count())
        .join(Season)
        .join(Player)
        .where(Season.contest == contest.name, Entry.status.in_(["waiting", "set_aside"]), ~Player.banned)
        .group_by(Entry.status)
    )
    return dict(rows.all())


def _done(change: Change, contest: Contest, action: str, detail: str = "") -> Contest:
    operator_log.record(change, f"contest {action}", f"{contest.name}{detail}")
    _follow(change, contest)
    _announce(change, contest)
    return contest


def _follow(change: Change, contest: Contest) -> None:
    """Takes every step that is due."""
    before = contest.status, contest.final_at, contest.note
    if contest.status == "planned" and contest.starts_at and contest.starts_at <= change.now:
        try:
            _begin(change, contest, contest.starts_at)
        except (InputError, Refusal) as error:
            contest.starts_at, contest.ends_at, contest.note = None, None, f"It could not start. {error}"
    if contest.status == "running" and (contest.ends_at or 0) <= change.now:
        contest.status = "judging"
        _set_end(change, contest, contest.ends_at or 0)
    if contest.status == "judging":
        left = unplayed(change.session, contest)
        contest.status = "judging" if left else "ended"
        contest.note = _HELD_UP if "set_aside" in left else ""
    if contest.status == "ended" and contest.frozen_at is None:
        _await_final(change, contest)
    if contest.status == "final" and contest.tournament and contest.tournament.status != "running":
        contest.status = "finished"
    if (contest.status, contest.final_at, contest.note) != before:
        _announce(change, contest)


def _begin(change: Change, contest: Contest, at: float) -> None:
    ready = leagues.leagues_of(change.session, contest)
    if not ready:
        raise InputError("The contest has nothing to play. Add a hole, a mission or a hill.")
    contest.status, contest.note = "running", ""
    contest.starts_at, contest.ends_at = at, (ends_at := at + finding.plan_of(contest).seconds)
    for league in ready:
        seasons.open_for_contest(change, league, contest.name, ends_at)


def _set_end(change: Change, contest: Contest, ends_at: float) -> None:
    contest.ends_at = ends_at
    for season in catalogue.contest_seasons(change.session, contest.name):
        season.closes_at, season.open = ends_at, ends_at > change.now


def _set_frozen(change: Change, contest: Contest, frozen_at: float | None) -> None:
    contest.frozen_at = frozen_at
    for season in catalogue.contest_seasons(change.session, contest.name):
        season.frozen_at = frozen_at


def _freeze(change: Change, contest: Contest) -> None:
    _set_frozen(change, contest, contest.frozen_at or change.now)


def _reveal(change: Change, contest: Contest) -> None:
    _set_frozen(change, contest, None)
    hill = StoredMatch.league == finding.league_of(contest, leagues.HILL)
    hidden = update(StoredMatch).where(hill, ~StoredMatch.listed, StoredMatch.status == "finished")
    change.session.execute(hidden.values(listed=True))


def _await_final(change: Change, contest: Contest) -> None:
    final = finding.plan_of(contest).final
    if final is None:
        contest.status = "finished"
    elif contest.final_at is None and final.pace.led_by == "broadcast":
        contest.final_at = change.now + MATCHES_BEFORE_FINAL * final.pace.seconds
    elif contest.final_at is not None and contest.final_at <= change.now:
        _start_final(change, contest)


def _start_final(change: Change, contest: Contest) -> None:
    plan = finding.plan_of(contest)
    if plan.final is None or contest.frozen_at is not None:
        raise Refusal(ErrorCode.CONFLICT, "The contest's boards are frozen. Reveal them first.")
    season = catalogue.find_season(change.session, finding.league_of(contest, leagues.HILL))
    warriors = [place.entry for place in hill_events.board(change.session, season)]
    field = [one for one in warriors if one.player.name != HOUSE and not one.player.banned]
    contest.final_at = None
    if len(field) < MIN_ENTRANTS:
        contest.status, contest.note = "finished", "Too few players had a warrior for a closing tournament."
        return
    terms = lifecycle.Terms(
        name=finding.league_of(contest, "final"),
        title=plan.title,
        league=season.league,
        format=plan.final.format,
        pace=plan.final.pace,
    )
    contest.status, contest.tournament = "final", lifecycle.hold_among(change, season, terms, field)


def _open_sources(change: Change, contest: Contest) -> None:
    contest.opened = True
    for season in catalogue.contest_seasons(change.session, contest.name):
        season.private = False
        season.hill = season.hill and {**season.hill, "sources": "public"}
        change.session.execute(update(Entry).where(Entry.season_id == season.id).values(sharing="opened"))


def _announce(change: Change, contest: Contest) -> None:
    own = catalogue.contest_seasons(change.session, contest.name)
    change.topics |= {"contests", "leagues", *(f"league:{season.league}" for season in own)}


_HELD_UP = "A submission could not be played. The results wait for a host to retry it, or to remove it."
_STATES = {
    "planned": "yet to start",
    "running": "running",
    "judging": "still being judged",
    "ended": "waiting for its reveal or its closing tournament",
    "final": "playing its closing tournament",
    "finished": "finished",
}
_ACTIONS: dict[str, tuple[tuple[str, ...], Callable[[Change, Contest], None]]] = {
    "start": (("planned",), lambda change, contest: _begin(change, contest, change.now)),
    "freeze": (("running",), _freeze),
    "reveal": (("running", "judging", "ended"), _reveal),
    "end": (("running",), lambda change, contest: _set_end(change, contest, change.now)),
    "final": (("ended",), _start_final),
    "open_sources": (("finished",), _open_sources),
}
