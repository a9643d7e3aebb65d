"""Commands about matches: listing, reading, checking, asking for and watching them."""

from typing import Annotated

import typer
from msgspec import structs

from corehill.cli.entries import find_entry
from corehill.cli.failures import waiting_for
from corehill.cli.options import (
    COMPETE,
    LOOK,
    Csv,
    Json,
    Limit,
    Server,
    connect,
    newest,
    player_of,
    whole_number,
)
from corehill.cli.output import hint, say, show_json
from corehill.cli.reports import ProgressBar
from corehill.cli.tables import (
    Columns,
    moment,
    round_table,
    show_csv,
    show_facts,
    show_records,
    show_table,
)
from corehill.cli.verifying import Save, saved_from, tell_saved, write_match
from corehill.network.client import Client
from corehill_arena.protocol.records import MatchDetail, MatchInfo, Seat
from corehill_arena.protocol.requests import ListMatches, PlayFriendly
from corehill_arena.protocol.statuses import MatchStatus
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.labels import credit, labels, labels_by_entry

app = typer.Typer()

MatchId = Annotated[int, typer.Argument(metavar="MATCH", parser=whole_number(0), help="A match's number.")]

_SEAT_COLUMNS: Columns[Seat] = {
    "Name": lambda seat: seat.name,
    "Player": credit,
    "Won": lambda seat: seat.wins,
    "Tied": lambda seat: seat.ties,
    "Lost": lambda seat: seat.losses,
    "Points": lambda seat: seat.points,
    "Entry": lambda seat: seat.entry,
}


@app.command(rich_help_panel=LOOK)
def matches(
    league: Annotated[str | None, typer.Option(metavar="NAME", help="Only this league's.")] = None,
    entry: Annotated[str | None, typer.Option(metavar="WARRIOR", help="Only this warrior's.")] = None,
    player: Annotated[str | None, typer.Option(metavar="NAME", help="Only this player's.")] = None,
    tournament: Annotated[str | None, typer.Option(metavar="NAME", help="Only this tournament's.")] = None,
    limit: Limit = 20,
    server: Server = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """List finished battles, newest first."""
    with connect(server) as client:
        wanted = ListMatches(
            league=None if entry else league,
            entry=find_entry(client, entry, league) if entry else None,
            player=player,
            tournament=tournament,
        )
        found = newest(
            limit, lambda before, size: client.call(structs.replace(wanted, before=before, limit=size))
        )
    if (
        show_records(found, _match_columns(found, as_csv), as_json, as_csv, empty="No such matches yet.")
        and found
    ):
        hint("See one in full", "match", found[0].id)


@app.command(rich_help_panel=LOOK)
def match(
    number: MatchId,
    rounds: Annotated[bool, typer.Option("--rounds", help="List every round.")] = False,
    save: Save = None,
    server: Server = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Show one match."""
    with connect(server) as client:
        detail = client.match(number)
    if save:
        write_match(save, saved_from(detail))
    names = [seat.name for seat in detail.info.seats]
    if as_json:
        show_json(_as_json(detail))
    elif as_csv:
        show_csv(*round_table(names, detail.rounds))
    else:
        if rounds and detail.rounds:
            show_table(*round_table(labels(detail.info.seats), detail.rounds))
            say()
        _show_match(detail)
        tell_saved(save)


@app.command(rich_help_panel=COMPETE)
def friendly(
    warriors: Annotated[list[str], typer.Argument(metavar="ENTRY", help="Numbers, or names on a hill.")],
    league: Annotated[
        str | None, typer.Option(metavar="NAME", help="Whose settings to use; by default the first's hill.")
    ] = None,
    server: Server = None,
    as_json: Json = False,
) -> None:
    """Play an unranked match between public warriors."""
    if len(warriors) < 2:
        raise InputError("A match needs at least two warriors. Name another.")
    with connect(server) as client:
        player_of(client)
        numbers = [_find_anywhere(client, word, league) for word in warriors]
        league = league or client.entry(numbers[0]).info.league
        number = client.call(PlayFriendly(league=league, entries=numbers)).id

        def played() -> MatchDetail | None:
            detail = client.match(number)
            return None if detail.info.status == MatchStatus.PENDING else detail

        with (
            waiting_for(f"Match {number}", "match", number, id=number),
            ProgressBar(f"Playing match {number}"),
        ):
            detail = client.until(f"match:{number}", played)
    if as_json:
        show_json(_as_json(detail))
    else:
        _show_match(detail)


@app.command(rich_help_panel=LOOK)
def watch(
    number: Annotated[
        int | None, typer.Argument(metavar="MATCH", parser=whole_number(0), help="A match to replay.")
    ] = None,
    channel: Annotated[
        str | None, typer.Option(metavar="NAME", help="main, a hill's name, or tournament:NAME.")
    ] = None,
    round_number: Annotated[
        int | None, typer.Option("--round", parser=whole_number(1), metavar="N", help="Start at this round.")
    ] = None,
    given: Annotated[
        str | None, typer.Option("--input", metavar="TEXT", help="Run a hole's solution on this.")
    ] = None,
    server: Server = None,
) -> None:
    """Watch the live channel, or replay a match."""
    if number is not None and channel:
        raise InputError("A replay is on no channel. Give a match or --channel, not both.")
    if number is None and (round_number or given is not None):
        flag = "--round" if round_number else "--input"
        raise InputError(f"A channel is live, so {flag} needs a match. `corehill matches` lists them.")
    if channel and channel != "main" and ":" not in channel:
        channel = f"league:{channel}"
    with connect(server) as client:
        verdict, seed = None if number is None else client.match(number).verdict, None
        if verdict and verdict.failure and given is None and not round_number and client.welcome.workbench:
            given, seed = verdict.failure.input, verdict.failure.seed
        from corehill.viewer import watch_remote

        watch_remote(client, number, channel or "main", (round_number or 1) - 1, given, seed)


def _match_columns(listed: list[MatchInfo], for_csv: bool) -> Columns[MatchInfo]:
    label = labels_by_entry(seat for match in listed for seat in match.seats)
    return {
        "Match": lambda match: match.id,
        "League": lambda match: match.tournament or match.league,
        "Warriors": lambda match: " v ".join(
            seat.name if for_csv else label[seat.entry] for seat in match.seats
        ),
        "Rounds won": lambda match: " : ".join(str(seat.wins) for seat in match.seats),
        "Finished": lambda match: moment(match.finished_at),
    }


def _find_anywhere(client: Client, word: str, league: str | None) -> int:
    """A friendly may bring a warrior from another hill to this one's settings."""
    try:
        return find_entry(client, word, league)
    except InputError:
        return find_entry(client, word)


def _as_json(detail: MatchDetail) -> dict[str, object]:
    rest = {"rounds": detail.rounds, "verdict": detail.verdict, "definition": detail.definition}
    return structs.asdict(detail.info) | rest


def _show_match(detail: MatchDetail) -> None:
    info, verdict = detail.info, detail.verdict
    say(f"Match {info.id}: {' v '.join(labels(info.seats))}", "bold")
    show_facts(
        {
            "League": f"{info.league}/{info.task}" if info.task else info.league,
            "Kind": f"{info.kind} {info.tournament or ''}",
            "Status": None if info.status == MatchStatus.FINISHED else info.status.replace("_", " "),
            "Finished": moment(info.finished_at),
            "Rounds": info.rounds or None,
            "Hash": info.state_sha256,
            "Verdict": ("passed" if verdict.passed else "failed") if verdict else None,
        }
        | {metric.capitalize(): value for metric, value in (verdict.metrics if verdict else {}).items()}
    )
    if info.status != MatchStatus.FINISHED:
        return
    if verdict is None:
        say()
        show_records(info.seats, _SEAT_COLUMNS)
    hint("Watch it", "watch", info.id)
    if detail.definition:
        hint("Check it yourself", "verify", info.id)
