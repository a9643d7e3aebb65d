"""Showing a host what a disqualification would change, before they decide.

The act itself is carried out and then rolled back, so the preview cannot disagree with it. A contest's hill
is recounted beforehand, outside any write transaction, since that may take long and need matches played.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.competition.hills.lineups import Fixture
from corehill_arena.competition.tallies import Tally, seat_tallies
from corehill_arena.game import Match, Result
from corehill_arena.protocol.hosting import BoardChange, Consequences, Move, PreviewDisqualification
from corehill_arena.protocol.statuses import ContestStatus, EntryStatus, TournamentStatus
from corehill_arena.support.diagnostics import InputError
from corehill_server.domain.audience import LIVE
from corehill_server.domain.contests import lookup, standings
from corehill_server.domain.leagues import fixtures, formats, recounts
from corehill_server.domain.players import moderation
from corehill_server.domain.tournaments import views as tournaments
from corehill_server.store.contest_models import Contest
from corehill_server.store.database import Change
from corehill_server.store.models import Entry, Season
from corehill_server.store.tournament_models import Entrant, Tournament

MAX_BOARDS = 20
MAX_MOVES = 20

_WITH_RESULTS = (TournamentStatus.RUNNING, TournamentStatus.FINISHED)


class _Line(NamedTuple):
    key: int | str
    player: str
    name: str
    rank: int
    score: float


class _Board(NamedTuple):
    title: str
    finished: bool
    lines: Callable[[Session], list[_Line]]


class Preview:
    """Call `prepare` until it gives None, handing the results of any matches to `learn`. Then call `show`."""

    def __init__(self, request: PreviewDisqualification) -> None:
        if (request.entry is None) == (request.player is None):
            raise InputError("Name either an entry or a player.")
        self._request = request
        self._recounts: dict[int, recounts.Progress] = {}
        self._tallies: dict[Fixture, Sequence[Tally]] = {}
        self._asked: list[Fixture] = []

    def prepare(self, session: Session) -> list[Match] | None:
        """Does a part of the recounts, and gives the matches that they need next."""
        entries = self._entries(session)
        for season in _contest_hills(entries):
            left_out = recounts.disqualified(session, season) | {entry.id for entry in entries}
            progress = self._recounts.get(season.id) or recounts.starting_point(session, season, left_out)
            if not progress.done:
                self._recounts[season.id], missing = recounts.replay(
                    session, season, progress, left_out, self._tallies
                )
                return self._matches_of(session, season, missing)
        return None

    def learn(self, results: Sequence[Result]) -> None:
        for fixture, result in zip(self._asked, results, strict=True):
            self._tallies[fixture] = seat_tallies(result.rounds, len(fixture))

    def show(self, change: Change) -> Consequences:
        session = change.session
        entries = self._entries(session)
        subject = self._request.player or moderation.describe(entries[0])
        boards = list({board.title: board for board in _boards(session, entries)}.values())
        before = [board.lines(session) for board in boards[:MAX_BOARDS]]
        with change.tentatively() as trial:
            self._act(trial)
            after = [board.lines(session) for board in boards[:MAX_BOARDS]]
        changes = [_compared(*each) for each in zip(boards, before, after, strict=False)]
        return Consequences(
            subject=subject, boards=[one for one in changes if one.moves], unchecked=len(boards[MAX_BOARDS:])
        )

    def _entries(self, session: Session) -> list[Entry]:
        """Newest first."""
        if self._request.entry is not None:
            return [moderation.find_entry(session, self._request.entry)]
        return moderation.entries_of(
            session, moderation.person(session, self._request.player or "", even_deleted=True)
        )[::-1]

    def _matches_of(self, session: Session, season: Season, missing: list[Fixture]) -> list[Match]:
        self._asked = missing
        return [
            fixtures.ranked_match(season, [session.get_one(Entry, one) for one in fixture])
            for fixture in missing
        ]

    def _act(self, change: Change) -> None:
        request = self._request
        if request.entry is not None:
            moderation.disqualify_entry(change, request.entry)
        else:
            moderation.ban(
                change,
                moderation.person(change.session, request.player or "", even_deleted=True),
                request.remove_entries,
            )
        for season_id, progress in self._recounts.items():
            season = change.session.get_one(Season, season_id)
            if season.recount:
                recounts.finish(change, season, progress)


def _contest_hills(entries: Sequence[Entry]) -> list[Season]:
    seasons = dict.fromkeys(entry.season for entry in entries)
    return [season for season in seasons if season.contest and season.league_format.has_hill]


def _boards(session: Session, entries: Sequence[Entry]) -> Iterator[_Board]:
    """Those that these entries could have a say in. Some come more than once."""
    entered = (
        select(Entrant.entry_id, Tournament)
        .join(Tournament)
        .where(Entrant.player_id.in_({one.player_id for one in entries}))
    )
    played_in: dict[int, list[Tournament]] = {}
    for entry_id, tournament in session.execute(entered.where(Tournament.status.in_(_WITH_RESULTS))):
        played_in.setdefault(entry_id, []).append(tournament)
    for entry in entries:
        season = entry.season
        if season.contest:
            contest = lookup.find(session, season.contest)
            finished = contest.status == ContestStatus.FINISHED
            yield _Board(f"The contest {contest.title}", finished, partial(_contest_lines, contest))
        elif entry.status in (EntryStatus.RANKED, EntryStatus.PASSED) and (
            entry.task is None or entry.task.open
        ):
            task = entry.task.name if entry.task else None
            title = f"{season.title}{f': {entry.task.title}' if entry.task else ''}, season {season.number}"
            yield _Board(title, not season.open, partial(_league_lines, season, task))
        for tournament in played_in.get(entry.id, []):
            finished = tournament.status == TournamentStatus.FINISHED
            yield _Board(
                f"The tournament {tournament.called}",
                finished,
                partial(_tournament_lines, tournament),
            )


def _contest_lines(contest: Contest, session: Session) -> list[_Line]:
    lines = standings.ranking(session, LIVE, contest, standings.parts_of(session, contest))
    return [_Line(line.player, line.player, line.player, line.rank, line.score) for line in lines]


def _league_lines(season: Season, task: str | None, session: Session) -> list[_Line]:
    return [
        _Line(line.player if task else line.entry or 0, line.player, line.name, line.rank, line.score)
        for line in formats.of(season).board(session, LIVE, season, task, None)
    ]


def _tournament_lines(tournament: Tournament, session: Session) -> list[_Line]:
    return [
        _Line(line.player, line.player, line.player, line.rank, line.score)
        for line in tournaments.in_good_standing(session, tournament)
    ]


def _compared(board: _Board, before: list[_Line], after: list[_Line]) -> BoardChange:
    old, new = ({line.key: line for line in lines} for lines in (before, after))
    moves = []
    for key, line in (new | old).items():
        was, becomes = old.get(key), new.get(key)
        move = Move(
            player=line.player,
            name=line.name,
            rank_before=was.rank if was else None,
            rank_after=becomes.rank if becomes else None,
            score_before=was.score if was else None,
            score_after=becomes.score if becomes else None,
        )
        if (move.rank_before, move.score_before) != (move.rank_after, move.score_after):
            moves.append(move)
    moves.sort(key=lambda move: move.rank_before or move.rank_after or 0)
    return BoardChange(
        title=board.title, finished=board.finished, moves=moves[:MAX_MOVES], more_moves=len(moves[MAX_MOVES:])
    )
