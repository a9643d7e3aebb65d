"""Someone in one role who asks a server everything, and keeps every byte that comes back."""

import json
import zlib
from typing import NamedTuple
from urllib.parse import urlencode, urlsplit

import msgpack

from corehill_server.edge.web.api import API
from corehill_server.edge.web.previews import PAGES
from tests.privacy import examples
from tests.privacy.planting import PLACES, SOURCES
from tests.support.golf import solution
from tests.support.lines import Tcp
from tests.support.previews import fetch
from tests.support.servers import scorer


class Answer(NamedTuple):
    kind: str
    """A request's type, or `GET`."""
    question: str
    outcome: str
    """`ok`, or the code of the refusal."""
    sent: bytes


class Visitor:
    def __init__(self, server, role, token):
        self.server, self.role, self.token = server, role, token
        self.answers = []
        self._streams_drawn = set()
        self.line = Tcp(server)
        self.ask("hello", protocol=1)
        if token:
            self.ask("resume", token=token)

    def ask(self, kind, /, **fields):
        reply = self.line.ask(kind, **fields)
        assert reply, f"the connection closed at {kind} {fields}"
        self._keep(kind, fields, reply.get("code", "ok"), [reply, *self.line.events])
        self.line.events.clear()
        return reply

    def ask_all(self, table):
        """The replies, by question."""
        return {
            (kind, json.dumps(fields)): self.ask(kind, **fields) | {"id": 0}
            for kind, listed in table.items()
            for fields in listed
        }

    def get(self, path):
        headers = {"Authorization": f"Bearer {self.token}"} if self.token else {}
        response = fetch(self.server, path, headers)
        outcome = "ok" if response.status == 200 else str(response.status)
        self.answers.append(Answer("GET", path, outcome, response.body))
        return outcome, response.body

    def preview(self, things, with_pictures=False):
        """Every page and badge, by path. A page's tags hold a hash of what its picture shows."""
        pages = examples.pages(things)
        assert pages.keys() == PAGES.keys(), "add the page to tests/privacy/examples.py"
        listed = [urlsplit(f"/{path}") for paths in pages.values() for path in paths]
        paths = [page.geturl() for page in listed] + [f"/badges/{entry}.svg" for entry in things.entries]
        if with_pictures:
            paths += [page._replace(path=f"/previews{page.path}.png").geturl() for page in listed]
        return {path: self.get(path) for path in paths}

    def browse(self, things):
        """Every route of the API with its request's examples, and then the other pages and feeds."""
        table = examples.reads(things) | examples.analyses(things)
        for route, request in API.items():
            in_path = {part.strip("{}") for part in route.split("/") if "{" in part}
            fitting = [fields for fields in table[request.tag()] if in_path <= fields.keys()]
            fitting = [fields for fields in fitting if "entries" not in fields]  # A URL takes no list.
            assert fitting, f"no example of {request.tag()} fits the route {route}"
            for fields in fitting:
                query = {key: json.dumps(one).strip('"') for key, one in fields.items() if key not in in_path}
                self.get(f"/api/{route.format(**fields)}?{urlencode(query)}")
        for path in (
            "/",
            "/embed/matches/1",
            "/api",
            "/healthz",
            "/metrics",
            "/corehill.db",
            "/static/../corehill.db",
        ):
            self.get(path)
        for player in examples.PLAYERS:
            self.get(f"/feeds/{player}.atom")
        for contest in things.contests:
            self.get(f"/results/{contest}.csv")

    def watch_everything(self, things):
        channels = [f"league:{hill}" for hill in things.hills]
        for channel in ["main", "tournament:show", *channels]:
            self._watch("watch_channel", channel=channel)
        for match in things.matches:
            self._watch("watch_match", match=match, paused=True)

    def try_everything(self, things):
        """Trials on every board and against every entry. Their matches are then read and watched."""
        trials = [
            *examples.each("league", things.hills, source=scorer(1)),
            *(task | {"source": solution()} for task in things.tasks),
            *examples.each("opponents", [[one] for one in things.entries], league="tiny", source=scorer(1)),
        ]
        for fields in trials:
            for match in self.ask("trial", **fields, live=True).get("result", {}).get("matches", []):
                self.ask("get_match", match=match["id"], trial=True)
                self._watch("watch_match", match=match["id"], trial=True, paused=True)

        versions = {"old": scorer(1), "new": scorer(2), "max_matches": 12}
        for hill in things.hills:
            self.ask("compare", league=hill, **versions)
        self.ask("stop_comparing")

        # Someone who has guessed a program's code must not be told whose it is.
        for hill, secret in [("tiny", "tournament entry"), ("day.hill", "late entry, public contest")]:
            code_alone = "\n".join(line for line in SOURCES[secret].splitlines() if line[0] != ";")
            self.ask("trial", league=hill, source=code_alone.replace("MARK_", "own_"))

    def _watch(self, kind, **fields):
        stream = self.ask(kind, **fields).get("result")
        if stream is None:
            return
        while stream not in self._streams_drawn:
            self._keep(kind, fields, "ok", [self.line.read()])
        for place in range(PLACES):
            self.ask("inspect", stream=stream, place=place)
        self.ask("control", stream=stream, tick=1)
        self.ask("unwatch", stream=stream)

    def _keep(self, kind, fields, outcome, messages):
        self._streams_drawn |= {one["stream"] for one in messages if one["type"] == "frame"}
        pictures = [one.get("result") if kind == "debug" else one for one in messages]
        planes = [
            zlib.decompress(plane) for one in pictures if one for plane in one.get("planes", {}).values()
        ]
        self.answers.append(Answer(kind, json.dumps(fields), outcome, msgpack.packb([messages, planes])))
