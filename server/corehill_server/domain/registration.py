"""Who may register, and how a server gets its hosts."""

import secrets

from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.protocol.hosting import Registration
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.support.contact import OPERATOR
from corehill_arena.support.text import one_line
from corehill_server.domain import accounts, names, operator_log
from corehill_server.domain.audience import Audience
from corehill_server.domain.events import AccountChanged, PlayersChanged
from corehill_server.store.database import Change
from corehill_server.store.models import Player
from corehill_server.store.player_models import RegistrationSettings
from corehill_server.support import typed_codes

SHORTEST_CODE = 3
LONGEST_CODE = 40

_ROW = 1
_MADE_UP_LENGTH = 6


class WrongCode(Refusal):
    """A join code or a host's key was given, and is not the right one."""


def current(session: Session) -> RegistrationSettings:
    return session.get(RegistrationSettings, _ROW) or RegistrationSettings(
        id=_ROW, registration="open", join_code="", configured="", approval=False, approval_configured=False
    )


def join_code_for(audience: Audience, settings: RegistrationSettings) -> str | None:
    return settings.join_code if audience.is_host and settings.registration == "code" else None


def configure(change: Change, registration: Registration | None, join_code: str | None) -> bool:
    """Follows the server's settings where they differ from those that it last read, and tells if they do."""
    settings = current(change.session)
    change.session.add(settings)
    if (configured := f"{registration or ''} {join_code or ''}".strip()) == settings.configured:
        return False
    _set(settings, registration or ("code" if join_code else "open"), join_code or "")
    settings.configured = configured
    change.announce(PlayersChanged())
    return True


def configure_approval(change: Change, required: bool) -> bool:
    """As `configure`."""
    settings = current(change.session)
    change.session.add(settings)
    if required == settings.approval_configured:
        return False
    settings.approval = settings.approval_configured = required
    change.announce(PlayersChanged())
    return True


def set_registration(change: Change, registration: Registration, join_code: str) -> None:
    _set(current(change.session), registration, join_code)
    operator_log.record(change, "registration", registration)
    change.announce(PlayersChanged())


def set_approval(change: Change, required: bool) -> None:
    """Accounts that already wait go on waiting, so that one slip does not let them all in."""
    settings = current(change.session)
    change.session.add(settings)
    if settings.approval != required:
        settings.approval = required
        operator_log.record(change, "approval", "on" if required else "off")
        change.announce(PlayersChanged())


def approve(change: Change, player: Player) -> bool:
    """Tells whether they were waiting."""
    if not player.awaiting_approval:
        return False
    player.awaiting_approval = False
    operator_log.record(change, "approve", player=player)
    change.announce(AccountChanged(player.id), PlayersChanged())
    return True


def issue_host_key(change: Change) -> str | None:
    """A new key for the first host's link, for as long as the server has no host."""
    has_host = change.session.scalar(select(Player.id).where(Player.host, ~Player.banned).limit(1))
    key = None if has_host else secrets.token_urlsafe(24)
    current(change.session).host_key_sha256 = key and accounts.token_digest(key)
    return key


def check_welcome(session: Session, join_code: str, as_host: bool) -> None:
    if as_host:
        _check_host_key(session, join_code)
    settings = current(session)
    if settings.registration == "open" or _is_host_key(settings, join_code):
        return
    if settings.registration == "closed":
        raise Refusal(
            ErrorCode.FORBIDDEN,
            f"Registration is closed on this server. Ask a host or {OPERATOR} to open it.",
        )
    if not join_code.strip():
        raise Refusal(ErrorCode.FORBIDDEN, f"This server needs a join code. Ask a host or {OPERATOR} for it.")
    if not secrets.compare_digest(
        *(typed_codes.folded(one).encode() for one in (join_code, settings.join_code))
    ):
        raise WrongCode(ErrorCode.FORBIDDEN, "That join code is wrong. Check it, or ask the server's host.")


def check_name(session: Session, name: str, join_code: str) -> None:
    """The first host may sound like the server's staff."""
    (names.check_free if _is_host_key(current(session), join_code) else names.check_for_newcomer)(
        session, name
    )


def admit(change: Change, name: str, password_hash: str, join_code: str, as_host: bool = False) -> Player:
    check_welcome(change.session, join_code, as_host)
    check_name(change.session, name, join_code)
    player = accounts.create_player(change, name, password_hash)
    player.awaiting_approval = current(change.session).approval
    if _is_host_key(current(change.session), join_code):
        claim_host(change, player, join_code)
    change.announce(PlayersChanged())
    return player


def _check_host_key(session: Session, key: str) -> None:
    if not _is_host_key(current(session), key):
        raise WrongCode(
            ErrorCode.FORBIDDEN,
            "That link has been used, or a later start has replaced it. Take the newest from the server's "
            "output, or run `corehill-server promote NAME`.",
        )


def claim_host(change: Change, player: Player, key: str) -> None:
    _check_host_key(change.session, key)
    change.host_id = player.id
    set_host(change, player, True, "by the first host's link")


def set_host(change: Change, player: Player, host: bool, how: str = "") -> None:
    player.host, player.awaiting_approval = host, False
    current(change.session).host_key_sha256 = None
    operator_log.record(change, "promote" if host else "demote", how, player)
    change.announce(AccountChanged(player.id), PlayersChanged())


def _set(settings: RegistrationSettings, registration: Registration, join_code: str) -> None:
    join_code = one_line(join_code, LONGEST_CODE + 1)
    if join_code and not SHORTEST_CODE <= len(join_code) <= LONGEST_CODE:
        raise Refusal(
            ErrorCode.BAD_REQUEST,
            f"That cannot be a join code. Use {SHORTEST_CODE} to {LONGEST_CODE} characters.",
        )
    if not join_code and not registration == settings.registration == "code":
        join_code = settings.join_code  # It may be on a wall or a handout.
    if registration == "code" and not join_code:
        join_code = typed_codes.make_up(_MADE_UP_LENGTH)
    settings.registration, settings.join_code = registration, join_code


def _is_host_key(settings: RegistrationSettings, key: str) -> bool:
    return accounts.token_digest(key) == settings.host_key_sha256
