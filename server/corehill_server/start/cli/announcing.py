"""The command that tries a server's webhooks."""

import json
import time
import uuid
from typing import TYPE_CHECKING, Annotated

import typer

from corehill_arena.support.diagnostics import InputError
from corehill_server.start.cli.options import ConfigFile, Data, DatabaseUrl, Json
from corehill_server.support.own_files import settings_file
from corehill_server.support.server_settings import ServerSettings
from corehill_server.support.settings_sources import load_settings

if TYPE_CHECKING:
    from corehill_server.running.announcing.posting import Outcome

app = typer.Typer()


@app.command()
def announce(
    test: Annotated[bool, typer.Option("--test", help="Send each webhook a test message.")] = False,
    as_json: Json = False,
    data: Data = None,
    database: DatabaseUrl = None,
    config: ConfigFile = None,
) -> None:
    """Try the webhooks in the settings. The server need not be running."""
    from corehill_server.running.announcing.posting import Verdict

    if not test:
        raise InputError("The server sends its announcements by itself.", "To try the webhooks, add --test.")
    settings = load_settings(config, data=data, database=database)
    if not settings.webhooks:
        raise InputError(
            f"There are no webhooks in {settings_file(settings, config)}.",
            "Add a [[webhooks]] table with `url` and `format`.",
        )
    results = []
    for number, (webhook, outcome) in enumerate(zip(settings.webhooks, _try_all(settings), strict=True), 1):
        error = None
        if outcome.verdict != Verdict.DELIVERED:
            key = "format" if outcome.verdict == Verdict.BAD_MESSAGE else "url"
            fix = f"Try again in {outcome.pause:.0f} s." if outcome.pause else f"Check its `{key}`."
            error = f"{outcome.cause}. {fix}"
        results.append({"webhook": number, "format": webhook.format, "delivered": not error, "error": error})
        if not as_json:
            print(f"{webhook.label(number)}: {f'failed: {error}' if error else 'delivered'}")
    if as_json:
        print(json.dumps(results))
    if any(one["error"] for one in results):
        raise typer.Exit(1)


def _try_all(settings: ServerSettings) -> "list[Outcome]":
    from twisted.internet.defer import Deferred, gatherResults

    from corehill_server.domain.announcements import Message
    from corehill_server.running.announcing.posting import post
    from corehill_server.start.app import check_network
    from corehill_server.support import joining
    from corehill_server.support.threads import reactor

    certificate = check_network(settings)
    site = joining.link_base(settings, settings.web_port, certificate.names if certificate else None)
    text = f"This is a test of the announcements from {settings.site.name or 'Corehill'}."
    message = Message(uuid.uuid4().hex, "test", time.time(), text, "/", {})
    outcomes: list[Outcome] = []

    def send() -> None:
        posts = [Deferred.fromCoroutine(post(one, message, site)) for one in settings.webhooks]
        gatherResults(posts).addCallback(outcomes.extend).addBoth(lambda _: reactor.stop())

    reactor.callWhenRunning(send)
    reactor.run()
    if not outcomes:
        raise typer.Abort
    return outcomes
