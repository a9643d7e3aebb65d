"""A contest from its start to its finish. Its state is all in the store, so a restart changes nothing."""

from collections.abc import Callable, Sequence

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from corehill_arena.competition.hills.hill import HOUSE
from corehill_arena.protocol.contests import MAX_SECONDS
from corehill_arena.protocol.messages import Refusal
from corehill_arena.protocol.statuses import ContestStatus, EntryStatus, TournamentStatus
from corehill_arena.protocol.tournaments import MIN_ENTRANTS
from corehill_arena.support.diagnostics import InputError
from corehill_server.domain import deadlines, matches, news, operator_log, outbox
from corehill_server.domain.audience import LIVE
from corehill_server.domain.contests import leagues, lookup, outages, phases, sources, standings
from corehill_server.domain.events import ContestChanged, LeagueChanged
from corehill_server.domain.leagues import catalogue, entries, hill_events, recounts, seasons
from corehill_server.domain.tournaments import lifecycle
from corehill_server.store.contest_models import Contest
from corehill_server.store.database import Change
from corehill_server.store.models import Entry, Player, Season

MATCHES_BEFORE_FINAL = 2
"""The ranking stays up for as long as so many featured matches, before a final that starts by itself."""


def due(session: Session, now: float) -> Sequence[Contest]:
    """Those that may have a step to take."""
    starting = (Contest.status == ContestStatus.PLANNED) & (Contest.starts_at <= now)
    ending = (Contest.status == ContestStatus.RUNNING) & (Contest.ends_at <= now)
    closing = Contest.status.in_([ContestStatus.JUDGING, ContestStatus.ENDED, ContestStatus.FINAL])
    return session.scalars(select(Contest).where(starting | ending | closing).order_by(Contest.id)).all()


def follow(change: Change, contest: Contest) -> None:
    """Takes every step that is due."""
    before = contest.status, contest.final_at, contest.note
    if contest.status == ContestStatus.PLANNED and contest.starts_at and contest.starts_at <= change.now:
        try:
            _begin(change, contest, contest.starts_at)
        except (InputError, Refusal) as error:
            contest.starts_at, contest.ends_at, contest.note = None, None, f"It could not start. {error}"
            outages.forget(contest, change.now)
    if contest.status == ContestStatus.RUNNING and (contest.ends_at or 0) <= change.now:
        contest.status = ContestStatus.JUDGING
        _set_end(change, contest, contest.ends_at or 0)
    if contest.status == ContestStatus.JUDGING and not deadlines.awaited(
        change, contest, contest.ends_at or 0
    ):
        left = unplayed(change.session, contest)
        contest.status = ContestStatus.JUDGING if left else ContestStatus.ENDED
        contest.note = _HELD_UP if EntryStatus.SET_ASIDE in left else ""
    may_go_on = contest.frozen_at is None and not contest.waits_for_host
    if contest.status == ContestStatus.ENDED and may_go_on and not phases.is_being_recounted(contest):
        _await_final(change, contest)
    if contest.status == ContestStatus.FINAL and not phases.is_being_recounted(contest):
        _follow_final(change, contest)
    if (contest.status, contest.final_at, contest.note) != before:
        _announce(change, contest)


def run(change: Change, name: str, action: str) -> Contest:
    contest = lookup.find(change.session, name)
    phases.require(contest, action)
    _ACTIONS[action](change, contest)
    return _done(change, contest, action.replace("_", "-"))


def extend(change: Change, name: str, ends_at: float) -> Contest:
    contest = lookup.find(change.session, name)
    phases.require(contest, "extend")
    if not change.now < ends_at <= change.now + MAX_SECONDS:
        raise InputError("That end has passed, or is too far off. Choose one in the next year.")
    moved = (ends_at - (contest.ends_at or ends_at)) / 60
    contest.status, contest.final_at, contest.note = ContestStatus.RUNNING, None, ""
    contest.tournament = contest.finished_at = None
    outages.forget(contest, change.now)
    _set_end(change, contest, ends_at)
    sources.seal_again(change, contest)
    news.after_reopening(change, contest)
    outbox.after_reopening(change, contest)
    for season in contest.seasons:
        entries.remove_those_of_deleted_players(change, season)
    return _done(change, contest, "extend", f", by {moved:.0f} min")


def unplayed(session: Session, contest: Contest) -> dict[EntryStatus, int]:
    """How many of its submissions are `waiting` and `set_aside`. No ranking is final without them."""
    rows = session.execute(
        select(Entry.status, func.count())
        .join(Season)
        .join(Player)
        .where(
            Season.contest == contest.name,
            Entry.status.in_([EntryStatus.WAITING, EntryStatus.SET_ASIDE]),
            ~Player.banned,
        )
        .group_by(Entry.status)
    )
    return dict(rows.all())


def _done(change: Change, contest: Contest, action: str, detail: str = "") -> Contest:
    operator_log.record(change, f"contest {action}", f"{contest.title}{detail}")
    follow(change, contest)
    _announce(change, contest)
    return contest


def _begin(change: Change, contest: Contest, at: float) -> None:
    ready = leagues.leagues_of(change.session, contest)
    if not ready:
        raise InputError("The contest has nothing to play. Add a hole, a mission or a hill.")
    contest.status, contest.note = ContestStatus.RUNNING, ""
    contest.served_at = change.now
    contest.starts_at, contest.ends_at = at, (ends_at := at + lookup.plan_of(contest).seconds)
    for league in ready:
        seasons.open_for_contest(change, league, contest.name, ends_at)
    change.session.expire(contest, ["seasons"])
    outbox.of_contest(change, "contest_started", contest)


def _set_end(change: Change, contest: Contest, ends_at: float) -> None:
    contest.ends_at = ends_at
    for season in contest.seasons:
        season.closes_at, season.open = ends_at, ends_at > change.now


def _end(change: Change, contest: Contest) -> None:
    outages.forget(contest, change.now)
    _set_end(change, contest, change.now)


def _set_frozen(contest: Contest, frozen_at: float | None) -> None:
    contest.frozen_at = frozen_at
    for season in contest.seasons:
        season.frozen_at = frozen_at


def _freeze(change: Change, contest: Contest) -> None:
    _set_frozen(contest, contest.frozen_at or change.now)


def _reveal(change: Change, contest: Contest) -> None:
    _set_frozen(contest, None)
    for season in contest.seasons:
        matches.list_hidden(change, season.league)
        recounts.after_reveal(change, season)
        outbox.after_reveal(change, season)


def _await_final(change: Change, contest: Contest) -> None:
    final = lookup.plan_of(contest).final
    if final is None:
        _finish(change, contest)
    elif contest.final_at is None and final.pace.led_by == "broadcast":
        contest.final_at = change.now + MATCHES_BEFORE_FINAL * final.pace.seconds
    elif contest.final_at is not None and contest.final_at <= change.now:
        _start_final(change, contest)


def _start_final(change: Change, contest: Contest) -> None:
    plan = lookup.plan_of(contest)
    assert plan.final is not None
    season = catalogue.find_season(change.session, lookup.league_of(contest, leagues.HILL))
    warriors = [place.entry for place in hill_events.board(change.session, LIVE, season)]
    field = [one for one in warriors if one.player.name != HOUSE and one.player.is_active]
    contest.final_at, contest.waits_for_host, contest.note = None, False, ""
    if len(field) < MIN_ENTRANTS:
        _finish(change, contest)
        contest.note = "Too few players had a warrior for a closing tournament."
        return
    terms = lifecycle.Terms(
        name=lookup.league_of(contest, "final"),
        title=plan.title,
        league=season.league,
        format=plan.final.format,
        pace=plan.final.pace,
    )
    contest.tournament = lifecycle.hold_among(change, season, terms, field)
    contest.status = ContestStatus.FINAL


def _follow_final(change: Change, contest: Contest) -> None:
    assert contest.tournament is not None
    if contest.tournament.status == TournamentStatus.FINISHED:
        _finish(change, contest)
    elif contest.tournament.status == TournamentStatus.CANCELLED:
        contest.status, contest.waits_for_host, contest.note = ContestStatus.ENDED, True, _CANCELLED


def _skip_final(change: Change, contest: Contest) -> None:
    _finish(change, contest)
    contest.final_at, contest.waits_for_host = None, False
    contest.note = "A host left the final out, so it earns no points."


def _finish(change: Change, contest: Contest) -> None:
    contest.status, contest.finished_at = ContestStatus.FINISHED, change.now
    ranking = standings.ranking(change.session, LIVE, contest, standings.parts_of(change.session, contest))
    news.after_contest(change, contest, {line.player: line.rank for line in ranking})
    outbox.of_contest(change, "contest_finished", contest)


def _announce(change: Change, contest: Contest) -> None:
    change.announce(ContestChanged(), *(LeagueChanged(season.league) for season in contest.seasons))


_HELD_UP = "A submission could not be played. The results wait for a host to retry it, or to remove it."
_CANCELLED = "The final was cancelled. A host can run it again, or finish the contest without it."
_ACTIONS: dict[str, Callable[[Change, Contest], None]] = {
    "start": lambda change, contest: _begin(change, contest, change.now),
    "freeze": _freeze,
    "reveal": _reveal,
    "end": _end,
    "proceed": lambda change, contest: outages.forget(contest, change.now),
    "final": _start_final,
    "skip_final": _skip_final,
    "open_sources": sources.open_all,
}
