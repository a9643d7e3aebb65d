"""The example programs, which a wheel carries out of sight."""

from pathlib import Path
from typing import Annotated

import typer
from msgspec import Struct

from corehill.cli.files import write_new_file
from corehill.cli.options import LOCAL, Csv, Json
from corehill.cli.output import counted, hint, say, show_json
from corehill.cli.tables import Columns, show_records
from corehill_arena.game.registry import game_name_of, game_named
from corehill_arena.support.source import read_source

app = typer.Typer()


class _Example(Struct):
    file: str
    game: str
    name: str
    size: int
    strategy: str


_COLUMNS: Columns[_Example] = {
    "File": lambda example: example.file,
    "Size": lambda example: example.size,
    "Strategy": lambda example: example.strategy,
}


@app.command(rich_help_panel=LOCAL)
def examples(
    folder: Annotated[Path | None, typer.Argument(metavar="FOLDER", help="Copy them to here.")] = None,
    game: Annotated[str | None, typer.Option(metavar="NAME", help="Only this game's.")] = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """List the example programs, or copy them into a folder."""
    from corehill_arena.competition.league_files import MAX_ATTACHMENT_BYTES
    from corehill_arena.support.bundled import EXAMPLES

    wanted = game and game_named(game.lower()).name
    paths = sorted(EXAMPLES.rglob("*.*"), key=lambda path: (path.parent, path.name))
    sources = {
        path.relative_to(EXAMPLES): read_source(path, MAX_ATTACHMENT_BYTES)
        for path in paths
        if (name := game_name_of(path)) and wanted in (None, name)
    }
    if folder:
        _copy(sources, folder, as_json)
    elif show_records([_describe(*item) for item in sources.items()], _COLUMNS, as_json, as_csv):
        hint("Copy them", "examples", "warriors", *(["--game", wanted] if wanted else []), local=True)


def _describe(path: Path, source: str) -> _Example:
    game = game_named(game_name_of(path) or "")
    assembly = game.assemble(source, game.assembly_settings())
    return _Example(path.as_posix(), game.name, assembly.name or path.stem, assembly.size, assembly.strategy)


def _copy(sources: dict[Path, str], folder: Path, as_json: bool) -> None:
    """A copy that has been edited is never written over."""
    copied: list[str] = []
    kept: list[str] = []
    for path, source in sources.items():
        (copied if write_new_file(folder / path, source) else kept).append(str(folder / path))
    if as_json:
        show_json({"copied": copied, "kept": kept})
        return
    say(f"Copied {counted(len(copied), 'example')} to {folder}.")
    if kept:
        say(f"Kept your own {', '.join(kept)}.")
    if Path("miner.core") in sources:
        hint("Play two", "battle", folder / "miner.core", folder / "weed.core", "--watch", local=True)
    elif sources:
        hint("Step through one", "debug", folder / next(iter(sources)), local=True)
