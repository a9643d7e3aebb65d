"""Battles on this computer."""

import re
import time
from pathlib import Path
from typing import Annotated

import typer

from corehill.cli.clips import Record, Recorder, RoundNumber, Tick
from corehill.cli.figures import in_percent, margin_cell, mean_cell
from corehill.cli.lineups import WARRIORS_HELP, League, Lineup, line_up
from corehill.cli.options import LOCAL, Csv, GameName, Jobs, Json, Server, whole_number
from corehill.cli.output import counted, flag, hint, say, show_json
from corehill.cli.overrides import Assignments, Overrides
from corehill.cli.seating import on_a_server, seat_programs, tell_terms
from corehill.cli.tables import round_table, show_csv, show_table
from corehill.cli.verifying import Save, tell_saved, write_match
from corehill_arena.competition.hills.reports import totals_of
from corehill_arena.competition.tallies import mean_score
from corehill_arena.game import Match, Result
from corehill_arena.game.match_files import Saved
from corehill_arena.game.registry import game_named
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.labels import Identity, labels

app = typer.Typer()

_SIDE = r"\s*([0-9]{1,9})\s*"


@app.command(rich_help_panel=LOCAL)
def battle(
    files: Annotated[list[Path], typer.Argument(metavar="FILE", readable=False, help=WARRIORS_HELP)],
    grid: Annotated[str | None, typer.Option(metavar="WxH", help="The grid's size, such as 8x8.")] = None,
    budget: Annotated[
        int | None, typer.Option(parser=whole_number(1), metavar="N", help="The length of a round.")
    ] = None,
    at: Annotated[
        list[str] | None, typer.Option(metavar="X,Y", help="One for each warrior: play that one round.")
    ] = None,
    rounds: Annotated[
        int | None, typer.Option(parser=whole_number(1), metavar="N", help="About how many rounds.")
    ] = None,
    assignments: Assignments = None,
    league: League = None,
    seed: Annotated[
        int | None, typer.Option(parser=whole_number(0), metavar="N", help="Seeds places and random numbers.")
    ] = None,
    jobs: Jobs = None,
    watch: Annotated[bool, typer.Option("--watch", help="Show it in the viewer.")] = False,
    save: Save = None,
    record: Record = None,
    round_number: RoundNumber = None,
    tick: Tick = None,
    game: GameName = None,
    server: Server = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Play warriors against each other."""
    if watch + as_json + as_csv > 1:
        raise InputError("Give only one of --watch, --json and --csv.")
    if watch and (save or record):
        raise InputError(
            f"{'--save' if save else '--record'} needs the whole result, and --watch plays only what you "
            "see. Give one of them."
        )
    recorder = Recorder(record, round_number, tick)
    if len(files) < 2 and not watch:
        raise InputError("A battle needs at least two warriors. Name another, or the same one twice.")
    lineup = line_up(files, league, game)
    first, overrides = lineup.programs[0], Overrides(assignments)
    width, height = (None, None) if grid is None else _size(grid)
    overrides.add_flag("--grid", "width", width)
    overrides.add_flag("--grid", "height", height)
    overrides.add_flag("--budget", game_named(first.game).length_setting, budget)
    overrides.add_flag("--at", "places", [_place(text) for text in at] if at else None)
    overrides.add_flag("--rounds", "rounds", rounds)
    match, names = seat_programs(lineup, overrides, seed)
    if watch:
        from corehill.viewer import watch_local

        watch_local(match, names)
        return
    result, seconds = _timed(match, jobs)
    if save:
        write_match(save, Saved(match, result))
    recorder.record(match, names, result, _title(lineup) if record and not overrides else "")
    wins = [result.tally(seat)[0] for seat in range(len(names))]
    if as_json:
        totals = {"names": names, "wins": wins, "ties": len(result.rounds) - sum(wins), "seconds": seconds}
        show_json(
            totals
            | {"totals": totals_of(match, result)}
            | {"state_sha256": result.state_sha256, "rounds": result.rounds, "settings": match.settings}
            | recorder.as_json
        )
    elif as_csv:
        show_csv(*round_table(names, result.rounds))
    else:
        _show_result(labels(map(Identity, names)), match, result, seconds)
        tell_terms(lineup, overrides)
        tell_saved(save)
        recorder.tell()
        say("Add --watch to see it.", "dim")
        if game_named(match.game).explainer:
            terms = [
                *flag("--game", game),
                *flag("--league", league),
                *overrides.words,
                *flag("--seed", seed),
            ]
            hint("See why", "explain", *files, *terms, local=not lineup.server)
        if not first.entry_name:
            hill = flag("--league", lineup.league and on_a_server(lineup.league))
            hint("Try the hill", "submit", *first.words, *hill, "--test")


def _title(lineup: Lineup) -> str:
    from corehill.local.bundled import find_hill

    if lineup.served:
        return lineup.served.terms.title
    league = lineup.league or lineup.programs[0].bundled_hill
    return find_hill(league).title if league else ""


def _size(grid: str) -> tuple[int, int]:
    if not (size := re.fullmatch(f"{_SIDE}[xX\N{MULTIPLICATION SIGN}]{_SIDE}", grid)):
        raise InputError(f"--grid {grid} is not a size. Write width and height like --grid 8x8.")
    return int(size[1]), int(size[2])


def _place(text: str) -> list[int]:
    if not (place := re.fullmatch(f"{_SIDE},{_SIDE}", text)):
        raise InputError(f"--at {text} is not a place. Write column and row from 0, like --at 4,2.")
    return [int(place[1]), int(place[2])]


def _timed(match: Match, jobs: int | None) -> tuple[Result, float]:
    from corehill_arena.game.batch import play_many

    # One tick loads the compiled machine, so that the clock sees only simulation.
    game_named(match.game).start(match, 0).step(1)
    started = time.perf_counter()
    [result] = play_many([match], jobs)
    return result, time.perf_counter() - started


def _show_result(names: list[str], match: Match, result: Result, seconds: float) -> None:
    count = len(result.rounds)
    tallies = [result.tally(seat) for seat in range(len(names))]
    means = [mean_cell(mean_score(result.rounds, seat) or 0) for seat in range(len(names))]
    totals = totals_of(match, result)
    most = max(wins for wins, _ in tallies)
    leaders = [wins == most for wins, _ in tallies]
    show_table(
        ["Warrior", "Won", "Tied", "Lost", "Mean score" if count > 1 else "Score", "Points", "Margin"],
        [
            [name, wins, ties, count - wins - ties, mean, total.points, margin_cell(total.margin)]
            for name, (wins, ties), mean, total in zip(names, tallies, means, totals, strict=True)
        ],
    )
    if quoted := totals[0].percent:
        say(f"\n{names[0]} {in_percent(quoted)}")
    outcome = f"{names[leaders.index(True)]} wins" if sum(leaders) == 1 else "A draw"
    say(f"\n{outcome}, after {counted(count, 'round')} in {seconds:.2f} s.", "bold")
    first, second = sorted(totals, key=lambda total: -total.points)[:2]
    if count > 1 and 0 < first.points - second.points < (first.margin or 0) + (second.margin or 0):
        say("The lead is within the 95% margins, so another --seed may reverse it.")
