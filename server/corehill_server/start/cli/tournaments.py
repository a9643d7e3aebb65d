"""`corehill-server tournament`. It writes to the database itself, whether or not a server is running."""

import warnings
from datetime import timezone
from typing import Annotated

import typer

from corehill_arena.competition.hills.newcomers import main_league
from corehill_arena.competition.tournaments.times import describe_duration, parse_duration, parse_moment
from corehill_arena.protocol.statuses import TournamentStatus
from corehill_arena.protocol.tournaments import FORMATS, MAX_SWISS_ROUNDS, Pace
from corehill_arena.support.diagnostics import InputError
from corehill_server.domain import operator_log, referee
from corehill_server.domain.leagues import catalogue
from corehill_server.domain.tournaments import lifecycle, records, show, timetable
from corehill_server.start.cli.options import ConfigFile, Data, DatabaseUrl, changing
from corehill_server.store.tournament_models import Tournament

app = typer.Typer(no_args_is_help=True, help="Hold ranked and recurring tournaments, and look after any.")

Name = Annotated[
    str, typer.Argument(metavar="NAME", help="The tournament, or a series for its latest edition.")
]


@app.command()
def create(
    name: Annotated[str, typer.Argument(metavar="NAME", help="A name, or a title to make one of.")],
    league: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The hill whose settings it uses. Default: the main one."),
    ] = None,
    form: Annotated[str, typer.Option("--format", metavar="NAME", help=f"{', '.join(FORMATS)}.")] = "swiss",
    rounds: Annotated[int | None, typer.Option(min=1, max=MAX_SWISS_ROUNDS, help="A Swiss's length.")] = None,
    ranked: Annotated[bool, typer.Option("--ranked", help="Let it change players' ratings.")] = False,
    at: Annotated[
        str | None, typer.Option(metavar="TIME", help="When it starts, as in +2h or 18:00.")
    ] = None,
    every: Annotated[str | None, typer.Option(metavar="DURATION", help="Repeat it, as in 1d or 1w.")] = None,
    zone: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Whose clock it keeps to, as in Europe/Berlin. Default: yours."),
    ] = None,
    title: Annotated[str, typer.Option(metavar="TEXT", help="What pages call it.")] = "",
    description: Annotated[str, typer.Option(metavar="TEXT", help="A few sentences for its page.")] = "",
    paced: Annotated[
        bool, typer.Option("--paced", help="Broadcast each round, then wait for `next`.")
    ] = False,
    auto: Annotated[bool, typer.Option("--auto", help="As --paced, going on once a round is shown.")] = False,
    refuse_copies: Annotated[bool, typer.Option("--refuse-copies", help="Of public warriors.")] = False,
    data: Data = None,
    database: DatabaseUrl = None,
    config: ConfigFile = None,
) -> None:
    """Open a tournament for entries."""
    clock = timetable.Clock(_local_zone() if zone is None else timetable.zone_named(zone))
    with changing(data, database, config) as change:
        moment = None if at is None else parse_moment(at, change.now, clock)
        has_offset = moment is not None and isinstance(moment.tzinfo, timezone)
        if has_offset and zone is None:
            clock = timetable.Clock("UTC")  # It keeps step with any fixed offset.
        terms = lifecycle.Terms(
            name=name,
            league=league or main_league([hill.league for hill in catalogue.open_hills(change.session)]),
            format=form,
            rounds=rounds,
            ranked=ranked,
            starts_at=moment.timestamp() if moment else None,
            zone=clock.zone,
            title=title,
            description=description,
            pace=Pace(led_by="broadcast" if auto else "organiser") if paced or auto else None,
            refuse_copies=refuse_copies,
            reading=timetable.reading_of(moment) if moment and not has_offset else None,
            every=None if every is None else parse_duration(every),
        )
        tournament = lifecycle.create(change, terms)
        kind = "ranked" if ranked else "unranked"
        detail = f"{tournament.name}, {kind} {tournament.format} on {tournament.season.league}"
        operator_log.record(change, "tournament create", f"{detail}. {_timetable(tournament, clock)}")
    print(f"Opened {tournament.name}, {kind}. {_timetable(tournament, clock)}")


@app.command()
def start(name: Name, data: Data = None, database: DatabaseUrl = None, config: ConfigFile = None) -> None:
    """Close a tournament's entries and begin play."""
    with changing(data, database, config) as change:
        tournament = records.find(change.session, name)
        lifecycle.start(change, tournament)
        operator_log.record(change, "tournament start", tournament.name)
    print(f"Started {tournament.name} with {tournament.size} entrants.")


@app.command("next")
def next_round(
    name: Name, data: Data = None, database: DatabaseUrl = None, config: ConfigFile = None
) -> None:
    """Let a paced tournament play its next round, cutting short any broadcast of this one."""
    with changing(data, database, config) as change:
        tournament = records.find(change.session, name)
        show.allow_next(tournament, None)
        operator_log.record(change, "tournament next", f"{tournament.name}, after round {tournament.round}")
        referee.run_show(change, tournament)
    print(
        f"{tournament.name} {'goes on' if tournament.status == TournamentStatus.RUNNING else 'has finished'}."
    )


@app.command()
def cancel(name: Name, data: Data = None, database: DatabaseUrl = None, config: ConfigFile = None) -> None:
    """Call off an open or running tournament. A series goes on with its next edition."""
    with changing(data, database, config) as change:
        tournament = records.find(change.session, name)
        if tournament.status != TournamentStatus.CANCELLED:
            lifecycle.cancel(change, tournament, "The server's operator called it off.")
            operator_log.record(change, "tournament cancel", tournament.name)
    goes_on = f" To end its series, run `corehill-server tournament stop {tournament.series}`."
    print(f"Cancelled {tournament.name}.{goes_on if tournament.every else ''}")


@app.command()
def stop(name: Name, data: Data = None, database: DatabaseUrl = None, config: ConfigFile = None) -> None:
    """End a recurring series after the edition that is open now."""
    with changing(data, database, config) as change:
        last = lifecycle.stop_recurring(change, records.find(change.session, name))
        operator_log.record(change, "tournament stop", f"{last.series}, after {last.name}")
    print(f"{last.name} is the last edition of {last.series}.")


def _local_zone() -> str | None:
    """None where this computer's zone has no name."""
    import tzlocal

    try:
        with warnings.catch_warnings(action="ignore"):
            return timetable.zone_named(tzlocal.get_localzone_name() or "")
    except (LookupError, ValueError, OSError, InputError):
        return None


def _timetable(tournament: Tournament, clock: timetable.Clock) -> str:
    if tournament.starts_at is None:
        return f"Begin it with `corehill-server tournament start {tournament.name}`."
    starts = f"It starts at {clock.fromtimestamp(tournament.starts_at):%Y-%m-%d %H:%M:%S %Z}".rstrip()
    if tournament.every is None:
        return f"{starts}."
    whose = f"the clock of {clock.zone}" if clock.zone else "the server's clock"
    kept = f", by {whose}" if timetable.keeps_the_clock(tournament.every) else ""
    return f"{starts}, and recurs every {describe_duration(tournament.every)}{kept}."
