"""Why a battle went as it did."""

from pathlib import Path
from typing import Annotated

import typer

from corehill.cli.lineups import WARRIORS_HELP, League, Lineup, line_up
from corehill.cli.options import LOCAL, GameName, Json, Round, Server, connect, whole_number
from corehill.cli.output import console, counted, flag, hint, say, show_json
from corehill.cli.overrides import Assignments, Overrides
from corehill.cli.seating import round_index, seat_programs, tell_terms
from corehill.cli.tables import show_table
from corehill.network.compiling import mentioning_compilation
from corehill_arena.game import NOBODY
from corehill_arena.protocol.analysis import Explanation, Spending
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.text import printable

app = typer.Typer()

_LETTERS = "ABCDEFGH"
_BAR_WIDTH = 10
_EIGHTHS = " ▏▎▍▌▋▊▉"
_PERIODS_SHOWN = (0, 1, 2, 3, 5, 9, 14, 19)


@app.command(rich_help_panel=LOCAL)
def explain(
    files: Annotated[
        list[Path] | None,
        typer.Argument(metavar="MINE RIVAL", readable=False, help=WARRIORS_HELP),
    ] = None,
    league: League = None,
    assignments: Assignments = None,
    round_number: Round = None,
    seed: Annotated[
        int | None, typer.Option(parser=whole_number(0), metavar="N", help="As for `corehill battle`.")
    ] = None,
    match: Annotated[
        int | None,
        typer.Option(parser=whole_number(1), metavar="ID", help="A server's match, in place of files."),
    ] = None,
    game: GameName = None,
    server: Server = None,
    as_json: Json = False,
) -> None:
    """Show why a duel went as it did."""
    overrides, lineup = Overrides(assignments), None
    if match is not None:
        if files or league or overrides or seed is not None:
            raise InputError(
                "A match has its own warriors, league and settings. Give --match, or else files."
            )
        with connect(server) as client, mentioning_compilation(client):
            seats = client.match(match).info.seats
            own = next((at for at, seat in reversed([*enumerate(seats)]) if seat.player == client.player), 0)
            explanation = client.explain(match, own, round_number and round_number - 1)
    else:
        if not files or len(files) < 2:
            raise InputError(
                "Name your warrior and then its rival, as in `corehill explain mine.core nurse`."
            )
        lineup = line_up(files, league, game)
        own, explanation = 0, _of_files(lineup, overrides, round_number, seed)
    if as_json:
        show_json(explanation)
        return
    _show(explanation, own)
    if files and lineup:
        tell_terms(lineup, overrides)
        where = [*flag("--game", game), *flag("--league", league), *overrides.words, *flag("--seed", seed)]
        hint(
            "Step through that round",
            "debug",
            *files,
            *where,
            "--round",
            explanation.ground.round + 1,
            local=not lineup.server,
        )


def _of_files(
    lineup: Lineup,
    overrides: Overrides,
    round_number: int | None,
    seed: int | None,
) -> Explanation:
    from corehill.local.explaining import explain_match

    match, names = seat_programs(lineup, overrides, seed)
    only = None if round_number is None else round_index(match, round_number)
    return explain_match(match, names, [program.source for program in lineup.programs], only)


def _show(explanation: Explanation, own: int) -> None:
    warriors, rounds = explanation.warriors, explanation.rounds
    names = [_label(warrior) for warrior in warriors]
    covered = (
        f"Round {rounds[0] + 1}"
        if len(rounds) == 1
        else f"{len(rounds)} of {counted(explanation.round_count, 'round')}"
    )
    results = (
        f"{_label(one)} won {one.wins}, with a mean score of {one.mean_score:,.0f}" for one in warriors
    )
    say(f"{covered}. {'; '.join(results)}.\n", "bold")
    say("\n".join(explanation.findings))

    say(f"\nWhere the {explanation.effort} went, a round", "bold")
    totals = [max(1, sum(warrior.energy.values())) for warrior in warriors]
    show_table(
        ["On", *(heading for name in names for heading in (name, "Share")), "Which is"],
        [
            [
                kind,
                *(
                    cell
                    for one, total in zip(warriors, totals, strict=True)
                    for cell in (round(one.energy[kind] / len(rounds)), f"{one.energy[kind] / total:4.0%}")
                ),
                meaning,
            ]
            for kind, meaning in explanation.kinds.items()
        ],
    )
    if warriors[own].source:
        say(f"\nWhat each line of {names[own]} cost", "bold")
        _show_heat(warriors[own])

    if explanation.moments:
        say(f"\nRound {explanation.ground.round + 1}", "bold")
        say("\n".join(moment.text for moment in explanation.moments) + "\n")
    if explanation.ground.width:
        _show_periods(explanation, names)
        _show_ground(explanation)


def _label(warrior: Spending) -> str:
    """An older server sends none."""
    return warrior.label or warrior.name


def _show_periods(explanation: Explanation, names: list[str]) -> None:
    say("\nWho held the ground", "bold")
    periods = explanation.periods
    show_table(
        ["By tick", *(heading for name in names for heading in (f"{name} held", "Had taken"))],
        [
            [
                periods[index].tick,
                *(
                    round(figure)
                    for seat in range(len(names))
                    for figure in (
                        periods[index].held[seat],
                        sum(one.taken[seat] for one in periods[: index + 1]),
                    )
                ),
            ]
            for index in _PERIODS_SHOWN
        ],
    )


def _show_heat(warrior: Spending) -> None:
    from rich.text import Text

    costs = {line.line: line.energy for line in warrior.lines}
    total, most = max(1, sum(costs.values())), max([1, *costs.values()])
    screen = console()
    for number, text in enumerate(warrior.source.split("\n"), 1):
        if number in costs:
            whole, part = divmod(round(8 * _BAR_WIDTH * costs[number] / most), 8)
            bar = ("█" * whole + _EIGHTHS[part].strip()).ljust(_BAR_WIDTH)
            share = f"{costs[number] / total:6.1%} " if costs[number] else " " * 7
            row = Text.assemble(
                share, (bar, "yellow"), (f"{number:4}  ", "dim"), printable(text.expandtabs(4).rstrip())
            )
            screen.print(row, no_wrap=True, overflow="ellipsis")


def _show_ground(explanation: Explanation) -> None:
    ground = explanation.ground
    key = ", ".join(
        f"{letter} is {_label(one)}" for letter, one in zip(_LETTERS, explanation.warriors, strict=False)
    )
    say(f"\nRound {ground.round + 1}: first holders, last holders, and times taken ({key})", "bold")
    maps = [
        ["." if holder == NOBODY else _LETTERS[holder] for holder in ground.settlers],
        ["." if holder == NOBODY else _LETTERS[holder] for holder in ground.holders],
        [str(count or ".") if count < 10 else "+" for count in ground.changes],
    ]
    gap = " " if ground.width <= 12 else ""
    for start in range(0, ground.width * ground.height, ground.width):
        print("    ".join(gap.join(one[start : start + ground.width]) for one in maps))
    print()
