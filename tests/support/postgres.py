"""A PostgreSQL of the tests' own, on loopback."""

import itertools
import os
import pwd
import shutil
import signal
import socket
import subprocess
import tempfile
from pathlib import Path

from tests.support.servers import PATIENCE, wait_until

USER = "corehill"
PASSWORD = "db-s3cret"
SHUTDOWNS = {"fast": signal.SIGINT, "crash": signal.SIGQUIT}


def binaries():
    """The folder of the newest PostgreSQL server that is installed, or None."""
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), key=lambda path: float(path.parts[-3]))
    found = debian[-1] if debian else shutil.which("initdb")
    return Path(found).resolve().parent if found else None


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Postgres:
    """A new cluster in a temporary folder. A restart keeps the port. `close` deletes it all.

    Its databases belong to a role without special rights, as on a hosted service. It never waits for the
    disk, which loses nothing as long as the operating system stays up.
    """

    def __init__(self, parent=None):
        self.port = free_port()
        self.process = None
        self._numbers = itertools.count(1)
        # pytest's own folders are closed to other users, and PostgreSQL refuses to run as root.
        self.folder = Path(tempfile.mkdtemp(prefix="corehill-pg-", dir=parent))
        self.log = self.folder / "log"
        self._as_owner = {"cwd": self.folder}
        if os.geteuid() == 0:
            nobody = pwd.getpwnam("nobody")
            os.chown(self.folder, nobody.pw_uid, nobody.pw_gid)
            self._as_owner |= {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
        options = ["--username=admin", "--auth-local=trust", "--auth-host=scram-sha-256", "--encoding=UTF8"]
        subprocess.run(
            [binaries() / "initdb", *options, "--locale=C", "--no-sync", "cluster"],
            check=True,
            capture_output=True,
            **self._as_owner,
        )
        self.start()
        self.sql(f"CREATE ROLE {USER} LOGIN PASSWORD '{PASSWORD}'")

    def start(self):
        settings = {
            "listen_addresses": "127.0.0.1",
            "unix_socket_directories": self.folder,
            "port": self.port,
        }
        settings |= {"fsync": "off", "shared_buffers": "16MB"}
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                [binaries() / "postgres", "-D", "cluster", *(f"--{k}={v}" for k, v in settings.items())],
                stdout=log,
                stderr=log,
                **self._as_owner,
            )

        def ready():
            assert self.process.poll() is None, self.log.read_text()
            probe = [binaries() / "pg_isready", "-q", f"--host={self.folder}", f"--port={self.port}"]
            return subprocess.run([*probe, "--username=admin", "--dbname=postgres"]).returncode == 0

        wait_until(ready)
        return self

    def stop(self, how="fast"):
        """After a `crash`, the next start recovers from the write-ahead log."""
        self.process.send_signal(SHUTDOWNS[how])
        self.process.wait(PATIENCE)

    def close(self):
        if self.process.poll() is None:
            self.stop("crash")
        shutil.rmtree(self.folder)

    def new_database(self, options=""):
        """The URL of an empty database."""
        name = f"test_{next(self._numbers)}"
        self.sql(f"CREATE DATABASE {name} OWNER {USER} {options}")
        return f"postgresql://{USER}:{PASSWORD}@127.0.0.1:{self.port}/{name}"

    def sql(self, statement, url="/postgres"):
        """Runs a statement as the superuser, in the database of `url`, and returns any rows."""
        import psycopg

        name = url.rpartition("/")[2]
        with psycopg.connect(
            host=str(self.folder), port=self.port, user="admin", dbname=name, autocommit=True
        ) as db:
            cursor = db.execute(statement)
            return cursor.fetchall() if cursor.description else None
