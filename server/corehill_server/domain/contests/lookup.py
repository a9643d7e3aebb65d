"""Finding a contest, and reading its row."""

import msgspec
from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.protocol.contests import ContestPlan
from corehill_arena.protocol.messages import MAX_PAGE, ErrorCode, Refusal
from corehill_arena.support.diagnostics import suggest
from corehill_arena.support.text import slug
from corehill_server.store.contest_models import Contest

LONGEST_NAME = 32


def named(session: Session, name: str) -> Contest | None:
    return session.scalar(select(Contest).where(Contest.name == name))


def find(session: Session, name: str) -> Contest:
    """By its name, or by the title that its name was made of."""
    contest = named(session, name.lower()) or named(session, slug(name, LONGEST_NAME))
    if contest is None:
        recent = session.scalars(select(Contest.name).order_by(Contest.id.desc()).limit(MAX_PAGE))
        fix = suggest(name, recent, "Pick one from the list of contests.")
        raise Refusal(ErrorCode.NOT_FOUND, f"There is no contest named {name!r}. {fix}")
    return contest


def plan_of(contest: Contest) -> ContestPlan:
    return msgspec.convert(contest.plan, ContestPlan)


def league_of(contest: Contest, part: str) -> str:
    """No league file can have a dot in its name, so these never clash with one."""
    return f"{contest.name}.{part}"
