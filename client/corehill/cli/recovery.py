"""Commands for a forgotten password."""

from typing import Annotated

import typer

from corehill.cli.options import ACCOUNT, Json, Server, connect, player_of
from corehill.cli.output import counted, hint, say, show_json
from corehill.cli.passwords import PasswordStdin, current_password, new_password, piped, prompt
from corehill.network.client import Client
from corehill.network.tokens import save_token
from corehill_arena.protocol.recovery import GetRecoveryStatus, GetResetLink, split_link

app = typer.Typer()


@app.command(rich_help_panel=ACCOUNT)
def recover(
    name_or_link: Annotated[
        str, typer.Argument(metavar="NAME|LINK", help="Your name, to use a recovery code, or a reset link.")
    ],
    password_stdin: Annotated[
        bool,
        typer.Option("--password-stdin", help="Read lines: the code, if you gave a name, then the password."),
    ] = False,
    server: Server = None,
    as_json: Json = False,
) -> None:
    """Set a new password with a recovery code or a reset link, and log in."""
    is_link = "/" in name_or_link
    address, key = split_link(name_or_link) if is_link else (None, "")
    # A link's key goes to the server that the link names, and not to whichever COREHILL_SERVER does.
    with Client(server or address) as client:
        client.warn_if_in_the_clear()
        if is_link:
            player = client.call(GetResetLink(key=key)).player
            login = client.use_reset_link(key, new_password(password_stdin, f"New password for {player}: "))
        elif password_stdin:
            login = client.use_recovery_code(name_or_link, *piped("recovery code", "new password"))
        else:
            login = client.use_recovery_code(name_or_link, prompt("Recovery code: "), new_password(False))
        save_token(client.address, login.token)
        left = client.call(GetRecoveryStatus()).codes_left
    if as_json:
        show_json({"player": login.player, "server": str(client.address), "codes_left": left})
        return
    say(f"Set the password of {login.player} at {client.address}. This is now your only login.")
    _say_codes_left(left, *(["--server", client.address] if is_link and not server else []))


@app.command("recovery-codes", rich_help_panel=ACCOUNT)
def recovery_codes(
    new: Annotated[
        bool, typer.Option("--new", help="Make new codes, in place of any that you have.")
    ] = False,
    password_stdin: PasswordStdin = False,
    server: Server = None,
    as_json: Json = False,
) -> None:
    """Count or make the codes that let you replace a forgotten password."""
    with connect(server) as client:
        player = player_of(client)
        if not new:
            status = client.call(GetRecoveryStatus())
            return show_json(status) if as_json else _say_codes_left(status.codes_left)
        client.warn_if_in_the_clear()
        codes = client.make_recovery_codes(current_password(password_stdin))
    if as_json:
        return show_json({"player": player, "server": str(client.address), "codes": codes})
    say(f"Recovery codes of {player} at {client.address}:")
    for code in codes:
        say(f"  {code}")
    say("Keep them as safe as a password. Each works once, and they are not shown again.")
    return hint("If you forget your password", "recover", player)


def _say_codes_left(left: int, *options: object) -> None:
    say(f"You have {counted(left, 'recovery code') if left else 'no recovery codes'}.")
    hint("Make new ones", "recovery-codes", "--new", *options)
