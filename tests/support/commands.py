"""Running the `corehill` command inside the test's process, which is far quicker than starting another."""

import contextlib
import io
import json
import shlex
from pathlib import Path
from typing import NamedTuple
from unittest import mock

from corehill.cli import main
from corehill_arena.support.bundled import BUNDLED_LEAGUES, EXAMPLES

MINER = EXAMPLES / "miner.core"
WEED = EXAMPLES / "weed.core"
ADDITION = BUNDLED_LEAGUES / "tle" / "addition.tle"
ECHO = BUNDLED_LEAGUES / "dice" / "echo.dice"
MAZE = BUNDLED_LEAGUES / "missions" / "maze.core"
MAZE_SCENARIO = MAZE.with_suffix(".xml")


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def json_lines(self):
        return [json.loads(line) for line in self.out.splitlines()]

    def suggestion(self, purpose):
        """The words after `corehill` in the command that was printed for `purpose`."""
        [line] = [line for line in (self.out + self.err).splitlines() if line.startswith(f"{purpose}: ")]
        return shlex.split(line.removeprefix(f"{purpose}: corehill "))


class _Screen(io.StringIO):
    def isatty(self):
        return True


def written(name, text, encoding="utf-8"):
    Path(name).write_bytes(text.encode(encoding))
    return name


def attempt(*words, stdin=b"", terminal=False):
    out, err = _Screen() if terminal else io.StringIO(), io.StringIO()
    status = 0
    with (
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
        mock.patch("sys.stdin", io.TextIOWrapper(io.BytesIO(stdin))),
    ):
        try:
            main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
    return Outcome(status, out.getvalue(), err.getvalue())


def corehill(*words, **options):
    outcome = attempt(*words, **options)
    assert outcome.status == 0, outcome.err
    return outcome


def refused(*words, **options):
    """The cause, from a command that must fail."""
    outcome = attempt(*words, **options)
    assert outcome.status in (1, 2), outcome.out
    return outcome.err
