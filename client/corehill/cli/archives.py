"""Commands for studying a hill: a warrior's rivals, an author's warriors, and a dump of it all."""

from pathlib import Path
from typing import Annotated

import typer

from corehill.cli.entries import Hill, Warrior, find_entry
from corehill.cli.options import LOOK, Csv, Json, LeagueName, Limit, Season, Server, connect, whole_number
from corehill.cli.output import counted, hint, say, show_json
from corehill.cli.reports import ProgressBar
from corehill.cli.tables import ENTRY_COLUMNS, ENTRY_CSV_COLUMNS, Columns, show_records
from corehill_arena.protocol.boards import MOST_RIVALS, Rival
from corehill_arena.support.labels import credit

app = typer.Typer()

_WHO: Columns[Rival] = {
    "Rank": lambda rival: rival.warrior.rank,
    "Name": lambda rival: rival.warrior.name,
    "Player": lambda rival: credit(rival.warrior),
    "Entry": lambda rival: rival.warrior.entry,
}
_DUEL: Columns[Rival] = {
    "Won": lambda rival: rival.duel.wins if rival.duel else None,
    "Tied": lambda rival: rival.duel.ties if rival.duel else None,
    "Lost": lambda rival: rival.duel.losses if rival.duel else None,
    "Match": lambda rival: rival.duel.match if rival.duel else None,
}


@app.command(rich_help_panel=LOOK)
def rivals(
    entry: Warrior,
    league: Hill = None,
    limit: Annotated[
        int, typer.Option(parser=whole_number(1, MOST_RIVALS), metavar="N", help="The length of each list.")
    ] = 5,
    server: Server = None,
    as_json: Json = False,
) -> None:
    """List a warrior's best and worst opponents, and those that play like it."""
    with connect(server) as client:
        number = find_entry(client, entry, league)
        found = client.rivals(number, limit)
    if as_json:
        show_json(found)
        return
    if not found.best:
        say(
            f"Entry {number} has no public duels with the members of a hill. Only a hill of duels has rivals."
        )
        return
    show_records(found.best, {**_WHO, **_DUEL}, title="It does best against")
    if found.worst:
        show_records(found.worst, {**_WHO, **_DUEL}, title="\nIt does worst against")
    if found.alike:
        columns: Columns[Rival] = {**_WHO, "Likeness %": lambda rival: rival.likeness}
        show_records(found.alike, columns, title="\nIt plays most like")
        say("At 100%, the two won, tied and lost as many rounds against each other member.", "dim")
    if hardest := (found.worst or found.best)[0].duel:
        hint("Watch its worst duel", "watch", hardest.match)


@app.command(rich_help_panel=LOOK)
def author(
    name: Annotated[str, typer.Argument(metavar="NAME", help="As a board shows it.")],
    limit: Limit = 20,
    server: Server = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """List the imported warriors of an author."""
    with connect(server) as client:
        found = client.author(name, limit)
    if as_json and not as_csv:
        show_json(found)
        return
    columns = (
        ENTRY_CSV_COLUMNS if as_csv else {key: cell for key, cell in ENTRY_COLUMNS.items() if key != "Player"}
    )
    title = f"{counted(found.total, 'imported warrior')} by {found.name}"
    if not show_records(found.warriors, columns, as_json, as_csv, title=title):
        return
    for hill in found.hills:
        say(f"On {hill.league}: {counted(hill.warriors, 'warrior')}, the best at rank {hill.best_rank:,}.")
    say("The name comes from the files. It is not an account on this server.", "dim")
    if len(found.warriors) < found.total:
        say(f"To list them all, add --limit {found.total}.", "dim")
    hint("Read the first", "source", found.warriors[0].id)


@app.command(rich_help_panel=LOOK)
def dump(
    league: LeagueName,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FOLDER", help="Where to save it.")],
    season: Season = None,
    server: Server = None,
    as_json: Json = False,
) -> None:
    """Save a hill's public sources, authors, dates and matrix."""
    with connect(server) as client, ProgressBar("Fetching", "part") as bar:
        saved = client.dump(league, output, season, bar.show)
    if as_json:
        show_json(saved._asdict() | {"folder": str(saved.folder)})
        return
    say(f"Saved {counted(saved.sources, 'source')}, warriors.csv, wins.csv and ties.csv in {output}.")
    if private := saved.warriors - saved.sources:
        say(f"Left out: {counted(private, 'private source')}. The tables list every warrior.")
    if saved.frozen:
        say("The board is frozen, so this is the hill as it was at the freeze.")
