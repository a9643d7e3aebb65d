"""What each kind of webhook is sent, and how often. In a chat, users' text must stay plain text."""

import html
import re
from collections.abc import Callable
from importlib.metadata import version
from typing import Any, NamedTuple

from corehill_arena.support.text import one_line
from corehill_server.domain.announcements import Message

MAX_TEXT = 700
"""Escaping at most doubles it for Discord. With the link, that is within its 2,000 characters."""

_AGENT = f"Corehill/{version('corehill')}"
_ZERO_WIDTH_SPACE = "\u200b"
# What makes a mention, a channel, an emoji, or a link with or without a scheme.
_JOINS = re.compile(r"([@#:.\u3002\uff0e\uff61])(?=\S)")
_DISCORD_MARKUP = re.compile(r"[\\*_~`|<>\[\]]")


class Service(NamedTuple):
    body: Callable[[Message, str], dict[str, Any]]
    """It is given the message's link too."""
    interval: float = 0
    """The least time between two requests."""
    revokes: bool = False
    """Whether a refusal of the URL is final, so that we must stop using it."""
    query: tuple[tuple[str, str], ...] = ()
    user_agent: str = _AGENT


def _inert(text: str) -> str:
    return _JOINS.sub(rf"\1{_ZERO_WIDTH_SPACE}", one_line(text, MAX_TEXT))


def _discord(message: Message, link: str) -> dict[str, Any]:
    text = _DISCORD_MARKUP.sub(r"\\\g<0>", _inert(message.text))
    return {"content": f"{text}\n{link}", "allowed_mentions": {"parse": []}}


def _slack(message: Message, link: str) -> dict[str, Any]:
    text = html.escape(f"{_inert(message.text)}\n{link}", quote=False)
    return {"text": text, "mrkdwn": False, "link_names": False, "unfurl_links": True}


def _json(message: Message, link: str) -> dict[str, Any]:
    common = {"id": message.id, "event": message.event, "at": message.at, "text": message.text, "url": link}
    return common | message.details


SERVICES = {
    # Without `wait`, Discord reports success for a message that it fails to save.
    "discord": Service(
        _discord,
        interval=2,
        revokes=True,
        query=(("wait", "true"),),
        user_agent=f"DiscordBot (corehill, {version('corehill')})",
    ),
    "slack": Service(_slack, interval=1, revokes=True),
    "json": Service(_json),
}
