"""Which genome a gene belongs to, and whose child that genome is.

A cell is not born with a genome: genes come to it one by one, from any neighbour. So those that it gets from
one genotype make up one genome, which is that genotype's child. An infected cell holds several genomes.
"""

from corehill_arena.game import Genotypes
from corehill_arena.machines.genes import genome
from corehill_arena.machines.genes.state import ARRIVED, COPY, NEWCOMER, WAITING, Record


class Arrivals:
    """The genes of a cell that has received some in this tick."""

    def __init__(self, cell: Record, genotypes: Genotypes, tick: int) -> None:
        self._genes, self._pedigrees = cell["genes"], cell["pedigrees"]
        self._genotypes, self._tick = genotypes, tick
        ids = cell["gene_ids"].tolist()
        self._slots = sorted((slot for slot, gene_id in enumerate(ids) if gene_id), key=ids.__getitem__)
        self._genotype, self._donor, self._marks = (
            self._pedigrees[name] for name in ("genotype", "donor", "marks")
        )

    def settle(self) -> None:
        for slot in self._slots:
            if self._marks[slot] & ARRIVED:
                self._settle(slot)
        self._marks &= COPY | WAITING

    def _settle(self, slot: int) -> None:
        donor, marks = int(self._genotype[slot]), int(self._marks[slot])
        settled = [one for one in self._slots if not self._marks[one] and self._donor[one] == donor]
        held = int(self._genotype[settled[-1]]) if settled else 0
        family = [one for one in settled if self._genotype[one] == held]
        if family and self._first_word(slot) not in map(self._first_word, family):
            self._claim([*family, slot], donor, held, COPY)
        elif not marks & NEWCOMER:
            self._marks[slot] = WAITING | marks & COPY
        elif (waiting := self._marked(donor, WAITING, WAITING)) or marks & COPY:
            self._claim([slot, *waiting], donor, donor, COPY | NEWCOMER)
        else:
            self._marks[slot] = 0  # It has only moved house.

    def _claim(self, slots: list[int], donor: int, former: int, own_copies: int) -> None:
        """Makes one genome of these genes. Copies that they made as the `former` genotype go with them."""
        # Only one gene at a point can be looked up, so a second is a spare.
        by_first_word = {self._first_word(slot): slot for slot in reversed(slots)}
        members = [slot for slot in self._slots if slot in by_first_word.values()]
        genes = [self._genes["words"][slot, : self._genes["length"][slot]].tolist() for slot in members]
        if len(genes) > 1:
            order = [gene[0] for gene in genome.split(self._genotypes.code_of(donor))]
            genes.sort(key=lambda gene: order.index(gene[0]) if gene[0] in order else len(order))
        code = genome.encode(genes)
        unchanged = code == self._genotypes.code_of(former)
        genotype = former if unchanged else self._genotypes.offspring(donor, code, self._tick)
        for slot in self._marked(former, own_copies | ARRIVED | WAITING, own_copies):
            self._genotype[slot] = genotype
        for slot in members:
            self._pedigrees[slot] = genotype, donor, 0

    def _marked(self, genotype: int, mask: int, marks: int) -> list[int]:
        return [
            slot
            for slot in self._slots
            if self._marks[slot] & mask == marks and self._genotype[slot] == genotype
        ]

    def _first_word(self, slot: int) -> int:
        return int(self._genes["words"][slot, 0])
