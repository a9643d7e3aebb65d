"""Asking for passwords and other secrets, at a terminal or from a pipe."""

import getpass
import sys
from typing import Annotated

import typer

from corehill.cli.output import complain
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.source import decode_password

PasswordStdin = Annotated[
    bool, typer.Option("--password-stdin", help="Read the password from standard input, not a prompt.")
]

_MAX_STDIN_BYTES = 16 * 1024


def piped(*wanted: str) -> list[str]:
    """A line for each thing `wanted`. Only line ends are removed, since spaces may be part of it."""
    if sys.stdin.isatty():
        return [prompt(f"{one.capitalize()}: ") for one in wanted]
    text = decode_password(sys.stdin.buffer.read(_MAX_STDIN_BYTES))
    lines = [line.rstrip("\r") for line in text.split("\n")][: len(wanted)]
    if len(lines) < len(wanted) or not all(lines):
        each = ", one a line" if len(wanted) > 1 else ""
        raise InputError(
            f"Standard input has no password to read. Pipe in the {' and the '.join(wanted)}{each}."
        )
    return lines


def current_password(from_stdin: bool, question: str = "Password: ") -> str:
    return piped("password")[0] if from_stdin else prompt(question)


def new_password(from_stdin: bool, question: str = "New password: ") -> str:
    if from_stdin:
        return piped("password")[0]
    while (password := prompt(question)) != prompt("Type it again: "):
        complain("The two differ. Try again.")
    return password


def prompt(question: str) -> str:
    if not sys.stdin.isatty():
        raise InputError("There is no terminal to ask for a password on. Use --password-stdin.")
    try:
        return getpass.getpass(question)
    except KeyboardInterrupt:
        complain("")  # The shell's prompt belongs on a line of its own.
        raise
