"""Cultures of gene cells, and how one genome differs from another."""

from collections.abc import Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from typing import Any, NamedTuple

from corehill_arena.game import Culturer, Population, Settings
from corehill_arena.machines.genes import genome
from corehill_arena.machines.genes.culture_settings import parse_culture
from corehill_arena.machines.genes.words import INSTRUCTION_KIND, KIND_SHIFT, nearest_instruction
from corehill_arena.support.settings import as_stored

_MOST_SPELT = 6


class _Edit(NamedTuple):
    at: int
    """The index in the later gene."""
    old: list[str]
    new: list[str]


class GenesCulturer(Culturer):
    sample_settings: Mapping[str, Any] = {"width": 4, "height": 4}

    def check_settings(self, settings: Mapping[str, Any], founders: int) -> Settings:
        return as_stored(parse_culture(settings, founders))

    def start(self, programs: Sequence[bytes], settings: Settings, seed: int) -> Population:
        from corehill_arena.machines.genes.population import DishPopulation

        return DishPopulation.founded(programs, parse_culture(settings, len(programs)), seed)

    def restore(self, saved: bytes, settings: Settings, founders: int) -> Population:
        from corehill_arena.machines.genes.population import DishPopulation

        return DishPopulation.restored(saved, parse_culture(settings, founders), founders)

    def size(self, code: bytes) -> int:
        return sum(map(len, genome.split(code)))

    def changes(self, before: bytes, after: bytes) -> list[str]:
        old, new = genome.split(before), genome.split(after)
        origins, told = _origins(old, new), []
        told += [f"lost g{index}" for index in range(len(old)) if index not in origins]
        for index, (origin, gene) in enumerate(zip(origins, new, strict=True)):
            if origin is None:
                told.append(f"gained g{index}")
            else:
                told += [f"g{index}+{edit.at}: {_told(edit)}" for edit in _edits(old[origin], gene)]
        return told or ["the genes changed places"]

    def source(self, code: bytes, founder: bytes, name: str, notes: Sequence[str]) -> str:
        old, new = genome.split(founder), genome.split(code)
        lines = [f"# name: {name}", *(f"# {note}" for note in notes)]
        for index, (origin, gene) in enumerate(zip(_origins(old, new), new, strict=True)):
            texts = genome.show_gene(gene)
            for edit in [] if origin is None else _edits(old[origin], gene):
                at = min(edit.at, len(gene) - 1)
                texts[at] = f"{texts[at]:<32}# {_told(edit)}"
            lines += ["", f"gene g{index}", *(f"    {text}" for text in texts)]
        return "\n".join([*lines, ""])


def _origins(old: genome.Genome, new: genome.Genome) -> list[int | None]:
    """For each new gene, the old one at its point, or else the one in its place if that is left over."""
    by_first_word = {gene[0]: index for index, gene in reversed(list(enumerate(old)))}
    found = [by_first_word.pop(gene[0], None) for gene in new]
    return [
        index if origin is None and index < len(old) and index not in found else origin
        for index, origin in enumerate(found)
    ]


def _edits(old: Sequence[int], new: Sequence[int]) -> Iterator[_Edit]:
    old_texts, new_texts = _spelt(old), _spelt(new)
    if len(old) == len(new):
        stretches = [("replace", 0, len(old), 0, len(new))]
    else:
        stretches = list(SequenceMatcher(None, old, new, autojunk=False).get_opcodes())
    for _, start, end, new_start, new_end in stretches:
        if end - start != new_end - new_start:
            yield _Edit(new_start, old_texts[start:end], new_texts[new_start:new_end])
            continue
        for was, at in zip(range(start, end), range(new_start, new_end), strict=True):
            if old[was] != new[at]:
                yield _Edit(at, [old_texts[was]], [new_texts[at]])


def _spelt(gene: Sequence[int]) -> list[str]:
    """An instruction that is off its point is given by its meaning, and then its word."""
    return [
        f"{nearest_instruction(word).mnemonic} ({genome.show_value(word)})"
        if word >> KIND_SHIFT == INSTRUCTION_KIND and "#" in text
        else text
        for word, text in zip(gene, genome.show_gene(gene), strict=True)
    ]


def _told(edit: _Edit) -> str:
    old, new = (" ".join(one) if len(one) <= _MOST_SPELT else f"{len(one)} words" for one in edit[1:])
    return f"{old} -> {new}" if old and new else f"gained {new}" if new else f"lost {old}"
