"""Commands about contests. Hosts run them from the browser."""

import time
from typing import Annotated

import typer

from corehill.cli.options import COMPETE, Csv, Json, Limit, Server, connect, newest
from corehill.cli.output import hint, say, show_json
from corehill.cli.tables import Columns, moment, show_csv, show_records, show_table, told_apart
from corehill_arena.competition import contest_ranking
from corehill_arena.competition.tournaments.times import describe_wait
from corehill_arena.protocol.contests import Contest, ContestInfo, GetContest, ListContests, Phase
from corehill_arena.protocol.statuses import ContestStatus
from corehill_arena.support.diagnostics import InputError

app = typer.Typer()

_COLUMNS: Columns[ContestInfo] = {
    "Name": lambda contest: contest.name,
    "Title": lambda contest: contest.title,
    "Status": lambda contest: contest.status,
    "Start": lambda contest: moment(contest.starts_at),
    "End": lambda contest: moment(contest.ends_at),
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
    live: Annotated[bool, typer.Option("--live", help="For a host: look past a freeze.")] = False,
) -> None:
    """Show a contest's tasks and its overall ranking."""
    if as_json and as_csv:
        raise InputError("Give --json or --csv, not both.")
    with connect(server) as client:
        found = client.call(GetContest(contest=name, live=live))
    if as_json:
        show_json(found)
    elif as_csv:
        headings, *rows = contest_ranking.table(found)
        show_csv([str(heading) for heading in headings], rows)
    else:
        _show(found, client.player)


def _show(contest: Contest, player: str | None) -> None:
    say(contest.title, "bold")
    frozen = "The boards are frozen until the reveal." if contest.frozen_at else ""
    frozen += " This is the live ranking, for hosts only." if contest.live else ""
    hidden = "" if contest.parts else "Its tasks are hidden until the start."
    state = [_schedule(contest), _phase(contest), hidden, frozen, contest.note]
    for line in filter(None, [*contest.description.split("\n"), *state]):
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
        _explain_missing_points(contest)
    if contest.status == ContestStatus.RUNNING:
        first = contest.parts[0]
        hole = ["--hole", first.task] if first.task else []
        hint("Enter part 1", "submit", "FILE", "--league", first.league, *hole, "--wait")
    elif contest.tournament:
        hint("See its closing tournament", "tournament", "show", contest.tournament)


def _explain_missing_points(contest: Contest) -> None:
    players: dict[tuple[int, str], list[str]] = {}
    for line in contest.standings:
        for at, reason in enumerate(line.reasons, 1):
            if reason:
                players.setdefault((at, reason), []).append(line.player)
    for (at, reason), names in sorted(players.items()):
        say(f"No points in part {at} for {', '.join(names)}. {reason}", "dim")


def _phase(contest: Contest) -> str:
    """A server up to 0.2.0 gives no phase, and its status stands in."""
    phase = contest.phase or Phase(text=f"Status: {contest.status}")
    if phase.until is None:
        return f"{phase.text}."
    return f"{phase.text} {describe_wait(phase.until - time.time())}."


def _schedule(contest: Contest) -> str:
    start, end = moment(contest.starts_at), moment(contest.ends_at)
    if start is None or end is None:
        return ""
    return f"From {start.astimezone():%Y-%m-%d %H:%M} to {end.astimezone():%Y-%m-%d %H:%M %Z}."
