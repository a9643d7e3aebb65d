import base64
import hashlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from corehill_arena.game import RunOptions
from corehill_arena.machines.cores.game import GAME
from corehill_arena.support.diagnostics import InputError, SourceError
from corehill_arena.support.source import decode
from tests.cores import model
from tests.cores.samples import SCORER, report, scenario

SIMPLE = scenario([SCORER], [0, -1], budget=68)


def saved(core, listing=""):
    return f"<core {listing}>\n{base64.encodebytes(core.state()).decode()}</core>"


def warnings_of(listing):
    return GAME.solo(scenario(["", listing], [1]), ".xml", RunOptions()).warnings


def test_a_cores_text_is_its_state_and_a_listing_replaces_only_its_memory():
    registers = {"ip": 1, "target": 2, "energy": 3, "shield": 4, "charge": 5}
    core, loaded = model.Core([7] * 256, **registers), model.Core([0xC110, 0x8200] + [0] * 254, **registers)
    text = scenario([SCORER], [saved(core), saved(core, 'listing="0"'), "<core/>"])
    expected = hashlib.sha256(core.state() + loaded.state() + model.Core().state()).hexdigest()
    assert report(text)["start_sha256"] == expected


def test_there_is_one_score_whoever_owns_the_word():
    unowned = saved(model.Core([0xC105, 0x8100] + [0] * 254))
    assert report(scenario(["ISC !9\nJMP !0", "ISE !9\nDSC !2\nJMP !0"], [0, 1, unowned]))["score"] == 12


def test_cores_left_out_are_blank():
    assert report(SIMPLE.replace('<core listing="-1"/>', "")) == report(SIMPLE)


@pytest.mark.filterwarnings("ignore::corehill_arena.support.diagnostics.InputWarning")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_any_encoding_loads_whatever_the_declaration_says(encoding):
    text = '\r\n<?xml version="1.0" encoding="utf-16"?>\r\n<!-- é -->' + SIMPLE.replace("\n", "\r\n")
    assert report(decode(text.encode(encoding))) == report(SIMPLE)


def test_options_swap_a_listing_and_set_the_budget():
    assert report(SIMPLE)["score"] == 32
    assert report(SIMPLE, steps=34)["score"] == 16
    assert report(SIMPLE, steps=0)["state_sha256"] == report(SIMPLE)["start_sha256"]
    assert report(SIMPLE, listings={0: "ISC !1\nNXT 0"})["score"] == 17


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"listings": {1: SCORER}}, "no listing 1. Choose from 0 to 0"),
        ({"listings": {0: "a: NOP"}}, "In listing 0: The label `a`"),
        ({"steps": -1}, "`steps`"),
        ({"steps": 10**30}, "`steps`"),
        ({"slots": {1: 1}}, "`slots` means nothing"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        report(SIMPLE, **options)


@pytest.mark.parametrize(
    ("listing", "message"),
    [
        ("NOP\nIFR 0\nNOP", "compares IFR the other way"),
        ("NOP\nIFZ 0\nSET 0 !1", "skips only one word"),
        ("NOP\na: NXT a", "also reads as the address"),
        ("NOP\nISC !100", "does not fit"),
        ("NOP\nNXT lost", "Unknown label"),
    ],
)
def test_doubtful_listings_load_with_a_warning(listing, message):
    [warning] = warnings_of(listing)
    assert (warning.severity, warning.line) == ("warning", 2)
    assert warning.message.startswith("In listing 1: ")
    assert message in warning.message


def test_a_fault_is_placed_at_its_line_of_the_file_that_holds_it():
    text = '<?xml version="1.0"?>\n\n' + scenario(["NOP\nNOP", "\nNXT lost"], [1])
    assert [warning.line for warning in GAME.solo(text, ".xml", RunOptions()).warnings] == [5]
    with pytest.raises(SourceError) as refusal:
        report(text, listings={1: "\nNXT lost"})
    assert [fault.line for fault in refusal.value.diagnostics] == [2]


def test_a_listing_without_a_meaning_is_an_error_unless_it_is_replaced():
    with pytest.raises(SourceError, match="In listing 1: Unknown mnemonic"):
        warnings_of("Write code here")
    assert report(scenario(["Write code here"], [0]), listings={0: SCORER})["score"] == 80


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('<!DOCTYPE s [<!ENTITY e "x">]>' + SIMPLE, "declares XML entities"),
        (SIMPLE[:-3], "not valid XML.*line 2"),
        ("", "is empty"),
        ("<html/>", "starts with <scenario>"),
        ("<scenario/>", "no grid"),
        (SIMPLE.replace("<budget>68</budget>", ""), "<budget> is missing"),
        (SIMPLE.replace("68", "1e9"), "<budget> is `1e9`"),
        (SIMPLE.replace("68", "100000001"), "0 to 100000000"),
        (SIMPLE.replace('width="2"', 'width="65"'), "width is `65`"),
        (SIMPLE.replace('width="2"', 'width="1"'), "cannot hold 2 cores"),
        (SIMPLE.replace('"-1"', '"1"'), "listing of core 1 is `1`"),
        (scenario([], ["<core>AAAA</core>"]), "517 bytes"),
        (scenario([], ["<core>é</core>"]), "517 bytes"),
        (scenario([""] * 65, [0]), "at most 64"),
        (SIMPLE + " " * 600_000, "longer than the limit"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_files_name_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        report(text)


def test_deep_nesting_is_harmless():
    nested = "<a>" * 50_000 + "ISC !1" + "</a>" * 50_000
    assert report(scenario(["?"], [0]).replace("?", nested))["score"] == 1


@given(st.integers(0, len(SIMPLE)), st.integers(0, 9), st.text('<>/"&;-0123456789 \nx', max_size=4))
def test_a_damaged_file_plays_or_is_refused(start, length, patch):
    try:
        played = report(SIMPLE[:start] + patch + SIMPLE[start + length :], steps=50)
    except InputError:
        return
    assert played["grants"] == 50
