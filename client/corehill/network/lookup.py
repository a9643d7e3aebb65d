"""Finding a server's entry by its number or its name."""

import re
import shlex
from collections.abc import Callable

from corehill.network.client import Client
from corehill_arena.support.diagnostics import InputError, suggest
from corehill_arena.support.labels import credit

Command = Callable[..., str]
"""Writes a `corehill` command for an error, given its words."""


class UnknownName(InputError):
    """No warrior on the boards has it."""


def plain_command(*words: str) -> str:
    return shlex.join(["corehill", *words])


def find_entry(
    client: Client,
    word: str,
    league: str | None = None,
    player: str | None = None,
    game: str | None = None,
    command: Command = plain_command,
) -> int:
    """The entry with this number, or of this name on `league`, or else on the first hill that has one."""
    if re.fullmatch(r"[0-9]{1,10}", word) and int(word) < 2**31:
        return int(word)
    hills = (
        [league]
        if league
        else [one.name for one in client.leagues() if one.hill and game in (None, one.game)]
    )
    names: list[str] = []
    found: list[tuple[str, int]] = []
    for hill in hills:
        lines = [line for line in client.leaderboard(hill) if player in (None, line.player)]
        names += [line.name for line in lines]
        found += [
            (f"{line.entry} (by {credit(line)}, on {hill})", line.entry)
            for line in lines
            if line.entry is not None and line.name.casefold() == word.casefold()
        ]
        # Acting on one's own warrior cannot be undone, so then every hill is searched for a namesake.
        if found and not player:
            break
    if len(found) > 1:
        choices = ", ".join(label for label, _ in found)
        raise InputError(f"Several warriors are named {word}. Give one of their numbers: {choices}.")
    if not found:
        listing = ["entries"] if player else ["leaderboard", *filter(None, [league])]
        fix = suggest(word, names, f"`{command(*listing)}` lists them.")
        whose = "of yours " if player else ""
        raise UnknownName(f"No warrior {whose}on {league or 'any hill'} is named {word!r}. {fix}")
    return found[0][1]
