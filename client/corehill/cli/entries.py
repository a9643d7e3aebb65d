"""Commands about programs that have been submitted."""

import json
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from typing import Annotated

import typer
from msgspec import structs

from corehill.cli.files import read_program, write_new_file
from corehill.cli.options import COMPETE, Csv, Json, Limit, Server, connect, newest, player_of
from corehill.cli.output import command_line, console, counted, hint, say, show_json, show_verbatim
from corehill.cli.reports import await_entry, describe_failure, place, show_bouts, show_challenge, show_pass
from corehill.cli.tables import ENTRY_COLUMNS, ENTRY_CSV_COLUMNS, league_and_task, show_facts, show_records
from corehill.network import lookup
from corehill.network.client import Client
from corehill.network.dumping import extensions_of
from corehill_arena.game.registry import games
from corehill_arena.protocol.boards import GetFiles, WarriorFile
from corehill_arena.protocol.records import Appearance, EntryDetail, Fall, LeagueInfo, Report
from corehill_arena.protocol.requests import GetLeague, ListEntries
from corehill_arena.protocol.statuses import EntryStatus
from corehill_arena.support.contact import OPERATOR
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.file_names import file_name_of
from corehill_arena.support.labels import credit
from corehill_arena.support.text import printable

app = typer.Typer()

Warrior = Annotated[str, typer.Argument(metavar="ENTRY", help="An entry's number, or its name on a hill.")]
Hill = Annotated[
    str | None, typer.Option("--league", metavar="NAME", help="The hill on which to look up a name.")
]

_FALLS_BY = {
    "lowest": "pushed off by {}",
    "player_limit": "replaced by {}, as its player's weakest",
    "age": "at the age limit, after a challenge by {}",
    "retired": "replaced by {}",
}
_FALLS = {
    "retired": "retired by its player",
    "removed": "removed",
    "recount": "in a recount after a disqualification",
}

find_entry = partial(lookup.find_entry, command=command_line)


@app.command(rich_help_panel=COMPETE)
def status(
    entry: Warrior,
    wait: Annotated[bool, typer.Option("--wait", help="Wait until it has been played.")] = False,
    league: Hill = None,
    server: Server = None,
    as_json: Json = False,
) -> None:
    """Show a submission's place in the queue, or how it did."""
    with connect(server) as client:
        number = find_entry(client, entry, league)
        detail = await_entry(client, number, as_json) if wait else client.entry(number)
    if as_json:
        show_json(
            structs.asdict(detail.info)
            | {"waiting": detail.waiting, "report": detail.report, "history": detail.history}
            | {"fall": detail.fall, "tournaments": detail.tournaments}
        )
    else:
        _show_status(client, detail)


@app.command(rich_help_panel=COMPETE)
def entries(
    player: Annotated[str | None, typer.Option(metavar="NAME", help="Another player's.")] = None,
    everyone: Annotated[bool, typer.Option("--all", help="Every player's.")] = False,
    league: Annotated[str | None, typer.Option(metavar="NAME", help="Only in this league.")] = None,
    limit: Limit = 20,
    server: Server = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """List submissions, newest first: yours, if you are logged in."""
    with connect(server) as client:
        player = player or (None if everyone else client.player)
        found = newest(
            limit,
            lambda before, size: client.call(
                ListEntries(player=player, league=league, before=before, limit=size)
            ),
        )
    shown = {key: cell for key, cell in ENTRY_COLUMNS.items() if not player or key != "Player"}
    columns = ENTRY_CSV_COLUMNS if as_csv else shown
    title = f"Entries of {player}" if player else "Everyone's entries"
    if show_records(found, columns, as_json, as_csv, title=title, empty="None yet.") and found:
        hint("See one in full", "status", found[0].id)


@app.command(rich_help_panel=COMPETE)
def retire(entry: Warrior, league: Hill = None, server: Server = None, as_json: Json = False) -> None:
    """Take one of your warriors off its hill."""
    with connect(server) as client:
        number = find_entry(client, entry, league, player_of(client))
        client.retire(number)
        info = client.entry(number).info
    if as_json:
        show_json(info)
    else:
        say(f"{info.name} has retired from {info.league}.")
        hint("See the hill without it", "leaderboard", info.league)


@app.command(rich_help_panel=COMPETE)
def source(
    entry: Warrior,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            metavar="PATH",
            help="Save it in a new file, or in this folder under its own name.",
        ),
    ] = None,
    league: Hill = None,
    server: Server = None,
    as_json: Json = False,
) -> None:
    """Print or save a warrior's source."""
    with connect(server) as client:
        number = find_entry(client, entry, league)
        text = client.source(number)
        info = client.entry(number).info
        terms = client.call(GetLeague(league=info.league)) if output and not as_json else None
        file = client.call(GetFiles(entries=[number]))[0] if info.imported else WarriorFile(entry=number)
        if output and output.is_dir():
            output /= file_name_of(file.name, info.name, extensions_of(client, info.game))
    if output and not write_new_file(output, file.data or text):
        raise InputError(f"{output} already exists. Choose another name, or delete it first.")
    if as_json:
        show_json(structs.asdict(info) | {"source": text, "file_name": file.name or None})
    elif output and terms:
        say(f"Saved {info.name} by {credit(info)} as {output}.")
        _hint_debugging(output, terms)
    else:
        show_verbatim(text)


def _hint_debugging(file: Path, league: LeagueInfo) -> None:
    """A source may assemble only under its league's settings."""
    from corehill.local.bundled import find_hill

    game = games().get(league.game)
    if game is None or game.debugger is None:
        return
    program = read_program(file, game.name)
    usual = game.assembly_settings(find_hill(program.bundled_hill).settings if program.bundled_hill else None)
    own = game.assembly_settings(league.settings)
    changes = [f"{key}={json.dumps(value)}" for key, value in own.items() if value != usual.get(key)]
    hint(
        "Step through it",
        "debug",
        *program.words,
        *(word for one in changes for word in ("--set", one)),
        local=True,
    )


@app.command("open-source", rich_help_panel=COMPETE)
def open_source(entry: Warrior, league: Hill = None, server: Server = None, as_json: Json = False) -> None:
    """Let everyone read a private source of yours."""
    with connect(server) as client:
        number = find_entry(client, entry, league, player_of(client))
        client.open_source(number)
        info = client.entry(number).info
    if as_json:
        show_json(info)
    else:
        say(f"Everyone can now read the source of {info.name}.")


def _show_status(client: Client, detail: EntryDetail) -> None:
    info, waiting, report = detail.info, detail.waiting, detail.report
    say(f"{info.name} by {credit(info)}", "bold")
    progress = f"{place(waiting)}: {waiting.done} of {counted(waiting.total, 'match')}" if waiting else None
    show_facts(
        {key: cell(info) for key, cell in ENTRY_COLUMNS.items() if key not in ("Name", "Player")}
        | {
            "Score": None if info.task else info.score,
            "Age": info.age,
            "Size": info.size,
            "Strategy": info.strategy,
        }
        | {"Progress": progress}
        | {"Left": _describe_fall(detail.fall) if detail.fall else None}
        | {"Tournament": "; ".join(map(_describe_appearance, detail.tournaments))}
    )
    if detail.tournaments:
        hint("See the tournament", "tournament", "show", detail.tournaments[0].tournament)
        hint("Its matches", "matches", "--entry", info.id)
    if report is None:
        if waiting:
            hint("Wait for it", "status", info.id, "--wait")
        elif info.status == EntryStatus.SET_ASIDE:
            say(f"The server failed to play it. Send it again, or ask {OPERATOR} to retry it.")
        return
    say("\nWhen it was played", "bold")
    if report.verdict is None:
        show_bouts(report, info.id)
        show_challenge(report, info.name, info.id, info.league)
    elif report.verdict.passed:
        show_pass(report.verdict, league_and_task(info), {}, report.ranks)
    else:
        show_verbatim(describe_failure(report.verdict, league_and_task(info), ["FILE"]))
    hint_watching(client, report)


def hint_watching(client: Client, report: Report) -> None:
    if not report.matches:
        return
    match = next((one for one in report.matches if one.id == report.best_match), report.matches[0])
    if report.best_match:
        say(f"Its best fight: {' vs '.join(seat.name for seat in match.seats)}.")
    hint("Watch it", "watch", match.id)
    if url := client.match_url(match.id):
        console().print(printable(f"In a browser: {url}"), soft_wrap=True, markup=False)


def _describe_fall(fall: Fall) -> str:
    if fall.by:
        cause = _FALLS_BY.get(fall.reason, "after {}").format(f"{fall.by.name} by {credit(fall.by)}")
    else:
        cause = _FALLS.get(fall.reason, "when the hill's rules changed")
    return f"{datetime.fromtimestamp(fall.at, UTC).astimezone():%Y-%m-%d %H:%M}, {cause}"


def _describe_appearance(one: Appearance) -> str:
    notes = [f"place {one.place} of {one.entrants}" if one.place else one.status, "withdrawn" * one.withdrawn]
    title = f"the final of {one.title}" if one.is_final else one.title
    return f"{title}: {', '.join(filter(None, notes))}"
