"""Submitting a program to a hill, a hole or a mission."""

from pathlib import Path
from typing import Annotated, NamedTuple

import typer
from msgspec import structs

from corehill.cli.entries import find_entry, hint_watching
from corehill.cli.failures import sending
from corehill.cli.files import ProgramFile, read_for_server
from corehill.cli.holes import is_bundled
from corehill.cli.options import COMPETE, GameName, Json, Server, SourceFile, connect, player_of
from corehill.cli.output import command_line, complain, hint, say, show_diagnostics, show_json
from corehill.cli.reports import (
    TrialBar,
    await_entry,
    describe_failure,
    show_bouts,
    show_challenge,
    show_change,
    show_pass,
    swap_for_last_trial,
)
from corehill.network.client import Client
from corehill.network.compiling import mentioning_compilation
from corehill_arena.protocol.messages import Refusal
from corehill_arena.protocol.records import Report, TaskInfo
from corehill_arena.protocol.requests import GetLeague, ListTasks
from corehill_arena.protocol.statuses import EntryStatus
from corehill_arena.support.contact import OPERATOR
from corehill_arena.support.diagnostics import InputError, SourceError, suggest

app = typer.Typer()


class Target(NamedTuple):
    league: str
    task: TaskInfo | None

    @property
    def hole(self) -> str | None:
        return self.task.name if self.task else None

    def __str__(self) -> str:
        return f"{self.league}/{self.hole}" if self.task else self.league


@app.command(rich_help_panel=COMPETE)
def submit(
    file: SourceFile,
    league: Annotated[
        str | None, typer.Option(metavar="NAME", help="By default the hole's, or the game's main hill.")
    ] = None,
    hole: Annotated[
        str | None, typer.Option("--hole", "--mission", metavar="NAME", help="The task that it solves.")
    ] = None,
    name: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Its name, if the source gives none.")
    ] = None,
    wait: Annotated[bool, typer.Option("--wait", help="Wait for the result.")] = False,
    test: Annotated[bool, typer.Option("--test", help="Get the full report, and change nothing.")] = False,
    against: Annotated[
        list[str] | None, typer.Option(metavar="WARRIOR", help="With --test, play only this one.")
    ] = None,
    game: GameName = None,
    server: Server = None,
    as_json: Json = False,
) -> None:
    """Enter a program in a league."""
    if against and not test:
        raise InputError("--against is for trials, since a challenger meets everyone. Add --test.")
    league, _, named_hole = (league or "").partition("/")
    if hole and "/" in hole:
        league, _, hole = hole.partition("/")
    with connect(server) as client:
        program = _read_for(client, file, game, league)
        target = target_for(client, program, league, hole or named_hole)
        try:
            if test or program.asks_for_trial:
                opponents = [find_entry(client, word, target.league) for word in against or []]
                _try(client, program, target, name or program.stem, opponents, as_json)
            else:
                _enter(client, program, target, name or program.stem, wait, as_json)
        except Refusal as refusal:
            if refusal.diagnostics:
                raise SourceError(refusal.diagnostics, str(file)) from refusal
            raise


def _read_for(client: Client, file: Path, game: str | None, league: str) -> ProgramFile:
    if not league:
        return read_for_server(client, file, game)
    wanted = client.call(GetLeague(league=league)).game
    program = read_for_server(client, file, game, wanted)
    if program.game != wanted:
        fitting = [one.name for one in client.leagues() if one.game == program.game]
        fix = f"Use --league {' or '.join(fitting)}." if fitting else "This server has no league for it."
        raise InputError(
            f"{file} is for the {program.game} game ({program.machine.title}), "
            f"but {league} plays {wanted}. {fix}"
        )
    return program


def target_for(client: Client, program: ProgramFile, league: str, hole: str) -> Target:
    """Without `--hole` it is a hill if there is one, and else the hole that the file is named after."""
    if not hole:
        if not league and program.mark:
            return Target(client.hill_named_by(program.source, program.game) or "", None)
        leagues = [one for one in client.leagues() if one.game == program.game]
        if league and league not in (one.name for one in leagues):
            leagues.append(client.call(GetLeague(league=league)))  # A contest's is not listed.
        for one in leagues:
            if one.hill and league in ("", one.name):
                return Target(one.name, None)
        if league and league not in (one.name for one in leagues):
            return Target(league, None)
    tasks = [task for task in client.call(ListTasks(league=league or None)) if task.game == program.game]
    found = [task for task in tasks if task.name == (hole or program.stem).lower()]
    if len(found) == 1:
        return Target(found[0].league, found[0])
    listing = f"`{command_line('holes', *filter(None, [league]))}` lists them."
    if found:
        names = ", ".join(task.league for task in found)
        raise InputError(f"Several leagues have a {found[0].name}. Add --league with one of {names}.")
    if not tasks:
        where = f"{league} has no holes" if league else f"This server has nothing for the {program.game} game"
        raise InputError(f"{where}{'. Leave out --hole' if hole else ''}.")
    if not hole:
        raise InputError(f"Say which task {program.path} solves, with --hole NAME. {listing}")
    fix = suggest(hole, (task.name for task in tasks), listing)
    raise InputError(f"There is no {program.game} hole or mission named {hole!r}. {fix}")


def _enter(
    client: Client, program: ProgramFile, target: Target, name: str, wait: bool, as_json: bool
) -> None:
    player_of(client)
    with sending(name, "entries", "--league", target.league):
        receipt = client.submit(program.source, target.league, target.hole, name)
    show_diagnostics(receipt.warnings, program.path)
    facts: dict[str, object] = {
        "id": receipt.id,
        "name": receipt.name,
        "league": target.league,
        "hole": target.hole,
    }
    if receipt.retired:
        facts["retired"] = receipt.retired
    if not as_json:
        say(f"Submitted {receipt.name} to {target} as entry {receipt.id}.")
        if receipt.retired:
            say(f"Retired your {', '.join(receipt.retired)}.")
    if not wait:
        if as_json:
            show_json(facts)
        else:
            hint("See how it does", "status", receipt.id, "--wait")
        return
    detail = await_entry(client, receipt.id, as_json, **facts)
    report = detail.report
    if as_json:
        outcome = structs.asdict(report or Report(rank=None, score=None, matches=[]))
        show_json(facts | {"status": detail.info.status} | outcome)
    if report is None or detail.info.status == EntryStatus.SET_ASIDE:
        raise InputError(f"The server could not play entry {receipt.id}. Tell {OPERATOR}.")
    _show_outcome(report, program, target, receipt.name, receipt.id, as_json)
    if not as_json:
        hint("See the board", "leaderboard", target)
        hint_watching(client, report)


def _try(
    client: Client, program: ProgramFile, target: Target, name: str, opponents: list[int], as_json: bool
) -> None:
    with TrialBar() as bar, mentioning_compilation(client):
        report = client.test(program.source, target.league, target.hole, name, opponents, on_update=bar.tell)
    subject = program.path.resolve(), str(client.address), target.league, opponents
    earlier = None if target.task else swap_for_last_trial(report, *subject)
    show_diagnostics(report.warnings, program.path)
    seats = (seat for match in report.matches for seat in match.seats)
    name = next((seat.name for seat in seats if seat.entry is None), name)
    if as_json:
        facts = {"id": None, "name": name, "league": target.league, "hole": target.hole}
        show_json(facts | structs.asdict(report))
    _show_outcome(report, program, target, name, None, as_json, ranked=not opponents, earlier=earlier)
    if not as_json:
        say("This was a trial: nothing has changed.")
        where = ["--league", target.league, *(["--hole", target.hole] if target.task else [])]
        hint_entering(program, *where)
    elif program.asks_for_trial:
        complain(f"{program.path} says `test`, so this was a trial.")


def hint_entering(program: ProgramFile, *where: object) -> None:
    purpose = "Enter it"
    if program.asks_for_trial:
        opening = program.machine.language.league_marker.rstrip("-")
        say(f"The `test` on its `{opening}` line asks for a trial.")
        purpose = "To enter it, remove that word and run"
    hint(purpose, "submit", *program.words, *where, "--wait")


def _show_outcome(
    report: Report,
    program: ProgramFile,
    target: Target,
    name: str,
    entry: int | None,
    as_json: bool,
    ranked: bool = True,
    earlier: Report | None = None,
) -> None:
    if report.verdict and not report.verdict.passed:
        goal = target.task.goal if target.task else None
        # The debugger is given a hole's failing case, but has to find a mission on this computer.
        can_debug = report.verdict.failure or (target.task and is_bundled(target.task, str(target)))
        raise InputError(
            describe_failure(report.verdict, str(target), program.words if can_debug else None, goal)
        )
    if as_json:
        return
    if report.verdict and target.task:
        show_pass(report.verdict, str(target), target.task.par, report.ranks)
        return
    show_bouts(report, entry, earlier)
    if ranked:
        show_challenge(report, name, entry, target.league)
        show_change(report, earlier)
