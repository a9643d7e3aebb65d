"""The first pass: labels are found, and EQU, FOR and `;assert` are carried out."""

from msgspec import Struct

from corehill_arena.machines.redcode.budget import EXPANSION, LINE, NAME, READING, STATEMENT, WARNING, Budget
from corehill_arena.machines.redcode.evaluation import Evaluator
from corehill_arena.machines.redcode.instructions import Op
from corehill_arena.machines.redcode.symbols import CURLINE, MAX_NESTING, Symbols
from corehill_arena.machines.redcode.text import ASSERT, OPCODES, RESERVED, Line, Word
from corehill_arena.support.diagnostics import nearest
from corehill_arena.toolkit.assembling import Fault, Reader, quote


class Statement(Struct, gc=False):
    """An instruction, or an ORG, END or PIN."""

    opcode: Word
    rest: Line
    address: int


class _Lines:
    """Lines, and how far they have been read."""

    def __init__(self, lines: list[Line]) -> None:
        self.lines, self.at = lines, 0


class Expansion:
    def __init__(self, reader: Reader, symbols: Symbols, evaluator: Evaluator, budget: Budget) -> None:
        self.statements: list[Statement] = []
        self.length = 0
        self._reader, self._symbols, self._evaluator, self._budget = reader, symbols, evaluator, budget
        self._waiting: list[Word] = []
        """Labels that have yet to meet what they name."""
        self._open_equ: list[Line] | None = None
        self._ended = False
        """By END, or by as many errors as can be shown."""
        self._depth = 0

    def run(self, lines: list[Line]) -> None:
        if lines:
            self._budget.spend(READING * (len(self._reader.lines) + sum(map(len, lines))), lines[0][0])
        self._run_all(lines)
        for label in self._waiting[:1]:
            fix = self._reader.suggest(
                label.text, RESERVED, "Put an instruction after it, or a `;` before it."
            )
            self._symbols.warn(label, f"The label {quote(label.text)} names nothing.", fix)

    def _run_all(self, lines: list[Line]) -> None:
        source = _Lines(lines)
        while rof := self._run_block(source):
            self._report(rof.fault("This ROF closes no FOR.", "Remove it, or add a FOR."))

    def _run_block(self, source: _Lines) -> Word | None:
        """Up to a ROF, which it gives, or else to the end."""
        lines = source.lines
        while source.at < len(lines) and not self._ended:
            line = lines[source.at]
            source.at += 1
            first = line[0]
            self._budget.spend(LINE + len(line), first)
            try:
                if (
                    rof := self._statement(first, line[1:], source)
                    if first.keyword
                    else self._take(line, source)
                ):
                    return rof
            except Fault as fault:
                self._report(fault)
        return None

    def _report(self, fault: Fault) -> None:
        self._reader.error(fault.token, fault.message, fault.fix)
        self._ended |= self._reader.full

    def _take(self, line: Line, source: _Lines) -> Word | None:
        """A line that starts with no opcode or directive."""
        symbols = self._symbols
        if line[0].text == ASSERT:
            self._budget.spend(NAME, line[0])
            self._assert(line[0], line[1:])
            return None
        labels: list[Word] = []
        for index, word in enumerate(line):
            self._budget.spend(NAME, word)
            if word.text == ":" and labels and line[index - 1].text != ":":
                continue
            if not word.is_name:
                raise self._misplaced(word, labels)
            if word.keyword:
                return self._statement(word, line[index + 1 :], source)
            if word.joins:
                word = symbols.joined(word)
            if word.text in symbols.equs:
                *body, last = symbols.body_of(word)
                self._nested(word, [*body, last + line[index + 1 :]])
                return None
            if not self._is_new(word, labels):
                return None
            labels.append(word)
            self._waiting.append(word)
        return None

    def _is_new(self, label: Word, before: list[Word]) -> bool:
        symbols, name = self._symbols, label.text
        if name in symbols.constants:
            raise label.fault(f"`{name}` is predefined.", "Choose another name.")
        if name in symbols.labels or name in symbols.counters:
            advice = "Rename it. Inside a FOR, number it with the counter, as in `name&i`."
            fix = symbols.suggest(before[-1], RESERVED, advice) if before else advice
            symbols.warn(label, f"The label {quote(name)} is taken, so this whole line is left out.", fix)
            return False
        return True

    def _misplaced(self, word: Word, labels: list[Word]) -> Fault:
        del self._waiting[len(self._waiting) - len(labels) :]
        if word.via and not labels:
            message = (
                f"`{word.via[-1][:40]}` already stands for this, and line {word.used_at} begins with it."
            )
            return Fault(word.token, message, "Give one of the two another name.")
        suspects = labels[:-1] if word.text == "," else labels  # Before a comma stands an operand.
        slips = ((label, meant) for label in suspects[:-4:-1] if (meant := nearest(label.text, RESERVED)))
        if slip := next(slips, None):
            self._keep(labels[: labels.index(slip[0])])
            return slip[0].fault(f"Unknown opcode {quote(slip[0].text)}.", f"Did you mean {slip[1]}?")
        self._keep(labels[:-1])
        if labels:
            fix = f"Use one of {', '.join(Op.__members__)}."
            return labels[-1].fault(f"Unknown opcode {quote(labels[-1].text)}.", fix)
        fix = "Start it with a label or an opcode, or a comment with `;`."
        return word.fault(f"A line cannot start with {quote(word.text)}.", fix)

    def _keep(self, labels: list[Word]) -> None:
        """A faulty line's labels still count, so that one slip makes one error."""
        self._symbols.define_labels(labels, self.length)

    def _statement(self, opcode: Word, rest: Line, source: _Lines) -> Word | None:
        name = opcode.keyword
        if name == "EQU":
            self._equate(opcode, rest)
            return None
        self._open_equ = None
        if name == "ROF":
            return opcode
        counter = self._waiting.pop().text if self._waiting and name == "FOR" else None
        if self._waiting:
            self._keep(self._waiting)
            self._waiting.clear()
        if name == "FOR":
            self._repeat(opcode, counter, rest, source)
            return None
        self._budget.spend(STATEMENT, opcode)
        try:
            lines = self._symbols.substituted(rest)
            self.statements.append(Statement(opcode, lines[0], self.length))
        finally:
            self._ended = name == "END"
            if name in OPCODES:
                self.length += 1
                self._symbols.constants[CURLINE] = self.length
        if len(lines) > 1:
            self._nested(opcode, lines[1:])
        return None

    def _equate(self, equ: Word, text: Line) -> None:
        if self._waiting:
            self._open_equ = []
        if self._open_equ is None:
            self._symbols.warn(equ, "This EQU has no name, so it is left out.", "Put a name before it.")
        else:
            self._symbols.define_equ(self._waiting, self._open_equ, text)
            self._waiting.clear()

    def _repeat(self, start: Word, counter: str | None, rest: Line, source: _Lines) -> None:
        symbols, first, count = self._symbols, source.at, 0
        self._budget.spend(2 * LINE, start)
        try:
            count = self._evaluator.value(rest, self.length, start)
        except Fault as fault:
            self._report(fault)
        if count < 1 and not self._skip(source):
            symbols.warn(start, "This FOR has no ROF, so the rest is left out.", "Add a ROF.")
        self._deepen(start)
        for number in range(1, count + 1):
            source.at = first
            if counter:
                symbols.counters[counter] = number
            if not self._run_block(source):
                if not self._ended:
                    symbols.warn(start, "This FOR has no ROF, so it runs only once.", "Add a ROF.")
                break
        self._depth -= 1
        if counter:
            symbols.counters.pop(counter, None)

    def _skip(self, source: _Lines) -> bool:
        """Passes over a block, which may be prose. It tells whether there was a ROF."""
        depth = 1
        while depth and source.at < len(source.lines):
            line = source.lines[source.at]
            source.at += 1
            self._budget.spend(LINE + len(line), line[0])
            for word in line:
                if word.keyword or not word.is_name or word.joins:
                    depth += (word.keyword == "FOR") - (word.keyword == "ROF")
                    break
        return not depth

    def _assert(self, mark: Word, rest: Line) -> None:
        symbols, self._open_equ = self._symbols, None
        try:
            holds = self._evaluator.value(rest, self.length, mark)
        except Fault as fault:
            self._budget.spend(2 * WARNING, mark)
            symbols.warn(mark, f"This assertion is not checked: {fault.message}", fault.fix)
            return
        if not holds:
            named = dict.fromkeys(word.text for word in rest if word.text in symbols.constants)
            values = " and ".join(f"{name} is {symbols.constants[name]}" for name in named)
            raise mark.fault(
                f"This assertion fails{f': {values}' if values else ''}.",
                "Choose the hill that the warrior was written for, or change the assertion.",
            )

    def _nested(self, use: Word, lines: list[Line]) -> None:
        self._budget.spend(EXPANSION, use)
        self._deepen(use)
        self._run_all([line for line in lines if line])
        self._depth -= 1

    def _deepen(self, word: Word) -> None:
        if self._depth >= MAX_NESTING:
            self._ended = True
            raise word.fault(f"FORs and EQUs are nested over {MAX_NESTING} deep.", "Simplify them.")
        self._depth += 1
