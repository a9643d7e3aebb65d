"""Making workers fail. Python runs a `sitecustomize` in every process, so the product needs no switch."""

import os
from contextlib import contextmanager

ERROR = "this match always fails"
RAISES, KILLS = 0xA1, 0xA2
"""A match with the `scorer` of one of these fails on every worker."""

_SITECUSTOMIZE = f"""
import os, signal, sys
from pathlib import Path

FAULT = Path(__file__).with_name("fault")


def fault():
    try:
        return FAULT.read_text()
    except FileNotFoundError:
        return ""


if "serve" in sys.orig_argv:  # A crowd's password hashes would take longer than its matches.
    import argon2, functools

    argon2.PasswordHasher = functools.partial(argon2.PasswordHasher, 1, 8, 1)

if "corehill_server.running.scheduler.worker_process" in sys.orig_argv:
    if fault() == "cannot start":
        with FAULT.with_name("starts").open("a") as starts:
            starts.write("x")
        os._exit(1)
    from msgspec.structs import replace
    from corehill_arena.game import registry

    def play(match, between_rounds, real=registry.play):
        holds = lambda points: registry.game_named("cores").assemble(f"ISC !{{points:X}}\\nJMP !0", {{}}).code
        now = fault()
        if now == "raises" or holds({RAISES}) in match.programs:
            raise RuntimeError({ERROR!r})
        if now == "dies" or holds({KILLS}) in match.programs:
            os.kill(os.getpid(), signal.SIGKILL)
        result = real(match, between_rounds)
        if now == "misfits":
            return replace(result, rounds=result.rounds[1:], verdict=None)
        return result

    registry.play = play
"""


class Sabotage:
    """It affects the workers of any server or `worker` command that is started with its `variables`."""

    def __init__(self, folder):
        folder.mkdir(parents=True)
        (folder / "sitecustomize.py").write_text(_SITECUSTOMIZE)
        self.variables = {"PYTHONPATH": os.pathsep.join(filter(None, [str(folder), os.getenv("PYTHONPATH")]))}
        self._folder = folder

    @property
    def failed_starts(self):
        starts = self._folder / "starts"
        return starts.stat().st_size if starts.exists() else 0

    @contextmanager
    def every_worker(self, fault):
        """`raises`, `dies` or `misfits` at every job, or `cannot start`."""
        (self._folder / "fault").write_text(fault)
        try:
            yield
        finally:
            (self._folder / "fault").unlink()


def with_variables(variables, *command):
    return ["env", *(f"{name}={value}" for name, value in variables.items()), *command]
