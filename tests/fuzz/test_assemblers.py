"""Any text gives a program that survives a round trip, or diagnostics that can be shown and sent."""

import re

import msgspec
import pytest

from corehill_arena.game.registry import game_named, games
from corehill_arena.support.bundled import BUNDLED_LEAGUES, EXAMPLES
from corehill_arena.support.diagnostics import MAX_DIAGNOSTICS, InputError
from corehill_arena.support.source import decode, normalise
from tests.fuzz.mutations import chances, mutated, showing


def corpus_of(game):
    pattern = f"*{game.extensions[0]}"
    texts = [
        path.read_text() for folder in (EXAMPLES, BUNDLED_LEAGUES) for path in sorted(folder.rglob(pattern))
    ]
    # Without their comments, more of the damage lands on code.
    comment = re.compile(f"({'|'.join(map(re.escape, game.language.comment_markers))}).*")
    bare = [re.sub(r"\s*\n\s*", "\n", comment.sub("", text)) for text in texts]
    syntax = [row.syntax for row in game.language.instructions] + game.language.keywords
    return [*texts[::4], *bare, *["\n".join(syntax)] * 3]


def check_assembling(game, source):
    settings = game.assembly_settings()
    assembly = game.assemble(source, settings)
    msgspec.msgpack.encode(assembly)
    assert len(assembly.diagnostics) <= MAX_DIAGNOSTICS
    for diagnostic in assembly.diagnostics:
        assert min(diagnostic.line, diagnostic.column, diagnostic.length) >= 1
        assert diagnostic.message
        assert diagnostic.mend
        assert "\x1b" not in diagnostic.render("file")
        assert not diagnostic.text or diagnostic.column <= len(diagnostic.text) + 1
    if assembly.ok:
        again = game.assemble(game.disassemble(assembly.code, settings), settings)
        assert (again.ok, again.code) == (True, assembly.code)
    return assembly.ok


@pytest.mark.parametrize("name", games())
def test_damaged_sources(name):
    game, outcomes = game_named(name), set()
    corpus = corpus_of(game)
    for chance in chances(name, 400):
        source = mutated(chance, corpus)
        with showing(source):
            try:
                source = normalise(source)
            except InputError:
                continue
            outcomes.add(check_assembling(game, source))
    assert outcomes == {True, False}


@pytest.mark.filterwarnings("ignore::corehill_arena.support.diagnostics.InputWarning")
def test_damaged_encodings():
    text = (EXAMPLES / "miner.core").read_text() + "; é\u2028\U0001f600"
    for chance in chances("bytes", 1000):
        data = bytearray(text.encode(chance.choice(["utf-8-sig", "utf-8", "utf-16", "utf-16-be", "utf-32"])))
        for _ in range(chance.randrange(4)):
            at = chance.randrange(len(data))
            data[at : at + chance.randrange(3)] = chance.randbytes(chance.randrange(3))
        with showing(data):
            try:
                source = normalise(decode(bytes(data)))
            except InputError:
                continue
            assert normalise(source) == source
