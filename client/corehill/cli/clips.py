"""Saving a round as a file: `export`, and the `--record` of other commands."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from corehill.cli.options import LOOK, Json, Server, connect, whole_number
from corehill.cli.output import say, show_json
from corehill_arena.game import Match, Result
from corehill_arena.support.diagnostics import InputError

if TYPE_CHECKING:
    from corehill_arena.protocol.clips import Clip, ClipFile

app = typer.Typer()

Record = Annotated[
    Path | None, typer.Option(metavar="FILE", readable=False, help="Save a round as a .gif, .png or .html.")
]
RoundNumber = Annotated[
    int | None,
    typer.Option(
        "--round", parser=whole_number(1), metavar="N", help="The round to save; by default the closest."
    ),
]
Tick = Annotated[
    int | None,
    typer.Option(parser=whole_number(0), metavar="N", help="The moment for a .png; by default the end."),
]


@app.command(rich_help_panel=LOOK)
def export(
    number: Annotated[int, typer.Argument(metavar="MATCH", parser=whole_number(0), help="A match's number.")],
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            readable=False,
            help="A .gif, .png or .html; by default match-N.gif.",
        ),
    ] = None,
    round_number: RoundNumber = None,
    tick: Tick = None,
    server: Server = None,
    as_json: Json = False,
) -> None:
    """Save a round of a match as a clip or a picture."""
    path = output or Path(f"match-{number}.{'gif' if tick is None else 'png'}")
    _checked(path, tick)  # A mistake here needs no server.
    with connect(server) as client:
        clip = client.export(number, path, round=round_number and round_number - 1, tick=tick)
    if as_json:
        show_json(_facts(path, clip))
    else:
        _tell(path, clip)


class Recorder:
    """A command's `--record`, `--round` and `--tick`, which are checked before it plays."""

    def __init__(self, path: Path | None, round_number: int | None, tick: int | None) -> None:
        if path is None and (round_number or tick is not None):
            flag, file = ("--round", "clip.gif") if tick is None else ("--tick", "moment.png")
            raise InputError(f"{flag} chooses what is saved. Add --record {file}, or leave it out.")
        self._path, self._round = path, round_number and round_number - 1
        self._target = None if path is None else _checked(path, tick)
        self._clip: Clip | None = None

    def record(self, match: Match, names: Sequence[str], result: Result, place: str) -> None:
        if self._target:
            from corehill.local.recording import record_played

            self._clip = record_played(self._target, match, names, result, place, self._round)

    @property
    def as_json(self) -> dict[str, object]:
        return {"clip": _facts(self._path, self._clip)} if self._clip else {}

    def tell(self) -> None:
        if self._clip:
            _tell(self._path, self._clip)


def _checked(path: Path, tick: int | None) -> "ClipFile":
    from corehill_arena.protocol.clips import ClipFile  # A battle that is not recorded needs no messages.

    return ClipFile(path, tick)


def _facts(path: Path | None, clip: "Clip") -> dict[str, object]:
    return {"file": str(path), "round": clip.round, "tick": clip.tick, "bytes": len(clip.data)}


def _tell(path: Path | None, clip: "Clip") -> None:
    say(f"Saved round {clip.round + 1} as {path} ({len(clip.data) / 1000:,.0f} kB).")
