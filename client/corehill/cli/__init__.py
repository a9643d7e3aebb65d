"""The `corehill` command."""

import sys

from corehill_arena.support.startup import start_quickly


def main(arguments: list[str] | None = None) -> None:
    if arguments is None:  # Then the process is ours.
        start_quickly()
    from corehill.cli.app import run

    run(sys.argv[1:] if arguments is None else arguments)
