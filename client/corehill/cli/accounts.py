"""Commands about the player's account."""

from pathlib import Path
from typing import Annotated

import typer

from corehill.cli.options import ACCOUNT, Csv, Json, Server, connect, mention_news, player_of, whole_number
from corehill.cli.output import command_line, hint, say, show_json
from corehill.cli.passwords import PasswordStdin, current_password, new_password, piped, prompt
from corehill.cli.site import mention_rules, place_of, show_welcome
from corehill.cli.tables import Columns, moment, show_records
from corehill.network.address import Address
from corehill.network.client import Client, ServerUnreachable
from corehill.network.tokens import forget_token, save_token
from corehill_arena.game.registry import game_name_of
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.records import Login, TokenInfo
from corehill_arena.protocol.requests import ChangePassword, ListTokens, LogOut, LogOutEverywhere, RevokeToken
from corehill_arena.support.diagnostics import InputError

app = typer.Typer()
tokens_app = typer.Typer()

PlayerName = Annotated[str, typer.Argument(metavar="NAME", help="Your name on the boards.")]

_WAITING = "A host has yet to approve the account. Until then you can test programs, but not enter anything."
_TOKEN_COLUMNS: Columns[TokenInfo] = {
    "Token": lambda token: token.id,
    "Computer": lambda token: token.label,
    "Since": lambda token: moment(token.created_at),
    "Note": lambda token: "this login" if token.current else None,
}


@app.command(rich_help_panel=ACCOUNT)
def register(
    name: PlayerName,
    password_stdin: PasswordStdin = False,
    join_code: Annotated[str, typer.Option(metavar="CODE", help="If the server's host gave you one.")] = "",
    server: Server = None,
    as_json: Json = False,
) -> None:
    """Create an account and log in."""
    with Client(server) as client:
        client.warn_if_in_the_clear()
        if not password_stdin:
            mention_rules(client)
        password = new_password(password_stdin, "Choose a password: ")
        try:
            login = client.register(name, password, join_code)
        except Refusal as refusal:
            if "join code" in refusal.message and not join_code:
                raise InputError(refusal.message, "Then add --join-code CODE.") from refusal
            raise
        _keep(client, login, "Registered and logged in", as_json, is_new=True)


@app.command(rich_help_panel=ACCOUNT)
def login(
    name: PlayerName, password_stdin: PasswordStdin = False, server: Server = None, as_json: Json = False
) -> None:
    """Log in, and stay logged in on this computer."""
    with Client(server) as client:
        client.warn_if_in_the_clear()
        try:
            login = client.login(name, current_password(password_stdin))
        except Refusal as refusal:
            if refusal.code != ErrorCode.BAD_CREDENTIALS:
                raise
            forgotten = f"If you have forgotten the password, see `{command_line('recover', '--help')}`."
            raise Refusal(refusal.code, f"{refusal.message}\n{forgotten}") from refusal
        _keep(client, login, "Logged in", as_json)
        mention_news(client)


@app.command(rich_help_panel=ACCOUNT)
def logout(
    everywhere: Annotated[
        bool, typer.Option("--everywhere", help="End your logins on every other computer and browser too.")
    ] = False,
    server: Server = None,
    as_json: Json = False,
) -> None:
    """Revoke this computer's login and forget it."""
    address = Address.parse(server)
    player = None
    try:
        with connect(server) as client:
            if player := player_of(client) if everywhere else client.player:
                client.call(LogOutEverywhere() if everywhere else LogOut())
    except ServerUnreachable as error:
        if everywhere:  # The login is needed to try again.
            raise
        forget_token(address)
        raise ServerUnreachable(
            f"The login is forgotten on this computer, but it could not be revoked. {error}"
        ) from error
    forget_token(address)
    address = client.address  # It differs after a redirect.
    forget_token(address)
    if as_json:
        show_json({"player": player, "server": str(address)})
    else:
        where = f"{address}, everywhere" if everywhere else address
        say(f"Logged {player} out of {where}." if player else f"You were not logged in at {address}.")


@app.command(rich_help_panel=ACCOUNT)
def whoami(server: Server = None, as_json: Json = False) -> None:
    """Say who is logged in, and where."""
    with connect(server) as client:
        player = player_of(client)
    if as_json:
        show_json(_identity(client))
    else:
        say(f"{player} at {client.address}")
        if client.awaiting_approval:
            say(_WAITING)


@app.command(rich_help_panel=ACCOUNT)
def passwd(
    password_stdin: Annotated[
        bool, typer.Option("--password-stdin", help="Read two lines: the old password, then the new.")
    ] = False,
    server: Server = None,
    as_json: Json = False,
) -> None:
    """Change your password, which ends your other logins and your recovery codes."""
    with connect(server) as client:
        player = player_of(client)
        client.warn_if_in_the_clear()
        if password_stdin:
            old, new = piped("old password", "new password")
        else:
            old, new = prompt("Old password: "), new_password(False)
        client.call(ChangePassword(old=old, new=new))
    if as_json:
        show_json({"player": player, "server": str(client.address)})
    else:
        say(f"Changed the password of {player}. Every other login is revoked, and any recovery codes.")


@app.command(rich_help_panel=ACCOUNT)
def delete_account(
    password_stdin: PasswordStdin = False, server: Server = None, as_json: Json = False
) -> None:
    """Erase your name and all your programs from the server, for good."""
    with connect(server) as client:
        player = player_of(client)
        client.warn_if_in_the_clear()
        question = f"This erases {player} and every program, for good. To go ahead, type your password: "
        client.delete_account(current_password(password_stdin, question))
    forget_token(client.address)
    if as_json:
        show_json({"player": player, "server": str(client.address)})
    else:
        say(f"Deleted {player} from {client.address}.")


app.add_typer(tokens_app, name="tokens", rich_help_panel=ACCOUNT)


@tokens_app.callback(invoke_without_command=True)
def tokens(context: typer.Context, server: Server = None, as_json: Json = False, as_csv: Csv = False) -> None:
    """List your logins, or revoke one."""
    if context.invoked_subcommand is None:
        list_tokens(server, as_json, as_csv)


@tokens_app.command("list")
def list_tokens(server: Server = None, as_json: Json = False, as_csv: Csv = False) -> None:
    """List your logins."""
    with connect(server) as client:
        player_of(client)
        found = client.call(ListTokens())
    others = [token.id for token in found if not token.current]
    if show_records(found, _TOKEN_COLUMNS, as_json, as_csv) and others:
        hint("Revoke one", "tokens", "revoke", others[0])


@tokens_app.command()
def revoke(
    token: Annotated[
        int, typer.Argument(metavar="TOKEN", parser=whole_number(0), help="Its number in the list.")
    ],
    server: Server = None,
    as_json: Json = False,
) -> None:
    """End one login at once, wherever it is."""
    with connect(server) as client:
        player_of(client)
        own = any(one.current and one.id == token for one in client.call(ListTokens()))
        client.call(RevokeToken(token_id=token))
    if own:
        forget_token(client.address)
    if as_json:
        show_json({"id": token})
    else:
        say(f"Revoked token {token}." + (" That was this login, so you are logged out." if own else ""))


def _keep(client: Client, login: Login, done: str, as_json: bool, is_new: bool = False) -> None:
    save_token(client.address, login.token)
    if as_json:
        show_json(_identity(client))
        return
    say(f"{done} as {login.player} at {place_of(client)}.")
    if is_new:
        show_welcome(client)
    if login.awaiting_approval:
        say(_WAITING)
    hint("Get programs to start from", "examples", "warriors", local=True)
    if login.awaiting_approval:
        hint("See whether you are approved", "whoami")
    else:
        _hint_first_challenge(client)


def _identity(client: Client) -> dict[str, object]:
    waiting = {"awaiting_approval": True} if client.awaiting_approval else {}
    return {"player": client.player, "server": str(client.address), **waiting}


def _hint_first_challenge(client: Client) -> None:
    example = Path("warriors/challenger.core")
    hills = [one for one in client.leagues() if one.hill and one.game == game_name_of(example)]
    hill = next((one.name for one in hills if one.for_newcomers), None)
    if not hills:
        hint("See what to play here", "leagues")
    else:
        # A server up to 0.2.0 suggests no hill.
        hint(
            "Challenge the hill",
            "submit",
            example.as_posix(),
            *(["--league", hill] if hill else []),
            "--wait",
        )
