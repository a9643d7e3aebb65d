"""The watchpoints of a grid. To them, a core's owner is whoever's instruction it ran last."""

import re
from collections.abc import Mapping, Sequence

from corehill_arena.game import NOBODY
from corehill_arena.game.watchpoints import ANY, Target, Trigger, WatchKind, author
from corehill_arena.machines.cores.assembler import Listing
from corehill_arena.machines.cores.expressions import Meanings, evaluate
from corehill_arena.machines.cores.instructions import BYTE
from corehill_arena.machines.cores.syntax import number_of
from corehill_arena.support.diagnostics import InputError, suggest
from corehill_arena.toolkit.assembling import Fault, Token
from corehill_arena.toolkit.watching import of_owner, of_player, place_in, spelled

_ADDRESSES = re.compile(r"([0-9a-fA-F]{1,2})(?:-([0-9a-fA-F]{1,2}))?")
_HOW = "Give a label, a constant, an address such as 1F or start+2, or a range such as 10-1F."


def words_at(address: int, length: int) -> str:
    return f"{address:02X}" + (f"-{(address + length - 1) & BYTE:02X}" if length > 1 else "")


class GridWatching:
    def __init__(self, width: int, height: int, deck: Sequence[Listing]) -> None:
        self._width, self._height, self._deck = width, height, deck
        self.kinds = {
            "write": WatchKind("write:[X,Y:]WORD", self._read_write),
            "owner": of_owner("core", width, height),
        }
        if len(deck) > 1:
            self.kinds["loss"] = of_player("loss", "a core of yours is taken over")

    def offers(self, place: int) -> list[str]:
        return [f"owner:{spelled(place, self._width)}", *(self.kinds.keys() & {"loss"})]

    def trigger(self, target: Target, found: dict[str, int], names: Sequence[str]) -> Trigger:
        core, by = spelled(found["at"], self._width), found["by"]
        doer = author(names, by, None if by == NOBODY else self._deck[by].lines.get(found["origin"]))
        if target.kind == "write":
            far = found["by_place"] != found["at"]
            source = f", from core {spelled(found['by_place'], self._width)}" if far else ""
            change = f"It was {found['before']:04X}, and is {found['after']:04X}."
            text = f"Word {found['word']:02X} of core {core} was written by {doer}{source}. {change}"
        else:
            before = "nobody" if found["before"] == NOBODY else names[found["before"]]
            text = f"Core {core} passes from {before} to {names[by]}: it is about to run {doer}."
        return Trigger(found["at"], text)

    def _read_write(self, where: str, player: int) -> Target:
        core, _, word = where.rpartition(":")
        address, length = self._words(word.strip(), player)
        words = words_at(address, length)
        what = f"a word in {words}" if length > 1 else f"word {words}"
        if not core:
            label = f"{what} of any core of yours is written"
            return Target("write", words, label, ANY, address, length, player)
        place = place_in(core.strip(), "core", self._width, self._height)
        core = spelled(place, self._width)
        return Target("write", f"{core}:{words}", f"{what} of core {core} is written", place, address, length)

    def _words(self, word: str, player: int) -> tuple[int, int]:
        if found := _ADDRESSES.fullmatch(word):
            first, last = int(found[1], 16), int(found[2] or found[1], 16)
            return first, ((last - first) & BYTE) + 1
        return _address_of(word, self._deck[player].values if player < len(self._deck) else {}), 1


def _address_of(expression: str, values: Mapping[str, int]) -> int:
    def value_of(word: Token) -> int:
        value = values.get(word.key, number_of(word.text))
        if value is None:
            raise InputError(f"There is no word {word.text!r}.", suggest(word.text, values, _HOW))
        return value

    try:
        address = evaluate(Token(expression, 1, 1), Meanings(value_of, value_of))
    except Fault as fault:
        raise InputError(f"There is no word {expression!r}.", _HOW) from fault
    if not 0 <= address <= BYTE:
        raise InputError(f"There is no word {address:X}.", "Addresses are from 0 to FF.")
    return address
