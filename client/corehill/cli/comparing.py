"""Whether a change to a warrior helped."""

from pathlib import Path
from typing import Annotated, NoReturn

import typer

from corehill.cli.failures import Failure
from corehill.cli.files import read_programs
from corehill.cli.options import LOCAL, GameName, Jobs, Json, Server, connect, whole_number
from corehill.cli.output import counted, say, show_diagnostics, show_json
from corehill.cli.overrides import Assignments, Overrides
from corehill.cli.reports import NAMED_FILES, ProgressBar
from corehill.cli.sparring import Against, Hill, Offline, Rounds, check_game, opponents
from corehill.cli.tables import Columns, show_records
from corehill_arena.game.registry import game_named
from corehill_arena.protocol.comparing import Compare
from corehill_arena.protocol.messages import Progress
from corehill_arena.protocol.records import Comparison, Difference
from corehill_arena.support.diagnostics import InputError

app = typer.Typer()

_MOST_SHOWN = 20


@app.command(rich_help_panel=LOCAL)
def compare(
    old: Annotated[Path, typer.Argument(metavar="OLD", readable=False, help="The warrior before a change.")],
    new: Annotated[Path, typer.Argument(metavar="NEW", readable=False, help="The warrior after it.")],
    league: Hill = None,
    against: Against = None,
    offline: Offline = False,
    max_matches: Annotated[
        int | None,
        typer.Option(parser=whole_number(2), metavar="N", help="The budget, for both. By default 600."),
    ] = None,
    seed: Annotated[
        int | None, typer.Option(parser=whole_number(0), metavar="N", help="Repeat an earlier comparison.")
    ] = None,
    rounds: Rounds = None,
    assignments: Assignments = None,
    jobs: Jobs = None,
    game: GameName = None,
    server: Server = None,
    as_json: Json = False,
) -> None:
    """Tell whether a change helped, by playing until it is clear."""
    from corehill.local.comparing import play_out
    from corehill.local.opponents import ServerOnlyHill
    from corehill.local.sparring import challenger
    from corehill_arena.competition.hills.comparing import Comparing

    before, after = read_programs([old, new], game)
    if before.game != after.game:
        raise InputError(
            f"{before.path} is for the {before.game} game and {after.path} for {after.game}.",
            "Give two versions of one warrior.",
        )
    overrides = Overrides(assignments)
    overrides.add_flag("--rounds", "rounds", rounds)
    try:
        with overrides.blaming_flags():
            rivals, where = opponents(
                [after, before], None, league, against or [], overrides, offline, server, before.path
            )
    except ServerOnlyHill as remote:
        if overrides:
            raise InputError(
                f"Only its server can play {remote.league.name}, and only with the hill's own settings.",
                "Leave out --rounds and --set, or name opponents with --against.",
            ) from remote
        check_game(remote.league.name, remote.league.game, after.game, after.path)
        for program in (before, after):
            assembly = game_named(program.game).assemble(program.source, remote.league.settings)
            show_diagnostics(assembly.checked(str(program.path)).diagnostics, program.path)
        request = Compare(
            league=remote.league.name,
            old=before.source,
            new=after.source,
            seed=seed,
            max_matches=max_matches,
        )
        bar = _Bar()
        try:
            with connect(server, tell_news=False) as client, bar:
                found = client.call(request, on_update=bar.tell)
        except KeyboardInterrupt:
            _stop(bar.so_far, old, new, as_json)
        _show(found, old, new, as_json)
        return
    versions = []
    for program in (before, after):
        warrior, assembly = challenger(rivals, program.source, program.stem, str(program.path))
        show_diagnostics(assembly.diagnostics, program.path)
        versions.append(warrior)
    comparing = Comparing(rivals.hill, versions[0], versions[1], seed, max_matches)
    try:
        with _Bar() as bar:
            play_out(comparing, jobs, bar.tell)
    except KeyboardInterrupt:
        _stop(comparing.report(), old, new, as_json)
    _show(comparing.report(), old, new, as_json)
    if not as_json:
        where.tell(after.game)


def _stop(so_far: Comparison | None, old: Path, new: Path, as_json: bool) -> NoReturn:
    if so_far and so_far.matches and not as_json:
        _show(so_far, old, new, as_json)
    raise Failure("Stopped.", "interrupted", {"so_far": so_far}) from None


class _Bar(ProgressBar):
    def __init__(self) -> None:
        super().__init__("Comparing")
        self.so_far: Comparison | None = None

    def tell(self, news: Progress) -> None:
        found = self.so_far = news.comparison or self.so_far
        self.show(news.done, news.total, f"So far {_span(found)}" if found and found.matches else None)


def _signed(figure: float) -> str:
    """A figure that is not 0 never looks like it, since the verdict may hang on that."""
    if 0 < abs(figure) < 0.1:
        return f"{figure:+f}".rstrip("0") if abs(figure) < 0.005 else f"{figure:+.2f}"
    return f"{figure:+.1f}" if figure else "0"


def _span(found: Comparison | Difference) -> str | None:
    if found.low is None or found.high is None or found.low == found.high:
        return None
    return f"{_signed(found.low)} to {_signed(found.high)}"


_COLUMNS: Columns[Difference] = {
    "Old": lambda line: line.old_score,
    "New": lambda line: line.new_score,
    "Change": lambda line: _signed(line.difference),
    "95% interval": _span,
    "Share": lambda line: _signed(line.share),
}


def _show(found: Comparison, old: Path, new: Path, as_json: bool) -> None:
    if as_json:
        show_json(found)
        return
    if found.opponents:
        names: Columns[Difference] = {"Against": lambda line: line.name, "Player": lambda line: line.player}
        show_records(found.opponents[:_MOST_SHOWN], {**names, **_COLUMNS})
        if (rest := len(found.opponents) - _MOST_SHOWN) > 0:
            say(f"And {rest:,} more, which --json lists.", "dim")
        say()
    if found.folders:
        show_records(found.folders, {"Folder": lambda line: line.name or NAMED_FILES, **_COLUMNS})
        say()
    if found.verdict == "unclear":
        say("No difference." if found.exact else "Too close to call.", "bold")
    else:
        colour = "green" if found.verdict == "better" else "red"
        say(f"{new} is {found.verdict} than {old}.", f"bold {colour}")
    if found.matches:
        interval = f", with a 95% interval of {span}" if (span := _span(found)) else ""
        say(f"The difference is {_signed(found.difference)} points in 100 rounds{interval}.")
        say(f"The score went from {found.old_score:.1f} to {found.new_score:.1f}, out of 300.")
    for note in found.notes:
        say(note)
    if found.matches:
        played = f"{counted(found.matches, 'match')} and {counted(found.rounds, 'round')}"
        more = " A larger --max-matches may tell." if found.verdict == "unclear" and found.spent else ""
        say(f"It took {played}, with --seed {found.seed}.{more}", "dim")
