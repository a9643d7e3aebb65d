"""The fault harness. For a long run: python -m tests.faults.harness --faults 200 --database postgresql"""

import argparse
import itertools
import json
import random
import shutil
import signal
import sys
import tempfile
from collections import Counter
from contextlib import closing
from pathlib import Path

from corehill_arena.protocol import requests
from tests.faults import audit
from tests.faults.crowd import HILLS, LEAGUES, LIMITS
from tests.faults.rig import Rig
from tests.faults.sabotage import ERROR
from tests.servers import ServerProcess


def run(folder, engine, seed, faults=None, tell=lambda line: None):
    """Injects `faults` faults, by default one of each kind, checks the outcome and returns the counts."""
    chance, counts = random.Random(seed), Counter()
    with Rig() as rig:
        rig.start(folder, engine, faults or 0, chance)
        for fault in itertools.islice(_decks(rig.faults, random.Random(seed)), faults or len(rig.faults)):
            fault()
            rig.wait_for_recovery()
            counts[fault.__name__] += 1
            tell(f"{counts.total():4} {fault.__name__:25} {len(rig.crowd.acknowledged)} acknowledged")
        crowd = rig.crowd
        crowd.finish()
        client = rig.server.wait_until_idle().client()
        entries = audit.entries_of(crowd.players)
        audit.check_exactly_once(client, entries, crowd.acknowledged)
        orders = [audit.checked_order(client, entries, hill) for hill in HILLS]
        disturbed = audit.outcome(crowd.players, crowd)
        battles = len(audit.everything(client, requests.ListMatches))
        for part in filter(None, [rig.server, rig.remote]):
            log = part.log.read_text()
            assert log.count("Traceback") == log.count(f"RuntimeError: {ERROR}"), f"see {part.log}"

    tell("replaying the submissions undisturbed")
    with closing(ServerProcess(folder / "undisturbed", leagues=LEAGUES, limits=LIMITS)) as calm:
        players = audit.replay(calm.start(), crowd, [entry for order in orders for entry in order])
        undisturbed = audit.outcome(players, crowd)
    assert disturbed.keys() == undisturbed.keys()
    for name, fact in disturbed.items():
        assert fact == undisturbed[name], f"{name} differs: {fact} against {undisturbed[name]}"
    return {
        "faults": dict(sorted(counts.items())),
        "disk": "tmpfs" if rig.disk.mounted else "file size limit",
        "acknowledged": len(entries),
        "challenges": sum(map(len, orders)),
        "overtaken": sum(a > b for order in orders for a, b in itertools.pairwise(order)),
        "solutions": sum(entry.task is not None for entry in entries),
        "tournaments": sum(starts for _, starts in crowd.tournaments),
        "battles": battles,
        "told_unavailable": crowd.told_unavailable,
    }


def _decks(faults, chance):
    while True:
        yield from chance.sample(faults, len(faults))


def main():
    parser = argparse.ArgumentParser(description="Submit from many clients while the server's parts fail.")
    parser.add_argument("--database", choices=["sqlite", "postgresql"], default="sqlite")
    parser.add_argument("--faults", type=int, default=200, help="how many to inject (default: 200)")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit("Stopped."))  # So that the disk is unmounted.
    folder = Path(tempfile.mkdtemp(prefix="corehill-faults-"))

    def tell(line):
        print(line, file=sys.stderr, flush=True)

    tell(f"The logs are in {folder}, and stay there if the run fails.")
    print(json.dumps(run(folder, options.database, options.seed, options.faults, tell), indent=2))
    shutil.rmtree(folder)


if __name__ == "__main__":
    main()
