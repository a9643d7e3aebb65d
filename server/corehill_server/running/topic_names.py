"""The topics that clients can subscribe to, and which of them each event of the domain touches."""

import re
from collections.abc import Iterable
from typing import assert_never

from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_server.domain import events, names

_PLAIN = ("leagues", "tournaments", "contests", "players", "queue", "compiling", "site")
# A contest's leagues and a series' editions add a part to a name, so the request alone limits the length.
_NAMED = re.compile(r"(league|tournament):[A-Za-z0-9][A-Za-z0-9_.-]*|player:" + names.PATTERN)
_NUMBERED = re.compile(r"(?:entry|match):([1-9][0-9]*)")


def check_topic(topic: str, player_id: int | None) -> None:
    """`player_id` is the subscriber's."""
    if topic.startswith("account:"):
        if player_id is None or topic != f"account:{player_id}":
            raise Refusal(
                ErrorCode.FORBIDDEN, "That is not your account's topic. Use the `player_id` of your login."
            )
    elif not (topic in _PLAIN or _NAMED.fullmatch(topic) or _has_possible_id(topic)):
        raise Refusal(
            ErrorCode.NOT_FOUND,
            f"There is no topic {topic!r}. Use {', '.join(_PLAIN)}, league:NAME, tournament:NAME, "
            "player:NAME, account:ID, entry:ID or match:ID. A NAME has letters, digits, `_`, `.` and `-`.",
        )


def _has_possible_id(topic: str) -> bool:
    return bool((found := _NUMBERED.fullmatch(topic)) and int(found[1]) < 2**31)


def topics_of(happened: Iterable[events.Event]) -> set[str]:
    return {topic for event in happened for topic in _touched_by(event)}


def _touched_by(event: events.Event) -> list[str]:
    match event:
        case events.EntryChanged(entry):
            return [f"entry:{entry}"]
        case events.QueueChanged() | events.MatchesQueued() | events.ArchiveChanged():
            return ["queue"]
        case events.MatchChanged(match, cause):
            return ["queue", f"match:{match}", *([f"entry:{cause}"] if cause else [])]
        case events.LeagueChanged(league):
            return ["leagues", f"league:{league}"]
        case events.FilesRead():
            return ["site"]
        case events.KingChanged():
            return ["leagues"]
        case events.TournamentChanged(name, series, within_round):
            own = [f"tournament:{one}" for one in (name, series) if one]
            return own if within_round else [*own, "tournaments"]
        case events.ContestChanged():
            return ["contests"]
        case events.NewsChanged(player):
            return [f"player:{player}"]
        case events.AccountChanged(player_id):
            return [f"account:{player_id}"]
        case events.PlayersChanged():
            return ["players"]
        case _:
            assert_never(event)
