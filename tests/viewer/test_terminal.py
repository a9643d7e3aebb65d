"""The real command, in a pseudo-terminal."""

import os
import pty
import re
import select
import subprocess
import termios
from contextlib import contextmanager
from types import SimpleNamespace

import pytest

from corehill import viewer
from corehill_arena.support.diagnostics import InputError
from tests.support import crawlers
from tests.support.servers import BIN, scorer, tiny_hill, wait_until
from tests.viewer.screens import EXAMPLES

pytestmark = pytest.mark.slow

RESTORED = "\x1b[?1049l"


class Terminal:
    def __init__(self, process, master):
        self.process, self._master, self._read = process, master, b""

    @property
    def output(self):
        while select.select([self._master], [], [], 0)[0]:
            self._read += os.read(self._master, 65536)
        return self._read.decode(errors="replace")

    def expect(self, text):
        def found():
            ended = self.process.poll() is not None
            seen = text in re.sub(r"\x1b\[[0-9;?]*[a-zA-Z]", "", self.output)
            assert seen or not ended, self.output[-3000:]
            return seen

        wait_until(found)

    def type(self, keys):
        os.write(self._master, keys.encode())

    def exit_code(self):
        wait_until(lambda: self.output is not None and self.process.poll() is not None)
        return self.process.returncode


@contextmanager
def terminal(folder, *arguments, **variables):
    master, slave = pty.openpty()
    termios.tcsetwinsize(slave, (24, 80))
    env = {name: value for name, value in os.environ.items() if name not in ("COLUMNS", "LINES", "NO_COLOR")}
    env |= {"TERM": "xterm-256color", "COREHILL_CONFIG": str(folder), **variables}
    process = subprocess.Popen(
        [BIN / "corehill", *arguments], stdin=slave, stdout=slave, stderr=slave, env=env
    )
    try:
        yield Terminal(process, master)
    finally:
        process.kill()
        process.wait()
        os.close(master)
        os.close(slave)


def test_watch_needs_no_numba_and_ends_in_one_line_when_the_server_stops(start_server, tmp_path):
    server = start_server(leagues={"tiny.toml": tiny_hill()})
    player = server.player("ada")
    for points in (3, 9):
        player.wait(player.submit(scorer(points), "tiny").id)
    for module in ("numba", "numpy"):
        (tmp_path / f"{module}.py").write_text("raise SystemExit('a thin client must not import this')")
    with terminal(tmp_path, "watch", COREHILL_SERVER=server.address, PYTHONPATH=str(tmp_path)) as screen:
        screen.expect("scorer-9")
        screen.expect("Memory")
        server.kill()
        screen.expect("Reconnecting")
        assert screen.exit_code() != 0
        afterwards = re.sub(r"\x1b\[[0-9;?<>]*[a-zA-Z]", "", screen.output.rpartition(RESTORED)[2])
        [line] = afterwards.strip().splitlines()
        assert f"Lost the server at {server.address}" in line


def test_a_local_battle_without_colour_quits_cleanly(tmp_path):
    files = [EXAMPLES / "warden.core", EXAMPLES / "driller.core"]
    with terminal(tmp_path, "battle", *files, "--watch", NO_COLOR="1") as screen:
        screen.expect("Warden v Driller")
        screen.expect("aaaa")
        screen.type("\x03")
        assert screen.exit_code() == 0
        assert RESTORED in screen.output


def test_the_debugger_runs_a_file(tmp_path):
    (tmp_path / "q.dice").write_text("26 35\n31 11\n16\n")
    with terminal(tmp_path, "debug", tmp_path / "q.dice") as screen:
        screen.expect("seta 35")
        screen.type("c")
        screen.expect("output Q")
        screen.type("q")
        assert screen.exit_code() == 0


def test_an_installed_plug_in_battles_and_is_debugged(tmp_path):
    path = crawlers.environment_with_crawlers(tmp_path / "site")["PYTHONPATH"]
    slow, fast = tmp_path / "slow.crawl", tmp_path / "fast.crawl"
    slow.write_text(crawlers.SLOW)
    fast.write_text(crawlers.FAST)
    with terminal(tmp_path, "battle", slow, fast, "--watch", PYTHONPATH=path) as screen:
        screen.expect("Slow v Fast")
        screen.expect("8 slabs")
    with terminal(tmp_path, "debug", fast, PYTHONPATH=path) as screen:
        screen.expect("next  slab 0")
        screen.type("ss")
        screen.expect("Slab 4")
        screen.type("e")
        screen.expect("Finished")
        screen.type("q")
        assert screen.exit_code() == 0


def test_without_a_terminal_each_entry_point_says_what_to_do_instead(capsys):
    with pytest.raises(InputError, match=r"Client\.watch"):
        viewer.watch_remote(None, None, "main", 0)
    with pytest.raises(InputError, match="leave out --watch"):
        viewer.watch_local(None, [])
    with pytest.raises(InputError, match="run --trace"):
        viewer.debug(SimpleNamespace(listings=[]), "tle", "a.tle")
    assert capsys.readouterr().out == ""
