"""The size of a clip, and the time that it adds to a battle, on every bundled hill."""

import resource
import subprocess
import tempfile
from collections.abc import Iterator
from functools import partial
from itertools import combinations
from pathlib import Path

import numpy as np

import corehill
from benchmarks import Row, best_seconds
from corehill.local.bundled import bundled_leagues
from corehill_arena.competition.league_files import LeagueFile
from corehill_arena.drawing.subject import Film, Subject
from corehill_arena.support.bundled import EXAMPLES
from tests.support.servers import BIN

MOST_BYTES = 5_000_000
MOST_LINEUPS = 30
FORMS = ("gif", "html", "png")


def measure() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        for name, league in bundled_leagues().items():
            if league.format_name != "hill":
                continue
            warriors, files = _noisiest(name, league), [Path(folder, f"clip.{form}") for form in FORMS]
            battle = [BIN / "corehill", "battle", *warriors, "--league", name]
            commands = [battle, *([*battle, "--record", file] for file in files)]
            works = [partial(subprocess.run, one, check=True, capture_output=True) for one in commands]
            plain, *recorded = best_seconds(*works, repeats=2, clock=_childrens_seconds)
            sizes = [file.stat().st_size for file in files]
            figures = zip(FORMS, recorded, sizes, strict=True)
            yield Row(
                f"a clip of `{name}`",
                ", ".join(
                    f"{form} +{seconds - plain:.1f} s {size / 1e6:.2f} MB" for form, seconds, size in figures
                ),
                f"{' v '.join(one.stem for one in warriors)}; the battle alone takes {plain:.1f} s",
                wrong=max(sizes) >= MOST_BYTES,
            )


def _childrens_seconds() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def _noisiest(name: str, league: LeagueFile) -> list[Path]:
    """The house's warriors whose first round changes most between frames. The later ones are the stronger."""

    def noise(warriors: tuple[Path, ...]) -> int:
        match = corehill.new_match(warriors, name, rounds=2)
        film = Film(Subject(match=match, seats=[], rounds=corehill.play_many([match])[0].rounds), 0)
        planes = (one.snapshot.planes for one in film.moments())
        states = np.array([np.frombuffer(one["owner"] + one["activity"], np.uint8) for one in planes])
        return int((states[1:] != states[:-1]).sum())

    lineups = combinations([EXAMPLES / file for file in reversed(league.house)], league.hill.seats)
    return list(max(list(lineups)[:MOST_LINEUPS], key=noise))
