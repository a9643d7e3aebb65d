"""Commands about leagues and their matches. Both are safe while the server runs."""

import json
import textwrap
from typing import Annotated

import msgspec
import typer

from corehill_arena.competition.league_files import load_leagues
from corehill_arena.protocol.hosting import FailedMatch
from corehill_arena.support.text import printable
from corehill_server.domain import referee, retries
from corehill_server.start.cli.options import (
    ConfigFile,
    Data,
    DatabaseUrl,
    Json,
    Newest,
    changing,
    existing_database,
)
from corehill_server.store.models import StoredMatch
from corehill_server.support.settings_sources import load_settings
from corehill_server.support.utc import in_utc

app = typer.Typer()


@app.command()
def new_season(
    league: Annotated[str, typer.Argument(metavar="LEAGUE", help="The league's name.")],
    data: Data = None,
    database: DatabaseUrl = None,
    config: ConfigFile = None,
) -> None:
    """Start a league afresh, on its file's present terms. The old season stays readable."""
    files = load_leagues(*load_settings(config, data=data).league_folders)
    with changing(data, database, config) as change:
        season = referee.begin_season(change, league, files)
    whose = "the bundled terms" if season.bundled else "the terms of your file"
    print(
        f"Season {season.number} of {season.league} has begun, on {whose}. "
        f"Read the last with --season {season.number - 1}."
    )
    if season.league_format.has_hill:
        print(f"To bring its members along, run `corehill-server carry-over {season.league}`.")


@app.command()
def set_aside(
    retry: Annotated[bool, typer.Option("--retry", help="Play those that a result waits for again.")] = False,
    limit: Newest = 20,
    as_json: Json = False,
    data: Data = None,
    database: DatabaseUrl = None,
    config: ConfigFile = None,
) -> None:
    """List the matches that kept failing, with their errors, or have them played again."""
    if retry:
        with changing(data, database, config) as change:
            again = [retries.describe(change.session, match) for match in retries.retry_for_operator(change)]
        outcome = (
            f"Matches to be played again: {len(again)}." if again else "No result waits for such a match."
        )
        print(_as_json(again) if as_json else outcome)
        return
    with existing_database(data, database, config) as store, store.reading() as session:
        failed = retries.newest(session, limit)
        if as_json:
            print(_as_json([retries.describe(session, match) for match in failed]))
            return
        print("\n\n".join(map(_paragraph, failed)) or "No match has been set aside.")
        if any(retries.is_wanted(session, match) for match in failed):
            print("\nResults wait for these. Fix the cause, then run this again with --retry.")


def _as_json(matches: list[FailedMatch]) -> str:
    return json.dumps(msgspec.to_builtins(matches))


def _paragraph(match: StoredMatch) -> str:
    when = in_utc(match.finished_at or 0)
    players = ", ".join(f"{seat.entry.name} (entry {seat.entry_id})" for seat in match.seats)
    error = textwrap.indent(printable((match.error or "").strip(), keep="\n"), "    ")
    return f"Match {match.id}, {match.kind} in {match.league}, at {when}: {printable(players)}\n{error}"
