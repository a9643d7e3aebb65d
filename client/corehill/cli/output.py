"""Everything that commands print passes through here, so users' text never steers a terminal."""

import json
import math
import re
import shlex
import sys
from typing import TYPE_CHECKING

import msgspec

from corehill.cli.options import chosen_server, known_contact
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.support.contact import with_contact
from corehill_arena.support.diagnostics import Diagnostic
from corehill_arena.support.text import printable

if TYPE_CHECKING:
    from rich.console import Console

# Into a pipe or a file, nothing is wrapped or cut.
_UNBOUNDED_WIDTH = 10_000


class _Printed:
    """What this run of the command has printed, so that a failure can end its JSON properly."""

    json = False
    complaint = ""

    def reset(self) -> None:
        self.json, self.complaint = False, ""


printed = _Printed()


def console(stderr: bool = False) -> "Console":
    from rich.console import Console

    width = None if (sys.stderr if stderr else sys.stdout).isatty() else _UNBOUNDED_WIDTH
    return Console(stderr=stderr, width=width, markup=False, emoji=False, highlight=False)


def say(text: str = "", style: str = "") -> None:
    """Prose, wrapped between words."""
    console().print(printable(with_contact(text, known_contact()), keep="\n"), style=style)


def reflowed(text: str) -> str:
    """Prose without the line breaks of its file. Paragraphs, lists and indented lines stay."""
    return re.sub(r"(?m)^(\S.*)\n(?=[^\s*|-])", r"\1 ", text.strip())


def show_verbatim(text: str) -> None:
    print(printable(text, keep="\n\t").rstrip("\n"))


def complain(text: str) -> None:
    """A refusal or a warning, on standard error."""
    printed.complaint = text = with_contact(text, known_contact())
    sys.stdout.flush()
    print(printable(text, keep="\n"), file=sys.stderr)


def show_json(value: object) -> None:
    """One line of ASCII."""
    printed.json = True
    print(json.dumps(msgspec.to_builtins(value)), flush=True)


def show_diagnostics(diagnostics: list[Diagnostic], file: object) -> None:
    for diagnostic in diagnostics:
        complain(diagnostic.render(str(file)))


def command_line(*words: object, local: bool = False) -> str:
    """A `corehill` command, ready to paste. A `local` one takes no server."""
    server = [] if local or not chosen_server() else ["--server", chosen_server()]
    return printable(shlex.join(["corehill", *map(str, [*words, *server])]))


def hint(purpose: str, *words: object, local: bool = False) -> None:
    """The natural next command."""
    from rich.text import Text

    line = Text.assemble((printable(f"{purpose}: "), "dim"), (command_line(*words, local=local), "cyan"))
    console().print(line, soft_wrap=True)


def flag(name: str, value: object) -> list[object]:
    """The words of an option for a hint. There are none if it was not given."""
    return [] if value is None else [name, value]


def counted(number: int, noun: str) -> str:
    """Such as "1 word" and "1,200 words". The noun may be given in the plural."""
    noun = noun.removesuffix("s")
    return f"{number:,} {noun}{'' if number == 1 else 'es' if noun.endswith('ch') else 's'}"


def describe_refusal(refusal: Refusal) -> str:
    lines = [refusal.message, *(diagnostic.render("source") for diagnostic in refusal.diagnostics)]
    if refusal.code == ErrorCode.LOGIN_REQUIRED:
        lines.append(f"Run `{command_line('login', 'NAME')}`, or `{command_line('register', 'NAME')}`.")
    if refusal.retry_after and "try again" not in refusal.message.lower():
        lines.append(f"Try again in {counted(math.ceil(refusal.retry_after), 'second')}.")
    return "\n".join(lines)
