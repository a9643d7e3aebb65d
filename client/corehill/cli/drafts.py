"""A player's news, and the drafts that a server keeps for them."""

import time
from pathlib import Path
from typing import Annotated

import typer

from corehill.cli.files import read_for_server, write_new_file
from corehill.cli.options import ACCOUNT, GameName, Json, Limit, Server, connect, player_of, whole_number
from corehill.cli.output import hint, say, show_json, show_verbatim
from corehill.cli.submissions import target_for
from corehill.cli.tables import moment, show_table
from corehill.network.client import Client
from corehill_arena.protocol.drafts import DeleteDraft, DraftInfo
from corehill_arena.protocol.messages import MAX_PAGE
from corehill_arena.support.diagnostics import InputError, suggest

app = typer.Typer()

League = Annotated[str | None, typer.Option(metavar="NAME", help="The league that it is for.")]


@app.command(rich_help_panel=ACCOUNT)
def news(limit: Limit = 20, server: Server = None, as_json: Json = False) -> None:
    """Read who beat you, and how your tournaments ended."""
    with connect(server, tell_news=False) as client:
        player_of(client)
        items = client.news(min(limit, MAX_PAGE))
    if as_json:
        show_json(items)
        return
    for item in items:
        say(
            f"{time.strftime('%Y-%m-%d %H:%M', time.localtime(item.at))}  {item.text}",
            "bold" if item.unread else "",
        )
    if not items:
        say("No news. You hear of a lost place, crown or record, and when your tournament or contest ends.")


@app.command(rich_help_panel=ACCOUNT)
def drafts(league: League = None, server: Server = None, as_json: Json = False) -> None:
    """List your drafts, which the browser's editor shares."""
    with connect(server) as client:
        player_of(client)
        found = client.drafts(league)
    if as_json:
        show_json(found)
    elif found:
        show_table(
            ["Draft", "For", "Version", "Saved", "Key"],
            [[one.name, _place(one), one.revision, moment(one.saved_at), one.key] for one in found],
        )
        hint("Print one", "draft", found[0].name)
    else:
        say("You have no drafts.")
        hint("Save one", "draft", "NAME", "--save", "FILE")


@app.command(rich_help_panel=ACCOUNT)
def draft(
    name: Annotated[str, typer.Argument(metavar="NAME", help="A name or key from `corehill drafts`.")],
    save: Annotated[
        Path | None, typer.Option(metavar="FILE", readable=False, help="Store this file under that name.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write it to a new file.")
    ] = None,
    versions: Annotated[bool, typer.Option("--versions", help="List its earlier versions.")] = False,
    version: Annotated[
        int | None, typer.Option(parser=whole_number(1), metavar="N", help="Take an earlier version.")
    ] = None,
    delete: Annotated[bool, typer.Option("--delete", help="Delete it, with its earlier versions.")] = False,
    league: League = None,
    hole: Annotated[
        str | None, typer.Option("--hole", "--mission", metavar="NAME", help="The task that it is for.")
    ] = None,
    game: GameName = None,
    server: Server = None,
    as_json: Json = False,
) -> None:
    """Print, store or delete one of your drafts."""
    if bool(save) + bool(output or version) + versions + delete > 1:
        raise InputError("Give only one of --save, --versions, --delete, and --output or --version.")
    with connect(server) as client:
        player_of(client)
        if save:
            program = read_for_server(client, save, game)
            target = target_for(client, program, league or "", hole or "")
            saved = client.save_draft(program.source, name, target.league, target.hole)
            show_json(saved) if as_json else say(
                f"Saved {saved.name} for {target}, as version {saved.revision}."
            )
            return
        found = client.draft(_find(client, name, league, hole).key, version)
        if delete:
            client.call(DeleteDraft(key=found.info.key))
    if output and not write_new_file(output, found.source):
        raise InputError(f"{output} is there already, with other text. Choose another name.")
    if as_json:
        show_json(found)
    elif delete or output:
        say(f"Deleted {found.info.name}." if delete else f"Wrote {output}.")
    elif not versions:
        show_verbatim(found.source)
    elif found.versions:
        show_table(
            ["Version", "Saved", "Lines"],
            [[one.revision, moment(one.saved_at), one.lines] for one in found.versions],
        )
    else:
        say(f"{found.info.name} has no earlier version.")


def _find(client: Client, name: str, league: str | None, hole: str | None) -> DraftInfo:
    own = [one for one in client.drafts(league) if hole in (None, one.task)]
    found = [one for one in own if name.casefold() in (one.key.casefold(), one.name.casefold())]
    if not found:
        fix = suggest(name, (one.name for one in own), "`corehill drafts` lists them.")
        raise InputError(f"You have no draft named {name!r}. {fix}")
    if len(found) > 1:
        keys = ", ".join(f"{one.key} ({_place(one)})" for one in found)
        raise InputError(f"Several drafts have that name. Give a key in its place: {keys}.")
    return found[0]


def _place(info: DraftInfo) -> str:
    return f"{info.league}/{info.task}" if info.task else info.league
