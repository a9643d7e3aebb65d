import codecs

import pytest
from hypothesis import given
from hypothesis import strategies as st

from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.source import MAX_SOURCE_BYTES, decode, normalise, read_source
from corehill_arena.toolkit.assembling import Reader

pytestmark = pytest.mark.filterwarnings("ignore::corehill_arena.support.diagnostics.InputWarning")

TEXT = ";name Café — “quoted”\nloop: ISC !F\n\tNXT loop\n"


@pytest.fixture
def read(tmp_path):
    def read_bytes(data):
        (tmp_path / "warrior.core").write_bytes(data)
        return read_source(tmp_path / "warrior.core")

    return read_bytes


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF8 * 2, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "utf-16-le"),
        (b"", "utf-16-be"),
        (codecs.BOM_UTF32_LE, "utf-32-le"),
        (codecs.BOM_UTF32_BE, "utf-32-be"),
        (b"", "cp1252"),
    ],
)
def test_every_way_of_saving_reads_the_same(read, mark, encoding, line_end):
    assert read(mark + TEXT.replace("\n", line_end).encode(encoding)) == TEXT


def test_odd_spaces_become_plain_and_invisible_marks_go():
    assert Reader("a\xa0b\u3000c\td\u200b\u2028e\ufeff\x1a").lines == ["a b c d", "e"]


def test_an_empty_file_is_empty_text(read):
    assert read(b"") == read(codecs.BOM_UTF8) == ""


def test_the_limit_counts_utf8_whatever_the_encoding(read):
    assert len(read(("x" * MAX_SOURCE_BYTES).encode("utf-32"))) == MAX_SOURCE_BYTES
    for data in (b"x" * (MAX_SOURCE_BYTES + 1), b"x" * 10 * MAX_SOURCE_BYTES):
        with pytest.raises(InputError, match="longer than the limit of 65,536 bytes"):
            read(data)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"{\\rtf1 NOP}", "rich text"),
        (b"PK\3\4", "office document"),
        (b"%PDF-1.7", "PDF"),
        (b"\x7fELF\2\1\1\0\0\0\0\0", "binary data"),
        (codecs.BOM_UTF16_LE + b"N\0O", "starts as UTF-16 but breaks"),
        (codecs.BOM_UTF8 + b"\xe9", "starts as UTF-8 but breaks"),
    ],
)
def test_what_is_not_text_is_refused_naming_the_file(read, data, cause):
    with pytest.raises(InputError, match=f"warrior.core: .*{cause}"):
        read(data)


def test_a_missing_file_or_a_folder_is_refused(tmp_path):
    for path in (tmp_path / "absent.core", tmp_path):
        with pytest.raises(InputError, match="Cannot read"):
            read_source(path)


@given(st.binary() | st.text("\r\n\x1a\x85\u200b\ufeff\xa0 x").map(str.encode))
def test_any_bytes_are_refused_or_give_text_that_is_already_normal(data):
    try:
        text = normalise(decode(data))
    except InputError:
        return
    assert normalise(text) == text
    assert "\r" not in text


def test_a_stray_windows_byte_does_not_garble_the_utf_8_around_it():
    assert decode("; Müller, Zoë, Françoise".encode() + b" \x96 ok") == "; Müller, Zoë, Françoise \u2013 ok"
