"""The machines of a server, beside those of this computer."""

import typer
from msgspec import Struct

from corehill.cli.holes import connect_if_there
from corehill.cli.options import LOOK, Csv, Json, Server
from corehill.cli.output import complain, say
from corehill.cli.tables import Columns, show_records
from corehill_arena.game import registry
from corehill_arena.protocol.requests import ListGames

app = typer.Typer()


class _Machine(Struct):
    name: str
    title: str
    extensions: list[str]
    package: str
    installed: bool


_COLUMNS: Columns[_Machine] = {
    "Name": lambda machine: machine.name,
    "Title": lambda machine: machine.title,
    "Files": lambda machine: " ".join(machine.extensions),
    "Package": lambda machine: machine.package,
    "Installed": lambda machine: "yes" if machine.installed else "no",
}


@app.command(rich_help_panel=LOOK)
def games(server: Server = None, as_json: Json = False, as_csv: Csv = False) -> None:
    """List the server's machines, and which are installed here."""
    here = registry.games()
    if client := connect_if_there(server, "the machines of this computer"):
        with client:
            offered = client.call(ListGames())
    else:
        offered = [registry.describe(game) for game in here.values()]
    for problem in registry.problems():
        complain(problem)
    machines = [
        _Machine(one.name, one.title, one.extensions, one.package, one.name in here) for one in offered
    ]
    if show_records(machines, _COLUMNS, as_json, as_csv) and not all(one.installed for one in machines):
        say(
            "You can submit to any of them, and watch it. To play one on this computer, install its package.",
            "dim",
        )
