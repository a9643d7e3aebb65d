"""The installed command on a real terminal: prompts, the progress bar and Ctrl-C."""

import contextlib
import os
import pty
import select
import signal
import subprocess
import time

from tests.support.commands import corehill, written
from tests.support.servers import BIN, PASSWORD, PATIENCE, scorer, tiny_hill


class Terminal:
    def __init__(self, process, screen):
        self.process = process
        self.screen = screen
        self.shown = b""

    def expect(self, text):
        deadline = time.monotonic() + PATIENCE
        while text.encode() not in self.shown:
            assert time.monotonic() < deadline, self.shown[-1000:]
            assert select.select([self.screen], [], [], PATIENCE)[0], self.shown[-1000:]
            self.shown += os.read(self.screen, 65536)

    def answer(self, question, answer):
        self.expect(question)
        os.write(self.screen, f"{answer}\n".encode())


@contextlib.contextmanager
def on_a_terminal(*words):
    screen, device = pty.openpty()
    process = subprocess.Popen(
        [BIN / "corehill", *words],
        stdin=device,
        stdout=device,
        stderr=device,
        env=os.environ | {"TERM": "xterm", "COLUMNS": "80"},
        start_new_session=True,
    )
    os.close(device)
    try:
        yield Terminal(process, screen)
    finally:
        process.kill()
        process.wait()
        os.close(screen)


def test_a_password_is_asked_for_twice_and_never_shown(server, new_name):
    with on_a_terminal("register", new_name) as terminal:
        terminal.answer("Choose a password: ", PASSWORD)
        terminal.answer("Type it again: ", PASSWORD)
        terminal.expect("Registered")
    assert PASSWORD.encode() not in terminal.shown
    assert server.client().login(new_name, PASSWORD).player == new_name


def test_a_wait_shows_its_progress_and_can_be_left(start_server, monkeypatch):
    server = start_server(leagues={"standard.toml": tiny_hill()}, workers=0)
    monkeypatch.setenv("COREHILL_SERVER", server.address)
    corehill("register", "ada", "--password-stdin", stdin=PASSWORD.encode())
    for points in (1, 2):
        corehill("submit", written("early.core", scorer(points)))
    with on_a_terminal("submit", written("late.core", scorer(3)), "--wait") as terminal:
        terminal.expect("Queue position 2")
        terminal.expect("0 of ")
        terminal.process.send_signal(signal.SIGINT)
        terminal.expect("Ask after it: corehill status 3 --wait")
        assert terminal.process.wait(PATIENCE) == 130
    assert "Queue position 2: 0 of " in corehill("status", 3).out
    assert [entry["id"] for entry in corehill("queue", "--json").json["submissions"]] == [2, 3]
    assert "scorer-3" in corehill("queue").out
