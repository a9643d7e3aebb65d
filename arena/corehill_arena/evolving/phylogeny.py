"""The family tree of a culture. It keeps the living genotypes and their ancestors, up to a bound."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Annotated

from msgspec import Meta, Struct

MOST_ANCESTORS = 5_000
"""Extinct ones, not counting those at which the tree forks. There are fewer of those than of the living."""
NO_GENOTYPE = 0

Number = Annotated[int, Meta(ge=0, le=2**62)]

_SLACK = 256


class Genotype(Struct, array_like=True):
    """A code and its parent. The same code from another parent is another genotype."""

    id: Number
    parent: Number
    kept_ancestor: Number
    """The parent, unless that has been thinned out."""
    founder: Number
    depth: Number
    """How many genotypes lead from the founder to it."""
    born: Number
    code: bytes


class Phylogeny(Struct, dict=True):
    genotypes: dict[int, Genotype]
    """Oldest first. The founders always stay."""
    last_id: Number
    prune_at: Number = _SLACK

    @classmethod
    def of(cls, founders: Sequence[bytes]) -> "Phylogeny":
        roots = [Genotype(n, NO_GENOTYPE, NO_GENOTYPE, n, 0, 0, code) for n, code in enumerate(founders, 1)]
        return cls({root.id: root for root in roots}, len(roots))

    def code_of(self, genotype: int) -> bytes:
        return self.genotypes[genotype].code

    def offspring(self, parent: int, code: bytes, tick: int) -> int:
        elder = self.genotypes[parent]
        if code == elder.code:
            return parent
        if (parent, code) not in self._known:
            new = self._known[parent, code] = self.last_id = self.last_id + 1
            self.genotypes[new] = Genotype(new, parent, parent, elder.founder, elder.depth + 1, tick, code)
        return self._known[parent, code]

    @cached_property
    def _known(self) -> dict[tuple[int, bytes], int]:
        return {(one.parent, one.code): one.id for one in self.genotypes.values()}

    def line_of(self, genotype: int) -> Iterator[Genotype]:
        """It, and then its ancestors back to the founder."""
        while genotype != NO_GENOTYPE:
            yield (found := self.genotypes[genotype])
            genotype = found.kept_ancestor

    def is_sound(self, founders: int) -> bool:
        """Whether every line leads back to a founder. A saved tree may have come from anywhere."""
        return all(number in self.genotypes for number in range(1, founders + 1)) and all(
            one.kept_ancestor < one.id == key <= self.last_id
            and 1 <= one.founder <= founders
            and (key <= founders or one.kept_ancestor in self.genotypes)
            for key, one in self.genotypes.items()
        )

    @property
    def overgrown(self) -> bool:
        return len(self.genotypes) >= self.prune_at

    def prune(self, in_use: set[int]) -> None:
        """Forgets the lines that have died out. If those left are too long, it drops every other ancestor."""
        children: Counter[int] = Counter()
        for one in reversed(list(self.genotypes.values())):
            if one.id in in_use or one.id in children or not one.depth:
                children[one.kept_ancestor] += 1
            else:
                del self.genotypes[one.id]
        links = [one for one in self.genotypes.values() if one.depth and children[one.id] == 1]
        links = [one for one in links if one.id not in in_use]
        if len(links) > MOST_ANCESTORS:
            self._drop({one.id for one in links[::2]})
        self.prune_at = len(self.genotypes) * 5 // 4 + _SLACK
        self.__dict__.pop("_known", None)

    def _drop(self, dropped: set[int]) -> None:
        for one in self.genotypes.values():
            if one.kept_ancestor in dropped:
                one.kept_ancestor = self.genotypes[one.kept_ancestor].kept_ancestor
        self.genotypes = {key: one for key, one in self.genotypes.items() if key not in dropped}
