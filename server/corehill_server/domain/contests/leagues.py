"""A contest's own leagues, as if each had a file."""

from msgspec import structs
from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena import leagues as files
from corehill_arena.protocol.contests import ContestHill
from corehill_arena.ranking.terms import HillRules
from corehill_arena.registry import game_named
from corehill_server.domain.contests import finding
from corehill_server.domain.leagues import catalogue, submissions
from corehill_server.domain.leagues.importing import IMPORTED
from corehill_server.store.contest_models import Contest, ContestTask
from corehill_server.store.models import HOUSE, Entry, Player

HILL = "hill"
PLACES = 100


def leagues_of(session: Session, contest: Contest) -> list[files.League]:
    """Raises `InputError` if one can no longer be opened, as when its machine has gone."""
    plan = finding.plan_of(contest)
    privacy = HillRules(sources="private" if plan.private else "public")
    grouped: dict[str, list[ContestTask]] = {}
    for task in contest.tasks:
        grouped.setdefault(task.league, []).append(task)
    leagues = [_hill(session, contest, plan.hill, privacy)] if plan.hill else []
    leagues += [_course(plan.title, name, tasks, privacy) for name, tasks in grouped.items()]
    return [structs.replace(one, file=structs.replace(one.file, order=at)) for at, one in enumerate(leagues)]


def _hill(session: Session, contest: Contest, hill: ContestHill, privacy: HillRules) -> files.League:
    model = catalogue.find_season(session, hill.like)
    terms, settings = catalogue.hill_rules(model), catalogue.hill_setup(model).settings
    # Everybody's first warrior is the starter, and a twin's refusal would tell of a private source.
    rules = structs.replace(
        privacy,
        places=PLACES,
        per_player=1,
        allow_copies=True,
        seats=terms.seats,
        max_size=terms.max_size,
        seed=terms.seed,
        secret=terms.secret,
    )
    theirs = select(Entry).join(Player).where(Entry.season_id == model.id, Player.name == HOUSE, Entry.public)
    warriors = session.scalars(theirs.where(~IMPORTED).order_by(Entry.id)).all() if hill.house else []
    for warrior in warriors:
        submissions.prepare(model.game, warrior.source, warrior.name, settings)
    file = files.LeagueFile(
        game=model.game,
        format="hill",
        title=f"{finding.plan_of(contest).title}: the hill",
        description="You hold one place here. A new warrior takes it only if it does better than your last.",
        hill=rules,
        settings=game_named(model.game).check_settings("battle", settings, rules.seats),
    )
    house = [files.HouseProgram(warrior.name, warrior.source) for warrior in warriors]
    name = finding.league_of(contest, HILL)
    return files.League(name=name, file=file, house=house, tasks=[], bundled=False, written=[])


def _course(title: str, name: str, tasks: list[ContestTask], privacy: HillRules) -> files.League:
    game, is_golf = game_named(tasks[0].setup.game), tasks[0].setup.mode == "golf"
    for task in tasks:
        if task.solution:
            submissions.prepare(game.name, task.solution, task.name, task.setup.settings)
    file = files.LeagueFile(
        game=game.name,
        format="golf" if is_golf else "mission",
        title=f"{title}: {game.title if is_golf else 'missions'}",
        hill=privacy,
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
    return files.League(name=name, file=file, house=[], tasks=chosen, bundled=False, written=[])
