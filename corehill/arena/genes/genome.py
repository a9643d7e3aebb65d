"""A genome as bytes, and back to text."""

import struct
from collections.abc import Sequence

from corehill.arena.diagnostics import InputError
from corehill.arena.genes.biology import MAX_GENE_WORDS, MAX_GENES, MAX_GENOME_WORDS
from corehill.arena.genes.words import INSTRUCTION_KIND, INSTRUCTIONS, KIND_SHIFT, nearest_instruction

Genome = list[tuple[int, ...]]

_MNEMONICS = {instruction.word: instruction.mnemonic for instruction in INSTRUCTIONS}
_LARGEST_DECIMAL = 9999


def encode(genes: Sequence[Sequence[int]]) -> bytes:
    """Each gene is its length and then its words, all as 32 bits, little-endian."""
    return b"".join(struct.pack(f"<{len(gene) + 1}I", len(gene), *gene) for gene in genes)


def decode(code: bytes) -> Genome:
    """Compiled code trusts the bounds checked here, wherever the bytes came from."""
    damaged = InputError("These bytes are not a genome. Assemble the source again.")
    if not code or len(code) % 4 or len(code) > 4 * (MAX_GENOME_WORDS + MAX_GENES):
        raise damaged
    rest = struct.unpack(f"<{len(code) // 4}I", code)
    genes: Genome = []
    while rest:
        length = rest[0]
        if not 1 <= length <= min(MAX_GENE_WORDS, len(rest) - 1) or len(genes) == MAX_GENES:
            raise damaged
        genes.append(rest[1 : length + 1])
        rest = rest[length + 1 :]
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


def disassemble(code: bytes) -> str:
    return "\n".join(
        f"gene g{number}\n" + "".join(f"    {show_word(word)}\n" for word in gene)
        for number, gene in enumerate(decode(code))
    )
