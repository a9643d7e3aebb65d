import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from corehill_arena.game.registry import game_named
from corehill_arena.support.diagnostics import InputError, blaming
from corehill_arena.support.source import normalise
from corehill_arena.support.text import one_line, printable
from corehill_arena.toolkit.assembling import Fault, Reader

PROGRAMS = {
    "cores": (";", "{0}: NXT {1}"),
    "genes": ("#", "gene main\n{0}: {1}"),
    "tle": ("#", "{0}: goto {1}"),
    "dice": ("#", "{0}: 11 {1}"),
}
SPELT_WITH_JOINERS = [
    "👩\u200d💻",
    "🏳\ufe0f\u200d🌈",
    "👩🏽\u200d🚀",
    "🏴\U000e0067\U000e0062\U000e0073\U000e0063\U000e0074\U000e007f",
    "\u0645\u06cc\u200c\u0631\u0648\u0645",
    "ශ්\u200dරී",
]
every_machine = pytest.mark.parametrize("game", PROGRAMS)


def assemble(game, label="top", use="top", **headers):
    comment, program = PROGRAMS[game]
    lines = [f"{comment} {key}: {text}" for key, text in headers.items()]
    return game_named(game).assemble("\n".join([*lines, program.format(label, use)])).checked()


@every_machine
def test_every_machine_keeps_the_same_length_of_headers(game):
    assembly = assemble(game, name="n" * 99, author="a" * 99, strategy="s" * 2000)
    assert (assembly.name, assembly.author, assembly.strategy) == ("n" * 48, "a" * 48, "s" * 1000)


@every_machine
def test_what_is_not_text_gives_one_fault_with_its_fix(game):
    (fault,) = game_named(game).assemble("\0").diagnostics
    assert fault.message == "This is binary data, not text."
    assert fault.mend == "Save the source as plain text (UTF-8)."


def test_an_error_keeps_its_fix_apart():
    with pytest.raises(InputError) as caught, blaming("v1. final.core"):
        raise InputError("It is bad. Very bad.", "Do this. Then that.")
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert (error.message, error.fix) == ("v1. final.core: It is bad. Very bad.", "Do this. Then that.")
        assert str(error) == f"{error.message} {error.fix}"
    assert InputError("Whole.").args == ("Whole.",)


def test_a_new_machine_chooses_its_comment_and_warnings_never_hide_an_error():
    reader = Reader("-- name: Tiny\n" + "odd -- why not\n" * 60 + "go, bad", comment="--")
    for word, *operands in reader.statements():
        with reader.catching():
            if operands:
                raise Fault(operands[0], "Too much.", "Remove it.")
            reader.warn(word, "Odd.", "Check it.")
    assembly = reader.assembly(b"code", size=4)
    last = assembly.diagnostics[-1]
    assert (assembly.name, assembly.code, len(assembly.diagnostics)) == ("Tiny", b"", 50)
    assert (last.severity, last.line, last.column, last.length) == ("error", 62, 5, 3)


@every_machine
@pytest.mark.parametrize("word", SPELT_WITH_JOINERS)
def test_joiners_that_spell_are_kept(game, word):
    assembly = assemble(game, name=word, strategy=f"a {word} b")
    assert (assembly.name, assembly.strategy) == (word, f"a {word} b")
    assert printable(word) == normalise(word) == word


@every_machine
@pytest.mark.parametrize(
    ("label", "use"), [("to\u200dp", "\u200ctop\u200d"), ("\u0645\u200c\u0631", "\u0645\u0631")]
)
def test_a_joiner_in_code_means_nothing(game, label, use):
    assert assemble(game, label, use).code == assemble(game).code


@pytest.mark.parametrize("hidden", ["\u202e", "\u2066", "\x1b", "\x9b", "\u200d", "\U000e0067"])
def test_other_hidden_characters_stay_harmless(hidden):
    assert printable(f"a{hidden}b👩{hidden}") == "a\ufffdb👩\ufffd"


@given(
    st.lists(st.sampled_from([*SPELT_WITH_JOINERS, *"\u200c\u200d\u200b\u202e x\r\n"])), st.integers(1, 20)
)
def test_cleaning_twice_changes_nothing(pieces, limit):
    text = "".join(pieces)
    assert normalise(normalise(text)) == normalise(text)
    assert printable(one_line(text, limit)) == one_line(text, limit)
