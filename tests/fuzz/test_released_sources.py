"""Each `.core` source that 0.2.0 assembled gives the same program. COREHILL_FUZZ multiplies the cases."""

import json
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from corehill_arena.machines.cores.assembler import assemble
from corehill_arena.machines.cores.instructions import FORMS, MNEMONICS
from corehill_arena.support.bundled import BUNDLED_LEAGUES, EXAMPLES
from tests.fuzz.mutations import chances, mutated
from tests.support import releases

THEIR_ASSEMBLER = """
import json, sys
from corehill_arena.cores.assembler import assemble

def outcome(source, in_scenario):
    listing = assemble(source, in_scenario=in_scenario)
    made = listing.assembly
    places = [[one.line, one.column] for one in made.diagnostics]
    return [made.code.hex(), made.size, sorted(listing.lines.items()), places] if made.ok else None

json.dump([outcome(*case) for case in json.load(sys.stdin)], sys.stdout)
"""
LABELS = ["x", "Loop", "equ", "dead", "add", "max", "_1", "straße"]
WORDS = [*LABELS, *LABELS, "0", "1", "a", "F0", "0xFF", "100", "FFFF", "face", "EQU"]
MARKS = [*[""] * 9, "!", "!", "~", "~", "-", "?", "~~", "!-", "- ", "! ", "--"]
ODD = [*"+-*/%&|^(){}[]:.,!~?;", "//", ".2", " equ ", "<<"]


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    try:
        return releases.Release("0.2.0", tmp_path_factory.mktemp("release"))
    except releases.NotInHistory as error:
        pytest.skip(str(error))


def theirs(release, cases):
    ran = subprocess.run(
        [sys.executable, "-P", "-c", THEIR_ASSEMBLER],
        input=json.dumps(cases),
        env=release.environment,
        capture_output=True,
        text=True,
    )
    assert ran.returncode == 0, ran.stderr
    return json.loads(ran.stdout)


def ours(source, in_scenario):
    listing = assemble(source, in_scenario=in_scenario)
    made = listing.assembly
    places = [[one.line, one.column] for one in made.diagnostics]
    return [made.code.hex(), made.size, sorted(map(list, listing.lines.items())), places] if made.ok else None


def random_source(chance):
    """Mostly valid, and full of what the newer syntax could mistake for its own."""
    lines = [f"{label}:" for label in LABELS if chance.random() < 0.8]
    for _ in range(chance.randint(1, 3)):
        name = chance.choice([*MNEMONICS, *["ADD", "max", "SET", "DEC"] * 8])
        operands = [
            chance.choice(MARKS) + chance.choice(WORDS) for _ in FORMS[MNEMONICS[name.upper()]].operands
        ]
        line = name + "".join(chance.choice([" ", " ", " ", ",", " , ", "\t", ""]) + one for one in operands)
        word = chance.choice(WORDS)
        line = chance.choice([*[line] * 6, word, f"[{word}] {line}", f"[ {word} ]:", f"{word} : {line}"])
        if chance.random() < 0.15:
            at = chance.randrange(len(line) + 1)
            line = line[:at] + chance.choice(ODD) + line[at:]
        lines.append(line)
    chance.shuffle(lines)
    return "\n".join(lines)


def test_whatever_it_assembled_keeps_its_code_lines_and_warnings(release):
    bundled = [path.read_text() for path in sorted(release.folder.rglob("*.core"))]
    for path in sorted(release.folder.glob("leagues/**/*.xml")):
        bundled += ["".join(one.itertext()) for one in ElementTree.parse(path).iter("listing")]
    sources = [
        *bundled,
        *(mutated(chance, bundled) for chance in chances("mutated", 300)),
        *map(random_source, chances("random", 2000)),
    ]
    cases = [(source, in_scenario) for source in sources for in_scenario in (False, True)]
    assembled = [(case, made) for case, made in zip(cases, theirs(release, cases), strict=True) if made]
    print(f"{len(assembled):,} of {len(cases):,} assembled")
    assert len(assembled) > len(cases) / 5
    for case, made in assembled:
        assert ours(*case) == made, case


def test_a_bundled_program_keeps_its_code_however_it_is_written(release):
    for folder in (EXAMPLES, BUNDLED_LEAGUES):
        released = release.folder / folder.name
        paths = sorted(released.rglob("*.core"))
        assert paths
        for path, made in zip(
            paths, theirs(release, [(one.read_text(), False) for one in paths]), strict=True
        ):
            assert ours((folder / path.relative_to(released)).read_text(), False)[:2] == made[:2], path
