"""The titles of leagues, tasks, contests and tournaments, by their names.

None is a secret: a planned contest's leagues and tasks do not exist until it starts.
"""

from collections.abc import Callable, Iterable

from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_server.store.contest_models import Contest
from corehill_server.store.models import Season, Task
from corehill_server.store.tournament_models import Tournament

_Titles = Iterable[tuple[str, str]]
"""Names with their titles. Where a name comes twice, as for a later season, the last one holds."""


def of(session: Session, subjects: list[str]) -> dict[str, str]:
    found: dict[str, str] = {}
    for kind, read in _READERS.items():
        if names := [one.removeprefix(f"{kind}:") for one in subjects if one.startswith(f"{kind}:")]:
            found |= {f"{kind}:{name}": title for name, title in read(session, names) if name in names}
    return found


def _leagues(session: Session, names: list[str]) -> _Titles:
    query = select(Season.league, Season.title).where(Season.league.in_(names))
    return session.execute(query.order_by(Season.number)).all()


def _tasks(session: Session, names: list[str]) -> _Titles:
    path = Season.league + "/" + Task.name
    query = select(path, Task.title).join(Task.season).where(path.in_(names))
    return session.execute(query.order_by(Season.number)).all()


def _contests(session: Session, names: list[str]) -> _Titles:
    return [(one.name, one.title) for one in session.scalars(select(Contest).where(Contest.name.in_(names)))]


def _tournaments(session: Session, names: list[str]) -> _Titles:
    query = select(Tournament.name, Tournament.title).where(Tournament.name.in_(names))
    return [(name, title or name) for name, title in session.execute(query)]


_READERS: dict[str, Callable[[Session, list[str]], _Titles]] = {
    "league": _leagues,
    "task": _tasks,
    "contest": _contests,
    "tournament": _tournaments,
}
