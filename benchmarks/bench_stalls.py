"""How much longer a classmate's save, debugger step and submission take while others ask for slow work."""

import itertools
import statistics
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing

from msgspec import structs

from benchmarks import Row
from benchmarks.full_hill import CHALLENGER, distinct
from corehill import Client, Refusal, requests
from corehill_arena.competition.league_files import load_league
from corehill_arena.game.batch import usable_cores
from corehill_arena.support.bundled import BUNDLED_LEAGUES
from tests.support.lines import Tcp, packed
from tests.support.long_matches import add_endless, hang_up_on_a_trial
from tests.support.servers import ServerProcess, tiny_hill, wait_until

LEAST_SECONDS = 4
PAUSE_SECONDS = 0.2
SLOW_ENTRIES = 8
CHECKS = 12
PUPILS = 40
WHYS = 3
IMPORTED = 893
ROOM = "127.0.0.1"
# Loopback counts as any other address. Only the limits that the probes would meet are raised.
LIMITS = {"loopback_allowance": 1} | dict.fromkeys(
    ["submissions_per_minute", "draft_saves_per_minute", "waiting_per_player"], 10_000
)
DISH = load_league(BUNDLED_LEAGUES / "dish.toml")

Probe = Callable[[], object]
Load = Callable[[], str]
"""Asks for the slow work, and returns a remark once that is over."""

_serial = itertools.count(1)


def measure() -> Iterator[Row]:
    with (
        tempfile.TemporaryDirectory() as data,
        closing(ServerProcess(data, leagues=_leagues(), limits=LIMITS, workers=usable_cores())) as server,
    ):
        add_endless(server).start().wait_until_idle()
        probes = {
            "save": _saving(server.player("saver")),
            "step": _stepping(server.player("stepper")),
            "submission": _submitting(server.player("submitter")),
        }
        quiet = {name: statistics.median(times) for name, times in _timed(probes, lambda: "")[0].items()}
        yield Row(
            "a quiet server", ", ".join(f"{name} {1000 * quiet[name]:.0f} ms" for name in quiet), "medians"
        )
        for work, prepare in STALLS.items():
            times, remark = _timed(probes, prepare(server.wait_until_idle()))
            delays = ", ".join(f"{name} {max(times[name]) - quiet[name]:+.2f} s" for name in probes)
            yield Row(work, delays, f"the slowest of at least {min(map(len, times.values()))} each; {remark}")


def _timed(probes: dict[str, Probe], load: Load) -> tuple[dict[str, list[float]], str]:
    """Repeats each probe on a thread of its own, for as long as the load lasts."""
    over = threading.Event()

    def repeat(probe: Probe) -> list[float]:
        times: list[float] = []
        while not over.wait(PAUSE_SECONDS):
            start = time.perf_counter()
            probe()
            times.append(time.perf_counter() - start)
        return times

    with ThreadPoolExecutor(len(probes)) as threads:
        running = {name: threads.submit(repeat, probe) for name, probe in probes.items()}
        end = time.monotonic() + LEAST_SECONDS
        try:
            remark = load()
            time.sleep(max(0, end - time.monotonic()))
        finally:
            over.set()
    return {name: one.result() for name, one in running.items()}, remark


def _saving(client: Client) -> Probe:
    revision = 0

    def save() -> None:
        nonlocal revision
        source = distinct(CHALLENGER)
        draft = requests.SaveDraft(key="draft", league="tiny", name="Draft", source=source, revision=revision)
        revision = client.call(draft).revision

    return save


def _stepping(client: Client) -> Probe:
    run = requests.Debug(league="tiny", source=CHALLENGER, opponents=_entries(client, "tiny")[:1])
    step = client.call(run).step

    def move() -> None:
        nonlocal step
        step = client.call(structs.replace(run, move="step", step=step)).step

    move()
    return move


def _submitting(client: Client) -> Probe:
    return lambda: client.submit(distinct(CHALLENGER), "tiny")


def _friendly(server: ServerProcess) -> Load:
    player = server.player("friend")
    friendly = requests.PlayFriendly(league="longer", entries=_entries(player, "slow"))
    return lambda: f"it took {_seconds(lambda: player.call(friendly)):.1f} s"


def _abandoned_explanations(server: ServerProcess) -> Load:
    client = server.client()
    entries = _entries(client, "slow")
    client.call(requests.Explain(league="slow", source="jmp 0", opponents=entries[:1], round=0))  # Compiles.

    def load() -> str:
        with Tcp(server, ROOM).hello() as guest:
            for league in ("longest", "wider"):
                guest.send(packed("explain", league=league, source="jmp 0", opponents=entries[1:]))
            time.sleep(PAUSE_SECONDS)
        return f"the guest hangs up after {PAUSE_SECONDS} s"

    return load


def _checks(server: ServerProcess) -> Load:
    def load() -> str:
        with Tcp(server, ROOM).hello() as guest:
            guest.send(*(packed("check", game="redcode", source=_slow_source()) for _ in range(CHECKS)))
            return f"they took {_seconds(lambda: [guest.answer() for _ in range(CHECKS)]):.1f} s"

    return load


def _class_asking_why(server: ServerProcess) -> Load:
    pupils = [server.player(f"pupil{index}") for index in range(PUPILS)]
    rival, refusals = _entries(pupils[0], "dish"), []
    pupils[0].call(requests.Explain(league="dish", source=DISH.house[0].source, opponents=rival))  # Compiles.

    def ask(index: int) -> None:
        for attempt in range(WHYS):
            source = f"{DISH.house[(index + attempt) % len(DISH.house)].source}\n# {next(_serial)}\n"
            try:
                pupils[index].call(requests.Explain(league="dish", source=source, opponents=rival))
            except Refusal as refusal:
                refusals.append(refusal)

    def load() -> str:
        with ThreadPoolExecutor(PUPILS) as threads:
            seconds = _seconds(lambda: list(threads.map(ask, range(PUPILS))))
        return f"they took {seconds:.0f} s, and {len(refusals)} of {PUPILS * WHYS} were refused"

    return load


def _abandoned_trial(server: ServerProcess) -> Load:
    client = server.client()

    def trial() -> float:
        return _seconds(lambda: client.test(distinct(CHALLENGER), "tiny"))

    for _ in range(server.workers):  # Each worker loads both machines.
        client.test(f"jmp 0, {next(_serial)}", "slow"), trial()
    quiet = trial()

    def load() -> str:
        hang_up_on_a_trial(server)
        return f"a trial on another hill then takes {trial() - quiet:+.2f} s"

    return load


def _import(server: ServerProcess) -> Load:
    folder = server.data / "imported"
    folder.mkdir()
    for index in range(IMPORTED):
        (folder / f"{index:03}.red").write_text(f"add #{index + 1}, 3\nmov 2, @2\njmp -2\n")
    client = server.client()

    def load() -> str:
        start = time.perf_counter()
        with ThreadPoolExecutor(1) as thread, ExitStack() as guests:
            command = thread.submit(server.admin, "import", "longer", folder)
            wait_until(lambda: command.done() or client.call(requests.GetLeague(league="longer")).seeding)
            for _ in range(PUPILS):
                guest = guests.enter_context(Tcp(server).hello())
                guest.send(packed("trial", league="longer", source="jmp 0", live=True))
            command.result().check_returncode()
            seconds = time.perf_counter() - start
            time.sleep(LEAST_SECONDS)
        return f"the command took {seconds:.0f} s"

    return load


STALLS: dict[str, Callable[[ServerProcess], Load]] = {
    f"a friendly among {SLOW_ENTRIES} slow sources, under other settings": _friendly,
    f"two abandoned explanations against {SLOW_ENTRIES - 1} of them": _abandoned_explanations,
    f"{CHECKS} checks of slow sources from a guest in the room": _checks,
    f"{PUPILS} pupils ask Why {WHYS} times on the dish": _class_asking_why,
    "an abandoned trial on a hill of 10 million cycles and 200,000 rounds": _abandoned_trial,
    # Last, since its challenges go on for minutes.
    f"an import of {IMPORTED} warriors, which {PUPILS} trials wait for": _import,
}
"""Each sets its scene, which is not timed, and returns its load."""


def _leagues() -> dict[str, str]:
    def redcode(cycles: int, core_size: int = 8000, house: tuple[str, ...] = ()) -> str:
        settings = f"cycles = {cycles}\ncore_size = {core_size}\nrounds = 8\n"
        return f'game = "redcode"\nformat = "hill"\nhouse = {list(house)}\n[settings]\n{settings}'

    slow = {f"slow{index}.red": _slow_source() for index in range(SLOW_ENTRIES)}
    dish = (BUNDLED_LEAGUES / "dish.toml").read_text().partition("[settings]")[2]
    return slow | {
        "slow.toml": redcode(1000, house=tuple(slow)),
        "longer.toml": redcode(2000),
        "longest.toml": redcode(3000),
        "wider.toml": redcode(1000, core_size=8192),
        "dish.toml": f'game = "genes"\nformat = "hill"\nhouse = ["dish/commune.genes"]\n[settings]{dish}',
        "tiny.toml": 'house = ["settler.core"]\n' + tiny_hill(places=2, allow_copies=True),
    }


def _slow_source() -> str:
    """A valid warrior that is slow to assemble. Each is another program, so no cache knows it."""
    return f"for 79000\norg 0\nrof\njmp 0, {next(_serial)}\n"


def _entries(client: Client, league: str) -> list[int]:
    return [place.entry for place in client.leaderboard(league)]


def _seconds(work: Probe) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start
