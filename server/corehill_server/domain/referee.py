"""What follows when a match ends. Its result and its consequences commit together, exactly once."""

from collections.abc import Callable, Sequence

from sqlalchemy import select

from corehill_arena.competition.league_files import League
from corehill_arena.game import Result
from corehill_arena.protocol.reloading import Effect
from corehill_arena.protocol.statuses import MatchStatus
from corehill_server.domain import accounts, matches, retries
from corehill_server.domain.contests import outages
from corehill_server.domain.events import LeagueChanged, MatchChanged
from corehill_server.domain.leagues import archive_ranking, formats, hills, judging, seasons, storage
from corehill_server.domain.players import fame, rivalries
from corehill_server.domain.tournaments import lifecycle, ratings, rounds, show
from corehill_server.store.database import Change
from corehill_server.store.enums import MatchKind
from corehill_server.store.models import Season, StoredMatch
from corehill_server.store.tournament_models import Tournament

_CONSEQUENCES: dict[MatchKind, Callable[[Change, StoredMatch], None]] = {
    MatchKind.CHALLENGE: hills.match_finished,
    MatchKind.JUDGING: judging.match_finished,
    MatchKind.TOURNAMENT: rounds.match_finished,
}


def conclude(change: Change, match_id: int, outcome: Result | str) -> None:
    """Records a result, or sets the match aside for the reason given. A repeat changes nothing."""
    match = matches.match_with_id(change.session, match_id)
    if match.status != MatchStatus.PENDING:
        return
    if isinstance(outcome, Result) and show.withholds(change.session, match):
        matches.withhold(match, outcome)
    else:
        _settle(change, match, outcome)


def rank_archive(change: Change, ranking: archive_ranking.Ranking) -> None:
    archive_ranking.store(change, ranking)
    fame.catch_up(change)


def run_show(change: Change, tournament: Tournament) -> None:
    """Lets out the results that a paced tournament has broadcast, and begins a round that is due."""
    for match in show.due(change, tournament):
        result = matches.unpack(match.result)
        assert result is not None
        _settle(change, match, result)
    show.go_on(change, tournament)


def _settle(change: Change, match: StoredMatch, outcome: Result | str) -> None:
    if isinstance(outcome, Result):
        matches.record(change, match, outcome)
        rivalries.count(change, match, outcome)
    else:
        matches.set_aside(change, match, outcome)
    change.announce(MatchChanged(match.id, match.cause_id))
    if consequence := _CONSEQUENCES.get(match.kind):
        consequence(change, match)
    if match.kind == MatchKind.CHALLENGE and LeagueChanged(match.league) in change.events:
        fame.catch_up(change)


def open_leagues(change: Change, leagues: Sequence[League]) -> list[Effect]:
    """What a server does at its start."""
    found = follow_files(change, leagues)
    if retried := retries.retry(change, accounts.house(change)):
        text = f"playing {len(retried)} of the house's matches again, which had been set aside"
        found.append(Effect(kind="warning", text=text))
    storage.prune(change)
    show.resume(change)
    outages.check_in(change, interrupted=True)
    return found


def follow_files(change: Change, leagues: Sequence[League]) -> list[Effect]:
    """What a server does at a reload."""
    found = seasons.install(change, leagues)
    lifecycle.resume_series(change)
    return found


def begin_season(change: Change, name: str, leagues: Sequence[League]) -> Season:
    season = seasons.begin_for_operator(change, name, leagues)
    lifecycle.resume_series(change)
    return season


def rebuild(change: Change) -> None:
    """Derives every tally, board and rating again from the stored matches."""
    session = change.session
    finished = select(StoredMatch).where(StoredMatch.status == MatchStatus.FINISHED).order_by(StoredMatch.id)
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
        formats.of(season).rebuild(change, season)
    fame.rebuild(change)
    rounds.rebuild(change)
    ratings.rebuild(change)
