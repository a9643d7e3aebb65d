"""Whose server it is: the `about` command, and what a new player is told."""

from typing import Annotated, cast, get_args

import typer
from msgspec import structs

from corehill.cli.options import ACCOUNT, Json, Server, connect
from corehill.cli.output import command_line, complain, hint, say, show_json, show_verbatim
from corehill.network.client import Client
from corehill_arena.protocol.site import GetSitePage, SitePageName
from corehill_arena.support.diagnostics import InputError

app = typer.Typer()

_TO_READ = {"rules": "the rules", "privacy": "the privacy notice"}


@app.command(rich_help_panel=ACCOUNT)
def about(
    page: Annotated[
        str | None, typer.Argument(metavar="[welcome|rules|privacy]", help="One of the server's pages.")
    ] = None,
    server: Server = None,
    as_json: Json = False,
) -> None:
    """Show the server's name and contact, or read its rules or privacy notice."""
    if page is not None and page not in get_args(SitePageName):
        raise InputError(f"There is no page {page!r}.", "Name welcome, rules or privacy.")
    with connect(server) as client:
        site = client.welcome.site
        if page and not site.pages:  # An older server does not know the request.
            raise InputError(f"The server at {client.address} has no pages of its own.")
        if page:
            found = client.call(GetSitePage(page=cast(SitePageName, page)))
            if as_json:
                show_json({"page": page, "title": found.title, "markdown": found.markdown})
            else:
                show_verbatim(found.markdown)
        elif as_json:
            show_json(
                structs.asdict(site) | {"server": str(client.address), "version": client.welcome.version}
            )
        else:
            say(f"{place_of(client)} runs Corehill {client.welcome.version}.")
            show_welcome(client)


def place_of(client: Client) -> str:
    name = client.welcome.site.name
    return f"{name} ({client.address})" if name else str(client.address)


def show_welcome(client: Client) -> None:
    site = client.welcome.site
    if "welcome" in site.pages and (text := client.site_page("welcome")):
        print()
        show_verbatim(text)
        print()
    if site.contact:
        say(f"Contact: {site.contact}")
    for page in _to_read(client):
        hint(f"Read {_TO_READ[page]}", "about", page)


def mention_rules(client: Client) -> None:
    """Before a password is asked for, so that the player can still decline."""
    for page in _to_read(client):
        complain(f"Before you register, read {_TO_READ[page]}: {command_line('about', page)}")


def _to_read(client: Client) -> list[str]:
    return [page for page in _TO_READ if page in client.welcome.site.pages]
