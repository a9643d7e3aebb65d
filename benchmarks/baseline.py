"""Builds baseline.c with `gcc -O2` and plays battles on it."""

import ctypes
import hashlib
import subprocess
import tempfile
import time
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from corehill_arena.game import NOBODY, Match, Result, Round
from corehill_arena.machines.cores.image import STATE_BYTES, unpack
from corehill_arena.machines.cores.instructions import SELF, WORDS
from corehill_arena.machines.cores.placement import check_battle, placements

_SOURCE = Path(__file__).with_suffix(".c")
_REGISTERS = ("ip", "target", "energy", "shield", "charge", "refunds")
_CORE = np.dtype([("words", "<u2", WORDS), *((name, "u1") for name in _REGISTERS), ("owners", "u1", WORDS)])


class Played(NamedTuple):
    result: Result
    seconds: float
    """CPU time inside the C function alone."""
    instructions: int


class NeedsRandomError(ValueError):
    """The battle ran RND or IFR, which the baseline lacks."""


def play(match: Match, source: Path = _SOURCE) -> Played:
    players = len(match.programs)
    battle, library = check_battle(match.settings, players), _build(source)
    rounds, seconds, instructions = [], 0.0, 0
    for places in placements(battle, players, match.seed):
        cores = np.zeros(battle.width * battle.height, _CORE)
        cores["target"], cores["owners"] = SELF, NOBODY
        for player, (code, (x, y)) in enumerate(zip(match.programs, places, strict=True)):
            cores["words"][y * battle.width + x] = unpack(code)
            cores["owners"][y * battle.width + x] = player
        scores = (ctypes.c_int64 * players)()
        grid, budget = ctypes.c_void_p(cores.ctypes.data), ctypes.c_int64(battle.budget)
        start = time.thread_time()
        executed = library.run(grid, battle.width, battle.height, budget, players, scores)
        seconds += time.thread_time() - start
        if executed < 0:
            raise NeedsRandomError
        instructions += executed
        state = cores.view(np.uint8).reshape(len(cores), -1)[:, :STATE_BYTES].tobytes()
        digest = hashlib.sha256(state).hexdigest()
        rounds.append(Round(scores=list(scores), places=list(places), state_sha256=digest))
    return Played(Result.of_rounds(rounds), seconds, instructions)


@cache
def _build(source: Path) -> ctypes.CDLL:
    with tempfile.TemporaryDirectory() as folder:
        built = Path(folder) / "baseline.so"
        subprocess.run(["gcc", "-O2", "-shared", "-fPIC", "-o", built, source], check=True)
        library = ctypes.CDLL(str(built))
    library.run.restype = ctypes.c_int64
    return library
