"""The fault harness. For a long run: python -m tests.faults.harness --faults 200 --database postgresql"""

import argparse
import itertools
import json
import os
import random
import shutil
import signal
import sys
import tempfile
import time
from collections import Counter
from contextlib import closing
from pathlib import Path

from corehill import requests
from corehill_arena.competition.hills.hill import BOT
from tests.faults import audit
from tests.faults.leagues import HILLS, LEAGUES, LIMITS, RESIDENTS_HILL
from tests.faults.people import People
from tests.faults.replay import replay
from tests.faults.rig import Rig
from tests.faults.sabotage import ERROR
from tests.support.servers import ServerProcess


def run(folder, engine, seed, faults=None, tell=lambda line: None):
    """Injects `faults` faults, by default one of each kind, checks the outcome and returns the counts."""
    chance, counts = random.Random(seed), Counter()
    with Rig() as rig:
        rig.start(folder, engine, faults or 0, chance)
        crowd, people = rig.crowd, rig.crowd.people
        for fault in itertools.islice(_decks(rig, random.Random(seed)), faults or len(rig.faults)):
            fault()
            rig.wait_for_recovery()
            counts[fault.__name__] += 1
            tell(f"{counts.total():4} {fault.__name__:25} {len(people.acknowledged)} acknowledged")
        crowd.finish()
        people.wait_until(lambda: _resident_has_challenged(people))
        rig.stop_resident()
        stored = audit.Stored(rig.server.wait_until_idle())
        audit.check_exactly_once(people, stored)
        audit.check_departures(people, stored)
        histories = {hill: audit.everything(people, requests.ListHistory, league=hill) for hill in HILLS}
        for history in histories.values():
            audit.check_order(people, stored, history)
        disturbed = audit.outcome(people, stored, crowd, crowd.facts)
        battles = len(audit.everything(people, requests.ListMatches))
        for part in filter(None, [rig.server, rig.remote]):
            log = part.log.read_text()
            assert log.count("Traceback") == log.count(f"RuntimeError: {ERROR}"), f"see {part.log}"

    tell("replaying the run undisturbed")
    with closing(ServerProcess(folder / "undisturbed", leagues=LEAGUES, limits=LIMITS)) as calm:
        calm.env = os.environ | {"COREHILL_CACHE": str(rig.cache)} | rig.local_sabotage.variables
        with closing(People(calm.start().wait_until_idle())) as calm_people:
            facts = replay(calm_people, crowd, stored, histories)
            undisturbed = audit.outcome(calm_people, audit.Stored(calm), crowd, facts)
    assert disturbed.keys() == undisturbed.keys(), disturbed.keys() ^ undisturbed.keys()
    for name, fact in disturbed.items():
        assert fact == undisturbed[name], f"{name} differs: {fact} against {undisturbed[name]}"
    scripts = Counter(kind for kind, _ in crowd.scripts)
    challenges = [[one.entry for one in events if one.kind == "challenge"] for events in histories.values()]
    return {
        "faults": dict(sorted(counts.items())),
        "disk": "tmpfs" if rig.disk.mounted else "file size limit",
        "acknowledged": len(people.acknowledged),
        "challenges": dict(zip(HILLS, map(len, challenges), strict=True)),
        "overtaken": sum(a > b for order in challenges for a, b in itertools.pairwise(order)),
        "solutions": sum(entry.task_id is not None for entry in stored.entries.values()),
        "tournaments": sum(starts for _, starts in crowd.tournaments),
        "paced_tournaments": scripts["show"],
        "contests": scripts["contest"],
        "imports": scripts["import"],
        "residents_challenges": sum(entry.player.is_bot for entry in stored.entries.values()),
        "departures": dict(Counter(people.departures.values())),
        "battles": battles,
        "told_unavailable": people.told_unavailable,
    }


def _resident_has_challenged(people):
    return any(
        one.player == BOT for one in audit.everything(people, requests.ListHistory, league=RESIDENTS_HILL)
    )


def _decks(rig, chance):
    yield from chance.sample(rig.faults, len(rig.faults))
    deck = rig.faults + rig.frequent_faults
    while True:
        yield from chance.sample(deck, len(deck))


def main():
    parser = argparse.ArgumentParser(description="Submit from many clients while the server's parts fail.")
    parser.add_argument("--database", choices=["sqlite", "postgresql"], default="sqlite")
    parser.add_argument("--faults", type=int, default=200, help="how many to inject (default: 200)")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit("Stopped."))  # So that the disk is unmounted.
    folder = Path(tempfile.mkdtemp(prefix="corehill-faults-"))

    started = time.monotonic()

    def tell(line):
        print(f"{time.monotonic() - started:4.0f} s", line, file=sys.stderr, flush=True)

    tell(f"The logs are in {folder}, and stay there if the run fails.")
    print(json.dumps(run(folder, options.database, options.seed, options.faults, tell), indent=2))
    shutil.rmtree(folder)


if __name__ == "__main__":
    main()
