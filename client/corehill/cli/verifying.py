"""Saving a match, and checking one by playing it again."""

import re
from pathlib import Path
from typing import Annotated

import typer

from corehill.cli.options import LOOK, Json, Server, connect, whole_number
from corehill.cli.output import counted, say, show_json
from corehill_arena.game import Result
from corehill_arena.game.match_files import Saved, saved_in
from corehill_arena.protocol.records import MatchDetail
from corehill_arena.protocol.statuses import MatchStatus
from corehill_arena.support.contact import OPERATOR
from corehill_arena.support.diagnostics import InputError

app = typer.Typer()

_MOST_SHOWN = 10


def _json_file(given: str) -> Path:
    """So that `--save a.core b.core c.core` costs nobody a warrior."""
    if not str(given).lower().endswith(".json"):
        raise typer.BadParameter(f"{given} does not end in .json. Write it like --save match.json.")
    return Path(given)


Save = Annotated[
    Path | None,
    typer.Option("--save", metavar="FILE", parser=_json_file, help="Save it as JSON, for `corehill verify`."),
]


@app.command(rich_help_panel=LOOK)
def verify(
    wanted: Annotated[str, typer.Argument(metavar="MATCH", help="A match's number, or a saved file.")],
    server: Server = None,
    as_json: Json = False,
) -> None:
    """Play a server's match or a saved one again here, and compare."""
    from corehill_arena.game.batch import play_many

    totals: list[tuple[int, int]] = []
    if on_server := bool(re.fullmatch(r"[-+0-9,_ ]*", wanted)):
        number = whole_number(0)(wanted)
        with connect(server) as client:
            detail = client.match(number)
        saved, totals = saved_from(detail), [(seat.wins, seat.ties) for seat in detail.info.seats]
        title, keeper, fix = f"Match {number}", "server", f"Tell {OPERATOR}."
    else:
        saved = saved_in(Path(wanted))
        title, keeper, fix = wanted, "file", "Its result is not that of its match."
    [result] = play_many([saved.match])
    differences = _differences(saved.result, totals, result, keeper)
    if as_json:
        show_json(
            ({"match": number} if on_server else {"file": wanted})
            | {
                "verified": not differences,
                "state_sha256": result.state_sha256,
                f"{keeper}_state_sha256": saved.result.state_sha256,
                "differences": differences,
            }
        )
    if differences:
        raise InputError("\n".join([f"{title} does NOT verify. {fix}", *differences[:_MOST_SHOWN]]))
    if not as_json:
        rounds = counted(len(result.rounds), "round")
        say(f"{title} verifies: the same hash, and the same scores in {rounds}.", "bold green")
        say(f"sha256 {result.state_sha256}")


def saved_from(detail: MatchDetail) -> Saved:
    """Refuses a match that cannot be played again here."""
    info = detail.info
    if info.status != MatchStatus.FINISHED:
        raise InputError(f"Match {info.id} has not been played, so there is nothing to compare. Try later.")
    if detail.private:
        raise InputError(f"A source of match {info.id} is private. Verify it once its sources are opened.")
    if detail.definition is None and info.mode == "battle":
        raise InputError(
            f"An entry of match {info.id} was removed, and its code with it. Verify another match."
        )
    if detail.definition is None:
        raise InputError(
            f"Match {info.id} cannot be played again here: its seed draws the hole's secret cases. "
            "`corehill test` judges a solution on cases of your own."
        )
    result = Result(rounds=detail.rounds, state_sha256=info.state_sha256 or "", verdict=detail.verdict)
    return Saved(detail.definition, result)


def write_match(path: Path, saved: Saved) -> None:
    text = saved.match.to_json(saved.result)
    try:
        path.write_text(text, "ascii")
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another place.") from error


def tell_saved(path: Path | None) -> None:
    if path:
        say(f"Saved as {path}. Anyone can check that file with `corehill verify`.")


def _differences(claimed: Result, totals: list[tuple[int, int]], result: Result, keeper: str) -> list[str]:
    """The hash covers every round's final state. `totals` are the wins and ties that boards add up."""
    theirs, ours = _facts(claimed), _facts(result)
    if result.verdict is None:
        for seat, total in enumerate(totals):
            what = f"seat {seat + 1}'s wins and ties"
            theirs[what], ours[what] = total, result.tally(seat)
    return [
        f"{what}: the {keeper} has {theirs[what]!s:.200}, and here it is {value}"
        for what, value in ours.items()
        if theirs.get(what, value) != value
    ]


def _facts(result: Result) -> dict[str, object]:
    facts: dict[str, object] = {"the hash": result.state_sha256, "rounds": len(result.rounds)}
    facts["the verdict"] = result.verdict and (result.verdict.passed, result.verdict.metrics)
    for number, one in enumerate(result.rounds, 1):
        facts[f"round {number}'s scores"] = one.scores
        facts[f"round {number}'s places"] = one.places
        if one.state_sha256:  # A server keeps none.
            facts[f"round {number}'s hash"] = one.state_sha256
    return facts
