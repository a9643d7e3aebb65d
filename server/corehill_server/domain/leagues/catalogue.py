"""Finding leagues, seasons, tasks and entries by what users call them."""

import msgspec
from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import Session

from corehill_arena.competition.hills.newcomers import ListedHill, hills_for_newcomers
from corehill_arena.competition.hills.rules import HillRules
from corehill_arena.competition.league_marks import hill_marked
from corehill_arena.game import Settings
from corehill_arena.game.registry import game_named
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.statuses import EntryStatus
from corehill_arena.support.diagnostics import suggest
from corehill_server.store.models import Entry, Season, Setup, Task

WITHDRAWN_UNPLAYED = (Entry.status == EntryStatus.RETIRED) & Entry.score.is_(None)
"""Of a hill's entries: those that left before their challenge, as a cancelled import's do."""


class NotOpen(Refusal):
    """The database has no open league of this name. The operator may have a file for it all the same."""

    def __init__(self, code: ErrorCode, message: str, league: str) -> None:
        super().__init__(code, message)
        self.league = league


def open_seasons(session: Session) -> list[Season]:
    """Without those of contests, which are found through their contest."""
    query = select(Season).where(Season.open, Season.contest.is_(None))
    return list(session.scalars(query.order_by(Season.position)))


def is_empty(session: Session) -> bool:
    return session.scalar(select(Season.id).limit(1)) is None


def open_hills(session: Session) -> list[Season]:
    return [season for season in open_seasons(session) if season.league_format.has_hill]


def newcomers_hills(session: Session) -> list[str]:
    return hills_for_newcomers(
        [ListedHill(one.league, one.game, hill_rules(one)) for one in open_hills(session)]
    )


def marked_hill(session: Session, game: str, mark: str) -> str | None:
    """The hill that a source asks for with `mark`."""
    return hill_marked(mark, [season.league for season in open_hills(session) if season.game == game])


def next_league(session: Session, season: Season) -> str | None:
    """Where a course leads. The operator may have removed the league that its file names."""
    if season.leads_to is None or any(one.league == season.leads_to for one in open_seasons(session)):
        return season.leads_to
    return next(iter(newcomers_hills(session)), None)


def contest_seasons(session: Session, contest: str) -> list[Season]:
    return list(session.scalars(select(Season).where(Season.contest == contest).order_by(Season.position)))


def seasons_of(session: Session, league: str) -> list[Season]:
    return list(session.scalars(select(Season).where(Season.league == league).order_by(Season.number)))


def find_season(session: Session, league: str, number: int | None = None) -> Season:
    seasons = seasons_of(session, league.lower())
    if not seasons:
        names = [season.league for season in open_seasons(session)]
        fix = suggest(league, names, f"The leagues are {', '.join(names)}.")
        raise NotOpen(ErrorCode.NOT_FOUND, f"There is no league named {league!r}. {fix}", league.lower())
    if number is not None and not 1 <= number <= len(seasons):
        raise Refusal(
            ErrorCode.NOT_FOUND, f"{league} has no season {number}. Its seasons are 1 to {len(seasons)}."
        )
    return seasons[number - 1 if number else -1]


def find_open_season(session: Session, league: str) -> Season:
    season = find_season(session, league)
    if not season.open:
        raise closed(season)
    return season


def waiting_for(season: Season) -> ColumnElement[bool]:
    return (Entry.status == EntryStatus.WAITING) & (Entry.season_id == season.id)


def is_played_out(session: Session, season: Season) -> bool:
    """Entries that arrived in time are played even after their season has closed."""
    unplayed = select(Entry.id).where(waiting_for(season))
    return session.scalar(unplayed.limit(1)) is None


def closed(season: Season) -> Refusal:
    if season.contest:
        return Refusal(
            ErrorCode.CONFLICT, "The contest's time is up. Choose another league to go on playing."
        )
    return NotOpen(
        ErrorCode.CONFLICT, f"The league {season.league} is closed. Choose an open one.", season.league
    )


def hill_rules(season: Season) -> HillRules:
    if not season.league_format.has_hill:
        raise Refusal(ErrorCode.BAD_REQUEST, f"{season.league} is a {season.format} league. Name a hill.")
    return msgspec.convert(season.hill, HillRules)


def hill_setup(season: Season) -> Setup:
    hill_rules(season)
    assert season.setup is not None
    return season.setup


def open_tasks(session: Session, season: Season) -> list[Task]:
    return list(
        session.scalars(select(Task).where(Task.season_id == season.id, Task.open).order_by(Task.position))
    )


def find_task(session: Session, seasons: list[Season], name: str | None) -> Task:
    tasks = [task for season in seasons for task in open_tasks(session, season)]
    found = [task for task in tasks if task.name == (name or "").lower()]
    if len(found) == 1:
        return found[0]
    if found:
        leagues = " and ".join(task.season.league for task in found)
        raise Refusal(ErrorCode.BAD_REQUEST, f"{name} is in {leagues}. Name the league too.")
    names = [task.name for task in tasks]
    choices = f"Choose from {', '.join(names)}." if names else "This league has none."
    if name is None:
        raise Refusal(ErrorCode.BAD_REQUEST, f"Name the hole or mission. {choices}")
    raise Refusal(
        ErrorCode.NOT_FOUND, f"There is no hole or mission named {name!r}. {suggest(name, names, choices)}"
    )


def task_for_entry(session: Session, season: Season, name: str | None) -> Task | None:
    """The task that a program for this league is aimed at: none on a hill, and a must elsewhere."""
    if season.league_format.has_tasks:
        return find_task(session, [season], name)
    if name is not None:
        raise Refusal(ErrorCode.BAD_REQUEST, f"{season.league} is a hill, with no holes. Leave the hole out.")
    return None


def assembly_terms(session: Session, league: str, task_name: str | None) -> tuple[str, Settings]:
    """The game and the settings that a program for this hill or task is assembled under."""
    season = find_season(session, league)
    if not game_named(season.game).assembles_by_settings:
        return season.game, {}
    task = task_for_entry(session, season, task_name)
    return season.game, (task.setup if task else hill_setup(season)).settings


def no_such_entry(entry_id: int) -> Refusal:
    return Refusal(ErrorCode.NOT_FOUND, f"There is no entry {entry_id}. Take an id from a leaderboard.")
