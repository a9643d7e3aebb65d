"""A contest's own leagues, as if each had a file."""

from msgspec import structs
from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.competition import formats
from corehill_arena.competition import league_files as files
from corehill_arena.competition.hills.hill import HOUSE
from corehill_arena.competition.hills.rules import HillRules
from corehill_arena.game.registry import game_named
from corehill_arena.protocol.contests import ContestHill
from corehill_server.domain.contests import lookup
from corehill_server.domain.leagues import catalogue, programs
from corehill_server.store.contest_models import Contest, ContestTask
from corehill_server.store.models import Entry, Player

HILL = "hill"
PLACES = 100


def leagues_of(session: Session, contest: Contest) -> list[files.League]:
    """Raises `InputError` if one can no longer be opened, as when its machine has gone."""
    plan = lookup.plan_of(contest)
    grouped: dict[str, list[ContestTask]] = {}
    for task in contest.tasks:
        grouped.setdefault(task.league, []).append(task)
    leagues = [_hill(session, contest, plan.hill, plan.private)] if plan.hill else []
    leagues += [_task_league(plan.title, name, tasks, plan.private) for name, tasks in grouped.items()]
    return [structs.replace(one, file=structs.replace(one.file, order=at)) for at, one in enumerate(leagues)]


def _hill(session: Session, contest: Contest, hill: ContestHill, private: bool) -> files.League:
    model = catalogue.find_season(session, hill.like)
    terms, settings = catalogue.hill_rules(model), catalogue.hill_setup(model).settings
    # Everybody's first warrior is the starter, and a twin's refusal would tell of a private source.
    rules = HillRules(
        sources="private" if private else "public",
        ranking=terms.ranking,
        places=PLACES,
        per_player=1,
        allow_copies=True,
        seats=terms.seats,
        max_size=terms.max_size,
        seed=terms.seed,
        secret=terms.secret,
    )
    theirs = select(Entry).join(Player).where(Entry.season_id == model.id, Player.name == HOUSE, Entry.public)
    warriors = session.scalars(theirs.where(~Entry.imported).order_by(Entry.id)).all() if hill.house else []
    for warrior in warriors:
        programs.recall(model.game, warrior.source, warrior.name, settings)
    file = files.LeagueFile(
        game=model.game,
        format_name=formats.HILL.name,
        title=f"{lookup.plan_of(contest).title}: the hill",
        description="You hold one place here. A new warrior takes it only if it does better than your last.",
        hill=rules,
        settings=game_named(model.game).check_settings("battle", settings, rules.seats),
    )
    house = [files.HouseProgram(warrior.name, warrior.source) for warrior in warriors]
    name = lookup.league_of(contest, HILL)
    return files.League(
        name=name, file=file, house=house, tasks=[], private=private, bundled=False, written=[]
    )


def _task_league(title: str, name: str, tasks: list[ContestTask], private: bool) -> files.League:
    game, league_format = game_named(tasks[0].setup.game), formats.format_playing(tasks[0].setup.mode)
    for task in tasks:
        if task.solution:
            programs.recall(game.name, task.solution, task.name, task.setup.settings)
    file = files.LeagueFile(
        game=game.name,
        format_name=league_format.name,
        title=f"{title}: {game.title if league_format is formats.GOLF else 'missions'}",
    )
    chosen = [
        files.Task(
            name=task.name,
            title=task.title,
            statement=task.statement,
            order=task.id,
            settings=task.setup.settings,
            solution=task.solution,
        )
        for task in tasks
    ]
    return files.League(
        name=name, file=file, house=[], tasks=chosen, private=private, bundled=False, written=[]
    )
