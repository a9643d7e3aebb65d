"""Players, their passwords and their tokens. Hashing blocks, so it happens outside transactions."""

import hashlib
import secrets
import unicodedata

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError
from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from corehill_arena.competition.hills.hill import HOUSE
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.records import Login
from corehill_arena.support.contact import OPERATOR
from corehill_arena.support.text import one_line
from corehill_server.domain import news
from corehill_server.domain.events import AccountChanged
from corehill_server.store.database import Change
from corehill_server.store.models import LoginToken, Player
from corehill_server.store.player_models import IS_CODE, RecoverySecret
from corehill_server.support.utc import in_utc

MIN_PASSWORD_LENGTH = 8
MAX_LABEL_LENGTH = 80

_hasher = PasswordHasher()


def check_new_password(password: str) -> None:
    if len(password) < MIN_PASSWORD_LENGTH:
        raise Refusal(
            ErrorCode.BAD_REQUEST,
            f"That password is too short. Use at least {MIN_PASSWORD_LENGTH} characters.",
        )


def hash_password(password: str) -> str:
    check_new_password(password)
    return _hasher.hash(unicodedata.normalize("NFKC", password))


def password_matches(password_hash: str, password: str) -> bool:
    try:
        return _hasher.verify(password_hash, unicodedata.normalize("NFKC", password))
    except VerificationError:
        return False


def token_digest(token: str) -> str:
    """A token is 256 random bits, so a fast hash protects it."""
    return hashlib.sha256(token.encode()).hexdigest()


def find_player(session: Session, name: str) -> Player | None:
    return session.scalar(select(Player).where(Player.folded_name == name.lower()))


def player_named(session: Session, name: str) -> Player:
    player = find_player(session, name)
    if player is None:
        raise Refusal(ErrorCode.NOT_FOUND, f"There is no player named {name!r}. Check the spelling.")
    return player


def player_once_named(session: Session, name: str, player_id: int | None) -> Player:
    """The id follows a rename, but never leads to an account that was deleted."""
    renamed = session.get(Player, player_id) if player_id and not find_player(session, name) else None
    return renamed if renamed and not renamed.deleted else player_named(session, name)


def house(change: Change) -> Player:
    """The owner of the house programs. It has no password, so nobody can log in as it."""
    return find_player(change.session, HOUSE) or create_player(change, HOUSE, None)


def create_player(change: Change, name: str, password_hash: str | None) -> Player:
    player = Player(name=name, folded_name=name.lower(), password_hash=password_hash, created_at=change.now)
    change.session.add(player)
    change.session.flush()
    return player


def issue_token(change: Change, player: Player, label: str, most: int) -> Login:
    """A new token. Beyond `most` of them, the player's oldest are revoked."""
    refuse_if_banned(player)
    token = secrets.token_urlsafe(32)
    label = one_line(label, MAX_LABEL_LENGTH)
    change.session.add(
        LoginToken(player_id=player.id, sha256=token_digest(token), label=label, created_at=change.now)
    )
    for old in tokens_of(change.session, player)[:-most]:
        change.session.delete(old)
    change.announce(AccountChanged(player.id))
    return login_of(change.session, player, token)


def login_of(session: Session, player: Player, token: str) -> Login:
    unread = news.unread(session, player)
    return Login(
        player=player.name,
        player_id=player.id,
        token=token,
        unread=unread,
        host=player.host,
        awaiting_approval=player.awaiting_approval,
    )


def revoke(change: Change, digest: str) -> None:
    revoked = delete(LoginToken).where(LoginToken.sha256 == digest).returning(LoginToken.player_id)
    change.announce(*map(AccountChanged, change.session.scalars(revoked)))


def revoke_all(change: Change, player: Player, keep_token: str | None = None) -> None:
    change.session.execute(
        delete(LoginToken).where(LoginToken.player_id == player.id, LoginToken.sha256 != (keep_token or ""))
    )
    change.announce(AccountChanged(player.id))


def revoke_own(change: Change, player: Player, token_id: int) -> None:
    token = change.session.get(LoginToken, token_id)
    if token is None or token.player_id != player.id:
        raise Refusal(ErrorCode.NOT_FOUND, f"You have no token {token_id}. List your tokens first.")
    revoke(change, token.sha256)


def tokens_of(session: Session, player: Player) -> list[LoginToken]:
    return list(
        session.scalars(select(LoginToken).where(LoginToken.player_id == player.id).order_by(LoginToken.id))
    )


def set_password(
    change: Change,
    player: Player,
    password_hash: str | None,
    keep_token: str | None = None,
    keep_codes: bool = False,
) -> None:
    """Every other way into the account ends, since whoever knew the old password could have made one."""
    player.password_hash = password_hash
    own = delete(RecoverySecret).where(RecoverySecret.player == player)
    change.session.execute(own.where(~IS_CODE) if keep_codes else own)
    revoke_all(change, player, keep_token)


def viewer(session: Session, digest: str | None) -> Player | None:
    """Whoever holds a token. It is looked up for each request, so revoking and banning act at once."""
    player = _holder(session, digest)
    return None if player is None or player.banned else player


def actor(session: Session, digest: str | None) -> Player:
    """As `viewer`, for a request that needs an account."""
    player = _holder(session, digest)
    if player is None:
        cause = "Your login has been revoked" if digest else "This needs an account"
        raise Refusal(ErrorCode.LOGIN_REQUIRED, f"{cause}. Log in or register first.")
    refuse_if_banned(player)
    return player


def _holder(session: Session, digest: str | None) -> Player | None:
    return (
        session.scalar(select(Player).join(LoginToken).where(LoginToken.sha256 == digest)) if digest else None
    )


def refuse_if_banned(player: Player) -> None:
    if player.banned:
        reason = f' The reason: "{player.ban_reason.rstrip(".")}".' if player.ban_reason else ""
        raise Refusal(
            ErrorCode.FORBIDDEN,
            f"{player.name} is banned from this server {ban_end(player.banned_until)}.{reason} "
            f"To appeal, ask {OPERATOR}.",
        )


def ban_end(until: float | None) -> str:
    return "with no end date" if until is None else f"until {in_utc(until)}"


def require_approved(player: Player) -> None:
    if player.awaiting_approval:
        raise Refusal(
            ErrorCode.FORBIDDEN,
            "Your account is waiting for a host to approve it. Until then you can test programs and save "
            f"drafts, but not enter anything. If it takes long, ask {OPERATOR}.",
        )
