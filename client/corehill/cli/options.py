"""The options that many commands share, and the connection that they lead to."""

import re
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Protocol, TypeVar

import typer

from corehill.network.address import Address
from corehill_arena.protocol.messages import MAX_PAGE, ErrorCode, Refusal
from corehill_arena.support.diagnostics import InputError

if TYPE_CHECKING:
    from corehill.network.client import Client

MAX_ID = 2**31 - 1

# The headings under which `corehill --help` lists the commands.
LOCAL = "On your own computer"
HOLES = "Holes and missions"
ACCOUNT = "Your account"
COMPETE = "Competing"
LOOK = "Boards and matches"


def whole_number(least: int, most: int = MAX_ID) -> Callable[[str], int]:
    """A parser that also takes numbers as tables print them, such as 320,000."""

    def number(given: str) -> int:
        text = str(given).strip()
        if re.fullmatch(r"[0-9]{1,19}|[0-9]{1,3}([,_][0-9]{3}){1,6}", text):
            value = int(text.replace(",", ""))
            if least <= value <= most:
                return value
        raise typer.BadParameter(f"{text!r} is not a whole number from {least} to {most:,}.")

    return number


def _note_server(context: typer.Context, server: str | None) -> str | None:
    """`--server` may stand before the command or after it, and the hints repeat it."""
    global _chosen_server, _contact
    if server or context.parent is None:
        _chosen_server, _contact = server and _without_page(server), ""
    return _chosen_server


def _without_page(server: str) -> str:
    """A page's address can be long, and can hold a key."""
    with suppress(InputError):
        if (address := Address.parse(server)).web:
            return str(address)
    return server


_chosen_server: str | None = None
_contact = ""

Server = Annotated[
    str | None,
    typer.Option(
        "--server",
        metavar="ADDRESS",
        callback=_note_server,
        help="Its web address or host:port, in place of COREHILL_SERVER.",
    ),
]
Json = Annotated[bool, typer.Option("--json", help="Print only JSON.")]
Csv = Annotated[bool, typer.Option("--csv", help="Print the table as CSV.")]
GameName = Annotated[
    str | None, typer.Option("--game", metavar="NAME", help="The game, if the extension does not tell.")
]
SourceFile = Annotated[Path, typer.Argument(metavar="FILE", readable=False, help="A source file.")]
LeagueName = Annotated[str, typer.Argument(metavar="LEAGUE", help="A name from `corehill leagues`.")]
Season = Annotated[int | None, typer.Option(parser=whole_number(1), metavar="N", help="A past season.")]
Limit = Annotated[int, typer.Option(parser=whole_number(1), metavar="N", help="How many to list.")]
Round = Annotated[
    int | None,
    typer.Option("--round", parser=whole_number(1), metavar="N", help="One round, counting from 1."),
]
Jobs = Annotated[
    int | None, typer.Option(parser=whole_number(1), metavar="N", help="Threads; by default one a core.")
]
Seed = Annotated[int, typer.Option(parser=whole_number(0), metavar="N", help="Seeds the random numbers.")]


def chosen_server() -> str | None:
    return _chosen_server


def known_contact() -> str:
    """That of the server to which this command has connected."""
    return _contact


def connect(server: str | None, tell_news: bool = True) -> "Client":
    """A client that is logged in if a login is saved, and else a spectator."""
    from corehill.network.client import Client

    global _contact
    client = Client.from_saved_login(server)
    _contact = client.welcome.site.contact
    if tell_news:
        mention_news(client)
    return client


def mention_news(client: "Client") -> None:
    """To a person only: a script's output stays as it was."""
    if client.unread and sys.stderr.isatty():
        items = "1 item" if client.unread == 1 else f"{client.unread} items"
        print(f"There is news of your entries ({items}). Read it with `corehill news`.", file=sys.stderr)


def player_of(client: "Client") -> str:
    """Who is logged in. It refuses if nobody is."""
    if client.ban:
        raise client.ban
    if client.player is None:
        state = "Your saved login no longer works" if client.token else "You are not logged in"
        raise Refusal(ErrorCode.LOGIN_REQUIRED, f"{state} at {client.address}.")
    return client.player


class _Numbered(Protocol):
    @property
    def id(self) -> int: ...


N = TypeVar("N", bound=_Numbered)


def newest(limit: int, page: Callable[[int | None, int], Sequence[N]]) -> list[N]:
    """Up to `limit` records of a list that `page(before, size)` gives newest first."""
    found: list[N] = []
    while len(found) < limit:
        size = min(MAX_PAGE, limit - len(found))
        records = page(found[-1].id if found else None, size)
        found += records
        if len(records) < size:
            break
    return found
