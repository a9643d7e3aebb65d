"""Reset links and recovery codes. Each sets a password once, and only its hash is stored."""

import secrets

from sqlalchemy import delete, func, select
from sqlalchemy.orm import Session

from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.recovery import RecoveryStatus, ResetLink
from corehill_arena.support.contact import OPERATOR
from corehill_server.domain import accounts, operator_log
from corehill_server.domain.events import AccountChanged
from corehill_server.store.database import Change
from corehill_server.store.models import Player
from corehill_server.store.player_models import IS_CODE, RecoverySecret
from corehill_server.support import typed_codes

LINK_HOURS = 24
CODES = 8

# 25 characters of 25 kinds are 116 bits, which a fast hash protects.
_GROUPS, _GROUP_LENGTH = 5, 5


def make_link(change: Change, player: Player) -> ResetLink:
    """The password and the logins stay until it is used."""
    if player.banned:
        raise Refusal(
            ErrorCode.CONFLICT, f"{player.name} is banned, and could not use it. Lift the ban first."
        )
    key, expires_at = secrets.token_urlsafe(32), change.now + LINK_HOURS * 3600
    change.session.execute(delete(RecoverySecret).where(RecoverySecret.player == player, ~IS_CODE))
    change.session.add(
        RecoverySecret(
            sha256=accounts.token_digest(key),
            player=player,
            created_at=change.now,
            expires_at=expires_at,
            host_id=change.host_id,
        )
    )
    operator_log.record(change, "reset-link", player=player)
    return ResetLink(player=player.name, key=key, expires_at=expires_at)


def find_link(session: Session, key: str, now: float) -> RecoverySecret:
    link = session.get(RecoverySecret, accounts.token_digest(key))
    if link is None or (link.expires_at or 0) <= now or not _could_be_made_now(session, link):
        raise Refusal(
            ErrorCode.BAD_CREDENTIALS,
            f"That link does not work. A link works once, for {LINK_HOURS} hours, and a newer one "
            f"replaces it. Check that you have all of it, or get a new one from a host or {OPERATOR}.",
        )
    return link


def use_link(change: Change, key: str, password_hash: str) -> Player:
    player = find_link(change.session, key, change.now).player
    accounts.set_password(change, player, password_hash)
    return player


def make_codes(change: Change, player: Player) -> list[str]:
    codes = ["-".join(typed_codes.make_up(_GROUP_LENGTH) for _ in range(_GROUPS)) for _ in range(CODES)]
    change.session.execute(delete(RecoverySecret).where(RecoverySecret.player == player, IS_CODE))
    change.session.add_all(
        RecoverySecret(sha256=_code_digest(code), player=player, created_at=change.now) for code in codes
    )
    change.announce(AccountChanged(player.id))
    return codes


def status(session: Session, player: Player) -> RecoveryStatus:
    codes = select(func.count(), func.max(RecoverySecret.created_at))
    left, made_at = session.execute(codes.where(RecoverySecret.player == player, IS_CODE)).one()
    return RecoveryStatus(codes_left=left, made_at=made_at)


def find_code(session: Session, name: str, code: str) -> RecoverySecret:
    found = session.get(RecoverySecret, _code_digest(code))
    if found is None or found.expires_at is not None or found.player.folded_name != name.lower():
        raise Refusal(
            ErrorCode.BAD_CREDENTIALS,
            "That name and recovery code do not match. A code works once, and a change of password ends "
            f"them all. Try another, or get a reset link from a host or {OPERATOR}.",
        )
    return found


def use_code(change: Change, name: str, code: str, password_hash: str) -> Player:
    found = find_code(change.session, name, code)
    player = found.player
    change.session.delete(found)
    accounts.set_password(change, player, password_hash, keep_codes=True)
    return player


def _could_be_made_now(session: Session, link: RecoverySecret) -> bool:
    """A host's link must not outlast their office, nor open the account of someone promoted since."""
    if link.host_id is None:
        return True
    maker = session.get_one(Player, link.host_id)
    return maker.host and maker.is_active and not link.player.host


def _code_digest(code: str) -> str:
    """A word processor may have turned its hyphens into other dashes."""
    return accounts.token_digest("".join(filter(str.isalnum, typed_codes.folded(code))))
