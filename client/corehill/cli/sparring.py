"""Trials on this computer, once or at every save."""

import time
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NamedTuple

import typer
from msgspec import structs

from corehill.cli.failures import Failure
from corehill.cli.files import ProgramFile, read_program
from corehill.cli.options import LOCAL, Csv, GameName, Jobs, Json, Server, SourceFile, connect, whole_number
from corehill.cli.output import complain, show_diagnostics, show_json
from corehill.cli.overrides import Assignments, Overrides
from corehill.cli.reports import TrialBar, show_bouts, show_challenge, show_change, swap_for_last_trial
from corehill.cli.seating import tell_settings, warn_of_other_hills
from corehill.cli.submissions import hint_entering
from corehill.cli.tables import show_csv
from corehill.network.client import Client, ServerUnreachable
from corehill_arena.support.diagnostics import InputError

if TYPE_CHECKING:
    from corehill.local.opponents import Opponents
    from corehill_arena.protocol.records import Report

app = typer.Typer()

Hill = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="A hill or a league file. By default the game's main hill."),
]
Against = Annotated[
    list[Path] | None,
    typer.Option(
        metavar="FILE_OR_FOLDER", readable=False, help="Play these, and subfolders, in place of the hill."
    ),
]
Rounds = Annotated[
    int | None, typer.Option(parser=whole_number(1), metavar="N", help="About how many rounds a match has.")
]
Offline = Annotated[bool, typer.Option("--offline", help="Play the bundled house warriors, with no server.")]

_POLL_SECONDS = 0.15


class Venue(NamedTuple):
    """Where the opponents and the settings come from."""

    server: str | None
    league: str
    against: list[Path]
    overrides: Overrides

    def tell(self, game: str) -> None:
        tell_settings(game, self.league, self.overrides, self.server)


@app.command(rich_help_panel=LOCAL)
def spar(
    file: SourceFile,
    league: Hill = None,
    against: Against = None,
    offline: Offline = False,
    assignments: Assignments = None,
    rounds: Rounds = None,
    seed: Annotated[
        int | None, typer.Option(parser=whole_number(0), metavar="N", help="In place of the hill's seed.")
    ] = None,
    no_rank: Annotated[
        bool, typer.Option("--no-rank", help="Play only the warrior's own matches, and give no rank.")
    ] = False,
    watch_file: Annotated[
        bool, typer.Option("--watch-file", help="Play again each time the file is saved.")
    ] = False,
    jobs: Jobs = None,
    game: GameName = None,
    server: Server = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Try a warrior against a hill, playing on this computer."""
    if as_json and as_csv:
        raise InputError("Give --json or --csv, not both.")
    program = read_program(file, game)
    overrides = Overrides(assignments)
    overrides.add_flag("--rounds", "rounds", rounds)
    with overrides.blaming_flags():
        rivals, where = opponents([program], None, league, against or [], overrides, offline, server)
    rivals = rivals.with_seed(seed)

    def play() -> "Report":
        return _play(read_program(file, game), rivals, where, jobs, not no_rank, as_json, as_csv)

    if watch_file:
        _keep_playing(file, play)
    elif not (play().would_be_refused or as_json or as_csv or against or overrides):
        hint_entering(program, "--league", rivals.hill.league)


def opponents(
    programs: list[ProgramFile],
    game: str | None,
    league: str | None,
    against: list[Path],
    overrides: Overrides,
    offline: bool,
    server: str | None,
    earlier: Path | None = None,
) -> tuple["Opponents", Venue]:
    """The opponents for the first program, or else for a game. An `earlier` version of it is not one."""
    from corehill.local.bundled import bundled_leagues, hill_path, main_hill
    from corehill.local.opponents import find

    program = next(iter(programs), None)
    game = program.game if program else game
    local = league or (program.bundled_hill if program else None) or (main_hill(game) if game else "standard")
    is_file = local is not None and hill_path(local) == Path(local)
    at_home = offline or is_file or bool(against and local in bundled_leagues())
    with nullcontext() if at_home else _connect(server) as client:
        if client and not league:
            hills = (one.name for one in client.leagues() if one.hill and game in (None, one.game))
            local = (client.hill_named_by(program.source, game) if program else None) or next(hills, None)
        if local is None:
            raise InputError(f"There is no hill for the {game} game. For a hole, use `corehill test`.")
        if not client:
            warn_of_other_hills([one for one in programs if one.game == game], league, overrides, local)
        rivals = find(
            local,
            against,
            client,
            program.path if program else None,
            overrides.applied_to if overrides else None,
            earlier,
        )
    check_game(local, rivals.hill.template.game, game, program.path if program else "what you named")
    return rivals, Venue(str(client.address) if client else None, local, against, overrides)


def check_game(league: str, played: str, game: str | None, file: Path | str) -> None:
    if game not in (None, played):
        raise InputError(f"{league} plays {played}, and {file} is for {game}. Choose another.")


def _connect(server: str | None) -> Client:
    try:
        return connect(server)
    except ServerUnreachable as error:
        raise Failure(f"{error} Or add --offline, to play the house warriors.", "unreachable") from error


def _play(
    program: ProgramFile,
    rivals: "Opponents",
    where: Venue,
    jobs: int | None,
    rank: bool,
    as_json: bool,
    as_csv: bool,
) -> "Report":
    from corehill.local.sparring import challenge, table_of

    with TrialBar() as bar:
        report = challenge(rivals, program.source, program.stem, str(program.path), jobs, bar.tell, rank)
    show_diagnostics(report.warnings, program.path)
    seats = (seat for match in report.matches for seat in match.seats)
    name = next((seat.name for seat in seats if seat.entry is None), program.stem)
    key = where.server, where.league, [path.resolve() for path in where.against], where.overrides.words
    earlier = swap_for_last_trial(report, program.path.resolve(), key, rank, rivals.hill.template.seed)
    if as_csv:
        headings, *rows = table_of(report, rivals)
        show_csv(list(map(str, headings)), rows)
        return report
    if as_json:
        show_json(
            {"id": None, "name": name, "league": rivals.hill.league, "hole": None} | structs.asdict(report)
        )
        return report
    show_bouts(report, None, earlier)
    if rank:
        show_challenge(report, name, None, rivals.hill.league)
    show_change(report, earlier)
    where.tell(program.game)
    return report


def _keep_playing(file: Path, play: Callable[[], object]) -> None:
    for _ in _saves(file):
        try:
            play()
        except InputError as error:
            complain(str(error))
        complain(f"\nWatching {file}. Save it to play again, or press Ctrl-C to stop.")


def _saves(file: Path) -> Iterator[None]:
    """At once, and then whenever the file has changed and come to rest."""

    def state() -> object:
        try:
            found = file.stat()
        except OSError:
            return None  # Many editors take it away for a moment.
        return found.st_mtime_ns, found.st_size, found.st_ino

    played = seen = state()
    yield
    while True:
        time.sleep(_POLL_SECONDS)
        before, seen = seen, state()
        if seen is not None and seen == before and seen != played:
            played = seen
            yield
