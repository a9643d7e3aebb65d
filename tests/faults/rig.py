"""A server with its workers, database and disk, and the things that can go wrong with them."""

import os
import shutil
import signal
import sqlite3
import tempfile
import time
from contextlib import ExitStack, closing
from pathlib import Path

import platformdirs

from corehill.network.client import Refusal, ServerUnreachable
from corehill_arena.protocol import requests
from tests.faults.crowd import Crowd
from tests.faults.leagues import LEAGUES, LIMITS, RESIDENT
from tests.faults.sabotage import Sabotage, with_variables
from tests.support.disks import SmallDisk, no_file_grows
from tests.support.operating import health
from tests.support.postgres import USER, Postgres
from tests.support.processes import children_of
from tests.support.servers import BIN, ServerProcess, WorkerProcess, wait_until

BURST = 3
POLL_SECONDS = 0.15
CACHES_COPIED = 8
LONGEST_OUTAGE_SECONDS = 1.5
EMPTY_MEGABYTES = {"sqlite": 8, "postgresql": 16}


class Rig(ExitStack):
    """Each fault returns once its cause is fixed. Nothing else is done to help the server recover."""

    def start(self, folder, engine, faults, chance):
        self.chance = chance
        self.postgres = self.remote = None
        # PostgreSQL's user must be able to reach it, and so it is not in `folder`.
        place = Path(self.enter_context(tempfile.TemporaryDirectory(prefix="corehill-disk-")))
        place.chmod(0o755)
        self.disk = self._own(SmallDisk(place / "disk", EMPTY_MEGABYTES[engine] + faults // 3))
        database = self._postgresql() if engine == "postgresql" else f"sqlite:///{self.disk.folder}/hill.db"
        options = {"leagues": LEAGUES, "limits": LIMITS, "config": {"worker_timeout_seconds": 4, **RESIDENT}}
        self.local_sabotage, self.remote_sabotage = Sabotage(folder / "local"), Sabotage(folder / "remote")
        self.server = self._own(ServerProcess(folder / "server", database=database, **options))
        self.server.start().wait_until_idle().stop()  # The house's programs have had each machine compiled.
        self.cache = _cache_of_its_own(folder / "cache")
        cache = {"COREHILL_CACHE": str(self.cache)}
        self.server.env = os.environ | cache | self.local_sabotage.variables
        self.server.start()
        if self.postgres:
            command = with_variables(cache | self.remote_sabotage.variables, BIN / "corehill-server")
            self.remote = self._own(WorkerProcess(folder, database, command=command)).start()
        self.onlooker = self.server.client()
        self.crowd = self._own(Crowd(self.server, chance.random()))

    @property
    def faults(self):
        faults = [self.kill_server, self.terminate_server, self.kill_local_worker]
        faults += [self.fail_every_local_job, self.truncate_cache]
        if self.disk.mounted or not self.postgres:
            faults += [self.fill_disk, self.kill_server_on_full_disk]
        if self.postgres:
            faults += [self.kill_remote_worker, self.kill_remote_process, self.fail_every_remote_job]
            faults += [self.stop_postgresql, self.crash_postgresql]
        return faults

    @property
    def frequent_faults(self):
        """They come twice as often on SQLite, where most others restart the server, which is slow."""
        return [] if self.postgres else [self.kill_local_worker, self.fail_every_local_job, self.fill_disk]

    def kill_server(self):
        self._mid_work()
        self.server.kill()
        self.server.start()

    def terminate_server(self):
        self._mid_work()
        assert self.server.stop() == 0
        self.server.start()

    def kill_local_worker(self):
        self._kill_child_of(self.server.process)

    def kill_remote_process(self):
        self._kill_child_of(self.remote.process)

    def kill_remote_worker(self):
        wait_until(lambda: self._queue().workers > 1)
        self._mid_work()
        self.remote.kill()
        self.remote.start()

    def fail_every_local_job(self):
        self._fail_every_job(self.local_sabotage)

    def fail_every_remote_job(self):
        self._fail_every_job(self.remote_sabotage)

    def truncate_cache(self):
        """As a loss of power can leave it. Only a new process reads it, so the server is killed too.

        All machines share the code that recovers, so it strikes the one that is quickest to compile again.
        """
        self._mid_work()
        self.server.kill()
        for file in self.cache.glob("tle-*/*.kernel"):
            os.truncate(file, self.chance.choice([0, file.stat().st_size // 2]))
        self.server.start()

    def stop_postgresql(self, how="fast"):
        self._mid_work()
        self.postgres.stop(how)
        self._linger()
        self.postgres.start()

    def crash_postgresql(self):
        self.stop_postgresql("crash")

    def fill_disk(self, and_kill=False):
        """It stays full until a client has been refused for it."""
        self._mid_work()
        if not self.postgres:  # Or it takes dozens of submissions to use up the room in its log.
            with closing(sqlite3.connect(self.disk.folder / "hill.db")) as database:
                database.execute("PRAGMA wal_checkpoint(TRUNCATE)")
        refusals = self.crowd.people.told_unavailable
        with self.disk.full() if self.disk.mounted else no_file_grows(self.server.process):
            self._submit_until(lambda: self.crowd.people.told_unavailable > refusals, flood=True)
            self._linger()
            if and_kill:
                self.server.kill()
        if and_kill:
            self.server.start()

    def kill_server_on_full_disk(self):
        self.fill_disk(and_kill=True)

    def stop_resident(self):
        """Restarts the server without it, so that its hill stands still for the audit."""
        settings = self.server.data / "corehill.toml"
        lines = settings.read_text().splitlines(keepends=True)
        settings.write_text("".join(line for line in lines if not line.startswith("residents.")))
        self.server.restart()

    def wait_for_recovery(self):
        """Matches end again, and the backlog is small. It is left for the next fault to strike."""
        pending = self._queue().pending

        def recovered():
            queue = self._queue()
            return (queue.pending != pending or not pending) and len(queue.submissions) <= 5 * BURST

        wait_until(recovered)

    def _mid_work(self):
        """Returns with matches pending, at some moment of a fresh burst of submissions."""
        self._submit_until(lambda: self._queue().pending)
        self.crowd.release(BURST)
        time.sleep(self.chance.uniform(0, 0.15))  # The moment of the fault is what varies.

    def _submit_until(self, condition, flood=False):
        """Without `flood`, it submits only so much that the workers have matches to play."""

        def keep_submitting():
            self._assert_alive()
            if not self.crowd.unacknowledged and (flood or not self._queue().pending):
                self.crowd.release(BURST)

        wait_until(lambda: condition() or keep_submitting())

    def _linger(self):
        time.sleep(self.chance.uniform(0, LONGEST_OUTAGE_SECONDS))

    def _fail_every_job(self, sabotage):
        """It lasts until the worker is benched."""
        wait_until(lambda: "benched" not in health(self.server)[1])
        self._mid_work()
        with sabotage.every_worker(self.chance.choice(["raises", "misfits", "dies"])):
            self._submit_until(lambda: "benched" in health(self.server)[1])
            self._linger()

    def _kill_child_of(self, process):
        # A remote worker replaces a dead process when its next job comes.
        self._submit_until(lambda: children_of(process.pid))
        self._mid_work()
        before = children_of(process.pid)
        os.kill(self.chance.choice(before), signal.SIGKILL)
        self._submit_until(lambda: set(children_of(process.pid)) - set(before))

    def _queue(self):
        time.sleep(POLL_SECONDS)  # Asking more often takes a good part of the server's time.

        def ask():
            self._assert_alive()
            try:
                return self.onlooker.call(requests.GetQueue())
            except (Refusal, ServerUnreachable):
                return None

        return wait_until(ask)

    def _assert_alive(self):
        for part in filter(None, [self.server, self.remote]):
            assert part.process.poll() is None, f"a process ended by itself; see {part.log}"

    def _postgresql(self):
        self.postgres = self._own(Postgres())
        owner = self.postgres.folder.stat()
        shutil.chown(self.disk.folder, owner.st_uid, owner.st_gid)
        self.postgres.sql(f"CREATE TABLESPACE small OWNER {USER} LOCATION '{self.disk.folder}'")
        return self.postgres.new_database("TABLESPACE small")

    def _own(self, part):
        return self.enter_context(closing(part))


def _cache_of_its_own(folder):
    """A copy of the newest compiled machines in the user's cache, which no fault may touch."""
    usual = Path(os.environ.get("COREHILL_CACHE") or platformdirs.user_cache_dir("corehill"))
    folder.mkdir()
    for machine in ("cores", "redcode", "tle"):
        for compiled in sorted(usual.glob(f"{machine}-*"), key=os.path.getmtime)[-CACHES_COPIED:]:
            shutil.copytree(compiled, folder / compiled.name)
    return folder
