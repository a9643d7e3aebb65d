"""Small files that would grow enormously in a parser. These are just large enough to pass each limit."""

import tomllib

import pytest

from corehill_arena.machines.cores.scenario import read_scenario
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.toml_files import read_toml

SCENARIO = '<scenario{}><budget>9</budget><grid width="1" height="1"/>{}</scenario>'
PLAIN = SCENARIO.format("", "")


@pytest.fixture
def read(tmp_path):
    def read_text(text):
        (tmp_path / "a.toml").write_text(text)
        return read_toml(tmp_path / "a.toml")

    return read_text


@pytest.mark.parametrize("part", ["a", " a ", '"a"', "'#'", '"\\""', '""', "'='"])
@pytest.mark.parametrize(
    "form", ["{} = 1.5", "[{}]", "[[{}]]", "x = {{ {} = 1 }}", 'x = ["""a"""", {{{}=1}}]']
)
def test_a_key_has_at_most_16_parts(read, part, form):
    assert read(form.format(".".join([part] * 16)))
    with pytest.raises(InputError, match=r"a\.toml: The key on line 2 has more than 16 parts"):
        read("# it's\n" + form.format(".".join([part] * 17)))


@pytest.mark.parametrize(("opening", "closing"), ["[]", ("{a=", "}")])
def test_values_nest_at_most_16_deep(read, opening, closing):
    assert read(f"x = {opening * 16}1{closing * 16}")
    with pytest.raises(InputError, match="more than 16 deep"):
        read(f"x = {opening * 17}1{closing * 17}")


def test_marks_in_strings_comments_and_numbers_do_not_count(read):
    marks = ".[{" * 20
    text = f"a = '{marks}' # {marks}\nb = \"\"\"\n\"{marks}\\\n\"\"\"\nc = '''\n'{marks}'''\nd = {[0.5] * 20}"
    assert read(text) == tomllib.loads(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('<!DOCTYPE scenario [<!ATTLIST core a CDATA "x">]>' + PLAIN, "ATTLIST"),
        ('<!DOCTYPE scenario [<!ENTITY % a "x">]>' + PLAIN, "entities"),
        ('<!DOCTYPE scenario SYSTEM "absent.dtd">' + SCENARIO.format("", "&a;"), "entities"),
    ],
)
def test_xml_that_could_grow_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read_scenario(text)


def test_a_bare_doctype_is_allowed_and_namespaces_are_not_expanded():
    assert read_scenario("<!DOCTYPE scenario>" + SCENARIO.format(' xmlns="urn:a"', "")) == read_scenario(
        PLAIN
    )


def test_an_empty_scenario_is_called_so():
    with pytest.raises(InputError, match="The scenario is empty"):
        read_scenario("\ufeff\n")
