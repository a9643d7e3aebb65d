"""Warnings about what assembles, and is seldom what its author meant."""

from collections.abc import Sequence

from corehill_arena.machines.cores.instructions import BYTE, FLAG, FORMS, Op, is_condition, op_of, width_of
from corehill_arena.machines.cores.symbols import Symbols
from corehill_arena.machines.cores.syntax import Statement, Term
from corehill_arena.toolkit.assembling import Reader, quote

_KEEP_THEIR_ADDRESS = (Op.NXT, Op.SIP)


def warn_of_slips(
    reader: Reader, statements: Sequence[Statement], words: Sequence[int], symbols: Symbols
) -> None:
    program = _Program(statements, words, symbols)
    for statement in statements:
        if statement.op is not None and FORMS[statement.op].operands.endswith("N"):
            numeral = statement.tokens[-1]
            if warning := program.jump_warning(statement, numeral) or program.number_warning(
                statement, numeral
            ):
                reader.warn(numeral.token, *warning)
    if cause := program.why_it_never_scores():
        reader.warn(statements[0].tokens[0].token, f"This program can never score: {cause[0]}.", cause[1])


class _Program:
    def __init__(self, statements: Sequence[Statement], words: Sequence[int], symbols: Symbols) -> None:
        self._words, self._symbols = words, symbols
        self._instructions = [one.address for one in statements if one.op is not None]
        self._data = {one.address for one in statements if one.op is None}
        self._code = {
            (at + offset) & BYTE for at in self._instructions for offset in range(width_of(words[at]))
        }
        self._written = {words[at] & BYTE for at in self._instructions if _writes(words[at])}
        self._writes_anywhere = any(_writes(words[at]) and words[at] & FLAG for at in self._instructions)

    def jump_warning(self, jump: Statement, numeral: Term) -> tuple[str, str] | None:
        if jump.op != Op.JMP or numeral.prefix == "?" or not self._symbols.is_address(numeral.name):
            return None
        if self._words[jump.address] & BYTE not in self._code:
            return None
        if numeral.prefix == "!" and jump.address == 0:
            return None
        what = "address" if numeral.prefix else "word"
        return (
            f"JMP takes a distance, so this does not go to {quote(numeral.name)}: it jumps by that {what}.",
            f"Write {quote('NXT ' + numeral.name)}.",
        )

    def number_warning(self, statement: Statement, numeral: Term) -> tuple[str, str] | None:
        if numeral.prefix or "{" in numeral.name or numeral.name.casefold() in self._symbols.labels:
            return None
        address = self._words[statement.address + width_of(self._words[statement.address]) - 1] & BYTE
        # Copying and comparing a program's own words is what replicators do.
        meant = statement.op in (Op.STW, Op.SET, Op.IFE, Op.IFN) or self._symbols.is_address(numeral.name)
        is_code = address in self._code and not meant
        is_blank = address not in self._code and address not in self._data and not self._writes_anywhere
        if address in self._written or not (is_code or is_blank):
            return None
        return (
            f"{quote(numeral.name)} means the word at address {address:02X}, "
            f"which is {'part of an instruction' if is_code else 'always 0 here'}.",
            f"For the number itself, write {quote('!' + numeral.name)}.",
        )

    def why_it_never_scores(self) -> tuple[str, str] | None:
        """Only where the program's text leaves no doubt, or it holds no ISC to write anywhere."""
        words = self._words
        if not any(op_of(word) == Op.ISC for word in words):
            return "it has no ISC", "Add `ISC !10`, which pays 16 energy for 16 points."
        reached = self._reached()
        scoring = [words[at] for at in reached or () if op_of(words[at]) == Op.ISC]
        if reached is None or any(map(self._may_score, scoring)):
            return None
        if scoring:
            return "each ISC that it runs scores 0", "Give it an amount, such as `ISC !10`."
        return "it never reaches an ISC", "Lead to one with NXT, or move it into the loop."

    def _may_score(self, word: int) -> bool:
        if word & FLAG:
            return bool(word & BYTE)
        return word & BYTE in self._written or bool(self._words[word & BYTE] & BYTE)

    def _reached(self) -> set[int] | None:
        """The addresses that may run. None if it changes or hands out its code, or computes a jump."""
        words = self._words
        reached: set[int] = set()
        waiting = [0]
        while waiting:
            at = waiting.pop() & BYTE
            if at in reached:
                continue
            reached.add(at)
            word, op, following = words[at], op_of(words[at]), at + width_of(words[at])
            computed = (op == Op.NXT and word & FLAG) or (op == Op.JMP and not word & FLAG)
            patched = at in self._written
            if computed or patched or op in (Op.STW, Op.SIP) or (_writes(word) and word & FLAG):
                return None
            waiting.append(word if op == Op.NXT else at + word if op == Op.JMP else following)
            if is_condition(word):
                waiting.append(following + width_of(words[following & BYTE]))
        return reached


def _writes(word: int) -> bool:
    op = op_of(word)
    takes_an_address = op is not None and FORMS[op].operands.startswith("A")
    return takes_an_address and not is_condition(word) and op not in _KEEP_THEIR_ADDRESS
