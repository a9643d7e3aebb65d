"""A server's public warriors and its hills, for a battle on this computer."""

from collections.abc import Sequence
from typing import NamedTuple

import msgspec

from corehill.local.bundled import bundled_leagues, is_path
from corehill.network.client import Client
from corehill.network.lookup import Command, UnknownName, find_entry, plain_command
from corehill_arena.competition.formats import HILL
from corehill_arena.competition.hills.rules import HillRules
from corehill_arena.competition.league_files import LeagueFile
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.records import EntryInfo, LeagueInfo
from corehill_arena.protocol.requests import GetLeague
from corehill_arena.support.diagnostics import InputError

_FROZEN = "While a contest's boards are frozen, others' later entries are secret."


class ServedHill(NamedTuple):
    name: str
    terms: LeagueFile
    rules: int | None
    """The version of its machine's rules."""
    has_secret_seed: bool


class ServedEntry(NamedTuple):
    info: EntryInfo
    source: str


class Served(NamedTuple):
    hill: ServedHill | None
    entries: list[ServedEntry]


def fetch(
    client: Client,
    words: Sequence[str],
    league: str | None,
    game: str | None,
    command: Command = plain_command,
) -> Served:
    """The entries that `words` name, and the server's `league`, or without one the first entry's hill.

    There is no hill for a league file, or for a bundled hill that the server lacks.
    """
    info = _league(client, league) if league else None
    hill = hill_of(info) if info else None
    entries = []
    for word in words:
        entries.append(entry := _entry(client, word, info, game, command))
        game = game or entry.info.game
    if entries and not league and not entries[0].info.task:
        hill = hill_of(client.call(GetLeague(league=entries[0].info.league)))
    return Served(hill, entries)


def hill_of(info: LeagueInfo) -> ServedHill:
    if info.hill is None:
        raise InputError(f"{info.name} is no hill. For its holes and missions, use `corehill test`.")
    try:
        rules = msgspec.convert(
            {key: info.hill[key] for key in info.hill if key in HillRules.__struct_fields__}, HillRules
        )
    except msgspec.ValidationError as error:
        raise InputError(
            f"{info.name} has terms that this version cannot play by ({error}).",
            f"Upgrade Corehill, or use `corehill submit FILE --league {info.name} --test`.",
        ) from error
    terms = LeagueFile(game=info.game, format_name=HILL.name, hill=rules, settings=info.settings)
    return ServedHill(info.name, terms, info.rules, bool(info.hill.get("has_secret")))


def _league(client: Client, league: str) -> LeagueInfo | None:
    try:
        return None if is_path(league) else client.call(GetLeague(league=league))
    except Refusal as refusal:
        if refusal.code == ErrorCode.NOT_FOUND and league in bundled_leagues():
            return None
        raise


def _entry(
    client: Client, word: str, league: LeagueInfo | None, game: str | None, command: Command
) -> ServedEntry:
    try:
        number = find_entry(client, word, league.name if league else None, game=game, command=command)
        detail = client.entry(number)
    except (UnknownName, Refusal) as error:
        unknown = isinstance(error, UnknownName) or error.code == ErrorCode.NOT_FOUND
        if unknown and league and league.frozen_at is not None:
            raise InputError(str(error), _FROZEN) from error
        raise
    info = detail.info
    if detail.source is not None:
        return ServedEntry(info, detail.source)
    trial = command("submit", "FILE", "--league", info.league, "--test", "--against", str(info.id))
    raise InputError(
        f"The source of {info.name} (entry {info.id}) is private, so it cannot run on this computer.",
        "It shows once you have done as well." if info.task else f"The server can play it: `{trial}`.",
    )
