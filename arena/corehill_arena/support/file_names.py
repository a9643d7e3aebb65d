"""Names under which a stranger's file can be saved, on any system."""

import re
from collections.abc import Sequence

from corehill_arena.support.text import MAX_NAME_LENGTH, printable, slug

_MOST_BYTES = 200
_FORBIDDEN = re.compile(r'[<>:"/\\|?*\ufffd]')
_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9\xb9\xb2\xb3]) *(\.|$)", re.IGNORECASE)
# Such a name would be hidden, or be taken for an option, a home folder or a spreadsheet's formula.
_ODD_START = re.compile(r"[\s.~'=+@\uff1d\uff0b\uff0d\uff20-]|$")


def file_name_of(imported_as: str, warrior: str, extensions: Sequence[str]) -> str:
    """Its file's name where that is safe and has one of `extensions`. Otherwise a safe one like it."""
    name = _FORBIDDEN.sub("_", printable(imported_as or slug(warrior, MAX_NAME_LENGTH)))
    if _ODD_START.match(name) or _DEVICE.match(name):
        name = f"_{name}"
    if len(name.encode()) > _MOST_BYTES:
        name = name.encode()[: _MOST_BYTES - 20].decode(errors="ignore")
    if name.lower().removesuffix(".txt").endswith(tuple(extensions)) and name[-1] not in " .":
        return name
    return name + _FORBIDDEN.sub("_", printable(extensions[0]))
