"""What an announcement says. It is worded when it is sent, from what a guest may see then."""

import hashlib
from collections.abc import Iterable
from typing import Any, NamedTuple
from urllib.parse import quote

from sqlalchemy.orm import Session

from corehill_arena.protocol.contests import ContestStanding
from corehill_arena.protocol.statuses import EntryStatus
from corehill_arena.protocol.tournaments import TournamentStanding
from corehill_server.domain import outbox
from corehill_server.domain.audience import PUBLIC
from corehill_server.domain.contests import standings
from corehill_server.domain.leagues import task_boards
from corehill_server.domain.players import fame
from corehill_server.domain.tournaments import views
from corehill_server.store.contest_models import Contest
from corehill_server.store.models import Entry
from corehill_server.store.outbox_models import Announcement
from corehill_server.store.tournament_models import Tournament

MEDALLISTS_NAMED = 10


class Message(NamedTuple):
    id: str
    event: str
    at: float
    text: str
    """Plain text. It starts with words of our own, since chats format by how a line starts."""
    path: str
    """Of the page to link to."""
    details: dict[str, Any]


class Due(NamedTuple):
    number: int
    message: Message | None
    """None if it is no longer to be told."""


class _Wording(NamedTuple):
    text: str
    path: str
    details: dict[str, Any]


def next_for(session: Session, key: str, now: float) -> Due | None:
    row = outbox.first_due(session, key, now)
    if row is None:
        return None
    wording = _wording(session, row)
    # Gaps in plain numbers would tell how much has happened on a frozen board.
    name = hashlib.sha256(f"{key} {row.id} {row.at!r}".encode()).hexdigest()[:32]
    return Due(row.id, Message(name, row.kind, row.at, *wording) if wording else None)


def _wording(session: Session, row: Announcement) -> _Wording | None:
    if row.tournament:
        return _of_tournament(session, row.kind, row.tournament)
    if row.contest:
        return _of_contest(session, row.kind, row.contest)
    entry = row.entry
    if entry is None or entry.is_withdrawn_from_view or entry.player.banned:
        return None
    return _of_record(session, row, entry) if entry.task else _of_king(session, row, entry)


def _of_king(session: Session, row: Announcement, king: Entry) -> _Wording | None:
    season = king.season
    if not PUBLIC.knows_warrior(king) or (row.held and fame.king_of(session, PUBLIC, season) != king.id):
        return None
    return _Wording(
        f"New king of {season.title}: {king.name} by {king.player.name}.",
        f"/leagues/{quote(season.league)}" + (f"?season={season.number}" if season.ended_at else ""),
        _about(king),
    )


def _of_record(session: Session, row: Announcement, entry: Entry) -> _Wording | None:
    season, task = entry.season, entry.task
    assert task is not None

    def stands(metric: str) -> bool:
        return [line.entry for line in task_boards.task_board(session, PUBLIC, task, metric)[:1]] == [
            entry.id
        ]

    if entry.status != EntryStatus.PASSED:
        return None
    records = [
        {"metric": metric, "value": entry.metrics[metric], "previous": previous}
        for metric, previous in row.beaten.items()
        if not row.held or stands(metric)
    ]
    if not records:
        return None
    figures = ", ".join(
        f"{one['metric']} {one['value']:,}"
        + ("" if one["previous"] is None else f" (was {one['previous']:,})")
        for one in records
    )
    page = f"/leagues/{quote(season.league)}/tasks/{quote(task.name)}?metric={records[0]['metric']}"
    return _Wording(
        f"New record at {task.title} in {season.title}, by {entry.player.name}: {figures}.",
        page if task.open and not season.ended_at else f"/entries/{entry.id}",
        _about(entry) | {"task": task.name, "records": records},
    )


def _about(entry: Entry) -> dict[str, Any]:
    season = entry.season
    return {
        "league": season.league,
        "season": season.number,
        "contest": season.contest,
        "entry": entry.id,
        "name": entry.name,
        "player": entry.player.name,
    }


def _of_tournament(session: Session, kind: str, tournament: Tournament) -> _Wording | None:
    if tournament.organiser and tournament.organiser.banned:  # The title is theirs.
        return None
    details: dict[str, Any] = {
        "tournament": tournament.name,
        "title": tournament.called,
        "league": tournament.season.league,
        "entrants": tournament.size,
    }
    if kind == "tournament_finished":
        details["podium"] = _podium(views.in_good_standing(session, tournament))
        news = _finished(details["podium"])
    elif kind == "tournament_started":
        news = f"has started, with {tournament.size:,} entrants."
    else:
        news = "was cancelled."
    return _Wording(
        f"The tournament {tournament.called} {news}", f"/tournaments/{quote(tournament.name)}", details
    )


def _of_contest(session: Session, kind: str, contest: Contest) -> _Wording:
    details: dict[str, Any] = {"contest": contest.name, "title": contest.title}
    if kind == "contest_finished":
        ranking = standings.ranking(session, PUBLIC, contest, standings.parts_of(session, contest))
        details |= {"entrants": len(ranking), "podium": _podium(ranking)}
        news = _finished(details["podium"])
    else:
        details["ends_at"] = contest.ends_at
        news = "has started."
    return _Wording(f"The contest {contest.title} {news}", f"/contests/{quote(contest.name)}", details)


def _podium(lines: Iterable[TournamentStanding | ContestStanding]) -> list[dict[str, Any]]:
    return [{"rank": one.rank, "player": one.player, "medal": one.medal} for one in lines if one.medal]


def _finished(podium: list[dict[str, Any]]) -> str:
    named: dict[str, list[str]] = {}
    for line in podium[:MEDALLISTS_NAMED]:
        named.setdefault(line["medal"], []).append(line["player"])
    sentences = [f"{medal.capitalize()}: {', '.join(players)}." for medal, players in named.items()]
    if unnamed := podium[MEDALLISTS_NAMED:]:
        sentences.append(f"Other medallists: {len(unnamed):,}.")
    return " ".join(["has finished.", *sentences])
