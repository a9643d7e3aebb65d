import os
import subprocess
import sys
import warnings

import pytest

import corehill
from corehill_arena.support.diagnostics import InputWarning
from corehill_arena.support.source import decode, decode_password
from corehill_arena.support.toml_files import read_toml

RUSSIAN = ("Бомбардировщик", "Копирует себя в соседнее ядро и набирает очки")
JAPANESE = ("爆撃機", "隣のコアに自分をコピーして得点を表示する")
HEADERS = {
    "cp1251": RUSSIAN,
    "koi8-r": RUSSIAN,
    "cp866": RUSSIAN,
    "shift_jis": JAPANESE,
    "euc-jp": JAPANESE,
    "iso2022_jp": JAPANESE,
    "gbk": ("轰炸机", "把自己复制到相邻的核心并且开始得分"),
    "big5": ("轟炸機", "把自己複製到相鄰的核心並且開始得分"),
    "euc-kr": ("폭격기", "자신을 옆 코어에 복사하고 점수를 얻습니다"),
    "cp1250": ("Łowca", "Kopiuje się do sąsiedniego rdzenia i zdobywa punkty"),
    "cp1252": ("Bête noire", "Se copie à côté, très vite"),
}


def warrior(name, strategy="Scores."):
    return f";name {name}\n;strategy {strategy}\nloop: ISC !F\nNXT loop\n"


def read(data):
    with warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("always")
        return decode(data), [str(one.message) for one in warned]


@pytest.mark.filterwarnings("ignore::corehill_arena.support.diagnostics.InputWarning")
@pytest.mark.parametrize("page", HEADERS)
def test_a_short_header_is_read_rightly(page, tmp_path):
    (tmp_path / "a.core").write_bytes(warrior(*HEADERS[page]).encode(page))
    assembly = corehill.assemble(tmp_path / "a.core").checked()
    assert (assembly.name, assembly.strategy) == HEADERS[page]


@pytest.mark.parametrize("page", HEADERS)
def test_no_scrap_of_text_is_misread_in_silence(page):
    words = " ".join(HEADERS[page])
    for scrap in {words[start : start + length] for start in range(len(words)) for length in (1, 2, 5)}:
        data = warrior(scrap).encode(page)
        text, warned = read(data)
        is_also_utf8 = data.decode(errors="replace").encode() == data
        assert text == warrior(scrap) or warned or is_also_utf8


@pytest.mark.parametrize(
    "name",
    [
        "Søren & José",
        "Þórður",
        "äöü",
        "x² ± y³",
        "±½",
        "»»» go «««",
        "„Größe“",
        "¿Qué?",
        "Åsa Núñez",
        "après «\xa0%\xa0»",
        "vóór één geïnstalleerd",
    ],
)
def test_windows_1252_stays_itself(name):
    assert read(warrior(name).encode("cp1252"))[0] == warrior(name)


@pytest.mark.parametrize(
    ("page", "text"),
    [
        ("cp1252", "Müller's Café — “quoted”"),
        ("cp1251", " ".join(RUSSIAN)),
        ("cp932", "セグメンテーションフォルト"),
    ],
)
def test_a_sure_reading_gets_no_warning(page, text):
    assert read(warrior(text).encode(page)) == (warrior(text), [])


@pytest.mark.filterwarnings("ignore::corehill_arena.support.diagnostics.InputWarning")
def test_a_shift_jis_trail_byte_is_no_backslash(tmp_path):
    (tmp_path / "a.toml").write_bytes('title = "得点の一覧表"'.encode("shift_jis"))
    assert read_toml(tmp_path / "a.toml") == {"title": "得点の一覧表"}


@pytest.mark.parametrize(("page", "word"), [("KOI8-R", "я"), ("Shift_JIS", "表"), ("ISO-8859-2", "ą")])
def test_xml_is_read_as_it_declares_unless_it_was_saved_again_as_utf8(page, word):
    text = f'<?xml version="1.0" encoding="{page}"?><scenario>{word}</scenario>'
    assert read(text.encode(page)) == read(text.encode()) == (text, [])


@pytest.mark.parametrize(
    "page", ["nonsense", "utf-8", "utf-16", "unicode_escape", "hex", "idna", "undefined"]
)
def test_a_false_declaration_is_passed_over(page):
    text = f'<?xml version="1.0" encoding="{page}"?><scenario>Café \\u0041</scenario>'
    assert read(text.encode("cp1252"))[0] == text


def test_a_password_is_never_guessed_at():
    data = RUSSIAN[1].encode("cp1251")
    with pytest.warns(InputWarning, match="pipe it as UTF-8"):
        assert decode_password(data) == data.decode("cp1252")


def test_the_command_warns_in_one_line_and_writes_utf8_to_a_pipe(tmp_path):
    (tmp_path / "я.dice").write_bytes("halt\n# name: Привет".encode("cp1251"))
    done = subprocess.run(
        [sys.executable, "-c", "from corehill.cli import main; main()", "check", "я.dice"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
        capture_output=True,
        check=True,
    )
    assert "я.dice" in done.stdout.decode()
    assert done.stderr.decode().splitlines() == [
        "я.dice:2: warning: The file is not UTF-8, and its encoding is a guess: Windows-1251 (Cyrillic), "
        "which gives `Привет`. Save it as UTF-8 to be sure of its letters."
    ]
