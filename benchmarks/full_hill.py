"""A warm server whose standard hill is full, and the means to keep it busy."""

import itertools
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager

from corehill import Client
from corehill_arena.competition.hills.rules import HillRules
from corehill_arena.competition.league_files import load_league
from corehill_arena.game.batch import usable_cores
from corehill_arena.protocol import tournaments
from corehill_arena.support.bundled import BUNDLED_LEAGUES, EXAMPLES
from tests.support.servers import ServerProcess

PLACES = HillRules().places
CHALLENGER = (EXAMPLES / "challenger.core").read_text()

_marks = itertools.count(1)


def distinct(source: str) -> str:
    """The same warrior to play, but another program to the hill."""
    return f"{source}\n[FF]\n0x{next(_marks):04X}\n"


def house_sources() -> list[str]:
    """Without those that use chance, which the C baseline cannot play."""
    sources = [warrior.source for warrior in load_league(BUNDLED_LEAGUES / "standard.toml").house]
    return [source for source in sources if "RND " not in source and "IFR " not in source]


@contextmanager
def full_hill(**options: object) -> Iterator[ServerProcess]:
    members = zip(range(PLACES), itertools.cycle(reversed(house_sources())))
    files = {f"member{index}.core": distinct(source) for index, source in members}
    files["standard.toml"] = f'game = "cores"\nformat = "hill"\nhouse = {list(files)}\n'
    with (
        tempfile.TemporaryDirectory() as data,
        closing(ServerProcess(data, leagues=files, workers=usable_cores(), **options)) as server,
    ):
        yield server.start().wait_until_idle()


def challenge_seconds(client: Client) -> float:
    """From submitting to knowing the rank."""
    start = time.perf_counter()
    client.wait(client.submit(distinct(CHALLENGER)).id)
    return time.perf_counter() - start


def start_round_robin(server: ServerProcess, entrants: int) -> None:
    organiser = server.player("organiser")
    organiser.call(tournaments.CreateTournament(name="load", league="standard", format="round-robin"))
    for index, source in zip(range(entrants), itertools.cycle(house_sources())):
        with server.player(f"entrant{index}") as entrant:
            entrant.call(tournaments.EnterTournament(tournament="load", source=distinct(source), key="entry"))
    organiser.call(tournaments.StartTournament(tournament="load"))
