"""Getting back into an account whose password is lost: by a reset link, or by a recovery code."""

import re

from msgspec import Struct

from corehill_arena.protocol.messages import Access, Facts, Name, Request
from corehill_arena.protocol.records import Login
from corehill_arena.protocol.requests import Secret
from corehill_arena.support.diagnostics import InputError

RESET_PATH = "/reset#"
"""A link is a server's address, this, and the key. Browsers send nothing after a `#`, so no proxy logs it."""


def split_link(link: str) -> tuple[str, str]:
    """The server's address and the key. A mail program may have broken the link, or put it in brackets."""
    found = re.fullmatch(rf"<?(https?://[^#]+){RESET_PATH}([\w-]+)>?\.?", "".join(link.split()))
    if not found:
        raise InputError(
            f"That is not a whole reset link. One looks like https://example.org{RESET_PATH}KEY."
        )
    return found[1], found[2]


class ResetLink(Struct, frozen=True, kw_only=True):
    player: str
    key: str
    """The link is the server's address, `/reset#` and this."""
    expires_at: float


class RecoveryStatus(Struct, frozen=True, kw_only=True):
    codes_left: int
    made_at: float | None


class MakeResetLink(Request[ResetLink]):
    """A link with which a player who is no host sets a password, once. It ends their earlier link."""

    facts = Facts(Access.HOST, retry_safe=True)

    player: Name


class GetResetLink(Request[ResetLink]):
    """Whose link this is, if it still works. It is not used up."""

    facts = Facts(Access.ANYONE, retry_safe=True, sends_password=True)

    key: Secret


class UseResetLink(Request[Login]):
    """Sets a new password, ends the player's logins and recovery codes, and logs this connection in."""

    facts = Facts(Access.ANYONE, retry_safe=False, sends_password=True)

    key: Secret
    password: Secret
    label: Name = ""


class MakeRecoveryCodes(Request[list[str]]):
    """New codes, in place of the asker's old ones. They cannot be read again."""

    facts = Facts(Access.PLAYER, retry_safe=True, sends_password=True)

    password: Secret


class GetRecoveryStatus(Request[RecoveryStatus]):
    """How many recovery codes the asker has."""

    facts = Facts(Access.PLAYER, retry_safe=True)


class UseRecoveryCode(Request[Login]):
    """Sets a new password, ends the player's logins, and logs this connection in. The other codes stay."""

    facts = Facts(Access.ANYONE, retry_safe=False, sends_password=True)

    name: Name
    code: Secret
    password: Secret
    label: Name = ""
