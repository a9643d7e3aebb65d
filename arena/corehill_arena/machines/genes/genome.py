"""A genome as bytes, and back to text."""

import struct
from collections.abc import Sequence

from corehill_arena.machines.genes.biology import (
    CHEMICALS,
    MAX_GENE_WORDS,
    MAX_GENES,
    MAX_GENOME_WORDS,
    NAMED_POINTS,
    ORGANELLES,
)
from corehill_arena.machines.genes.words import (
    INSTRUCTION_KIND,
    INSTRUCTIONS,
    KIND_SHIFT,
    NUMBER_KIND,
    nearest_instruction,
)
from corehill_arena.support.diagnostics import InputError

Genome = list[tuple[int, ...]]

_MNEMONICS = {instruction.word: instruction.mnemonic for instruction in INSTRUCTIONS}
_OPERANDS = {instruction.word: instruction.operands for instruction in INSTRUCTIONS}
_ORGANELLE_NAMES = {NAMED_POINTS[name]: name for name in ORGANELLES}
_NAMES = {
    "chem": {NAMED_POINTS[name]: name for name in CHEMICALS},
    "org": _ORGANELLE_NAMES,
    "port": _ORGANELLE_NAMES,
}
_LARGEST_DECIMAL = 9999


def encode(genes: Sequence[Sequence[int]]) -> bytes:
    """Each gene is its length and then its words, all as 32 bits, little-endian."""
    return b"".join(struct.pack(f"<{len(gene) + 1}I", len(gene), *gene) for gene in genes)


def decode(code: bytes) -> Genome:
    """Compiled code trusts the bounds checked here, wherever the bytes came from."""
    genes = split(code) if len(code) <= 4 * (MAX_GENOME_WORDS + MAX_GENES) else []
    fits = 1 <= len(genes) <= MAX_GENES and all(1 <= len(gene) <= MAX_GENE_WORDS for gene in genes)
    if not fits or encode(genes) != code:
        raise InputError("These bytes are not a genome. Assemble the source again.")
    return genes


def split(code: bytes) -> Genome:
    """`decode` with no bounds, for the genes of a cell, which may hold more than a source can."""
    rest = struct.unpack_from(f"<{len(code) // 4}I", code)
    genes: Genome = []
    while rest:
        genes.append(rest[1 : rest[0] + 1])
        rest = rest[rest[0] + 1 :]
    return genes


def show_value(value: int) -> str:
    return str(value) if value <= _LARGEST_DECIMAL else f"0x{value:0{8 if value >> KIND_SHIFT else 6}X}"


def show_word(word: int) -> str:
    """Source text for one word. An instruction that is off its point says what it means."""
    if word in _MNEMONICS:
        return _MNEMONICS[word]
    if word >> KIND_SHIFT == INSTRUCTION_KIND:
        return f"{show_value(word)}  # {nearest_instruction(word).mnemonic}"
    return show_value(word)


def show_gene(words: Sequence[int]) -> list[str]:
    """Source text for each word, with names for the operands that are plainly chemicals or organelles."""
    texts = [show_word(word) for word in words]
    for index, word in enumerate(words):
        for back, operand in enumerate(reversed(_OPERANDS.get(word, [])), 1):
            if back > index or words[index - back] >> KIND_SHIFT != NUMBER_KIND:
                break
            texts[index - back] = _NAMES.get(operand, {}).get(words[index - back], texts[index - back])
    return texts


def disassemble(code: bytes) -> str:
    return "\n".join(
        f"gene g{number}\n" + "".join(f"    {text}\n" for text in show_gene(gene))
        for number, gene in enumerate(decode(code))
    )
