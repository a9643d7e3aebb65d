"""Which of a hill's members have the same code, for a ranking method that counts them as one."""

from collections import defaultdict
from collections.abc import Sequence

from msgspec import structs
from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.competition.hills.rules import HillRules
from corehill_arena.competition.hills.scoring import Member
from corehill_server.store.models import Entry, HillEvent


def marked(
    session: Session, rules: HillRules, members: Sequence[Member], event: HillEvent | None = None
) -> list[Member]:
    """The members, each with a `code` that only its copies share. It tells nothing of the real code.

    A deleted player's code is erased. So the `event` keeps what is found, and a rebuild finds the same.
    """
    if not rules.ranking_method.knows_copies:
        return list(members)
    groups = (event.details or {}).get("same_code") if event else None
    if groups is None:
        groups = _groups(session, [member.id for member in members])
        if event and groups:
            event.details = {**(event.details or {}), "same_code": groups}
    marks = {entry: b"%d" % group[0] for group in groups for entry in group}
    return [structs.replace(member, code=marks.get(member.id, b"")) for member in members]


def _groups(session: Session, ids: Sequence[int]) -> list[list[int]]:
    having = defaultdict(list)
    known = select(Entry.id, Entry.code).where(Entry.id.in_(ids), Entry.code != b"")
    for entry, code in session.execute(known.order_by(Entry.id)):
        having[code].append(entry)
    return [group for group in having.values() if len(group) > 1]
