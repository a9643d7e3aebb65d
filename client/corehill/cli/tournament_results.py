"""The `corehill tournament` commands that read results."""

from contextlib import AbstractContextManager
from typing import Annotated

import typer
from msgspec import structs

from corehill.cli.failures import waiting_for
from corehill.cli.options import Csv, Json, Server, connect, whole_number
from corehill.cli.output import hint, show_json
from corehill.cli.tables import show_records
from corehill.cli.tournament_tables import cross_table_columns, fetch_pairings, game_columns, standing_columns
from corehill.network.client import Client
from corehill_arena.protocol.statuses import PairingStatus, TournamentStatus
from corehill_arena.protocol.tournaments import GetTournament, Tournament
from corehill_arena.support.diagnostics import InputError, suggest

app = typer.Typer()

Name = Annotated[str, typer.Argument(metavar="NAME", help="A name from `corehill tournament list`.")]
Follow = Annotated[bool, typer.Option("--follow", "--wait", help="Keep showing it until it is over.")]

_TABLES = ("standings", "games", "cross-table")


@app.command()
def show(
    name: Name,
    follow: Follow = False,
    everything: Annotated[
        bool, typer.Option("--all", help="A large field's whole cross-table or bracket.")
    ] = False,
    server: Server = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Show the standings, and the cross-table or bracket."""
    with connect(server) as client:
        show_tournament(client, name, follow, as_json, as_csv, everything)


@app.command()
def games(
    name: Name,
    round_number: Annotated[
        int | None, typer.Option("--round", parser=whole_number(1), metavar="N", help="Only this round's.")
    ] = None,
    player: Annotated[str | None, typer.Option(metavar="NAME", help="Only this player's.")] = None,
    server: Server = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """List its games, with the matches to watch."""
    with connect(server) as client:
        tournament = client.call(GetTournament(tournament=name))
        seed = None if player is None else _seed_of(tournament, player)
        found = fetch_pairings(client, tournament.name, round=round_number, seed=seed)
    found = [game for game in found if as_json or any(game.seeds)]
    played = [game.match for game in found if game.status == PairingStatus.PLAYED]
    if (
        show_records(found, game_columns(tournament, as_csv), as_json, as_csv, empty="There are none.")
        and played
    ):
        hint("Watch one", "watch", played[-1])


@app.command()
def export(
    name: Name,
    table: Annotated[
        str | None, typer.Option(metavar="WHICH", help=f"One table as CSV: {', '.join(_TABLES)}.")
    ] = None,
    server: Server = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Print the standings and all games as JSON, or one table as CSV."""
    if table not in (None, *_TABLES):
        fix = suggest(table or "", _TABLES, f"Choose from {', '.join(_TABLES)}.")
        raise InputError(f"There is no table {table!r}. {fix}")
    if as_json and (as_csv or table):
        raise InputError("The JSON holds every table. Leave out --json to get one as CSV.")
    with connect(server) as client:
        tournament = client.call(GetTournament(tournament=name))
        if table == "standings" or (as_csv and not table):
            show_records(tournament.standings, standing_columns(tournament, True), as_csv=True)
            return
        pairings = fetch_pairings(client, tournament.name)
    if table == "games":
        show_records(
            [game for game in pairings if any(game.seeds)], game_columns(tournament, True), as_csv=True
        )
    elif table:
        show_records(tournament.standings, cross_table_columns(tournament, pairings), as_csv=True)
    else:
        show_json(structs.asdict(tournament) | {"pairings": pairings})


def show_tournament(
    client: Client, name: str, follow: bool, as_json: bool, as_csv: bool = False, everything: bool = False
) -> None:
    tournament = client.call(GetTournament(tournament=name))
    if as_json and as_csv:
        raise InputError("Give --json or --csv, not both.")
    if as_json or as_csv:
        if follow:
            with _following(tournament.name):
                tournament = _once_over(client, tournament.name)
        if as_json:
            show_json(tournament)
        else:
            show_records(tournament.standings, standing_columns(tournament, True), as_csv=True)
        return
    from corehill.cli.tournament_screen import Screen

    screen = Screen(client, tournament, everything)
    if follow:
        with _following(tournament.name):
            screen.follow()
    screen.show()
    if screen.tournament.status == TournamentStatus.OPEN:
        hint("Enter it", "tournament", "enter", tournament.name, "FILE")
    elif screen.tournament.started_at is not None:
        hint("List its games", "tournament", "games", tournament.name)
        hint("Watch them", "watch", "--channel", f"tournament:{tournament.name}")


def _following(name: str) -> AbstractContextManager[None]:
    return waiting_for(f"The tournament {name}", "tournament", "show", name, "--follow", name=name)


def _once_over(client: Client, name: str) -> Tournament:
    def over() -> Tournament | None:
        tournament = client.call(GetTournament(tournament=name))
        return None if tournament.ended_at is None else tournament

    return client.until(f"tournament:{name}", over)


def _seed_of(tournament: Tournament, player: str) -> int:
    seeds = {line.player.lower(): line.seed for line in tournament.standings}
    if player.lower() not in seeds:
        raise InputError(
            f"{player} is not in {tournament.name}. {suggest(player, seeds, 'See its standings.')}"
        )
    return seeds[player.lower()]
