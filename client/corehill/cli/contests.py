"""Commands about contests. Hosts run them from the browser."""

from datetime import datetime
from typing import Annotated

import typer

from corehill.cli.options import COMPETE, Csv, Json, Limit, Server, connect, newest
from corehill.cli.output import hint, say, show_json
from corehill.cli.tables import Columns, moment, show_csv, show_records, show_table, told_apart
from corehill_arena.diagnostics import InputError
from corehill_arena.protocol.contests import Contest, ContestInfo, ListContests
from corehill_arena.ranking import overall

app = typer.Typer()

_COLUMNS: Columns[ContestInfo] = {
    "Name": lambda contest: contest.name,
    "Title": lambda contest: contest.title,
    "Status": lambda contest: contest.status,
    "Start": lambda contest: moment(contest.starts_at),
    "End": lambda contest: moment(contest.ends_at),
}
_STATES = {
    "judging": "Time is up. What came in time is being played.",
    "ended": "Time is up.",
    "final": "Its closing tournament is on.",
    "finished": "It has finished.",
}
_MOST_PART_COLUMNS = 6


@app.command(rich_help_panel=COMPETE)
def contests(limit: Limit = 20, server: Server = None, as_json: Json = False, as_csv: Csv = False) -> None:
    """List contests, newest first."""
    with connect(server) as client:
        found = newest(limit, lambda before, size: client.call(ListContests(before=before, limit=size)))
    if show_records(found, _COLUMNS, as_json, as_csv, empty="This server has had no contest.") and found:
        hint("See one", "contest", found[0].name)


@app.command(rich_help_panel=COMPETE)
def contest(
    name: Annotated[str, typer.Argument(metavar="NAME", help="A name or title from `corehill contests`.")],
    server: Server = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Show a contest's tasks and its overall ranking."""
    if as_json and as_csv:
        raise InputError("Give --json or --csv, not both.")
    with connect(server) as client:
        found = client.contest(name)
    if as_json:
        show_json(found)
    elif as_csv:
        headings, *rows = overall.table(found)
        show_csv([str(heading) for heading in headings], rows)
    else:
        _show(found, client.player)


def _show(contest: Contest, player: str | None) -> None:
    say(contest.title, "bold")
    frozen = "The boards are frozen until the reveal." if contest.frozen_at else ""
    for line in filter(None, [*contest.description.split("\n"), _state(contest), frozen, contest.note]):
        say(line)
    if contest.parts:
        say("")
        show_table(
            ["Part", "Title", "League", "Hole", "Points"],
            [
                [at, part.title, part.league, part.task, part.points]
                for at, part in enumerate(contest.parts, 1)
            ],
            cut=False,
        )
        say(" ".join(contest.formula), "dim")
    if lines := contest.standings:
        totals = told_apart([line.score for line in lines])
        parts = range(len(contest.parts) if len(contest.parts) <= _MOST_PART_COLUMNS else 0)
        say("")
        show_table(
            ["Rank", "Player", "Total", *(f"Part {at + 1}" for at in parts), "Medal"],
            [
                [
                    line.rank,
                    line.player,
                    totals[line.score],
                    *(None if (points := line.points[at]) is None else round(points) for at in parts),
                    line.medal,
                ]
                for line in lines
            ],
            [line.player == player for line in lines],
        )
    if contest.status == "running":
        first = contest.parts[0]
        hole = ["--hole", first.task] if first.task else []
        hint("Enter part 1", "submit", "FILE", "--league", first.league, *hole, "--wait")
    elif contest.tournament:
        hint("See its closing tournament", "tournament", "show", contest.tournament)


def _state(contest: Contest) -> str:
    def clock(moment: float) -> str:
        local = datetime.fromtimestamp(moment).astimezone()
        return f"{local:%Y-%m-%d %H:%M %Z}"

    if contest.status == "planned":
        when = f"at {clock(contest.starts_at)}" if contest.starts_at else "when its host says"
        return f"It starts {when}. Its tasks are hidden until then."
    if contest.status == "running" and contest.ends_at:
        return f"It ends at {clock(contest.ends_at)}."
    return _STATES.get(contest.status, contest.status)
