"""The harness's leagues, and programs to send to them."""

import hashlib

from corehill_arena.support.bundled import EXAMPLES
from tests.support.golf import hole, solution
from tests.support.servers import tiny_hill

HILLS = ("duels", "melee", "redcode", "garden")
HOLES = ("show", "again")
RESIDENTS_HILL, RESIDENTS_PLACES = "garden", 2

_CORES = [(EXAMPLES / f"{name}.core").read_text() for name in ("miner", "settler", "challenger", "sower")]
_REDCODE = [
    "mov 0, 1",
    *(f"add #{step}, 3\nmov 2, @2\njmp -2\ndat 0, 0" for step in (4, 28, 116)),
    "spl 0\nmov 2, <-2\njmp -1\ndat 0, 0",
]
_REDCODE_HILL = """
game = "redcode"
format = "hill"
house = ["imp.red", "dwarf.red"]
hill = { places = 4, per_player = 2, max_age = 8 }
settings = { core_size = 800, cycles = 8000, processes = 80, max_length = 20, min_distance = 20, rounds = 10 }
"""
LEAGUES = {
    "duels.toml": tiny_hill(places=4, per_player=2, max_age=8).replace("8000", "100_000\nrounds = 6"),
    "melee.toml": tiny_hill(places=4, seats=3, max_age=6).replace("8000", "100_000\nrounds = 3"),
    "garden.toml": 'house = ["miner.core", "settler.core"]\n'
    + tiny_hill(places=4).replace("8000", "8000\nrounds = 2"),
    "miner.core": _CORES[0],
    "settler.core": _CORES[1],
    "redcode.toml": _REDCODE_HILL,
    "imp.red": _REDCODE[0],
    "dwarf.red": _REDCODE[1],
    "course.toml": 'game = "tle"\nformat = "golf"',
    "course/show.tle": solution(padding=5),
    **{f"course/{name}.toml": hole() for name in HOLES},
}
LIMITS = dict.fromkeys(
    ["submissions_per_minute", "submissions_per_day", "tournaments_per_player", "tournaments_per_day"], 10**6
)
RESIDENT = {
    f"residents.{RESIDENTS_HILL}.{key}": value
    for key, value in {"places": RESIDENTS_PLACES, "minutes": 0.1, "candidates": 8}.items()
}


def program(chance, league, name):
    """A submission's fields. The key names it too, so that every board and report tells which it means."""
    source = _solution(chance) if league == "course" else warrior(chance, league, name)
    return {"source": source, "name": name, "key": name}


def warrior(chance, league, name):
    """Few kinds, so that ties are common and the order of challenges matters. The comment takes up disk."""
    mark = hashlib.sha256(name.encode()).digest()  # Unused words, which make its code its own.
    if league == "redcode":
        lines = [chance.choice(_REDCODE), *(f"dat {mark[at]}, {mark[at + 1]}" for at in (0, 2))]
    else:
        lines = [line for line in chance.choice(_CORES).splitlines() if not line.startswith(";")]
        lines += [f"0x{mark[at : at + 2].hex()}" for at in (0, 2)]
    return "\n".join([*lines, f"; {chance.randbytes(1500).hex()}"])


def _solution(chance):
    source = solution(padding=chance.randrange(12), skipped=chance.randrange(12))
    return source if chance.random() < 0.8 else source.replace("00000000 1", "00000001 1")
