"""The one reader of source files, for every language, however an editor saved them."""

import codecs
import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from corehill_arena.support.arguments import warn_caller
from corehill_arena.support.diagnostics import InputError, blaming
from corehill_arena.support.text import without_stray_joiners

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
_XML_ENCODING = re.compile(rb"""\s*<\?xml\s[^>]{0,80}?encoding\s*=\s*["']([\w.-]{1,40})["']""")
# Windows writes these wider code pages under the names of the standards that they extend.
_WIDER_PAGES = {
    "ascii": "cp1252",
    "iso8859-1": "cp1252",
    "shift_jis": "cp932",
    "gb2312": "gb18030",
    "big5": "cp950",
    "euc_kr": "cp949",
}
_ISO_2022_KANJI = b"\x1b$B"
_LONGEST_SAMPLE = 40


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
        return normalise(decode(data, str(path)), limit)


def programs_in(folder: Path, extensions: Iterable[str], but: Iterable[str] = ()) -> list[Path]:
    """In order of name. Hidden files are passed over, and the `.txt` that Notepad adds is looked past."""
    endings = tuple({*extensions} - {*but})
    try:
        inside = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
    except OSError as error:
        raise InputError(f"Cannot read the folder {folder}: {error.strerror}. Name another.") from error
    return [path for path in inside if path.name.lower().removesuffix(".txt").endswith(endings)]


def decode(data: bytes, file: str = "source") -> str:
    """Text from Unicode or a code page. Issues an `InputWarning` where the code page is not sure."""
    if data.isascii() and _ISO_2022_KANJI in data:
        with suppress(UnicodeDecodeError):
            return data.decode("iso2022_jp_ext")
    if (text := _decode_unicode(data)) is not None or (text := _decode_declared(data)) is not None:
        return text
    _check_is_text(data.decode("latin-1"))
    from corehill_arena.support.code_pages import Guess, guess

    mixed = _decode_mixed(data)
    text, page, sure = Guess(mixed, "UTF-8 with some Windows-1252", False) if mixed else guess(data)
    if not sure:
        lines = enumerate(_LINE_END.sub("\n", text).split("\n"), 1)
        number, line = next(((number, line) for number, line in lines if not line.isascii()), (1, ""))
        sample = re.sub(r"^[\x00-\x7f]*\s", "", line)[:_LONGEST_SAMPLE].strip()
        warn_caller(
            f"{file}:{number}: warning: The file is not UTF-8, and its encoding is a guess: {page}, "
            f"which gives `{sample}`. Save it as UTF-8 to be sure of its letters."
        )
    return text


def decode_password(data: bytes) -> str:
    """Never a guess, since the same bytes must always open the same account."""
    if (text := _decode_unicode(data)) is not None:
        return text
    warn_caller(
        "warning: The password is not UTF-8, so it was read as Windows-1252. "
        "If it is in another encoding, it will not match when typed: pipe it as UTF-8."
    )
    return _decode_mixed(data) or data.decode("cp1252", errors="replace")


def normalise(text: str, limit: int = MAX_SOURCE_BYTES) -> str:
    """Text with plain line ends and spaces, and no invisible marks. Doing it twice changes nothing."""
    _check_is_text(text)
    text = _ODD_SPACE.sub(" ", _LINE_END.sub("\n", without_stray_joiners(_INVISIBLE.sub("", text)))).rstrip(
        _DOS_END_OF_FILE
    )
    encoded = text.encode(errors="replace")
    if len(encoded) > limit:
        raise _too_long(limit)
    return encoded.decode()


def _check_is_text(text: str) -> None:
    if "\0" in text:
        raise InputError("This is binary data, not text.", "Save the source as plain text (UTF-8).")


def _decode_unicode(data: bytes) -> str | None:
    for signature, kind in _DOCUMENT_FORMATS.items():
        if data.startswith(signature):
            raise InputError(f"This is {kind}, not plain text.", "Save it as plain text (UTF-8).")
    encoding = _marked_encoding(data)
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            name = encoding.removesuffix("-sig").upper()
            message = f"The text starts as {name} but breaks at byte {error.start}."
            raise InputError(message, "Save it again as UTF-8.") from error
        return None


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows itself by a zero byte beside each ASCII character.
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if len(data) % 2 == 0 and max(even, odd) > len(data) // 4 and min(even, odd) <= len(data) // 16:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode_declared(data: bytes) -> str | None:
    """By the code page that an XML declaration names, if there is such a page and the bytes fit it."""
    if declared := _XML_ENCODING.match(data):
        with suppress(LookupError, UnicodeError):
            page = codecs.lookup(declared[1].decode()).name
            # Python also has codecs that are no code pages, such as those for escapes.
            if rb"<\u0041>".decode(page) == r"<\u0041>":
                return data.decode(_WIDER_PAGES.get(page, page))
    return None


def _decode_mixed(data: bytes) -> str | None:
    """The text, if it is mostly UTF-8 with a few Windows-1252 bytes pasted in."""
    text = data.decode(errors="surrogateescape")
    if sum(not char.isascii() for char in text) <= 2 * len(_STRAY_BYTE.findall(text)):
        return None
    return _STRAY_BYTE.sub(
        lambda stray: stray[0].encode(errors="surrogateescape").decode("cp1252", errors="replace"), text
    )


def _too_long(limit: int) -> InputError:
    return InputError(f"The text is longer than the limit of {limit:,} bytes.", "Shorten it.")
