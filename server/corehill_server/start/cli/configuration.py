"""Commands for changing a server's files safely: looking at them first, and having them taken in."""

import json
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import msgspec
import typer

from corehill_arena.game import registry
from corehill_arena.protocol.reloading import Effect, WrongSolution
from corehill_arena.protocol.statuses import MatchStatus
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.text import printable
from corehill_server.domain import matches, referee
from corehill_server.domain.leagues import house_solutions
from corehill_server.start.cli.options import ConfigFile, Data, DatabaseUrl, Json, existing_database, writing
from corehill_server.store import copying, reload_requests
from corehill_server.store.database import Database, opened
from corehill_server.store.migrate import formats, migrate
from corehill_server.store.ownership import is_in_use
from corehill_server.support.interruptions import stoppable
from corehill_server.support.server_settings import ServerSettings
from corehill_server.support.settings_sources import load_settings, misspelt_variables

POLL_SECONDS = 0.1
POLLS_BETWEEN_DOUBTS = 30

app = typer.Typer()


class Forecast(msgspec.Struct):
    effects: list[Effect] = []
    solutions_judged: int = 0
    wrong_solutions: list[WrongSolution] = []
    error: str | None = None


@app.command()
def check(
    as_json: Json = False, data: Data = None, database: DatabaseUrl = None, config: ConfigFile = None
) -> None:
    """Check the settings and league files, and say what a start would do. It changes nothing."""
    try:
        forecast = _forecast(load_settings(config, data=data, database=database))
    except InputError as error:
        if not as_json:
            raise
        forecast = Forecast(error=str(error))
    if as_json:
        print(json.dumps(msgspec.to_builtins(forecast)))
    else:
        print("The settings and league files can be read.")
        _show(forecast.effects, "At a start:", "A start would change nothing.")
        if judged := forecast.solutions_judged:
            passed = judged - len(forecast.wrong_solutions)
            print(f"House solutions of your own that pass: {passed} of {judged}.")
        for solution in forecast.wrong_solutions:
            print(printable(f"  error: {solution.text}"))
    if forecast.error or forecast.wrong_solutions:
        raise typer.Exit(1)


@app.command()
def reload(
    as_json: Json = False, data: Data = None, database: DatabaseUrl = None, config: ConfigFile = None
) -> None:
    """Have the running server read its league files and settings again. Nobody is disconnected."""
    with existing_database(data, database, config) as store:
        with writing(store) as change:
            key = reload_requests.leave(change)
        try:
            answer = _answer_to(store, key)
        finally:
            with writing(store) as change:
                reload_requests.withdraw(change, key)
    if isinstance(answer, str):
        raise InputError(answer)
    if as_json:
        print(json.dumps(msgspec.to_builtins(answer)))
    else:
        _show(answer, "The server has reloaded:", "The server has reloaded, and nothing has changed.")


def _forecast(settings: ServerSettings) -> Forecast:
    """It makes a real start on a copy of the database, so it cannot differ from one."""
    from corehill_server.running.configuration import read_configuration
    from corehill_server.start.app import check_network, follow_at_start

    configuration = read_configuration(settings)
    check_network(settings)
    effects = [Effect(kind="warning", text=one) for one in [*misspelt_variables(), *registry.problems()]]
    with _scratch_copy(settings) as copy:
        if (found := migrate(copy)) != formats()[-1]:
            what = f"is migrated from format {found} to {formats()[-1]}" if found else "is created"
            effects.append(
                Effect(kind="settings", text=f"the database {Database(settings.database_url).name} {what}")
            )
        effects += follow_at_start(copy, configuration)
        with copy.writing(time.time()) as change:
            judging = house_solutions.operators_matches(change.session)
            for match in judging:
                if match.status == MatchStatus.PENDING:
                    referee.conclude(change, match.id, registry.play(matches.definition(match)))
            return Forecast(effects, len(judging), house_solutions.wrong(change.session))


@contextmanager
def _scratch_copy(settings: ServerSettings) -> Iterator[Database]:
    with stoppable("Nothing was changed."), opened(settings.database_url, create=True) as source:
        exists = (source.file is None or source.file.exists()) and copying.holds_ours(source)
        with copying.snapshot(source if exists else None) as copy:
            yield copy


def _answer_to(store: Database, key: str) -> reload_requests.Answer:
    deadline = time.monotonic() + reload_requests.PATIENCE_SECONDS
    while time.monotonic() < deadline:
        for _ in range(POLLS_BETWEEN_DOUBTS):
            time.sleep(POLL_SECONDS)
            with store.reading() as session:
                if (answer := reload_requests.answer_to(session, key)) is not None:
                    return answer
        if not is_in_use(store):
            return f"No server is running on {store.name}. Start it: it reads its files then."
    return f"The server has not answered in {reload_requests.PATIENCE_SECONDS} seconds. Read its log."


def _show(effects: Sequence[Effect], heading: str, if_none: str) -> None:
    print(heading if any(one.kind != "warning" for one in effects) else if_none)
    for one in effects:
        print(printable(f"  {'warning: ' * (one.kind == 'warning')}{one.text}"))
