"""Finding leagues, seasons, tasks and entries by what users call them."""

import msgspec
from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.diagnostics import suggest
from corehill_arena.game import Settings
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.ranking.terms import HillRules
from corehill_arena.registry import game_named
from corehill_server.domain.leagues import privacy
from corehill_server.store.models import Entry, Season, Setup, Task
from corehill_server.store.tournament_models import Entrant, Tournament


def open_seasons(session: Session) -> list[Season]:
    """Without those of contests, which are found through their contest."""
    query = select(Season).where(Season.open, Season.contest.is_(None))
    return list(session.scalars(query.order_by(Season.position)))


def contest_seasons(session: Session, contest: str) -> list[Season]:
    return list(session.scalars(select(Season).where(Season.contest == contest).order_by(Season.position)))


def seasons_of(session: Session, league: str) -> list[Season]:
    return list(session.scalars(select(Season).where(Season.league == league).order_by(Season.number)))


def find_season(session: Session, league: str, number: int | None = None) -> Season:
    seasons = seasons_of(session, league.lower())
    if not seasons:
        names = [season.league for season in open_seasons(session)]
        fix = suggest(league, names, f"The leagues are {', '.join(names)}.")
        raise Refusal(ErrorCode.NOT_FOUND, f"There is no league named {league!r}. {fix}")
    if number is not None and not 1 <= number <= len(seasons):
        raise Refusal(
            ErrorCode.NOT_FOUND, f"{league} has no season {number}. Its seasons are 1 to {len(seasons)}."
        )
    return seasons[number - 1 if number else -1]


def find_open_season(session: Session, league: str, now: float = 0) -> Season:
    """With `now`, a contest's end counts to the instant, before the clock's next sweep closes it."""
    season = find_season(session, league)
    if season.closes_at is not None and (now >= season.closes_at or not season.open):
        raise Refusal(ErrorCode.CONFLICT, "The contest's time is up. Choose another league to go on playing.")
    if not season.open:
        raise Refusal(ErrorCode.CONFLICT, f"The league {league} is closed. Choose an open one.")
    return season


def hill_rules(season: Season) -> HillRules:
    if season.format != "hill":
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
    if season.format != "hill":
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


def public_warriors(session: Session, season: Season, entry_ids: list[int]) -> list[Entry]:
    """Entries from anywhere that may be put in a battle under `season`'s settings."""
    warriors = []
    for entry_id in entry_ids:
        entry = session.get(Entry, entry_id)
        if entry is None or not entry.public or privacy.is_frozen_from(None, entry):
            raise Refusal(
                ErrorCode.NOT_FOUND, f"There is no public warrior {entry_id}. Take an id from a hill's board."
            )
        if entry.season.game != season.game:
            raise Refusal(
                ErrorCode.BAD_REQUEST,
                f"{entry.name} is a {entry.season.game} program, and {season.league} plays {season.game}. "
                "Choose a league of the same game.",
            )
        if show := running_show_of(session, entry):
            raise Refusal(
                ErrorCode.CONFLICT,
                f"{entry.name} is playing in {show}, whose results are secret. Wait for its end.",
            )
        _check_fit(entry, season)
        warriors.append(entry)
    return warriors


def running_show_of(session: Session, entry: Entry) -> str | None:
    """The paced tournament that it is in, if that is under way."""
    shows = (
        select(Tournament.name)
        .join(Entrant)
        .where(Tournament.status == "running", Tournament.pace.is_not(None))
    )
    return session.scalar(shows.where(Entrant.player_id == entry.player_id, Entrant.entry_id == entry.id))


def _check_fit(entry: Entry, season: Season) -> None:
    """A match plays an entry's stored code, so its source must mean just that under the match's settings."""
    game, setup = game_named(season.game), hill_setup(season)
    if not game.assembles_by_settings or entry.season.setup is setup:
        return
    assembly = game.assemble(entry.source, setup.settings)
    if not assembly.ok or assembly.code != entry.code:
        raise Refusal(
            ErrorCode.BAD_REQUEST,
            f"{entry.name} was assembled for {entry.season.league}, and is not the same program under the "
            f"settings that {season.league} has now. Choose another, or try its source there.",
        )
