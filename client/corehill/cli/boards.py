"""Commands that read leagues: their boards, results, history and queue."""

from typing import Annotated

import typer

from corehill.cli.options import (
    LOOK,
    Csv,
    Json,
    LeagueName,
    Limit,
    Season,
    Server,
    connect,
    player_of,
    whole_number,
)
from corehill.cli.output import console, counted, flag, hint, reflowed, say, show_json
from corehill.cli.tables import (
    ENTRY_COLUMNS,
    STANDING_COLUMNS,
    Columns,
    moment,
    show_csv,
    show_facts,
    show_records,
    told_apart,
)
from corehill.network.client import Client
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.records import HillEvent, Lane, LeagueInfo, Matrix, MatrixCell
from corehill_arena.protocol.requests import MAX_MATRIX_PART, GetLeague, GetMatrix, GetQueue, GetTask
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.labels import credit, labels, labels_by_entry
from corehill_arena.support.text import printable

app = typer.Typer()

MainHill = Annotated[str | None, typer.Argument(metavar="[LEAGUE]", help="A hill. By default the main one.")]
Search = Annotated[
    str,
    typer.Option(
        metavar="WORDS", help="Only lines with these in their name, author or player.", show_default=False
    ),
]
Offset = Annotated[int, typer.Option(parser=whole_number(0), metavar="N", help="Skip the first lines.")]

_LINES_SHOWN = 100
"""To a person, of a hill that has more. JSON and CSV have them all."""
_MATRIX_LINES_SHOWN = 15

_LEAGUE_COLUMNS: Columns[LeagueInfo] = {
    "Name": lambda league: league.name,
    "Game": lambda league: league.game,
    "Format": lambda league: league.format,
    "Title": lambda league: league.title,
    "Leader": lambda league: league.leader.name if league.leader else None,
}
_EVENT_COLUMNS: Columns[HillEvent] = {
    "When": lambda event: moment(event.at),
    "Entry": lambda event: event.entry,
    "Name": lambda event: event.name,
}
_LANE_COLUMNS: Columns[Lane] = {
    "For": lambda lane: lane.name,
    "Kind": lambda lane: lane.kind,
    "Running": lambda lane: lane.running,
    "Queued": lambda lane: lane.queued,
}
_MATRIX_LABEL_WIDTH = 19


@app.command(rich_help_panel=LOOK)
def leagues(server: Server = None, as_json: Json = False, as_csv: Csv = False) -> None:
    """List the hills, golf leagues and missions."""
    with connect(server) as client:
        found = client.leagues()
    if show_records(found, _LEAGUE_COLUMNS, as_json, as_csv, empty="This server has no leagues.") and found:
        hint("See a board", "leaderboard", found[0].name)


@app.command(rich_help_panel=LOOK)
def league(name: LeagueName, season: Season = None, server: Server = None, as_json: Json = False) -> None:
    """Show a league's rules and settings."""
    with connect(server) as client:
        info = client.call(GetLeague(league=name, season=season))
    if as_json:
        show_json(info)
        return
    say(info.title or info.name, "bold")
    say(f"{reflowed(info.description)}\n".lstrip())
    for paragraph in info.how_to_win:
        say(f"{paragraph.replace('`', '')}\n")
    _mention_seeding(info)
    rules = [*(info.hill or {}).items(), *info.settings.items()]
    show_facts(
        {
            "Game": info.game,
            "Format": info.format,
            "Season": f"{info.season} of {info.seasons}{'' if info.open else ', closed'}",
            "Leader": f"{info.leader.name} by {credit(info.leader)}" if info.leader else None,
        }
        | {
            key.replace("_", " ").capitalize(): value if type(value) is int else str(value)
            for key, value in rules
            if value not in (None, [])
        }
    )
    hint("See its board", "leaderboard", info.name, *(["--season", season] if season else []))
    if info.hill is None:
        hint("List its tasks", "holes", info.name)


@app.command(rich_help_panel=LOOK)
def leaderboard(
    name: Annotated[
        str,
        typer.Argument(
            metavar="[LEAGUE]", help="A league, or LEAGUE/HOLE. By default the main hill.", show_default=False
        ),
    ] = "",
    hole: Annotated[str | None, typer.Option(metavar="NAME", help="A hole's or mission's board.")] = None,
    by: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="For a hill: points, recursive or balanced. For golf: size or steps."
        ),
    ] = None,
    season: Season = None,
    limit: Annotated[
        int | None, typer.Option(parser=whole_number(1), metavar="N", help="Only the first lines.")
    ] = None,
    offset: Offset = 0,
    search: Search = "",
    player: Annotated[str | None, typer.Option(metavar="NAME", help="Only this player's lines.")] = None,
    mine: Annotated[bool, typer.Option("--mine", help="Only your lines.")] = False,
    server: Server = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Show a ranking, best first."""
    name, _, named_hole = name.partition("/")
    hole = hole or named_hole or None
    with connect(server) as client:
        name = name or client.main_league()
        if mine and player:
            raise InputError("Give --mine or --player, not both.")
        player = player_of(client) if mine else player
        info = None if as_json or as_csv else client.call(GetLeague(league=name, season=season))
        if info and info.members > _LINES_SHOWN:
            limit = limit or _LINES_SHOWN
        board = client.leaderboard(name, hole, by, season, limit, search=search, player=player, offset=offset)
        columns = dict(STANDING_COLUMNS)
        points = told_apart([line.exact_score for line in board if line.exact_score is not None])
        if info is None:
            columns["Player"] = lambda line: f"{line.author} ({line.player})" if line.author else line.player
            if points:
                columns["exact_score"] = lambda line: line.exact_score
            show_records(board, columns, as_json, as_csv)
            return
        metrics = _metrics(client, name, hole) if hole else info.metrics
    title, own_ranking = info.title or info.name, (info.hill or {}).get("ranking", "points")
    if hole:
        by = by or next(iter(metrics), "score")
        title = f"{name}/{hole}, by {by}"
        columns = {by.capitalize() if key == "Score" else key: cell for key, cell in columns.items()}
    elif info.hill is None:
        del columns["Name"]
        columns["Score"] = lambda line: line.score if line.exact_score is None else points[line.exact_score]
        if len(metrics) > 1:
            by = by or metrics[0]
            title += f", by {by}"
    elif by or own_ranking != "points":
        title += f", by {by or own_ranking}"
    title += f", season {info.season}" if info.seasons > 1 else ""
    watchable = [line.match for line in board if line.match]
    if watchable:
        columns["Match"] = lambda line: line.match
    show_records(
        board,
        columns,
        title=title,
        empty="No line matches." if search or player or offset else "Nobody is on it yet.",
        bold=lambda line: line.player == client.player,
    )
    if info.members > _LINES_SHOWN and len(board) == limit:
        _mention_lower_lines(offset, limit, None if search or player else info.members)
    _mention_seeding(info)
    if board and (by or own_ranking) != "points" and (by or own_ranking) in info.rankings:
        say(info.rankings[by or own_ranking], "dim")
    if board and info.hill and by not in (None, own_ranking):
        say(f"This is only a view. The hill's own ranking is {own_ranking}.", "dim")
    if watchable:
        hint("Watch a match", "watch", watchable[0])
    if hole:
        for other in metrics:
            if other != by:
                hint("The other board", "leaderboard", f"{name}/{hole}", "--by", other)
    elif info.hill is None:
        for other in metrics:
            if other != (by or metrics[0]):
                hint("The other board", "leaderboard", name, "--by", other)
        hint("Pick a task", "holes", name)
    elif board:
        hint("Read the leader" if board[0].rank == 1 else "Read the first", "source", board[0].entry)
        hint("Who beats whom", "matrix", name, *(["--season", season] if season else []))


@app.command(rich_help_panel=LOOK)
def matrix(
    name: MainHill = None,
    season: Season = None,
    limit: Annotated[
        int | None,
        typer.Option(parser=whole_number(1, MAX_MATRIX_PART), metavar="N", help="Only the first warriors."),
    ] = None,
    offset: Offset = 0,
    search: Search = "",
    server: Server = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Show a hill's results, pair by pair."""
    with connect(server) as client:
        name = name or client.main_league()
        members = client.call(GetLeague(league=name, season=season)).members
        if members > _LINES_SHOWN and not (as_json or as_csv):
            limit = limit or _MATRIX_LINES_SHOWN
        entries = None
        if limit or offset or search:
            limit = limit or MAX_MATRIX_PART
            lines = client.leaderboard(name, season=season, limit=limit, search=search, offset=offset)
            entries = [line.entry or 0 for line in lines]
        results = client.call(GetMatrix(league=name, season=season, entries=entries))
    if as_json:
        show_json(results)
    elif as_csv:
        show_csv(
            ["name", "player", "opponent", "opponent_player", "won", "tied", "lost", "match"],
            [
                [
                    one.name,
                    one.player,
                    other.name,
                    other.player,
                    cell.wins,
                    cell.ties,
                    cell.losses,
                    cell.match,
                ]
                for one, row in zip(results.standings, results.cells, strict=True)
                for other, cell in zip(results.standings, row, strict=True)
                if cell
            ],
        )
    elif results.standings:
        _show_matrix(results, 1 if search else offset + 1)
        if len(results.standings) == limit:
            _mention_lower_lines(offset, limit, None if search else members)
        if len(results.standings) < members:
            hint("Save every pair", "dump", name, "-o", name, *(["--season", season] if season else []))
            hint("One warrior's best and worst", "rivals", results.standings[0].entry)
        hint("The leader's matches", "matches", "--entry", results.standings[0].entry)
    else:
        say("No warrior matches." if members else "Nobody is on this hill yet.")


@app.command(rich_help_panel=LOOK)
def history(
    name: MainHill = None,
    season: Season = None,
    limit: Limit = 20,
    after: Annotated[
        int | None,
        typer.Option(parser=whole_number(0), metavar="ID", help="The events after this one, oldest first."),
    ] = None,
    server: Server = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """List a hill's challenges and retirements, newest first."""
    with connect(server) as client:
        hill = name or client.main_league()
        events = client.history(hill, after=after, season=season, limit=limit)
    columns, empty = _event_columns(events, as_csv), "No challenges yet."
    if after is not None:
        columns, empty = {"Event": lambda event: event.id, **columns}, f"Nothing since event {after}."
    if show_records(events, columns, as_json, as_csv, empty=empty) and events:
        hint("The full report of one", "status", events[0].entry)
        latest = max(event.id for event in events)
        hint("What comes next", "history", hill, *flag("--season", season), "--after", latest)


@app.command(rich_help_panel=LOOK)
def queue(server: Server = None, as_json: Json = False) -> None:
    """Show who is using the workers, and what waits."""
    with connect(server) as client:
        info = client.call(GetQueue())
    if as_json:
        show_json(info)
        return
    show_records(
        info.lanes, _LANE_COLUMNS, title=counted(info.workers, "worker"), empty="Nothing is running."
    )
    if info.submissions:
        columns = {key: cell for key, cell in ENTRY_COLUMNS.items() if key != "Status"}
        show_records(info.submissions, columns, title="\nWaiting, oldest first")
    if info.set_aside:
        say(f"{counted(info.set_aside, 'match')} could not be played, and the operator can see why.")


def _metrics(client: Client, league: str, hole: str) -> list[str]:
    """A past season may have a hole that today's has not."""
    try:
        return client.call(GetTask(task=hole, league=league)).metrics
    except Refusal as refusal:
        if refusal.code != ErrorCode.NOT_FOUND:
            raise
        return []


def _event_columns(events: list[HillEvent], for_csv: bool) -> Columns[HillEvent]:
    label = labels_by_entry([*events, *(gone for event in events for gone in event.departures)])
    return {
        **_EVENT_COLUMNS,
        "Player": lambda event: event.player if for_csv else credit(event),
        "Outcome": lambda event: _outcome(event) + ("" if for_csv else _crown(event)),
        "Pushed off": lambda event: ", ".join(
            gone.name if for_csv else label[gone.entry]
            for gone in event.departures
            if gone.entry != event.entry
        ),
    }


def _crown(event: HillEvent) -> str:
    return ", king" if event.took_crown else ", tied" if event.tied_with else ""


def _outcome(event: HillEvent) -> str:
    if event.kind == "challenge":
        return "missed" if event.rank is None else f"rank {event.rank}"
    return {"retirement": "retired", "removal": "removed"}.get(event.kind, event.kind)


def _mention_lower_lines(offset: int, shown: int, total: int | None) -> None:
    if total is None or offset + shown < total:
        lines = f"These are lines {offset + 1:,} to {offset + shown:,}{f' of {total:,}' if total else ''}."
        say(f"{lines} Use --offset {offset + shown}, --limit or --search for others.", "dim")


def _show_matrix(results: Matrix, start: int) -> None:
    """Twenty columns fit a terminal of 80. More go on in further blocks."""
    from rich.text import Text

    screen = console()
    count, names = len(results.standings), labels(results.standings)
    digits = max(2, len(str(start + count - 1)))
    width = digits + 1
    across = max(1, (screen.width - _MATRIX_LABEL_WIDTH) // width)
    width += _MATRIX_LABEL_WIDTH + count * (width + 1) <= screen.width
    say("The row's share of rounds against the column, in percent (** is all of them)", "bold")
    for first in range(0, count, across):
        shown = range(first, min(count, first + across))
        screen.print(
            " " * _MATRIX_LABEL_WIDTH + "".join(f"{at + start:>{width}}" for at in shown), style="bold"
        )
        for number, (name, row) in enumerate(zip(names, results.cells, strict=True), start):
            line = Text(printable(f"{number:>{digits}} {name}"))
            line.truncate(_MATRIX_LABEL_WIDTH, overflow="ellipsis", pad=True)
            for at in shown:
                share, style = _share(row[at])
                line.append(share.rjust(width), style)
            screen.print(line)


def _share(cell: MatrixCell | None) -> tuple[str, str]:
    """A tied round counts as half."""
    rounds = cell.wins + cell.ties + cell.losses if cell else 0
    if not cell or not rounds:
        return "-", "dim"
    percent = min(99, round(100 * (cell.wins + cell.ties / 2) / rounds))
    style = "bold cyan" if cell.wins > cell.losses else "dim" if cell.wins < cell.losses else ""
    return "**" if cell.wins == rounds else str(percent), style


def _mention_seeding(info: LeagueInfo) -> None:
    if seeding := info.seeding:
        say(
            f"It is being seeded: {seeding.done} of its {seeding.total} house warriors have played.", "yellow"
        )
