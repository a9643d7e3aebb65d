"""What the assemblers of the two small computers share."""

import re
from typing import NamedTuple

from corehill_arena.game import Assembly
from corehill_arena.toolkit.assembling import Fault, Token

NAME = re.compile(r"[^\W\d]\w*")
MAX_NAMES = 128
MAX_NAME_LENGTH = 32


def check_room_for(name: Token, defined: int) -> None:
    if len(name.text) > MAX_NAME_LENGTH:
        raise Fault(name, f"{name.quoted} has more than {MAX_NAME_LENGTH} characters.", "Shorten it.")
    if defined >= MAX_NAMES:
        raise Fault(name, f"A program may define at most {MAX_NAMES} names.", "Remove those that are unused.")


class Layout(NamedTuple):
    assembly: Assembly
    lines: dict[int, int]
    """The source line that filled each row or cell."""
