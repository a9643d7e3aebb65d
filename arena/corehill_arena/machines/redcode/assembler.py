"""The second pass: from statements to a warrior."""

from typing import NamedTuple

from msgspec import structs

from corehill_arena.game import Assembly
from corehill_arena.machines.redcode import text
from corehill_arena.machines.redcode.budget import MAX_WORK, Budget, Runaway
from corehill_arena.machines.redcode.evaluation import Evaluator
from corehill_arena.machines.redcode.expansion import Expansion, Statement
from corehill_arena.machines.redcode.image import Image, decode
from corehill_arena.machines.redcode.instructions import (
    MODE_MARKS,
    TABLE,
    Address,
    Modifier,
    Op,
    Parts,
    default_modifier,
    unpack,
)
from corehill_arena.machines.redcode.settings import Terms
from corehill_arena.machines.redcode.symbols import Symbols, predefined
from corehill_arena.machines.redcode.text import OPCODES, Line, Word
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.text import MAX_NAME_LENGTH, MAX_STRATEGY_LENGTH, one_line
from corehill_arena.toolkit.assembling import Fault, Reader, Token, quote

MACHINE = "redcode"
MAX_KILLS = 10


class Listing(NamedTuple):
    assembly: Assembly
    lines: list[int]
    """The source line of each instruction."""
    labels: dict[str, int]
    title: str | None
    author: str | None
    """As they are written, and None where they are not."""


def assemble(source: str, terms: Terms, work: int = MAX_WORK) -> Listing:
    reader, budget = Reader(source, ";", machine=MACHINE), Budget(work)
    found = text.read(reader)
    symbols = Symbols(reader, terms, budget)
    evaluator = Evaluator(symbols, budget)
    expansion, encoder = (
        Expansion(reader, symbols, evaluator, budget),
        _Encoder(reader, symbols, evaluator, terms),
    )
    image = Image()
    try:
        expansion.run(found.lines)
        image = encoder.image(expansion)
    except Runaway as runaway:
        if expansion.length <= terms.max_length:
            message = runaway.word.within(f"The source expands to over {work:,} units of work.")
            reader.error(runaway.word.token, message, "Repeat less in its FORs and EQUs.")
    _check_length(reader, expansion, terms)
    return _listing(reader, found.declared, image.encode(), expansion.length, encoder.lines, symbols.labels)


def disassemble(code: bytes, terms: Terms) -> str:
    image, modern = decode(code), terms.standard == 94
    lines = [unpack(word).text(modifier=modern) for word in image.words]
    pin = [] if image.pin is None else [f"PIN {image.pin}"]
    return (
        "\n".join([f"ORG {image.start}", *lines, *pin] if modern else [*lines, f"END {image.start}"]) + "\n"
    )


def check_code(code: bytes, terms: Terms) -> None:
    """Refuses what no source assembles to under these terms, by the assembler's own rules."""
    image = decode(code, terms)
    if terms.standard == 94 and (terms.pspace or not (image.uses(Op.LDP) or image.uses(Op.STP))):
        return
    again = assemble(disassemble(code, terms), terms).assembly
    fault = next((one for one in again.diagnostics if one.severity == "error"), None)
    if fault:
        raise InputError(f"This code cannot play here. {fault.message}", fault.fix)
    if decode(again.code) != image:
        raise InputError("This code has a modifier or a PIN, and ICWS '88 has none.", "Choose a '94 hill.")


def assembles_alike(source: str, one: Terms, other: Terms) -> bool:
    """Other terms only forbid things, or else are read by name."""
    if (one.core_size, one.standard) != (other.core_size, other.standard):
        return False
    return not any(name in source for name, _ in predefined(one).items() ^ predefined(other).items())


def _check_length(reader: Reader, expansion: Expansion, terms: Terms) -> None:
    if expansion.length > terms.max_length:
        opcodes = [one.opcode for one in expansion.statements if one.address <= terms.max_length]
        for extra in opcodes[-1:]:
            message = extra.within(f"This is one instruction more than the {terms.max_length} allowed.")
            reader.error(extra.token, message, "Shorten the warrior, or choose a hill for longer ones.")


def _listing(
    reader: Reader,
    declared: dict[str, list[Token]],
    code: bytes,
    size: int,
    lines: list[int],
    labels: dict[str, int],
) -> Listing:
    for kill in declared["kill"]:
        if not kill.text.strip():
            at = kill._replace(column=1)
            reader.warn(at, "This `;kill` names no warrior.", "Add the start of a name, or remove it.")
    title, author = (declared[key][-1].text or None if declared[key] else None for key in ("name", "author"))
    kills = [one_line(kill.text, MAX_NAME_LENGTH) for kill in declared["kill"][:MAX_KILLS]]
    assembly = structs.replace(
        reader.assembly(code, size),
        name=one_line(title or "", MAX_NAME_LENGTH),
        author=one_line(author or "", MAX_NAME_LENGTH),
        strategy=one_line(" ".join(line.text for line in declared["strategy"]), MAX_STRATEGY_LENGTH),
        retires=list(filter(None, kills)),
    )
    return Listing(assembly, lines, labels, title, author)


class _Encoder:
    def __init__(self, reader: Reader, symbols: Symbols, evaluator: Evaluator, terms: Terms) -> None:
        self.lines: list[int] = []
        self._reader, self._symbols, self._evaluator, self._terms = reader, symbols, evaluator, terms
        self._words: list[int] = []
        self._start: tuple[int, Word] | None = None
        self._pin: int | None = None

    def image(self, expansion: Expansion) -> Image:
        for statement in () if self._reader.full else expansion.statements:
            if statement.address > self._terms.max_length:
                break
            try:
                self._take(statement)
            except Fault as fault:
                self._reader.error(fault.token, fault.message, fault.fix)
                if self._reader.full:
                    break
        start, given_by = self._start or (0, None)
        if given_by and start >= max(1, expansion.length):
            self._symbols.warn(
                given_by, "The warrior starts outside its own code.", "Name one of its labels."
            )
        return Image(tuple(self._words), start, self._pin)

    def _take(self, statement: Statement) -> None:
        opcode, name = statement.opcode, statement.opcode.keyword
        words, *more = self._symbols.substituted(statement.rest)
        if any(more):
            use = next(word for word in statement.rest if word.text in self._symbols.equs)
            raise use.fault("An EQU of several lines is used before it is defined.", "Move it up.")
        if name in OPCODES:
            self._words.append(self._instruction(opcode, words, statement.address).word)
            self.lines.append(opcode.line)
        elif name != "END" and self._terms.standard == 88:
            raise opcode.fault(f"ICWS '88 has no {name}.", "Remove it. The start can follow END.")
        else:
            self._direct(opcode, self._evaluator.value(words, 0, opcode) if words else 0)

    def _direct(self, opcode: Word, value: int) -> None:
        name, start = opcode.keyword, value % self._terms.core_size
        if name == "PIN":
            self._pin = value
        elif name == "ORG" or not (self._start and self._start[0]):
            self._start = start, opcode
        elif start not in (0, self._start[0]):
            self._symbols.warn(opcode, "ORG has given another start, which counts.", "Remove one of them.")

    def _instruction(self, opcode: Word, words: Line, address: int) -> Parts:
        op = Op[opcode.keyword]
        if op in (Op.LDP, Op.STP) and not self._terms.pspace:
            raise opcode.fault(
                f"{op.name} uses P-space, and there is none here.", "Choose a hill with P-space."
            )
        dot = words[0] if words and words[0].text == "." else None
        modifier = self._modifier(dot, words[1:2]) if dot else None
        operands = _operands(opcode, words[2:] if dot else words)
        if len(operands) < TABLE[op].operands:
            wanted = "two operands" if TABLE[op].operands == 2 else "an operand"
            fix = "Put a comma between them." if operands else f"Write it like `{op.name} 1, 2`."
            raise opcode.fault(f"{op.name} needs {wanted}.", fix)
        fields = [self._operand(one, opcode, address, index) for index, one in enumerate(operands)]
        if len(fields) == 1:
            fields = [(Address.IMMEDIATE, 0), *fields] if op == Op.DAT else [*fields, (Address.DIRECT, 0)]
        (a_mode, a), (b_mode, b) = fields
        if self._terms.standard == 88:
            _check_88(opcode, op, dot, a_mode, b_mode)
        return Parts(
            op, default_modifier(op, a_mode, b_mode) if modifier is None else modifier, a_mode, a, b_mode, b
        )

    def _modifier(self, dot: Word, after: Line) -> Modifier:
        if after and after[0].text.upper() in Modifier.__members__:
            return Modifier[after[0].text.upper()]
        message = f"Unknown modifier {quote(after[0].text)}." if after else "A modifier is missing."
        raise [*after, dot][0].fault(message, "Use one of .A, .B, .AB, .BA, .F, .X and .I.")

    def _operand(self, words: Line, opcode: Word, address: int, index: int) -> tuple[int, int]:
        marked = len(words[0].text) == 1 and words[0].text in MODE_MARKS
        mode, expression = (MODE_MARKS.index(words[0].text), words[1:]) if marked else (Address.DIRECT, words)
        if not expression and index == 0:
            self._symbols.warn(words[0], "This mode has no number, so it gets 0.", "Add one.")
            return mode, 0
        return mode, self._evaluator.value(expression, address, words[0]) % self._terms.core_size


def _operands(opcode: Word, words: Line) -> list[Line]:
    operands: list[list[Word]] = [[]] if words else []
    for word in words:
        if word.text != ",":
            operands[-1].append(word)
        elif len(operands) == 2:
            raise word.fault("An instruction has at most two operands.", "Remove the rest.")
        elif not operands[0] or word is words[-1]:
            raise word.fault("An operand is missing beside this comma.", "Add it, or remove the comma.")
        else:
            operands.append([])
    return list(map(tuple, operands))


def _check_88(opcode: Word, op: Op, dot: Word | None, a_mode: int, b_mode: int) -> None:
    allowed = TABLE[op].modes_of_88
    if allowed is None:
        raise opcode.fault(f"ICWS '88 has no {op.name}.", "Do without it, or choose a '94 hill.")
    if dot:
        raise dot.fault("ICWS '88 has no modifiers.", "Remove it, or choose a '94 hill.")
    for field, mode, marks in zip("AB", (a_mode, b_mode), allowed, strict=True):
        if MODE_MARKS[mode] not in marks:
            raise opcode.fault(
                f"ICWS '88 allows {op.name} no `{MODE_MARKS[mode]}` in its {field} operand.",
                f"Use one of {' '.join(marks)}.",
            )
