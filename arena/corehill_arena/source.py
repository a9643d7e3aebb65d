"""The one reader of source files, for every language, however an editor saved them."""

import codecs
import re
from pathlib import Path

from corehill_arena.diagnostics import InputError, blaming
from corehill_arena.text import without_stray_joiners

MAX_SOURCE_BYTES = 64 * 1024

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WIDEST_ENCODING = 4
_LINE_END = re.compile("\r\r\n|\r\n|[\r\x85\u2028\u2029]")
_ODD_SPACE = re.compile(r"[^\S\n\t ]")
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060\xad]")
_DOS_END_OF_FILE = "\x1a"
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_DOCUMENT_FORMATS = {b"{\\rtf": "rich text", b"PK\x03\x04": "a zip or office document", b"%PDF": "a PDF"}


def read_source(path: Path, limit: int = MAX_SOURCE_BYTES) -> str:
    """The normalised text of a file of at most `limit` bytes, counted as UTF-8."""
    most_bytes = _WIDEST_ENCODING * (limit + 1)
    try:
        with path.open("rb") as file:
            data = file.read(most_bytes + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.", "Check the path.") from error
    with blaming(path):
        if len(data) > most_bytes:
            raise _too_long(limit)
        return normalise(decode(data), limit)


def decode(data: bytes) -> str:
    """Text from UTF-8, UTF-16, UTF-32 or Windows-1252 bytes."""
    for signature, kind in _DOCUMENT_FORMATS.items():
        if data.startswith(signature):
            raise InputError(f"This is {kind}, not plain text.", "Save it as plain text (UTF-8).")
    encoding = _marked_encoding(data)
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(
                f"The text starts as {encoding.removesuffix('-sig').upper()} but breaks at byte "
                f"{error.start}.",
                "Save it again as UTF-8.",
            ) from error
        return _decode_legacy(data)


def normalise(text: str, limit: int = MAX_SOURCE_BYTES) -> str:
    """Text with plain line ends and spaces, and no invisible marks. Doing it twice changes nothing."""
    if "\0" in text:
        raise InputError("This is binary data, not text.", "Save the source as plain text (UTF-8).")
    text = _ODD_SPACE.sub(" ", _LINE_END.sub("\n", without_stray_joiners(_INVISIBLE.sub("", text)))).rstrip(
        _DOS_END_OF_FILE
    )
    encoded = text.encode(errors="replace")
    if len(encoded) > limit:
        raise _too_long(limit)
    return encoded.decode()


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows itself by a zero byte beside each ASCII character.
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if len(data) % 2 == 0 and max(even, odd) > len(data) // 4 and min(even, odd) <= len(data) // 16:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode_legacy(data: bytes) -> str:
    """Windows-1252, unless it is mostly UTF-8 with a few such bytes pasted in."""
    text = data.decode(errors="surrogateescape")
    strays = len(_STRAY_BYTE.findall(text))
    if sum(not char.isascii() for char in text) <= 2 * strays:
        return data.decode("cp1252", errors="replace")
    return _STRAY_BYTE.sub(lambda stray: _decode_legacy(stray[0].encode(errors="surrogateescape")), text)


def _too_long(limit: int) -> InputError:
    return InputError(f"The text is longer than the limit of {limit:,} bytes.", "Shorten it.")
