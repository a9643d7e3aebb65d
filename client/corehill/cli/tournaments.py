"""`corehill tournament` and its commands."""

import os
import time
from datetime import datetime
from typing import Annotated

import typer

from corehill.cli import tournament_results
from corehill.cli.failures import sending, waiting_for
from corehill.cli.files import read_for_server
from corehill.cli.options import (
    COMPETE,
    Csv,
    GameName,
    Json,
    Limit,
    Server,
    SourceFile,
    connect,
    newest,
    player_of,
    whole_number,
)
from corehill.cli.output import counted, hint, say, show_diagnostics, show_json
from corehill.cli.tables import show_records
from corehill.cli.tournament_results import Follow, Name, show_tournament
from corehill.cli.tournament_tables import LIST_COLUMNS
from corehill_arena.competition.tournaments.times import parse_time
from corehill_arena.protocol import tournaments as protocol
from corehill_arena.protocol.messages import Refusal
from corehill_arena.protocol.statuses import TournamentStatus
from corehill_arena.protocol.tournaments import GetTournament, TournamentInfo
from corehill_arena.support.diagnostics import InputError, SourceError

app = typer.Typer()
commands = typer.Typer(no_args_is_help=True, help="Organise, enter and follow tournaments.")
commands.add_typer(tournament_results.app)
app.add_typer(commands, name="tournament", rich_help_panel=COMPETE)


@commands.command("list")
def list_tournaments(
    status: Annotated[
        str | None, typer.Option(metavar="WORD", help=f"{', '.join(protocol.STATUSES)}.")
    ] = None,
    league: Annotated[str | None, typer.Option(metavar="NAME", help="Only this hill's.")] = None,
    limit: Limit = 20,
    server: Server = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """List tournaments, newest first."""
    with connect(server) as client:
        found = newest(
            limit,
            lambda before, size: client.call(
                protocol.ListTournaments(
                    status=status and status.lower(), league=league, before=before, limit=size
                )
            ),
        )
    if show_records(found, LIST_COLUMNS, as_json, as_csv, empty="There are no tournaments to list."):
        if found:
            hint("See one", "tournament", "show", found[0].name)
        else:
            hint("Organise one", "tournament", "create", "NAME")


@commands.command()
def create(
    name: Annotated[str, typer.Argument(metavar="NAME", help="A name, or a title to make one of.")],
    league: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The hill whose settings it uses. Default: the main one."),
    ] = None,
    form: Annotated[
        str, typer.Option("--format", metavar="NAME", help=f"{', '.join(protocol.FORMATS)}.")
    ] = "swiss",
    rounds: Annotated[
        int | None,
        typer.Option(
            parser=whole_number(1, protocol.MAX_SWISS_ROUNDS), metavar="N", help="A Swiss's length."
        ),
    ] = None,
    at: Annotated[
        str | None, typer.Option(metavar="TIME", help="When it starts by itself, as in +2h or 18:00.")
    ] = None,
    title: Annotated[str, typer.Option(metavar="TEXT", help="What pages call it.")] = "",
    description: Annotated[str, typer.Option(metavar="TEXT", help="A few sentences for its page.")] = "",
    paced: Annotated[
        bool, typer.Option("--paced", help="Broadcast each round, then wait for `next`.")
    ] = False,
    auto: Annotated[bool, typer.Option("--auto", help="As --paced, going on once a round is shown.")] = False,
    featured: Annotated[
        int | None,
        typer.Option(parser=whole_number(1, 128), metavar="N", help="Matches shown a round. Default: 2."),
    ] = None,
    seconds: Annotated[
        int | None, typer.Option(parser=whole_number(1, 300), metavar="N", help="For each. Default: 15.")
    ] = None,
    refuse_copies: Annotated[bool, typer.Option("--refuse-copies", help="Of public warriors.")] = False,
    ranked: Annotated[bool, typer.Option("--ranked", help="Let it change ratings. For hosts.")] = False,
    server: Server = None,
    as_json: Json = False,
) -> None:
    """Open a tournament for entries."""
    starts_at = None if at is None else parse_time(at, time.time(), datetime)
    if (featured or seconds) and not (paced or auto):
        raise InputError("--featured and --seconds are for a tournament that is broadcast. Add --paced.")
    usual = protocol.Pace()
    pace = protocol.Pace(
        led_by="broadcast" if auto else "organiser",
        featured=featured or usual.featured,
        seconds=seconds or usual.seconds,
    )
    with connect(server) as client:
        player_of(client)
        info = client.call(
            protocol.CreateTournament(
                name=name,
                league=league or client.main_league(),
                format=form,
                rounds=rounds,
                starts_at=starts_at,
                key=_new_key(),
                title=title,
                description=description,
                pace=pace if paced or auto else None,
                refuse_copies=refuse_copies,
                ranked=ranked,
            )
        )
    if as_json:
        show_json(info)
        return
    say(f"Opened {info.name}: {info.format} on {info.league}.{_timetable(info)}")
    hint("Anyone can enter with", "tournament", "enter", info.name, "FILE")
    hint("Start it sooner" if at else "Then start it", "tournament", "start", info.name)


@commands.command()
def enter(
    name: Name,
    file: SourceFile,
    warrior: Annotated[
        str | None, typer.Option("--name", metavar="TEXT", help="Its name, if the source gives none.")
    ] = None,
    game: GameName = None,
    server: Server = None,
    as_json: Json = False,
) -> None:
    """Enter a warrior, or replace yours. It is secret until the start."""
    with connect(server) as client:
        player = player_of(client)
        info = client.call(GetTournament(tournament=name))
        program = read_for_server(client, file, game, info.game)
        if program.game != info.game:
            raise InputError(
                f"{file} is for the {program.game} game, but {info.name} plays {info.game}. "
                f"Enter a {info.game} program."
            )
        request = protocol.EnterTournament(
            tournament=info.name, source=program.source, key=_new_key(), name=warrior or program.stem
        )
        try:
            with sending(request.name, "tournament", "show", info.name):
                receipt = client.call(request)
        except Refusal as refusal:
            if refusal.diagnostics:
                raise SourceError(refusal.diagnostics, str(file)) from refusal
            raise
    show_diagnostics(receipt.warnings, file)
    old = next((line for line in info.standings if line.player == player), None)
    if as_json:
        show_json(
            {"id": receipt.id, "name": receipt.name, "tournament": info.name, "replaced": old and old.entry}
        )
        return
    instead = f", in place of {old.name}" if old else ""
    say(f"Entered {receipt.name} in {info.name}{instead}. It is secret until the start.{_timetable(info)}")
    hint("Follow it", "tournament", "show", info.name, "--follow")


@commands.command()
def withdraw(name: Name, server: Server = None, as_json: Json = False) -> None:
    """Leave a tournament. Once it has started, this holds from the next round.

    In a ranked one, the games that you then miss are rated as losses.
    """
    with connect(server) as client:
        player_of(client)
        client.call(protocol.WithdrawFromTournament(tournament=name))
        info = client.call(GetTournament(tournament=name))
    if as_json:
        show_json(info)
    elif info.started_at is None:
        say(f"You have left {info.name}, and your entry stays secret.")
    else:
        say(f"You have left {info.name}. Your results so far stand, and so will this round's.")
        if info.ranked:
            say("It is ranked, so the games that you miss are rated as losses.")


@commands.command()
def start(name: Name, follow: Follow = False, server: Server = None, as_json: Json = False) -> None:
    """Close the entries of a tournament of yours, and begin play."""
    with connect(server) as client:
        player_of(client)
        info = client.call(protocol.StartTournament(tournament=name))
        if follow:
            show_tournament(client, info.name, follow, as_json)
        elif as_json:
            show_json(info)
        else:
            say(f"Started {info.name} with {counted(info.entrants, 'entrant')}.")
            hint("Follow it", "tournament", "show", info.name, "--follow")
            hint("Watch its games", "watch", "--channel", f"tournament:{info.name}")
            if info.pace and info.pace.led_by == "organiser":
                hint("Play each further round", "tournament", "next", info.name)


@commands.command("next")
def next_round(name: Name, server: Server = None, as_json: Json = False) -> None:
    """Play the next round of a paced tournament of yours.

    It cuts short any broadcast of this round. After the last round, that ends the tournament.
    """
    with connect(server) as client:
        player_of(client)
        before = client.call(GetTournament(tournament=name))
        after = before.round if before.status == TournamentStatus.RUNNING else None
        client.call(protocol.NextRound(tournament=before.name, after=after))

        def moved_on() -> protocol.Tournament | None:
            now = client.call(GetTournament(tournament=before.name))
            return (
                now
                if now.round != before.round or now.status != TournamentStatus.RUNNING or now.note
                else None
            )

        with waiting_for("The order to go on", "tournament", "show", before.name, name=before.name):
            info = client.until(f"tournament:{before.name}", moved_on)
    if as_json:
        show_json(info)
    elif info.status == TournamentStatus.RUNNING:
        say(info.note or f"Round {info.round} of {info.rounds} has begun.")
    else:
        say(f"{info.name} is {info.status}.")
        hint("See the standings", "tournament", "show", info.name)


@commands.command()
def cancel(name: Name, server: Server = None, as_json: Json = False) -> None:
    """Call off a tournament of yours before it starts."""
    with connect(server) as client:
        player_of(client)
        info = client.call(protocol.CancelTournament(tournament=name))
    if as_json:
        show_json(info)
    else:
        say(f"Cancelled {info.name}. Its entries stay secret.")


def _timetable(info: TournamentInfo) -> str:
    if info.starts_at is None:
        return ""
    return f" It starts at {datetime.fromtimestamp(info.starts_at).astimezone():%Y-%m-%d %H:%M %Z}."


def _new_key() -> str:
    return os.urandom(16).hex()
