"""Holes and missions: listing them, reading one, and judging a solution offline."""

from typing import TYPE_CHECKING, Annotated

import typer
from msgspec import structs

from corehill.cli.clips import Record, Recorder, RoundNumber, Tick
from corehill.cli.files import read_program
from corehill.cli.options import HOLES, Csv, GameName, Json, Seed, Server, SourceFile, connect
from corehill.cli.output import complain, hint, reflowed, say, show_json
from corehill.cli.overrides import Assignments, Overrides
from corehill.cli.reports import describe_failure, show_pass
from corehill.cli.tables import Columns, show_facts, show_records, show_table
from corehill.network.address import UntrustedServer
from corehill.network.client import Client, ServerUnreachable
from corehill_arena.game.registry import describe, game_named
from corehill_arena.protocol.records import TaskInfo
from corehill_arena.protocol.requests import GetTask, ListGames, ListTasks
from corehill_arena.support.diagnostics import InputError

if TYPE_CHECKING:
    from corehill.local.bundled import TaskPlace
    from corehill_arena.competition.league_files import Task

app = typer.Typer()

_TERMS = ("league", "statement", "examples", "step_limit", "goal")
_TASK_COLUMNS: Columns[TaskInfo] = {
    "League": lambda task: task.league,
    "Name": lambda task: task.name,
    "Title": lambda task: task.title,
    "Par": lambda task: _first_metric(task, task.par),
    "Best": lambda task: _first_metric(task, task.best),
    "Yours": lambda task: _first_metric(task, task.mine),
    "Solvers": lambda task: task.solvers or None,
}


@app.command(rich_help_panel=HOLES)
def holes(
    league: Annotated[str | None, typer.Argument(metavar="LEAGUE", help="Only this league's.")] = None,
    server: Server = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """List the golf holes and missions."""
    if client := connect_if_there(server):
        with client:
            tasks = client.call(ListTasks(league=league))
    else:
        from corehill.local.bundled import bundled_tasks

        loaded = [(place, place.load()) for place in bundled_tasks(league)]
        leagues = [place.league for place, _ in loaded]
        loaded.sort(key=lambda pair: (leagues.index(pair[0].league), pair[1].order))
        tasks = [_describe(place, task) for place, task in loaded]
    if show_records(tasks, _TASK_COLUMNS, as_json, as_csv, empty="There are no holes here.") and tasks:
        unsolved = next((task for task in tasks if not task.mine), tasks[0])
        say("A hole's figures are sizes (small is good); a mission's are scores.", "dim")
        hint("Read one", "hole", f"{unsolved.league}/{unsolved.name}")


@app.command(rich_help_panel=HOLES)
def hole(
    name: Annotated[str, typer.Argument(metavar="NAME", help="HOLE, LEAGUE/HOLE, or a hole's file.")],
    league: Annotated[str | None, typer.Option(metavar="NAME", help="Where two share a name.")] = None,
    server: Server = None,
    as_json: Json = False,
) -> None:
    """Read a hole's or a mission's statement."""
    in_file = name.lower().endswith(".toml")
    name = f"{league}/{name}" if league and not in_file and "/" not in name else name
    if not in_file and (client := connect_if_there(server)):
        league, _, task_name = name.rpartition("/")
        with client:
            task = client.call(GetTask(task=task_name, league=league or None))
            machines = client.call(ListGames())
    else:
        from corehill.local.bundled import find_task

        place = find_task(name)
        task, machines = _describe(place, place.load()), [describe(game_named(place.game))]
    if as_json:
        show_json(task)
        return
    # A closed league may have outlived its machine.
    machine = next((one for one in machines if one.name == task.game), None)
    _show_task(task, machine.title if machine else task.game)
    if machine is None:
        return
    file = task.name + machine.extensions[0]
    if in_file or is_bundled(task, name):
        hint("Judge yours", "test", file, "--hole", name, local=True)
    else:
        hint("Judge yours", "submit", file, "--hole", name, "--test")
    if not in_file:
        hint("Then enter it", "submit", file, "--hole", name, "--wait")


@app.command("test", rich_help_panel=HOLES)
def judge(
    file: SourceFile,
    hole: Annotated[
        str | None,
        typer.Option(
            "--hole", "--mission", metavar="NAME", help="A name or a file; by default the solution's name."
        ),
    ] = None,
    league: Annotated[str | None, typer.Option(metavar="NAME", help="Where two share a name.")] = None,
    assignments: Assignments = None,
    seed: Seed = 0,
    record: Record = None,
    round_number: RoundNumber = None,
    tick: Tick = None,
    game: GameName = None,
    as_json: Json = False,
) -> None:
    """Judge a solution on this computer."""
    from corehill.local.bundled import find_task

    recorder, program = Recorder(record, round_number, tick), read_program(file, game)
    name = hole or program.stem
    try:
        place = find_task(f"{league}/{name}" if league and "/" not in name else name, program.game)
    except InputError as error:
        raise error if hole else InputError(f"Say which task {file} solves, with --hole NAME.") from None
    task, rules = place.load(), game_named(place.game)
    overrides = Overrides(assignments)
    settings = rules.check_settings(place.mode, overrides.applied_to(task.settings))
    assembly = program.assemble(settings)
    match = rules.new_match(place.mode, [assembly.code], settings, seed)
    result = rules.play(match)
    verdict = result.verdict
    assert verdict
    recorder.record(match, [assembly.name or program.stem], result, task.title)
    par = _describe(place, task).par
    if as_json:
        show_json(
            {"hole": task.name, "league": place.league, "par": par}
            | structs.asdict(verdict)
            | recorder.as_json
        )
    else:
        recorder.tell()
    if not verdict.passed:
        # The debugger loads a mission's settings, but only one case of a hole.
        words = [*program.words, *(overrides.words if place.mode == "mission" else [])]
        raise InputError(describe_failure(verdict, str(place), words, settings.get("goal")))
    if not as_json:
        show_pass(verdict, str(place), par, {})
    if not as_json and not overrides:
        # A hole's own file may stand in a folder that is no league.
        name = task.name if str(place) == str(place.path) else str(place)
        hint("Enter it", "submit", *program.words, "--hole", name, "--wait")


def is_bundled(task: TaskInfo, name: str) -> bool:
    """Whether `name` means, on this computer, the same task as a server's, as far as players can see."""
    from corehill.local.bundled import find_task

    try:
        place = find_task(name, task.game)
        own = _describe(place, place.load())
    except InputError:
        return False
    return all(getattr(own, key) == getattr(task, key) for key in _TERMS)


def connect_if_there(
    server: str | None, otherwise: str = "the tasks that came with Corehill"
) -> Client | None:
    try:
        return connect(server)
    except UntrustedServer:
        raise
    except ServerUnreachable:
        complain(f"No server answers, so this is from {otherwise}.")
        return None


def _first_metric(task: TaskInfo, figures: dict[str, int]) -> int | None:
    return figures.get(task.metrics[0]) if task.metrics else None


def _describe(place: "TaskPlace", task: "Task") -> TaskInfo:
    """A bundled task as a server would give it, less what only playing can tell."""
    golf = place.mode == "golf"
    return TaskInfo(
        league=place.league,
        game=place.game,
        format=place.mode,
        name=task.name,
        title=task.title,
        statement=task.statement,
        examples=task.settings.get("examples", []),
        step_limit=task.settings.get("step_limit"),
        goal=task.settings.get("goal"),
        metrics=["size", "steps"] if golf else ["score"],
        par={"size": game_named(place.game).assemble(task.solution, task.settings).size}
        if golf and task.solution
        else {},
        best={},
        mine={},
        solvers=0,
    )


def _show_task(task: TaskInfo, machine: str) -> None:
    def figures(metrics: dict[str, int]) -> str:
        return ", ".join(f"{metric} {value:,}" for metric, value in metrics.items())

    say(f"{task.title} ({task.league}/{task.name})", "bold")
    say(f"\n{reflowed(task.statement)}\n")
    if task.examples:
        rows = [
            [example.get(side) or "(nothing)" for side in ("input", "output")] for example in task.examples
        ]
        show_table(["Input", "Output"], rows, cut=False)
        say()
    show_facts(
        {
            "Machine": machine,
            "Step limit": task.step_limit,
            "Goal": task.goal,
            "Par": figures(task.par),
            "Best": figures(task.best),
            "Yours": figures(task.mine),
            "Solvers": task.solvers or None,
        }
    )
