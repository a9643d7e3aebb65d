"""A process that compiles every machine when a server or a remote worker starts, so that no player waits."""

import io
import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import redirect_stderr, suppress

from corehill_arena.game.registry import each_game
from corehill_arena.game.warming import warm
from corehill_arena.support.startup import start_quickly
from corehill_arena.support.warming_up import COMPILING
from corehill_server.running.scheduler.worker_process import become_background_process

MOST_SECONDS = 600
"""Whatever is not compiled by then is compiled when it is first used."""
# A process that waits for a machine's lock tries for it every 0.05 s.
_SECONDS_TO_GIVE_WAY = 0.2
_ONLY_PLAYING = "playing"


class Warmer:
    """The parent's side. It does nothing until it is started."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._said = b""

    def start(self, log_format: str, *, only_playing: bool = False) -> None:
        command = [sys.executable, "-P", "-m", __name__, log_format, *[_ONLY_PLAYING] * only_playing]
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)
        assert self._process.stdout is not None
        os.set_blocking(self._process.stdout.fileno(), False)

    def has_yet_to_finish(self, game: str) -> bool:
        if self._process is None or self._process.stdout is None:
            return False
        self._said += self._process.stdout.read(1 << 16) or b""
        return game.encode() not in self._said.split()

    def sweep(self) -> None:
        """Clears the process away once it has ended, however that came about."""
        if self._process and self._process.poll() is not None:
            self.close()

    def close(self) -> None:
        if process := self._process:
            self._process = None
            with process:
                process.kill()


def main(only_playing: bool) -> None:
    """Says each machine's name when it is done."""
    # At a lower priority than the workers', it would be slow to finish what one of them is waiting for.
    out = become_background_process()
    start_quickly()
    signal.alarm(MOST_SECONDS)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    COMPILING.on_change = _give_way
    for game in each_game():
        try:
            # Nobody waits for this, and its notes would mix with the reason why a start is refused.
            with redirect_stderr(io.StringIO()):
                warm(game, only_playing=only_playing)
        except Exception as error:
            print(f"The {game.name} machine cannot be compiled ahead of its use: {error!r}", file=sys.stderr)
        out.write(f"{game.name}\n".encode())
        out.flush()


def _end_with_parent() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)


def _give_way() -> None:
    """Between two kernels, whoever waits for the machine's lock gets it."""
    if not COMPILING.machines:
        time.sleep(_SECONDS_TO_GIVE_WAY)


if __name__ == "__main__":
    if "json" in sys.argv:
        from corehill_server.support import logs

        logs.begin("json")
    with suppress(BrokenPipeError):
        main(_ONLY_PLAYING in sys.argv)
    os._exit(0)
