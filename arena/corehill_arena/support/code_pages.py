"""Telling the code page of a text that is not Unicode.

A source is mostly ASCII, which says nothing of its code page, so only its other words are judged. A few words
are often too little for statistics: whatever reads well as Windows-1252 is therefore taken as that.
"""

import re
from contextlib import suppress
from typing import NamedTuple

WESTERN = "cp1252"
_LIKELY_PAGES = {
    WESTERN: "Windows-1252 (Western European)",
    "cp1250": "Windows-1250 (Central European)",
    "cp1251": "Windows-1251 (Cyrillic)",
    "koi8-u": "KOI8 (Cyrillic)",
    "cp866": "DOS 866 (Cyrillic)",
    "cp932": "Shift-JIS (Japanese)",
    "euc_jis_2004": "EUC-JP (Japanese)",
    "gb18030": "GBK (Simplified Chinese)",
    "cp950": "Big5 (Traditional Chinese)",
    "cp949": "EUC-KR (Korean)",
}
# Greek, Turkish, Hebrew, Arabic, Baltic, Thai and two rarer ones for Cyrillic. These need a clear lead.
_OTHER_PAGES = ["cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp874", "iso8859-5", "mac-cyrillic"]
_DETECTED_AS = {"big5hkscs": "cp950"}

_MOST_BYTES_JUDGED = 8192
_LEAST_BYTES_TO_BE_SURE = 16
_LEAST_CONFIDENCE_TO_BE_SURE = 0.2
_CLEAR_LEAD = 2
_KANA = re.compile("[\u3041-\u30fc]")
_LEAST_KANA = 4
_CONFIDENCE_IN_KANA = 0.4
_FEW_BYTES = 3
_LEAST_CONFIDENCE_IN_FEW_BYTES = 0.15

_WESTERN_ALPHABETS = [
    "àâæçéèêëîïôœùûüÿ",  # French
    "áéèëíïóöúü",  # Dutch
    "äöüßåé",  # German, Swedish, Finnish
    "æøåéóòôè",  # Danish, Norwegian
    "áàéèíìïóòúùüçñ",  # Spanish, Catalan, Italian
    "áàâãçéêíóôõúü",  # Portuguese
    "áðéíóúýþæö",  # Icelandic
]
_ACCENTED = "À-ÖØ-öø-ÿŒœŠšŽžŸ"
_LETTER = f"A-Za-z{_ACCENTED}"
_RARE_IN_WORDS = "\u201aƒ†‡\u02c6‰\u02dc¢£¤¥¦¨¬¯±³¶\u00b8¹¼½¾÷\ufffd"
# What other code pages look like when they are read as Windows-1252.
_GARBLED = re.compile(
    rf"(?<![{_LETTER}])[{_ACCENTED}]{{2,}}(?![{_LETTER}])"  # a word of accented letters only
    rf"|[^\x00-\x7f]{{4}}"
    rf"|[{_RARE_IN_WORDS}][{_LETTER}]|[{_LETTER}][{_RARE_IN_WORDS}]"
    rf"|(?<![{_LETTER}])(?![“„«¿¡\u2018\xa0][{_ACCENTED}][a-z])[^\x00-\x7f]{{2}}(?![a-z])"
    "|\ufffd"
)
# Repeated signs, French quotes with their no-break spaces, and a dash after a soft hyphen.
_ORNAMENT = re.compile(
    rf"([^\x00-\x7f{_ACCENTED}]{{1,2}}?)\1+|(?<![^\x00-\x7f])«\xa0|\xa0»(?![^\x00-\x7f])|\xad\u2013"
)
_LONE_LETTER = re.compile(r"(?<![A-Za-z])[\xc0-\xff](?![a-z]{2})")
# Windows' punctuation where it belongs: a dash or sign on its own, an apostrophe, quotes around a word.
_PUNCTUATION = re.compile(
    rb"(?<!\S)[\x96\x97\xa9\x80](?= )|(?<=[A-Za-z])\x92(?=[a-z])"
    rb"|(?<!\S)\x93(?=[A-Za-z]{2})|(?<=[ -~])[\x85\x94] "
)


class Guess(NamedTuple):
    text: str
    page: str
    """The code page, as people know it."""
    sure: bool


def guess(data: bytes) -> Guess:
    words = b" ".join(dict.fromkeys(word for word in data.split() if not word.isascii()))
    sample = words[: words.find(b" ", _MOST_BYTES_JUDGED)] if b" " in words[_MOST_BYTES_JUDGED:] else words
    sample += b" "
    western = _ORNAMENT.sub(" ", sample.decode(WESTERN, errors="replace"))
    if _GARBLED.search(western):
        page, sure = _detect(data, sample, list(_LIKELY_PAGES))
        if not sure and _in_one_alphabet(western) and re.fullmatch(rf"[\x00-\x7f{_ACCENTED}]*", western):
            page = WESTERN
    elif _in_one_alphabet(western):
        page, sure = WESTERN, _only_western(sample)
    else:
        page, sure = _detect(data, sample, [WESTERN, "cp1250"])[0], False
    return Guess(data.decode(page, errors="replace"), _LIKELY_PAGES.get(page, page), sure)


def _in_one_alphabet(text: str) -> bool:
    letters = set(re.findall(f"[{_ACCENTED}]", text.lower()))
    return any(letters <= set(alphabet) for alphabet in _WESTERN_ALPHABETS)


def _only_western(sample: bytes) -> bool:
    """No other likely code page makes other words of it."""
    sample = _PUNCTUATION.sub(b" ", sample)
    text = sample.decode(WESTERN, errors="replace")
    # Elsewhere, Windows' signs may be letters in DOS and Mac pages, and first bytes in Shift-JIS.
    if _LONE_LETTER.search(text) or re.search(rb"[\x80-\xbf]", sample):
        return False
    return _reading(sample, "cp1250") == text == _reading(sample, "cp1254")


def _detect(data: bytes, sample: bytes, likely: list[str]) -> tuple[str, bool]:
    """The best page that can read all of `data`, and whether it is far ahead of every other reading."""
    scores = _scores(data, sample)
    evidence = sum(byte >= 0x80 for byte in sample)
    if scores and evidence >= _LEAST_BYTES_TO_BE_SURE:
        best = max(scores, key=scores.__getitem__)
        rivals = [scores[page] for page in scores if _reading(sample, page) != _reading(sample, best)]
        if scores[best] >= max(_LEAST_CONFIDENCE_TO_BE_SURE, _CLEAR_LEAD * max(rivals, default=0)):
            return best, True
    best = max(likely, key=lambda page: scores.get(page, 0))
    # A sign or two, such as `±½`, spell something in nearly every other script.
    if evidence <= _FEW_BYTES and best != "cp1250" and scores.get(best, 0) < _LEAST_CONFIDENCE_IN_FEW_BYTES:
        return WESTERN, False
    return best, False


def _scores(data: bytes, sample: bytes) -> dict[str, float]:
    import chardet

    pages = [page for page in (*_LIKELY_PAGES, *_OTHER_PAGES) if _reading(data, page) is not None]
    scores = dict.fromkeys(pages, 0.0)
    for found in chardet.detect_all(
        sample, ignore_threshold=True, include_encodings=pages, compat_names=False
    ):
        name = (found["encoding"] or "").lower()
        if (page := _DETECTED_AS.get(name, name)) in scores:
            scores[page] = found["confidence"]
    # chardet passes over Japanese that has few kanji, since its first bytes vary too little.
    for page in scores.keys() & {"cp932", "euc_jis_2004"}:
        letters = re.sub(r"[\x00-\x7f]", "", sample.decode(page, errors="replace"))
        if (kana := len(_KANA.findall(letters))) >= _LEAST_KANA:
            scores[page] = max(scores[page], _CONFIDENCE_IN_KANA * kana / len(letters))
    # It shares most small letters with Windows-1251, so it would always come a close second.
    if "mac-cyrillic" in scores:
        scores["mac-cyrillic"] /= _CLEAR_LEAD
    return scores


def _reading(data: bytes, page: str) -> str | None:
    with suppress(UnicodeDecodeError):
        return data.decode(page)
    return None
