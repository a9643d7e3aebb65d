"""Commands about leagues and their matches. Both are safe while the server runs."""

import json
import textwrap
from typing import Annotated

import typer
from sqlalchemy import select

from corehill_arena.diagnostics import InputError
from corehill_arena.leagues import load_leagues
from corehill_arena.text import printable
from corehill_server.domain import operator_log, retries
from corehill_server.domain.leagues import catalogue, seasons
from corehill_server.start.cli.options import (
    ConfigFile,
    Data,
    DatabaseUrl,
    Json,
    Newest,
    changing,
    existing_database,
    in_utc,
)
from corehill_server.store.models import StoredMatch
from corehill_server.support.settings_sources import load_settings

app = typer.Typer()


@app.command()
def new_season(
    league: Annotated[str, typer.Argument(metavar="LEAGUE", help="The league's name.")],
    data: Data = None,
    database: DatabaseUrl = None,
    config: ConfigFile = None,
) -> None:
    """Start a league afresh, on its file's present terms. The old season stays readable."""
    files = {one.name: one for one in load_leagues(*load_settings(config, data=data).league_folders)}
    with changing(data, database, config) as change:
        name = catalogue.find_season(change.session, league).league
        if name not in files:
            raise InputError(
                f"There is no file for the league {name}. Give the server's --data, or put it back."
            )
        season = seasons.begin(change, files[name])
        operator_log.record(change, "new-season", f"season {season.number} of {name}")
    print(f"Season {season.number} of {name} has begun. Read the last with --season {season.number - 1}.")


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
            again = [_record(match) for match in retries.retry(change)]
            if again:
                operator_log.record(change, "set-aside --retry", f"matches: {len(again)}")
        outcome = (
            f"Matches to be played again: {len(again)}." if again else "No result waits for such a match."
        )
        print(json.dumps(again) if as_json else outcome)
        return
    query = select(StoredMatch).where(StoredMatch.status == "set_aside").order_by(StoredMatch.id.desc())
    with existing_database(data, database, config) as store, store.reading() as session:
        failed = session.scalars(query.limit(limit)).all()
        if as_json:
            print(json.dumps([_record(match) for match in failed]))
            return
        print("\n\n".join(map(_paragraph, failed)) or "No match has been set aside.")
        if any(retries.is_wanted(session, match) for match in failed):
            print("\nResults wait for these. Fix the cause, then run this again with --retry.")


def _record(match: StoredMatch) -> dict[str, object]:
    return {
        "id": match.id,
        "kind": match.kind,
        "league": match.league,
        "entries": [seat.entry_id for seat in match.seats],
        "at": match.finished_at,
        "error": match.error,
    }


def _paragraph(match: StoredMatch) -> str:
    when = in_utc(match.finished_at or 0)
    players = ", ".join(f"{seat.entry.name} (entry {seat.entry_id})" for seat in match.seats)
    error = textwrap.indent(printable((match.error or "").strip(), keep="\n"), "    ")
    return f"Match {match.id}, {match.kind} in {match.league}, at {when}: {printable(players)}\n{error}"
