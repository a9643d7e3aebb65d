"""Which names a player may take: none that passes for another player's, or for the server's own."""

import re

from sqlalchemy import ColumnElement, func, select
from sqlalchemy.orm import Session

from corehill_arena.competition.hills.hill import HOUSE
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_server.store.models import Player

PATTERN = r"[A-Za-z0-9][A-Za-z0-9_.-]{0,31}"
DELETED = "deleted"

# A capital I looks like an l, and names ignore case, so an i must count as one too.
_ALIKE = (("i", "l"), ("1", "l"), ("0", "o"), ("rn", "m"), ("vv", "w"), (".", "-"), ("_", "-"), ("--", "-"))
_SERVERS_OWN = (HOUSE, DELETED, "removed")
_TITLES = ("admin", "administrator", "moderator", "operator", "official", "corehill", "staff", "sysop")
"""No word of a name may be one of these."""
_ROLES = ("host", "mod", "owner", "root", "server", "support", "system")
"""These may be a part of a name, though not the whole."""


def check_for_newcomer(session: Session, name: str) -> None:
    check_free(session, name)
    words = re.split(r"[_.-]+|(?<=[a-z])(?=[A-Z][a-z])", name)
    if _passes_for(name, _TITLES + _ROLES) or any(_passes_for(word, _TITLES) for word in words):
        raise Refusal(ErrorCode.CONFLICT, f"The name {name} sounds like the server's staff. Choose another.")


def check_free(session: Session, name: str, holder: Player | None = None) -> None:
    """An operator may give any name that passes this. `holder` is the player being renamed."""
    if not re.fullmatch(PATTERN, name):
        raise Refusal(
            ErrorCode.BAD_REQUEST,
            f"{name!r} cannot be a player's name. Use up to 32 of A-Z, a-z, 0-9, '_', '.' and '-', "
            "starting with a letter or digit.",
        )
    if _passes_for(name, _SERVERS_OWN):
        raise Refusal(ErrorCode.CONFLICT, f"The name {name} belongs to the server. Choose another.")
    alike = select(Player.name).where(
        _stored_shape() == _shape(name), Player.id != (holder.id if holder else 0)
    )
    others = session.scalars(alike).all()
    if name.lower() in (other.lower() for other in others):
        raise Refusal(
            ErrorCode.CONFLICT, f"The name {name} is taken. Choose another, or log in if it is yours."
        )
    if others:
        raise Refusal(ErrorCode.CONFLICT, f"The name {name} looks too much like {others[0]}. Choose another.")


def _passes_for(name: str, words: tuple[str, ...]) -> bool:
    """Punctuation, a number at the end and a leading `the` change nothing."""
    letters = re.sub(r"[_.-]", "", name.lower())
    forms = {
        _shape(form)
        for one in (letters, letters.removeprefix("the"))
        for form in (one, one.rstrip("0123456789"))
    }
    return not forms.isdisjoint(map(_shape, words))


def _shape(name: str) -> str:
    shape = name.lower()
    for seen, taken_for in _ALIKE:
        shape = shape.replace(seen, taken_for)
    return shape.rstrip("-")


def _stored_shape() -> ColumnElement[str]:
    shape: ColumnElement[str] = Player.folded_name.expression
    for seen, taken_for in _ALIKE:
        shape = func.replace(shape, seen, taken_for)
    return func.rtrim(shape, "-")
