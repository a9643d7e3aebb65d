"""A hill from before the limit on a match's work, whose matches take hours."""

from contextlib import closing
from unittest.mock import patch

from corehill_arena.competition.league_files import load_league
from corehill_arena.protocol import requests
from corehill_server.domain.leagues import seasons, work_limit
from corehill_server.store.database import Database
from corehill_server.store.migrate import migrate
from tests.support.lines import Tcp, packed
from tests.support.servers import wait_until

IMP = "mov 0, 1"
ENDLESS = {"cycles": 10_000_000, "rounds": 200_000}


def redcode_hill(**settings):
    lines = "".join(f"{key} = {value}\n" for key, value in settings.items())
    return f'game = "redcode"\nformat = "hill"\nhouse = ["imp.red"]\n[settings]\n{lines}'


def install_endless(database, folder):
    """Stores the league `endless`, with one member, as release 0.2.0 did."""
    (folder / "imp.red").write_text(IMP)
    (folder / "endless.toml").write_text(redcode_hill(**ENDLESS))
    league = load_league(folder / "endless.toml")
    with patch.object(work_limit, "check_file"), database.writing(0) as change:
        seasons.install(change, [league])
    return league


def add_endless(server):
    """To a server that is not running."""
    with closing(Database(server.database_url)) as database:
        migrate(database)
        install_endless(database, server.data / "leagues")
    return server


def hang_up_on_a_trial(server):
    """Returns once trials have taken every worker, and their asker has gone."""
    client = server.client()
    workers = client.call(requests.GetQueue()).workers
    sources = [f"nop {number}\n{IMP}" for number in range(0, workers, 2)]  # Each makes two jobs.
    with Tcp(server).hello() as guest:
        guest.send(*(packed("trial", league="endless", source=one, live=True) for one in sources))
        wait_until(lambda: sum(lane.running for lane in client.call(requests.GetQueue()).lanes) == workers)
