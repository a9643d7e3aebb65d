"""Breeding a warrior."""

import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from corehill.cli.files import read_program
from corehill.cli.options import LOCAL, GameName, Jobs, Json, Server, whole_number
from corehill.cli.output import complain, counted, hint, say, show_json
from corehill.cli.overrides import Assignments, Overrides
from corehill.cli.reports import ProgressBar, score_in_words, show_bouts, show_challenge
from corehill.cli.sparring import Against, Hill, Offline, opponents
from corehill_arena.game.registry import game_name_of, game_named
from corehill_arena.support.diagnostics import InputError

if TYPE_CHECKING:
    from corehill.local.evolving import Evolving

app = typer.Typer()

_INTERRUPTED = 130


@app.command(rich_help_panel=LOCAL)
def evolve(
    files: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[FILE]...", readable=False, help="Start from these, not from the hill's best."
        ),
    ] = None,
    league: Hill = None,
    against: Against = None,
    offline: Offline = False,
    assignments: Assignments = None,
    seconds: Annotated[
        int | None,
        typer.Option(parser=whole_number(1), metavar="N", help="Stop after so long: by default 60."),
    ] = None,
    candidates: Annotated[
        int | None, typer.Option(parser=whole_number(1), metavar="N", help="Stop after trying so many.")
    ] = None,
    seed: Annotated[
        int | None,
        typer.Option(parser=whole_number(0), metavar="N", help="With --candidates, fixes the result."),
    ] = None,
    tune: Annotated[bool, typer.Option("--tune", help="Change only numbers on lines marked `tune`.")] = False,
    output: Annotated[
        Path | None, typer.Option("-o", "--output", metavar="FILE", help="The champion's file.")
    ] = None,
    jobs: Jobs = None,
    game: GameName = None,
    server: Server = None,
    as_json: Json = False,
) -> None:
    """Breed a warrior that beats a hill."""
    from corehill.local.evolving import USUAL_SECONDS, Evolution

    programs = [read_program(file, game) for file in files or []]
    named = (game and game_named(game.lower()).name) or next(
        filter(None, map(game_name_of, [*filter(None, [output]), *(against or [])])), None
    )
    overrides = Overrides(assignments)
    rivals, where = opponents(programs, named, league, against or [], overrides, offline, server)
    output = output or _free_name(game_named(rivals.hill.template.game).extensions[0])
    if os.path.isdir(output):  # noqa: PTH112  Unlike `is_dir`, it never raises.
        raise InputError(f"{output} is a folder. Name a file in it.")
    with ProgressBar("Ranking the opponents") as bar:
        evolution = Evolution(rivals, files or [], seed, tune, jobs, output, on_progress=bar.show)
    try:
        with _Display(
            seconds or (None if candidates else USUAL_SECONDS), candidates, rivals.hill.rules.ranking
        ) as display:
            evolved = evolution.run(seconds, candidates, display.tell)
    except KeyboardInterrupt:
        saved = f" The best so far is in {output}." if output.exists() else ""
        complain(f"Stopped.{saved} Run the same command again to go on.")
        raise typer.Exit(_INTERRUPTED) from None
    if as_json:
        keys = ("rank", "score", "tried", "name", "seed")
        show_json(
            {key: getattr(evolved, key) for key in keys} | {"file": str(output), "league": rivals.hill.league}
        )
        return
    show_bouts(evolved.report, None)
    show_challenge(evolved.report, evolved.name, None, rivals.hill.league)
    say(f"It is the best of {counted(evolved.tried, 'candidate')}, and is in {output}.")
    where.tell(rivals.hill.template.game)
    if not (against or overrides or evolved.report.would_be_refused):
        hint("Enter it", "submit", output, "--league", rivals.hill.league, "--wait")


def _free_name(extension: str) -> Path:
    """One that no finished search has taken."""
    number = 1
    while (path := Path(f"evolved{f'-{number}' if number > 1 else ''}{extension}")).exists():
        if Path(f"{path}.search").exists():
            break
        number += 1
    return path


class _Display(ProgressBar):
    """A bar on a terminal, and elsewhere a line for each new champion."""

    def __init__(self, seconds: int | None, candidates: int | None, ranking: str) -> None:
        super().__init__("Playing the hill itself", "second" if seconds else "candidate")
        self._seconds, self._candidates, self._champion = seconds, candidates, ""
        self._ranking = ranking

    def tell(self, news: "Evolving") -> None:
        best = (
            f"rank {news.rank}, {score_in_words(news.score or 0, self._ranking)}"
            if news.name
            else "no champion yet"
        )
        words = f"{'Resumed. ' * news.resumed}{news.tried:,} tried: {best}"
        done, total = (
            (int(news.seconds), self._seconds) if self._seconds else (news.tried, self._candidates or 0)
        )
        self.show(min(done, total), total, words)
        if news.name != self._champion and not sys.stderr.isatty():
            complain(f"{news.seconds:.0f} s. {words}, for {news.name}.")
        self._champion = news.name
