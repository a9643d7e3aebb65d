"""From `.genes` source to words: one word for every token but a label."""

import re
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

from corehill_arena.game import Assembly
from corehill_arena.machines.genes.biology import MAX_GENE_WORDS, MAX_GENES, MAX_GENOME_WORDS, NAMED_POINTS
from corehill_arena.machines.genes.genome import encode
from corehill_arena.machines.genes.words import CALL_KIND, INSTRUCTIONS, KIND_SHIFT, MAX_VALUE, POINT_MASK
from corehill_arena.toolkit.assembling import START, Fault, Reader, Token, quote

_FIXED_SPELLINGS = {one.mnemonic: one.word for one in INSTRUCTIONS} | NAMED_POINTS
_FIXED_WORDS = {name.casefold(): word for name, word in _FIXED_SPELLINGS.items()}
_NAME = re.compile(r"[^\W\d][\w-]*")
_NUMBER = re.compile("0x(?P<hexadecimal>[0-9a-f]+)|(?P<decimal>[0-9]+)")
_FOREIGN_COMMENT = re.compile(";|//")
_TOKEN = re.compile(r"[^\s:]+:?|:")
# "# name: X", "#name X" and "# name X" describe the genome; "# Name the port" is only a comment.
_KEY = "(?:name|author|strategy)"
_HEADER = re.compile(
    rf" *#(?: *(?=(?i:{_KEY}) *:)|(?=(?i:{_KEY}) )| +(?={_KEY} ))(?P<key>(?i:{_KEY}))(?: *:)?(?P<text>.*)"
)
_SIZE = "size"
_MAX_DIGITS = 10
_FIRST_GENE_POINT, _GENE_POINT_SPACING = 0x80_08_80, 0x00_10_00


@dataclass
class Gene:
    name: Token
    point: int
    """What its own name means as its first word."""
    tokens: list[Token] = field(default_factory=list)
    labels: dict[str, int] = field(default_factory=dict)
    found_at: int | None = None
    """The point that its first word gives it, once that is worked out."""


class Listing(NamedTuple):
    assembly: Assembly
    names: list[str]
    lines: list[list[int]]
    """The source line of each word of each gene."""
    labels: list[dict[int, str]]
    """Those of each gene, by index."""


class _Circle(Fault):
    """A gene's point depends on itself."""


def assemble(source: str) -> Listing:
    return _Assembler(source).listing()


class _Assembler:
    def __init__(self, source: str) -> None:
        self._reader = Reader(source, header=_HEADER)
        self._genes: list[Gene] = []
        self._by_name: dict[str, Gene] = {}

    def listing(self) -> Listing:
        for number, line in enumerate(self._reader.lines, 1):
            code = line.partition("#")[0]
            if foreign := _FOREIGN_COMMENT.search(code):
                marker = Token(foreign[0], number, foreign.start() + 1)
                self._reader.error(
                    marker, f"`{marker.text}` does not start a comment.", "Comments start with #."
                )
                code = code[: foreign.start()]
            self._read_line([Token(match[0], number, match.start() + 1) for match in _TOKEN.finditer(code)])
        self._check_sizes()
        words = [self._words_of(gene) for gene in self._genes]
        assembly = self._reader.assembly(b"" if self._reader.failed else encode(words), sum(map(len, words)))
        names = [gene.name.text for gene in self._genes]
        lines = [[token.line for token in gene.tokens] for gene in self._genes]
        labels = [{index: name for name, index in gene.labels.items()} for gene in self._genes]
        return Listing(assembly, names, lines, labels)

    def _read_line(self, tokens: list[Token]) -> None:
        if tokens and tokens[0].key == "gene":
            self._start_gene(tokens)
            return
        if tokens and not self._genes:
            self._reader.error(
                tokens[0], "This comes before the first gene.", "Put a line `gene main` above it."
            )
            self._genes.append(Gene(tokens[0]._replace(text=""), 0))
        for token in tokens:
            if token.text.endswith(":"):
                self._add_label(token, self._genes[-1])
            else:
                self._genes[-1].tokens.append(token)

    def _start_gene(self, tokens: list[Token]) -> None:
        name = tokens[min(1, len(tokens) - 1)]
        gene = Gene(name, _FIRST_GENE_POINT + len(self._genes) * _GENE_POINT_SPACING, tokens[2:])
        self._genes.append(gene)
        if len(tokens) == 1:
            self._reader.error(name, "This gene has no name.", "Write it as `gene main`.")
        elif not _NAME.fullmatch(name.text):
            self._reader.error(
                name, "This cannot name a gene.", "Use a letter, then letters, digits, _ or -."
            )
        elif name.key in self._by_name:
            earlier = self._by_name[name.key].name.line
            self._reader.error(
                name, f"Line {earlier} already has a gene of this name.", "Rename one of them."
            )
        else:
            self._by_name[name.key] = gene
            if name.key in _FIXED_WORDS:
                cause = f"`{name.text}` is built in, so on its own it will not mean this gene."
                self._reader.warn(name, cause, "Rename the gene.")
        if len(tokens) > 2:
            self._reader.error(
                tokens[2], "`gene NAME` needs a line of its own.", "Move this to the next line."
            )

    def _add_label(self, token: Token, gene: Gene) -> None:
        name = token.key.removesuffix(":")
        if not _NAME.fullmatch(name):
            fix = "Use a letter, then letters, digits, _ or -, then the colon with no space."
            self._reader.error(token, "This cannot be a label.", fix)
        elif name in _FIXED_WORDS or name in (_SIZE, "gene"):
            self._reader.error(token, f"`{token.text[:-1]}` is built in.", "Rename the label.")
        elif name in gene.labels:
            self._reader.error(token, "This gene already has this label.", "Rename one of them.")
        else:
            gene.labels[name] = len(gene.tokens)

    def _check_sizes(self) -> None:
        if not self._genes and not self._reader.failed:
            self._reader.error(START, "There is no gene.", "Write a line `gene main`, then its words.")
        for gene in self._genes:
            if not gene.tokens and gene.name.text:
                self._reader.error(gene.name, "This gene has no words.", "Give it one, or remove it.")
            elif len(gene.tokens) > MAX_GENE_WORDS:
                cause = f"This gene has {len(gene.tokens):,} words, and the limit is {MAX_GENE_WORDS}."
                self._reader.error(gene.tokens[MAX_GENE_WORDS], cause, "Move some into another gene.")
        if len(self._genes) > MAX_GENES:
            cause = f"There are {len(self._genes):,} genes, and the limit is {MAX_GENES}."
            self._reader.error(self._genes[MAX_GENES].name, cause, "Join some of them.")
        tokens = [token for gene in self._genes for token in gene.tokens]
        if len(tokens) > MAX_GENOME_WORDS:
            cause = f"There are {len(tokens):,} words, and the limit is {MAX_GENOME_WORDS:,}."
            self._reader.error(tokens[MAX_GENOME_WORDS], cause, "Shorten the genome.")

    def _words_of(self, gene: Gene) -> list[int]:
        words = [0] * len(gene.tokens)
        for index, token in enumerate(gene.tokens):
            if self._reader.full:
                break
            try:
                words[index] = self._word(gene, index, ())
            except Fault as fault:
                # A circle is reported at each word that leads into it.
                self._reader.error(token, fault.message, fault.fix)
        return words

    def _word(self, gene: Gene, index: int, waiting: tuple[str, ...]) -> int:
        """`waiting` names the genes whose points depend on this word."""
        token = gene.tokens[index]
        name, dot, part = token.key.partition(".")
        if token.key in _FIXED_WORDS:
            return _FIXED_WORDS[token.key]
        if re.match(r"[-+]?\d", token.key):
            return self._number(token, warn=not waiting)
        if token.key in gene.labels:
            return _label_value(gene, index)
        if token.key == _SIZE:
            return len(gene.tokens)
        if token.key == "gene":
            raise Fault(token, "`gene NAME` needs a line of its own.", "Start a new line here.")
        if dot and name in self._by_name:
            other = self._by_name[name]
            if part != _SIZE and part not in other.labels:
                fix = self._reader.suggest(part, chain(other.labels, [_SIZE]), "Add the label to that gene.")
                raise Fault(token, f"The gene `{name}` has no label {quote(part)}.", fix)
            return other.labels.get(part, len(other.tokens))
        named = self._by_name.get(token.key.removesuffix("()"))
        if named is None:
            # Advice is slow to find, and `_first_point` would drop it.
            raise Fault(token, "", "") if waiting else self._unknown(token, gene)
        point = self._point(named, waiting)
        if not waiting:
            self._check_reachable(token, named, point)
        return (CALL_KIND << KIND_SHIFT) | point if token.key.endswith("()") else point

    def _point(self, gene: Gene, waiting: tuple[str, ...]) -> int:
        if gene.found_at is None:
            gene.found_at = self._first_point(gene, waiting)
        return gene.found_at

    def _first_point(self, gene: Gene, waiting: tuple[str, ...]) -> int:
        first = gene.tokens[0].key if gene.tokens else gene.name.key
        if not gene.tokens or (first.removesuffix("()") == gene.name.key and first not in _FIXED_WORDS):
            return gene.point
        if gene.name.key in waiting or len(waiting) > MAX_GENES:
            cause = f"The point of `{gene.name.text}` depends on itself."
            raise _Circle(gene.name, cause, f"Start that gene with `{gene.name.text} Drop`.")
        try:
            return self._word(gene, 0, (*waiting, gene.name.key)) & POINT_MASK
        except _Circle:
            raise
        except Fault:
            return gene.point  # The fault is reported where it stands.

    def _check_reachable(self, token: Token, named: Gene, point: int) -> None:
        for older in self._genes[:MAX_GENES]:
            if older is named:
                return
            if self._point(older, ()) == point:
                cause = f"This will find `{older.name.text}`, which starts at the same point and is older."
                self._reader.warn(token, cause, f"Start the gene with `{named.name.text} Drop`.")
                return

    def _number(self, token: Token, warn: bool) -> int:
        match = _NUMBER.fullmatch(token.key)
        if not match:
            fix = "Write a whole number from 0 up, in decimal or like 0x1F, with a space on each side."
            raise Fault(token, f"{token.quoted} is not a number.", fix)
        digits = (match["decimal"] or match["hexadecimal"]).lstrip("0") or "0"
        value = int(digits[: _MAX_DIGITS + 1], 10 if match["decimal"] else 16)
        if value > MAX_VALUE:
            raise Fault(token, "This does not fit in a word.", f"Use at most {MAX_VALUE} (0x{MAX_VALUE:X}).")
        if warn and match["decimal"] and value > POINT_MASK:
            cause = f"Only words up to {POINT_MASK} push themselves."
            fix = "Build the value with Mul, or write it with 0x if you mean the raw word."
            self._reader.warn(token, cause, fix)
        return value

    def _unknown(self, token: Token, gene: Gene) -> Fault:
        cause = f"Unknown word {token.quoted}."
        if token.key in ("true", "false"):
            return Fault(
                token, cause, "Write 0 for FALSE. `0 Not` makes TRUE, and any other number tests as true."
            )
        for name, other in self._by_name.items():
            if token.key in other.labels:
                return Fault(
                    token, cause, f"That label is in another gene: its index is `{name}.{token.text}`."
                )
        calls = [f"{name}()" for name in self._by_name]
        known = [*_FIXED_SPELLINGS, *gene.labels, *self._by_name, *calls, _SIZE]
        return Fault(
            token,
            cause,
            self._reader.suggest(token.text, known, "Check it, or add a label or gene of this name."),
        )


def _label_value(gene: Gene, index: int) -> int:
    """Just before a jump, the distance that the jump needs. Anywhere else, the label's index."""
    label = gene.tokens[index]
    target, jump = gene.labels[label.key], index + 1
    following = gene.tokens[jump].key if jump < len(gene.tokens) else ""
    if following == "jf":
        if target <= jump:
            raise Fault(label, f"JF jumps forward, but `{label.text}` is behind it.", "Use JB.")
        if target == len(gene.tokens) and target > jump + 1:
            fix = "Put a word after the label: 0xFF000000 does nothing."
            raise Fault(label, f"`{label.text}` is past the last word, where a jump fails.", fix)
        return target - jump - 1
    if following == "jb":
        if target >= jump:
            raise Fault(label, f"JB jumps back, but `{label.text}` is not behind it.", "Use JF.")
        return jump - target
    return target
