"""The commands that keep running, and those that ask after them."""

import asyncio
import json
import signal
import socket
import ssl
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import partial
from http import HTTPStatus
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from typing import TYPE_CHECKING, Annotated

import typer
from twisted.logger import Logger

from corehill_arena.game import registry
from corehill_arena.protocol.messages import Refusal
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.text import printable
from corehill_server.running.scheduler.warmer import Warmer
from corehill_server.running.scheduler.workers import worker_command
from corehill_server.start.cli.options import ConfigFile, Data, DatabaseUrl, Json
from corehill_server.store.database import Database, unusable
from corehill_server.support import database_urls, logs
from corehill_server.support.server_settings import LOOPBACK_FOR, ServerSettings
from corehill_server.support.settings_sources import load_settings, misspelt_variables

if TYPE_CHECKING:
    from corehill_server.start.app import Started

HEALTH_SECONDS = 10

app = typer.Typer()
log = Logger()

LogFormat = Annotated[str | None, typer.Option(metavar="text|json", help="The log's form. Default: text.")]


@app.command()
def serve(
    data: Data = None,
    database: DatabaseUrl = None,
    config: ConfigFile = None,
    workers: Annotated[
        int | None, typer.Option(metavar="N", help="Local worker processes. Default: one a core.")
    ] = None,
    host: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="The address to listen on. Default: 127.0.0.1.")
    ] = None,
    port: Annotated[int | None, typer.Option(metavar="N", help="For terminals. Default: 7450.")] = None,
    web_host: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Another address for the web port. Default: --host.")
    ] = None,
    web_port: Annotated[int | None, typer.Option(metavar="N", help="For browsers. Default: 7451.")] = None,
    tls_certificate: Annotated[
        str | None, typer.Option(metavar="FILE", help="A PEM chain. Both ports then speak TLS.")
    ] = None,
    tls_key: Annotated[str | None, typer.Option(metavar="FILE", help="Its key, if in another file.")] = None,
    registration: Annotated[
        str | None, typer.Option(metavar="open|code|closed", help="Who may register. Default: anyone.")
    ] = None,
    join_code: Annotated[
        str | None, typer.Option(metavar="CODE", help="Registering needs this code.")
    ] = None,
    log_format: LogFormat = None,
) -> None:
    """Migrate the database and serve until stopped."""
    signal.signal(signal.SIGHUP, signal.SIG_IGN)  # Until there is a server to reload.
    read_settings = partial(
        load_settings,
        config,
        data=data,
        database=database,
        workers=workers,
        host=host,
        port=port,
        web_host=web_host,
        web_port=web_port,
        tls_certificate=tls_certificate,
        tls_key=tls_key,
        registration=registration,
        join_code=join_code,
        log_format=log_format,
    )
    settings = read_settings()

    def ready(started: "Started") -> None:
        from corehill_server.start.cli.banner import banner, host_link

        if settings.log_format == "json":
            log.info(
                "listening on {host}, ports {port} and {web_port}"
                + ("" if started.web_host == started.host else " (the second on {web_host})"),
                host=started.host,
                port=started.port,
                web_port=started.web_port,
                web_host=started.web_host,
            )
            if link := host_link(started):
                # Not in the log, which holds no secrets.
                print(
                    json.dumps({"message": "this link makes the first host, once", "link": link}), flush=True
                )
        else:
            print(banner(started), flush=True)

    with _warming(settings) as warmer, _logging(settings):
        from corehill_server.start import app as server  # The warmer compiles meanwhile.

        server.serve(read_settings, ready, warmer)


@app.command()
def worker(
    database: Annotated[str | None, typer.Option(metavar="URL", help="The server's PostgreSQL URL.")] = None,
    workers: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="Matches to play at once. Default: one a core.")
    ] = None,
    data: Data = None,
    config: ConfigFile = None,
    log_format: LogFormat = None,
) -> None:
    """Play a PostgreSQL server's matches, from any host, until stopped."""
    settings = load_settings(config, data=data, database=database, workers=workers, log_format=log_format)
    url = _postgresql(settings).url
    from corehill_server.running.remote.worker import work

    # Settings that are shared with a server say 0, which is meant for the server.
    slots = settings.workers or ServerSettings().workers
    signal.signal(signal.SIGHUP, signal.SIG_IGN)  # It has nothing to reload, and may be sent the server's.
    with _warming(settings, only_playing=True), _logging(settings):
        asyncio.run(work(url, slots, worker_command(settings.log_format)))


@app.command("workers")
def list_workers(
    here: Annotated[bool, typer.Option("--here", help="Only this host's. Fails if there is none.")] = False,
    as_json: Json = False,
    data: Data = None,
    database: DatabaseUrl = None,
    config: ConfigFile = None,
) -> None:
    """List the remote workers that are alive."""
    settings = load_settings(config, data=data, database=database)
    store = _postgresql(settings)
    from corehill_server.running.remote import schema

    try:
        with schema.connect(store.url) as connection:
            shifts = schema.shifts(connection) if schema.is_installed(connection) else []
            benched = schema.read_benched(connection)
    except schema.OUTAGES as error:
        raise unusable(store, error) from error
    shifts = [shift for shift in shifts if shift.silent_seconds < settings.worker_timeout_seconds]
    if here and not (shifts := [shift for shift in shifts if shift.host == socket.gethostname()]):
        raise InputError("No worker on this host is alive. Start one, or read its log.")
    if as_json:
        print(json.dumps([shift._asdict() | {"benched": benched.get(shift.name, [])} for shift in shifts]))
        return
    for shift in shifts:
        rules = ", ".join(f"{game} {version}" for game, version in shift.rules.items())
        bench = f"  benched for: {', '.join(benched[shift.name])}" if shift.name in benched else ""
        print(printable(f"{shift.name}  plays {shift.slots} at a time  rules: {rules}{bench}"))
    if not shifts:
        print("No remote worker is alive. Start one with `corehill-server worker --database URL`.")


@app.command()
def health(
    web_port: Annotated[int | None, typer.Option(metavar="N", help="The server's. Default: 7451.")] = None,
    data: Data = None,
    config: ConfigFile = None,
) -> None:
    """Ask this host's server for /healthz, and fail unless it is well."""
    settings = load_settings(config, data=data, web_port=web_port)
    host, port = LOOPBACK_FOR.get(settings.web_address, settings.web_address), settings.web_port
    # The certificate is for the server's public name, and nothing secret is sent.
    unverified = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    unverified.check_hostname, unverified.verify_mode = False, ssl.CERT_NONE
    connection = (
        HTTPSConnection(host, port, timeout=HEALTH_SECONDS, context=unverified)
        if settings.tls_certificate
        else HTTPConnection(host, port, timeout=HEALTH_SECONDS)
    )
    try:
        with closing(connection):
            connection.request("GET", "/healthz")
            response = connection.getresponse()
            print(printable(response.read(1024).decode(errors="replace").strip()))
    except (OSError, HTTPException) as error:
        raise InputError(f"No server answers on port {port} of {host} ({error}). Start it.") from error
    if response.status != HTTPStatus.OK:
        raise InputError("The server is not well. Read its log.")


def _postgresql(settings: ServerSettings) -> Database:
    if database_urls.sqlite_file(database_urls.parse_url(settings.database_url)):
        raise InputError(
            "Remote workers need PostgreSQL. Give the server's URL with --database or COREHILL_DATABASE. "
            "On SQLite, `serve` runs its own workers."
        )
    return Database(settings.database_url)


@contextmanager
def _warming(settings: ServerSettings, *, only_playing: bool = False) -> Iterator[Warmer]:
    with closing(Warmer()) as warmer:
        if settings.warm:
            warmer.start(settings.log_format, only_playing=only_playing)
        yield warmer


@contextmanager
def _logging(settings: ServerSettings) -> Iterator[None]:
    """Begins the log. Whatever ends the command is written as an error, which no level hides."""
    logs.begin(settings.log_format, settings.log_level)
    for remark in [*misspelt_variables(), *registry.problems()]:
        log.warn("{remark}", remark=remark)
    try:
        yield
    except (InputError, Refusal) as error:
        if settings.log_format != "json":
            raise
        log.error("{error}", error=str(error))
        raise typer.Exit(1) from error
    except Exception as error:
        log.failure("stopped by an unexpected error")
        raise typer.Exit(1) from error
