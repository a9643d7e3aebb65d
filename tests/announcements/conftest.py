import json
import threading
import time
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any, NamedTuple

import pytest

from tests.support.servers import wait_until


class Post(NamedTuple):
    at: float
    target: str
    body: Any


class Chat(ThreadingHTTPServer):
    """A mock service on loopback. `answers` has, by name, the replies to give before the usual 204.

    A reply is a status with headers and a body, or a function of the handler.
    """

    token = "s3cr3t-t0ken"

    def __init__(self, tls=None):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.posts, self.answers, self.closing = {}, {}, threading.Event()
        self.origin = f"{'https://localhost' if tls else 'http://127.0.0.1'}:{self.server_port}"
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        threading.Thread(target=self.serve_forever, args=[0.05], daemon=True).start()

    def table(self, name, form="json", **more):
        keys = {"url": f"{self.origin}/{name}/{self.token}", "format": form, **more}
        return "[[webhooks]]\n" + "".join(f"{key} = {json.dumps(value)}\n" for key, value in keys.items())

    def wait_for(self, name, count):
        wait_until(lambda: len(self.posts.get(name, [])) >= count)
        return self.posts[name]

    def hang(self, handler):
        self.closing.wait()


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        name, body = self.path.split("/")[1], json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        answer = (self.server.answers.get(name) or [(204, {}, b"")]).pop(0)
        self.server.posts.setdefault(name, []).append(Post(time.time(), self.path, body))
        with suppress(OSError):
            if callable(answer):
                answer(self)
                return
            self.send_response(answer[0])
            for header in answer[1].items():
                self.send_header(*header)
            self.end_headers()
            self.wfile.write(answer[2])

    def log_message(self, *_):
        pass


@pytest.fixture
def start_chat():
    started = []

    def start(tls=None):
        started.append(Chat(tls))
        return started[-1]

    yield start
    for chat in started:
        chat.closing.set()
        chat.shutdown()
        chat.server_close()


@pytest.fixture
def chat(start_chat):
    return start_chat()
