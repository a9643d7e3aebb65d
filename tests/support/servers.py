"""Real server processes on loopback, for tests and benchmarks."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

from sqlalchemy import select

from corehill.network.client import Client
from corehill_arena.competition.hills.hill import HOUSE
from corehill_arena.competition.league_files import load_league
from corehill_arena.protocol import requests
from corehill_arena.support.bundled import BUNDLED_LEAGUES
from corehill_server.domain.leagues import seasons
from corehill_server.running.topic_names import topics_of
from corehill_server.store import notices
from corehill_server.store.database import Database
from corehill_server.store.models import Player
from corehill_server.support.server_settings import SITE_FILES

PASSWORD = "correct horse"
PATIENCE = 240
BIN = Path(sys.executable).parent

# Hundreds of servers are started, and most need one machine for a few seconds.
_UNWARMED = {"COREHILL_WARM": "false"}
_BANNER = re.compile(r"listening on \S+:(\d+), and for browsers on \S+:(\d+)\n")
_JSON_BANNER = re.compile(r'listening on \S+, ports (\d+) and (\d+)"')


def scorer(points, name=None):
    """A warrior that scores a fixed number of points (up to 255) and stops, so results are plain."""
    return f";name {name or f'scorer-{points}'}\nISC !{points:X}\nJMP !0\n"


def tiny_hill(places=5, **rules):
    """A league file whose duels take a few milliseconds."""
    lines = "".join(f"{key} = {json.dumps(value)}\n" for key, value in {"places": places, **rules}.items())
    return (
        f'game = "cores"\nformat = "hill"\n[hill]\n{lines}[settings]\nwidth = 4\nheight = 4\nbudget = 8000\n'
    )


def wait_until(condition, patience=PATIENCE):
    """The first true value of `condition`."""
    deadline = time.monotonic() + patience
    while not (value := condition()):
        assert time.monotonic() < deadline, f"still not true after {patience} s"
        time.sleep(0.05)
    return value


class _Process:
    process = None

    def stop(self, how=signal.SIGTERM):
        """Returns the exit code."""
        self.process.send_signal(how)
        return self.process.wait(PATIENCE)

    def kill(self):
        self.stop(signal.SIGKILL)

    def close(self):
        if self.process and self.process.poll() is None:
            self.kill()


class ServerProcess(_Process):
    """`corehill-server serve` in a data folder of its own. A restart keeps the ports.

    `leagues` maps file names to their text, and `bundled` names shipped leagues to copy (True: serve them
    all). `config` goes in corehill.toml, and `limits` in its table of that name.
    """

    def __init__(self, data, *, leagues=None, bundled=(), limits=None, config=None, workers=1, database=None):
        self.data = Path(data)
        self.workers = workers
        self.database = database
        self.port = self.web_port = 0
        self.env = None
        self.log = self.data / "server.log"
        self.command, self.flags = [BIN / "corehill-server"], []
        self._secure = "tls_certificate" in (config or {})
        self._clients = []
        (self.data / "leagues").mkdir(parents=True, exist_ok=True)
        for name, text in (leagues or {}).items():
            self.write_league(name, text)
        for name in () if bundled is True else bundled:
            shutil.copy(BUNDLED_LEAGUES / f"{name}.toml", self.data / "leagues")
            if (BUNDLED_LEAGUES / name).is_dir():
                shutil.copytree(BUNDLED_LEAGUES / name, self.data / "leagues" / name)
        settings = {"bundled_leagues": bundled is True, **(config or {})}
        settings |= {f"limits.{key}": value for key, value in (limits or {}).items()}
        (self.data / "corehill.toml").write_text(
            "".join(f"{k} = {json.dumps(v)}\n" for k, v in settings.items())
        )

    @property
    def address(self):
        return f"{'tls://localhost' if self._secure else '127.0.0.1'}:{self.port}"

    @property
    def url(self):
        return f"http://127.0.0.1:{self.web_port}"

    @property
    def database_url(self):
        return self.database or f"sqlite:///{self.data / 'corehill.db'}"

    def write_site(self, **site):
        """Adds `[site]` to the settings. Its pages are given as their text."""
        for key in site.keys() & {*SITE_FILES}:
            (self.data / f"{key}.md").write_text(site[key])
            site[key] = f"{key}.md"
        with (self.data / "corehill.toml").open("a") as file:
            file.writelines(f"site.{key} = {json.dumps(value)}\n" for key, value in site.items())
        return self

    def write_league(self, name, text):
        path = self.data / "leagues" / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(text)

    def start(self):
        options = {"data": self.data, "workers": self.workers, "port": self.port, "web-port": self.web_port}
        options |= {"database": self.database} if self.database else {}
        flags = [f"--{key}={value}" for key, value in options.items()]
        banner = self.data / "server.out"
        with banner.open("w") as out, self.log.open("a") as err:
            logged_before = err.tell()
            self.process = subprocess.Popen(
                [*self.command, "serve", *flags, *self.flags],
                stdout=out,
                stderr=err,
                env=_UNWARMED | (self.env or os.environ),
            )

        def ports():
            assert self.process.poll() is None, self.log.read_text()
            logged = self.log.read_bytes()[logged_before:].decode(errors="replace")
            return _BANNER.search(banner.read_text()) or _JSON_BANNER.search(logged)

        self.port, self.web_port = map(int, wait_until(ports).groups())
        return self

    def restart(self):
        self.stop()
        return self.start()

    def close_clients(self):
        while self._clients:
            self._clients.pop().close()

    def close(self):
        self.close_clients()
        super().close()

    def admin(self, *arguments, stdin=None):
        """Runs another `corehill-server` command on this server's data."""
        where = [f"--data={self.data}", *([f"--database={self.database}"] if self.database else [])]
        command = [BIN / "corehill-server", *map(str, arguments), *where]
        return subprocess.run(command, input=stdin, capture_output=True, text=True, timeout=PATIENCE)

    def client(self, token=None):
        self._clients.append(Client(self.address, token))
        return self._clients[-1]

    def player(self, name):
        client = self.client()
        client.call(requests.Register(name=name, password=PASSWORD))
        return client

    def host(self, name="teacher"):
        """The first host, by the link in the banner."""
        client = self.client()
        client.register(name, PASSWORD, self.host_key)
        return client

    @property
    def host_key(self):
        return re.search(r"/host\?key=(\S+)", (self.data / "server.out").read_text())[1]

    def afresh(self, league):
        """For a test on a shared server: gives the league a new season, and frees every player's name."""
        self.close_clients()
        with closing(Database(self.database_url)) as database, database.writing(time.time()) as change:
            for player in change.session.scalars(select(Player).where(Player.name != HOUSE)):
                player.name = player.folded_name = f"earlier-{player.id}"
            seasons.begin(change, load_league(self.data / "leagues" / f"{league}.toml"))
            notices.leave(change, topics_of(change.events))
        return self.wait_until_idle()

    def wait_until_idle(self):
        with Client(self.address) as client:
            wait_until(lambda: not client.call(requests.GetQueue()).pending)
        return self


class WorkerProcess(_Process):
    """`corehill-server worker`. `command` stands in for the installed script."""

    def __init__(self, folder, database, *, workers=1, command=(BIN / "corehill-server",)):
        self.log = Path(folder) / "worker.log"
        self._command = [*command, "worker", f"--database={database}", f"--workers={workers}"]

    def start(self):
        """Returns at once. The server's queue tells when the worker has joined."""
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                self._command, stdout=log, stderr=log, cwd=self.log.parent, env=_UNWARMED | os.environ
            )
        return self
