"""A server's users, who send each request again until it is acknowledged, and a record of what was."""

import time
from typing import NamedTuple

from corehill import Client, Refusal, ServerUnreachable, requests
from tests.support.servers import PASSWORD, PATIENCE

HOST = "host"
WAYS_TO_LEAVE = ("is banned", "is banned with their entries", "is deleted", "deletes their account")
_PAUSE_SECONDS = 0.05
_LONGEST_PAUSE_SECONDS = 1.0


class Acknowledged(NamedTuple):
    entry: int
    player: str
    request: requests.Submit | requests.EnterTournament
    at: float


class Abandoned(Exception):
    """The run has failed elsewhere."""


class People:
    """Any number of threads may use it."""

    def __init__(self, server):
        self.server = server
        self.acknowledged = []
        self.imports = []
        self.departures = {}
        self.told_unavailable = 0
        self._clients = {}
        self._abandoned = False
        self.join(HOST, server.host_key)

    def close(self):
        self._abandoned = True
        for client in list(self._clients.values()):
            client.close()

    def join(self, name, join_code=""):
        if not self.call(name, requests.Register(name=name, password=PASSWORD, join_code=join_code)):
            self.call(name, requests.LogIn(name=name, password=PASSWORD))

    def hang_up(self, name):
        if client := self._clients.pop(name, None):
            client.close()

    def leave(self, name, how):
        if how == "deletes their account":
            self.call(name, requests.DeleteAccount(password=PASSWORD))
        elif how == "is deleted":
            self.call(HOST, requests.DeletePlayer(player=name))
        else:
            self.call(HOST, requests.BanPlayer(player=name, remove_entries=how != "is banned"))
        self.departures[name] = how
        self.hang_up(name)

    def enter(self, name, request):
        entry = self.call(name, request).id
        self.acknowledged.append(Acknowledged(entry, name, request, time.time()))
        return entry

    def import_folder(self, league, folder):
        def imported():
            ran = self.server.admin("import", league, folder)
            assert "Traceback" not in ran.stderr, ran.stderr
            return ran.returncode == 0

        self.wait_until(imported)
        self.imports.append(folder)

    def is_waiting(self, name, entry):
        """A list costs the server far less than `get_entry`, which works out the entry's progress."""
        [info] = self.call(name, requests.ListEntries(player=name, before=entry + 1, limit=1))
        assert info.id == entry
        return info.status == "waiting"

    def wait_for(self, name, entry):
        """Asking is quicker here than subscribing, since announcements keep a quarter of a second apart."""
        self.wait_until(lambda: not self.is_waiting(name, entry))

    def call(self, name, request):
        """Gives None if the request is not safe to repeat, and is refused after an answer was lost.

        The lost one has then taken effect, which the audit confirms.
        """
        may_have_worked = False

        def attempt():
            nonlocal may_have_worked
            try:
                if name not in self._clients:
                    self._clients[name] = Client(self.server.address)
                return [self._clients[name].call(request)]
            except ServerUnreachable:
                may_have_worked = True
            except Refusal as refusal:
                if refusal.code == "unavailable":
                    self.told_unavailable += 1
                    may_have_worked = True
                elif may_have_worked and not request.is_retry_safe() and refusal.code != "internal":
                    return [None]
                elif refusal.code != "limit":
                    raise
            return None

        return self.wait_until(attempt)[0]

    def wait_until(self, condition):
        """It asks less and less often, so that those who wait leave the server to those who work."""
        deadline, pause = time.monotonic() + PATIENCE, _PAUSE_SECONDS
        while not self._abandoned:
            if value := condition():
                return value
            assert time.monotonic() < deadline, f"still not true after {PATIENCE} s"
            time.sleep(pause)
            pause = min(1.3 * pause, _LONGEST_PAUSE_SECONDS)
        raise Abandoned
