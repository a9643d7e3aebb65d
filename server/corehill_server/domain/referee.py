"""What follows when a match ends. Its result and its consequences commit together, exactly once."""

from collections.abc import Callable, Sequence

from sqlalchemy import select

from corehill_arena.game import Result
from corehill_arena.leagues import League
from corehill_server.domain import accounts, matches, retries
from corehill_server.domain.contests import running
from corehill_server.domain.leagues import hill_events, hills, judging, seasons, storage
from corehill_server.domain.players import fame, rivalries
from corehill_server.domain.tournaments import lifecycle, ratings, rounds, show
from corehill_server.store.database import Change
from corehill_server.store.models import Season, StoredMatch

MAX_ERROR_LENGTH = 2000

_CONSEQUENCES: dict[str, Callable[[Change, StoredMatch], None]] = {
    "challenge": hills.match_finished,
    "judging": judging.match_finished,
    "tournament": rounds.match_finished,
}


def conclude(change: Change, match_id: int, outcome: Result | str) -> None:
    """Records a result, or sets the match aside for the reason given. A repeat changes nothing."""
    match = matches.match_with_id(change.session, match_id)
    if match.status != "pending":
        return
    if isinstance(outcome, Result) and show.withholds(change.session, match):
        matches.withhold(match, outcome)
    else:
        _settle(change, match, outcome)


def run_shows(change: Change) -> None:
    """Lets out the results that have been broadcast, or whose show was called off, and begins due rounds."""
    session = change.session
    for tournament in show.running(session):
        for match in show.due(change, tournament):
            _release(change, match)
        show.go_on(change, tournament)
    for match in session.scalars(show.ABANDONED).all():
        _release(change, match)


def _release(change: Change, match: StoredMatch) -> None:
    result = matches.unpack(match.result)
    assert result is not None
    _settle(change, match, result)


def _settle(change: Change, match: StoredMatch, outcome: Result | str) -> None:
    if isinstance(outcome, Result):
        matches.record(change, match, outcome)
        rivalries.count(change, match, outcome)
    else:
        match.status, match.error, match.finished_at = "set_aside", outcome[-MAX_ERROR_LENGTH:], change.now
    change.topics |= {"queue", f"match:{match.id}"}
    if match.cause_id:
        change.topics.add(f"entry:{match.cause_id}")
    if consequence := _CONSEQUENCES.get(match.kind):
        consequence(change, match)
    if match.kind == "challenge" and f"league:{match.league}" in change.topics:
        fame.catch_up(change)


def open_leagues(change: Change, leagues: Sequence[League]) -> list[str]:
    """What a server does at its start. Returns remarks for its log."""
    remarks = seasons.install(change, leagues)
    if retried := retries.retry(change, accounts.house(change)):
        remarks.append(f"playing {len(retried)} of the house's matches again, which had been set aside")
    storage.prune(change)
    show.resume(change)
    return remarks


def keep_time(change: Change) -> None:
    """Does whatever has come due by the clock alone. It is called every second."""
    lifecycle.keep_time(change)
    run_shows(change)
    running.keep_time(change)
    fame.catch_up(change)


def rebuild(change: Change) -> None:
    """Derives every tally, board and rating again from the stored matches."""
    session = change.session
    finished = select(StoredMatch).where(StoredMatch.status == "finished").order_by(StoredMatch.id)
    rivalries.forget(change)
    after = 0
    while batch := session.scalars(
        finished.where(StoredMatch.id > after).options(matches.WITH_RESULT).limit(500)
    ).all():
        for match in batch:
            if result := matches.result_of(match):
                matches.count_seats(match, result)
                rivalries.count(change, match, result)
        after = batch[-1].id
    for season in session.scalars(select(Season).order_by(Season.id)).all():
        (hill_events if season.format == "hill" else judging).rebuild(change, season)
    fame.rebuild(change)
    rounds.rebuild(change)
    ratings.rebuild(change)
