"""Tying the words of a running core to the source that they came from."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from corehill_arena.game import NOBODY, Row
from corehill_arena.machines.cores import image, view
from corehill_arena.machines.cores.assembler import Listing
from corehill_arena.machines.cores.disassembler import Item, items
from corehill_arena.machines.cores.instructions import WORDS, op_of
from corehill_arena.machines.cores.state import LISTED
from corehill_arena.machines.cores.watchpoints import words_at

_WIDEST_LABEL = 12


def listed_words(deck: Sequence[Listing]) -> NDArray[np.uint32]:
    """Each listing's words, marked where a line gave them. A last row, with none, is nobody's."""
    listed = np.zeros((len(deck) + 1, WORDS), np.uint32)
    for row, listing in zip(listed, deck, strict=False):
        row[:] = image.unpack(listing.assembly.code)
        row[list(listing.lines)] |= LISTED
    return listed


def labelled_memory(core: Any, deck: Sequence[Listing], where: str) -> list[Row]:
    """A word that stands where its owner's source put it has that source's label and spelling.

    `where` is the core's column and row.
    """
    words, owners, ip = view.words(core["memory"]).tolist(), view.owners(core["memory"]).tolist(), core["ip"]
    # A variable that has not been written yet is nobody's, and still has its name.
    authors = [owners[ip] if owner == NOBODY else owner for owner in owners]
    known = {
        address: deck[author]
        for address, author in enumerate(authors)
        if author != NOBODY and address in deck[author].texts
    }
    data = {address for address, listing in known.items() if listing.texts[address] is None}
    spelled = [
        (item, *_spelled(item, words, known.get(item.address)))
        for item in items(words, ip=int(ip), starts={*known, *(address + 1 for address in data)})
    ]
    width = max(len(label) for _, label, _ in spelled)
    return [
        Row(
            view.memory_line(item._replace(text=label.ljust(width) + text), words),
            owners[at],
            at == int(ip),
            f"write:{where}:{words_at(at, item.length)}",
        )
        for item, label, text in spelled
        for at in [item.address]
    ]


def _spelled(item: Item, words: list[int], listing: Listing | None) -> tuple[str, str]:
    if listing is None:
        return "", item.text
    start, end = item.address, item.address + item.length
    label = f"{listing.labels[start][:_WIDEST_LABEL]}: " if start in listing.labels else ""
    text, listed = listing.texts[start], image.unpack(listing.assembly.code)
    if text is None:
        return label, f"{words[start]:X}"
    if tuple(words[start:end]) == listed[start:end]:
        return label, text
    return label if op_of(words[start]) == op_of(listed[start]) else "", item.text
