"""Writes a database of 0.1.0 as players leave it, on the bundled leagues, with what it says of them.

Run it with that release's own Python: `python used_0_1_0.py`. It uses public names only.
"""

import json
import lzma
import os
import re
import sqlite3
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

import msgspec

import corehill
from corehill.arena.protocol import profiles, requests, tournaments

BIN = Path(sys.executable).parent
PASSWORD = "correct horse"
HILLS = ("standard", "beginner", "nano", "big", "melee", "dish")
QUESTIONS = {
    **{hill: requests.GetLeaderboard(league=hill) for hill in HILLS},
    **{f"{hill} history": requests.ListHistory(league=hill, limit=5) for hill in HILLS},
    "melee matrix": requests.GetMatrix(league="melee"),
    "fame": profiles.GetHallOfFame(),
    "cup": tournaments.GetTournament(tournament="cup"),
    "ratings": profiles.ListRatings(),
    "echo": requests.GetLeaderboard(league="dice", task="echo"),
}
UNLUCKY = ";name Unlucky\nwork: ISC !FE\nNXT work\n"

# Every worker fails at Unlucky's duel with the one-word warrior.
SABOTAGE = f"""
import sys
if any("worker_process" in word for word in sys.orig_argv):
    import corehill
    doomed = {{corehill.assemble(source).code for source in ({UNLUCKY!r}, "ISC !1")}}
    ours = (name for name in sys.modules if name.startswith("corehill"))
    registry = sys.modules[next(name for name in ours if name.endswith(".registry"))]
    registry.play = lambda match, play=registry.play: 1 / 0 if set(match.programs) == doomed else play(match)
"""


def answers(client):
    return {name: json.loads(msgspec.json.encode(client.call(asked))) for name, asked in QUESTIONS.items()}


def play(address, admin):
    ada, bob = (corehill.Client(address) for _ in range(2))
    ada.register("ada", PASSWORD), bob.register("wiIIow", PASSWORD)
    corehill.Client(address).register("willow", PASSWORD)
    corehill.Client(address).register("admin", PASSWORD)
    examples = {
        one.file: one.source
        for game in ("cores", "genes")
        for one in ada.call(requests.ListExamples(game=game))
    }
    challenger = examples["challenger.core"]
    entries = [
        *((ada, hill, challenger) for hill in ("standard", "beginner", "big", "melee")),
        (ada, "melee", challenger + "\n[F0]\n1234\n"),
        (bob, "beginner", challenger + "\n[F0]\n1234\n"),
        (ada, "beginner", examples["settler.core"]),
        (bob, "beginner", "ISC !1"),
        (ada, "beginner", UNLUCKY),
        (bob, "nano", "ISC !2"),
        (bob, "dish", examples["dish/challenger.genes"]),
    ]
    for player, hill, source in entries:
        player.wait(player.submit(source, hill).id)
    rude = bob.wait(bob.submit(";name Rude\nISC !3", "nano").id)
    ada.wait(ada.submit("ISC !4", "nano").id)
    admin("remove-entry", rude.info.id)
    ada.submit("read\nwrite\n", "dice", "echo")
    admin("tournament", "create", "cup", "--league=nano", "--ranked")
    for player, source in [(ada, "ISC !5"), (bob, "ISC !6")]:
        player.call(tournaments.EnterTournament(tournament="cup", source=source, key="cup"))
    admin("tournament", "start", "cup")
    while ada.call(requests.GetQueue()).pending:
        time.sleep(1)
    time.sleep(2)
    return answers(ada)


def main():
    with tempfile.TemporaryDirectory() as data:
        Path(data, "sitecustomize.py").write_text(SABOTAGE)
        command = [BIN / "corehill-server", "serve", f"--data={data}", "--port=0", "--web-port=0"]
        environment = os.environ | {"PYTHONPATH": data}
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as server:
            try:
                said = play(
                    re.search(r"listening on (\S+),", server.stdout.readline())[1],
                    lambda *words: subprocess.run([command[0], *map(str, words), command[2]], check=True),
                )
            finally:
                server.terminate()
        with closing(sqlite3.connect(Path(data, "corehill.db"))) as database:
            database.execute("DELETE FROM tokens")
            sample = {"sql": "\n".join(database.iterdump()), "answers": said}
    Path(__file__).with_name("0.1.0-used.json.xz").write_bytes(lzma.compress(json.dumps(sample).encode()))


if __name__ == "__main__":
    main()
