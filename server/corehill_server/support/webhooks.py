"""A webhook, as the settings give it. Its URL is a secret, so no error and no `repr` quotes it."""

import hashlib
import re
from collections.abc import Sequence
from urllib.parse import urlsplit

from msgspec import Struct

from corehill_arena.support.diagnostics import InputError

FORMATS = ("discord", "slack", "json")
MAX_WEBHOOKS = 10
MAX_URL = 2000
MAX_LEAGUES = 200

_LEAGUE = re.compile(r"[A-Za-z0-9][A-Za-z0-9_.-]{0,99}")


class Webhook(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    url: str
    format: str
    leagues: list[str] | None = None
    """None for all."""

    def __repr__(self) -> str:
        return f"Webhook(format={self.format!r}, leagues={self.leagues!r})"

    @property
    def key(self) -> str:
        """What the database knows it by."""
        return hashlib.sha256(self.url.encode()).hexdigest()

    def label(self, number: int) -> str:
        return f"webhook {number} ({self.format})"


def check_webhooks(webhooks: Sequence[Webhook]) -> None:
    if len(webhooks) > MAX_WEBHOOKS:
        raise InputError(f"There are more than {MAX_WEBHOOKS} [[webhooks]].", "Remove some.")
    urls = [one.url for one in webhooks]
    for number, one in enumerate(webhooks, 1):
        if (first := urls.index(one.url) + 1) < number:
            raise InputError(
                f"Webhooks {first} and {number} have the same `url`.", "Keep one, with the leagues of both."
            )
        if problem := _problem_with_url(one.url) or _problem_with_options(one):
            raise InputError(f"Webhook {number}: {problem}")


def _problem_with_url(url: str) -> str | None:
    if len(url) > MAX_URL:
        return f"Its `url` is too long. Give at most {MAX_URL:,} characters."
    if not re.fullmatch(r"[!-~]*", url):
        return "Its `url` has a space, or a character that is not ASCII. Copy it again, or percent-encode it."
    try:
        parts = urlsplit(url)
        is_whole = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        is_whole = False
    if not is_whole:
        return "Its `url` is not a web address. Give all of it, from https:// on."
    if "@" in parts.netloc:
        return "Its `url` has a user name or password. Put any secret in its path or query instead."
    return None


def _problem_with_options(webhook: Webhook) -> str | None:
    if webhook.format not in FORMATS:
        return 'Its `format` is unknown. Write "discord", "slack" or "json".'
    if webhook.leagues is not None and not 1 <= len(webhook.leagues) <= MAX_LEAGUES:
        return f"Its `leagues` must have 1 to {MAX_LEAGUES} names. For all leagues, leave the key out."
    if not all(map(_LEAGUE.fullmatch, webhook.leagues or [])):
        return 'Its `leagues` has something that is not a name. Write it as ["nano", "standard"].'
    return None
