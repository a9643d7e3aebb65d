"""`corehill-server tournament`. It writes to the database itself, whether or not a server is running."""

from datetime import UTC, datetime
from typing import Annotated

import typer

from corehill_arena.protocol.tournaments import FORMATS, MAX_SWISS_ROUNDS
from corehill_arena.tournaments.times import describe_duration, parse_duration, parse_time
from corehill_server.domain.tournaments import lifecycle, records
from corehill_server.start.cli.options import ConfigFile, Data, DatabaseUrl, changing
from corehill_server.store.tournament_models import Tournament

app = typer.Typer(no_args_is_help=True, help="Hold ranked and recurring tournaments, and look after any.")

Name = Annotated[
    str, typer.Argument(metavar="NAME", help="The tournament, or a series for its latest edition.")
]


@app.command()
def create(
    name: Annotated[str, typer.Argument(metavar="NAME", help="Up to 40 letters, digits and hyphens.")],
    league: Annotated[
        str, typer.Option(metavar="NAME", help="The hill whose settings it uses.")
    ] = "standard",
    form: Annotated[str, typer.Option("--format", metavar="NAME", help=f"{', '.join(FORMATS)}.")] = "swiss",
    rounds: Annotated[int | None, typer.Option(min=1, max=MAX_SWISS_ROUNDS, help="A Swiss's length.")] = None,
    ranked: Annotated[bool, typer.Option("--ranked", help="Let it change players' ratings.")] = False,
    at: Annotated[
        str | None, typer.Option(metavar="TIME", help="When it starts, as in +2h or 18:00.")
    ] = None,
    every: Annotated[str | None, typer.Option(metavar="DURATION", help="Repeat it, as in 1d or 1w.")] = None,
    data: Data = None,
    database: DatabaseUrl = None,
    config: ConfigFile = None,
) -> None:
    """Open a tournament for entries."""
    with changing(data, database, config) as change:
        terms = lifecycle.Terms(
            name=name,
            league=league,
            format=form,
            rounds=rounds,
            ranked=ranked,
            starts_at=None if at is None else parse_time(at, change.now, datetime),
            every=None if every is None else parse_duration(every),
        )
        tournament = lifecycle.create(change, terms)
    print(f"Opened {tournament.name}, {'ranked' if ranked else 'unranked'}. {_timetable(tournament)}")


@app.command()
def start(name: Name, data: Data = None, database: DatabaseUrl = None, config: ConfigFile = None) -> None:
    """Close a tournament's entries and begin play."""
    with changing(data, database, config) as change:
        tournament = records.find(change.session, name)
        lifecycle.start(change, tournament)
    print(f"Started {tournament.name} with {tournament.size} entrants.")


@app.command()
def cancel(name: Name, data: Data = None, database: DatabaseUrl = None, config: ConfigFile = None) -> None:
    """Call off an open or running tournament. A series goes on with its next edition."""
    with changing(data, database, config) as change:
        tournament = records.find(change.session, name)
        lifecycle.cancel(change, tournament, "The server's operator called it off.")
    goes_on = f" To end its series, run `corehill-server tournament stop {tournament.series}`."
    print(f"Cancelled {tournament.name}.{goes_on if tournament.every else ''}")


@app.command()
def stop(name: Name, data: Data = None, database: DatabaseUrl = None, config: ConfigFile = None) -> None:
    """End a recurring series after the edition that is open now."""
    with changing(data, database, config) as change:
        last = lifecycle.stop_recurring(change, records.find(change.session, name))
    print(f"{last.name} is the last edition of {last.series}.")


def _timetable(tournament: Tournament) -> str:
    if tournament.starts_at is None:
        return f"Begin it with `corehill-server tournament start {tournament.name}`."
    repeats = f", and recurs every {describe_duration(tournament.every)}" if tournament.every else ""
    return f"It starts at {datetime.fromtimestamp(tournament.starts_at, UTC):%Y-%m-%d %H:%M:%S} UTC{repeats}."
