"""Ranking files by a round robin on this computer."""

from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from corehill.cli.lineups import is_the_servers, knows_a_server
from corehill.cli.options import LOCAL, Csv, Jobs, Json, Server, connect
from corehill.cli.output import complain, counted, say
from corehill.cli.overrides import Assignments, Overrides
from corehill.cli.reports import ProgressBar
from corehill.cli.seating import tell_settings
from corehill.cli.tables import Columns, refuse_two_forms, show_records
from corehill_arena.competition.hills.ranking import METHODS
from corehill_arena.protocol.messages import Progress

if TYPE_CHECKING:
    from corehill.local.round_robins import Ranked

app = typer.Typer()

_COLUMNS: "Columns[Ranked]" = {
    "Rank": lambda line: line.rank,
    "Name": lambda line: line.name,
    "File": lambda line: line.file,
    "Score": lambda line: line.score,
    "Won": lambda line: line.wins,
    "Tied": lambda line: line.ties,
    "Lost": lambda line: line.losses,
}
_CSV_COLUMNS: "Columns[Ranked]" = {
    **_COLUMNS,
    "Size": lambda line: line.size,
    "Author": lambda line: line.author,
}


@app.command(rich_help_panel=LOCAL)
def rank(
    files: Annotated[
        list[Path],
        typer.Argument(metavar="FILE_OR_FOLDER...", readable=False, help="Subfolders are read too."),
    ],
    league: Annotated[
        str, typer.Option(metavar="NAME", help="The hill or league file to take settings from.")
    ],
    by: Annotated[
        str | None, typer.Option(metavar="NAME", help=f"{', '.join(METHODS)}. By default the league's.")
    ] = None,
    assignments: Assignments = None,
    jobs: Jobs = None,
    server: Server = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Rank warriors by a duel between each pair."""
    from corehill.local.battles import Seating
    from corehill.local.round_robins import ranked

    refuse_two_forms(as_json, as_csv)
    overrides, played = Overrides(assignments), 0
    with connect(server) if is_the_servers(league) and knows_a_server() else nullcontext() as client:
        seating = Seating(league, None, None, {}, client)
    seating.settings = overrides.applied_to(seating.settings)

    def tell(news: Progress) -> None:
        nonlocal played
        played = news.done
        bar.show(news.done, news.total, "Playing")

    try:
        with ProgressBar("Assembling", "duel") as bar:
            lines = ranked(seating, list(files), by, jobs, tell)
    except KeyboardInterrupt:
        complain(f"Stopped after {counted(played, 'duel')}. Run the same command to play the rest.")
        raise
    method = by or seating.rules.ranking
    title = f"{counted(len(lines), 'warrior')}, by {method}"
    if show_records(lines, _CSV_COLUMNS if as_csv else _COLUMNS, as_json, as_csv, title=title):
        if method != "points":
            say(METHODS[method].describe(2), "dim")
        say(f"Duels played: {played:,}. Results are kept, so that another run plays only new pairs.", "dim")
        tell_settings(seating.game.name, league, overrides, client and client.address)
