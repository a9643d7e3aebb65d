"""From `.genes` source to words: one word for every token but a label."""

import re
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from corehill_arena.diagnostics import MAX_DIAGNOSTICS, Diagnostic, InputError, suggest
from corehill_arena.game import Assembly
from corehill_arena.genes.biology import MAX_GENE_WORDS, MAX_GENES, MAX_GENOME_WORDS, NAMED_POINTS
from corehill_arena.genes.genome import encode
from corehill_arena.genes.words import CALL_KIND, INSTRUCTIONS, KIND_SHIFT, MAX_VALUE, POINT_MASK
from corehill_arena.golf.reading import Token
from corehill_arena.source import source_lines
from corehill_arena.text import one_line

_FIXED_SPELLINGS = {one.mnemonic: one.word for one in INSTRUCTIONS} | NAMED_POINTS
_FIXED_WORDS = {name.casefold(): word for name, word in _FIXED_SPELLINGS.items()}
_NAME = re.compile(r"[^\W\d][\w-]*")
_NUMBER = re.compile("0x(?P<hexadecimal>[0-9a-f]+)|(?P<decimal>[0-9]+)")
_FOREIGN_COMMENT = re.compile(";|//")
_TOKEN = re.compile(r"[^\s:]+:?|:")
# "# name: X", "#name X" and "# name X" describe the genome; "# Name the port" is only a comment.
_HEADER = re.compile(
    r"\s*#(?:\s*(?i:(name|author|strategy))\s*:|(?i:(name|author|strategy))\s|\s+(name|author|strategy)\s)(.*)"
)
_HEADER_LIMITS = {"name": 40, "author": 40, "strategy": 500}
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


class Listing(NamedTuple):
    assembly: Assembly
    names: list[str]
    lines: list[list[int]]
    """The source line of each word of each gene."""


class _Fault(Exception):
    """A token that means nothing: its cause and its mend."""


def assemble(source: str) -> Listing:
    try:
        lines = source_lines(source)
    except InputError as error:
        cause, _, mend = str(error).rpartition(". ")
        fault = Diagnostic(line=1, column=1, message=f"{cause}.", mend=mend)
        return Listing(Assembly(diagnostics=[fault]), [], [])
    return _Assembler(lines).listing()


class _Assembler:
    def __init__(self, lines: list[str]) -> None:
        self._lines = lines
        self._genes: list[Gene] = []
        self._by_name: dict[str, Gene] = {}
        self._diagnostics: list[Diagnostic] = []

    def listing(self) -> Listing:
        for number, line in enumerate(self._lines, 1):
            code = line.partition("#")[0]
            if foreign := _FOREIGN_COMMENT.search(code):
                marker = Token(foreign[0], number, foreign.start() + 1)
                self._report(marker, f"`{marker.text}` does not start a comment.", "Comments start with #.")
                code = code[: foreign.start()]
            self._read_line([Token(match[0], number, match.start() + 1) for match in _TOKEN.finditer(code)])
        self._check_sizes()
        words = [self._words_of(gene) for gene in self._genes]
        # Errors take the places first, so that many warnings can never hide one.
        kept = sorted(self._diagnostics, key=lambda one: (one.severity != "error", one.line))
        diagnostics = sorted(kept[:MAX_DIAGNOSTICS], key=lambda one: (one.line, one.column))
        failed = any(one.severity == "error" for one in diagnostics)
        assembly = Assembly(
            code=b"" if failed else encode(words),
            size=sum(map(len, words)),
            diagnostics=diagnostics,
            **_headers(self._lines),
        )
        names = [gene.name.text for gene in self._genes]
        return Listing(assembly, names, [[token.line for token in gene.tokens] for gene in self._genes])

    def _read_line(self, tokens: list[Token]) -> None:
        if tokens and tokens[0].key == "gene":
            self._start_gene(tokens)
            return
        if tokens and not self._genes:
            self._report(tokens[0], "This comes before the first gene.", "Put a line `gene main` above it.")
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
            self._report(name, "This gene has no name.", "Write it as `gene main`.")
        elif not _NAME.fullmatch(name.text):
            self._report(name, "This cannot name a gene.", "Use a letter, then letters, digits, _ or -.")
        elif name.key in self._by_name:
            earlier = self._by_name[name.key].name.line
            self._report(name, f"Line {earlier} already has a gene of this name.", "Rename one of them.")
        else:
            self._by_name[name.key] = gene
            if name.key in _FIXED_WORDS:
                cause = f"`{name.text}` is built in, so on its own it will not mean this gene."
                self._report(name, cause, "Rename the gene.", "warning")
        if len(tokens) > 2:
            self._report(tokens[2], "`gene NAME` needs a line of its own.", "Move this to the next line.")

    def _add_label(self, token: Token, gene: Gene) -> None:
        name = token.key.removesuffix(":")
        if not _NAME.fullmatch(name):
            mend = "Use a letter, then letters, digits, _ or -, then the colon with no space."
            self._report(token, "This cannot be a label.", mend)
        elif name in _FIXED_WORDS or name in (_SIZE, "gene"):
            self._report(token, f"`{token.text[:-1]}` is built in.", "Rename the label.")
        elif name in gene.labels:
            self._report(token, "This gene already has this label.", "Rename one of them.")
        else:
            gene.labels[name] = len(gene.tokens)

    def _check_sizes(self) -> None:
        if not self._genes:
            self._report(Token("", 1, 1), "There is no gene.", "Write a line `gene main`, then its words.")
        for gene in self._genes:
            if not gene.tokens and gene.name.text:
                self._report(gene.name, "This gene has no words.", "Give it one, or remove it.")
            elif len(gene.tokens) > MAX_GENE_WORDS:
                cause = f"This gene has {len(gene.tokens):,} words, and the limit is {MAX_GENE_WORDS}."
                self._report(gene.tokens[MAX_GENE_WORDS], cause, "Move some into another gene.")
        if len(self._genes) > MAX_GENES:
            cause = f"There are {len(self._genes):,} genes, and the limit is {MAX_GENES}."
            self._report(self._genes[MAX_GENES].name, cause, "Join some of them.")
        tokens = [token for gene in self._genes for token in gene.tokens]
        if len(tokens) > MAX_GENOME_WORDS:
            cause = f"There are {len(tokens):,} words, and the limit is {MAX_GENOME_WORDS:,}."
            self._report(tokens[MAX_GENOME_WORDS], cause, "Shorten the genome.")

    def _words_of(self, gene: Gene) -> list[int]:
        words = [0] * len(gene.tokens)
        for index, token in enumerate(gene.tokens):
            # Suggestions are slow, and no more would be shown.
            if len(self._diagnostics) > MAX_DIAGNOSTICS + MAX_GENOME_WORDS:
                break
            try:
                words[index] = self._word(gene, index, ())
            except _Fault as fault:
                self._report(token, *fault.args)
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
            raise _Fault("`gene NAME` needs a line of its own.", "Start a new line here.")
        if dot and name in self._by_name:
            places = {**self._by_name[name].labels, _SIZE: len(self._by_name[name].tokens)}
            if part not in places:
                mend = suggest(part, places, "Add the label to that gene.")
                raise _Fault(f"The gene `{name}` has no label `{part[:40]}`.", mend)
            return places[part]
        named = self._by_name.get(token.key.removesuffix("()"))
        if named is None:
            raise self._unknown(token, gene)
        point = self._point(named, waiting)
        if not waiting:
            self._check_reachable(token, named, point)
        return CALL_KIND << KIND_SHIFT | point if token.key.endswith("()") else point

    def _point(self, gene: Gene, waiting: tuple[str, ...]) -> int:
        first = gene.tokens[0].key if gene.tokens else gene.name.key
        if not gene.tokens or (first.removesuffix("()") == gene.name.key and first not in _FIXED_WORDS):
            return gene.point
        if gene.name.key in waiting or len(waiting) > MAX_GENES:
            cause = f"The point of `{gene.name.text}` depends on itself."
            raise _Fault(cause, f"Start that gene with `{gene.name.text} Drop`.")
        try:
            return self._word(gene, 0, (*waiting, gene.name.key)) & POINT_MASK
        except _Fault as fault:
            if "depends on itself" in fault.args[0]:
                raise
            return gene.point  # The fault is reported where it stands.

    def _check_reachable(self, token: Token, named: Gene, point: int) -> None:
        for older in self._genes[:MAX_GENES]:
            if older is named:
                return
            if self._point(older, ()) == point:
                cause = f"This will find `{older.name.text}`, which starts at the same point and is older."
                self._report(token, cause, f"Start the gene with `{named.name.text} Drop`.", "warning")
                return

    def _number(self, token: Token, warn: bool) -> int:
        match = _NUMBER.fullmatch(token.key)
        if not match:
            mend = "Write a whole number from 0 up, in decimal or like 0x1F, with a space on each side."
            raise _Fault(f"`{token.text[:40]}` is not a number.", mend)
        digits = (match["decimal"] or match["hexadecimal"]).lstrip("0") or "0"
        value = int(digits[: _MAX_DIGITS + 1], 10 if match["decimal"] else 16)
        if value > MAX_VALUE:
            raise _Fault("This does not fit in a word.", f"Use at most {MAX_VALUE} (0x{MAX_VALUE:X}).")
        if warn and match["decimal"] and value > POINT_MASK:
            cause = f"Only words up to {POINT_MASK} push themselves."
            mend = "Build the value with Mul, or write it with 0x if you mean the raw word."
            self._report(token, cause, mend, "warning")
        return value

    def _unknown(self, token: Token, gene: Gene) -> _Fault:
        cause = f"Unknown word `{token.text[:40]}`."
        if token.key in ("true", "false"):
            return _Fault(cause, "Write 0 for FALSE. `0 Not` makes TRUE, and any other number tests as true.")
        if len(self._diagnostics) > MAX_DIAGNOSTICS:
            return _Fault(cause, "Check its spelling.")
        for name, other in self._by_name.items():
            if token.key in other.labels:
                return _Fault(cause, f"That label is in another gene: its index is `{name}.{token.text}`.")
        calls = [f"{name}()" for name in self._by_name]
        known = [*_FIXED_SPELLINGS, *gene.labels, *self._by_name, *calls, _SIZE]
        return _Fault(cause, suggest(token.text, known, "Check it, or add a label or gene of this name."))

    def _report(
        self, token: Token, cause: str, mend: str, severity: Literal["error", "warning"] = "error"
    ) -> None:
        self._diagnostics.append(
            Diagnostic(
                severity=severity,
                line=token.line,
                column=token.column,
                message=cause,
                mend=mend,
                text=self._lines[token.line - 1],
                length=max(1, len(token.text)),
            )
        )


def _label_value(gene: Gene, index: int) -> int:
    """Just before a jump, the distance that the jump needs. Anywhere else, the label's index."""
    label = gene.tokens[index]
    target, jump = gene.labels[label.key], index + 1
    following = gene.tokens[jump].key if jump < len(gene.tokens) else ""
    if following == "jf":
        if target <= jump:
            raise _Fault(f"JF jumps forward, but `{label.text}` is behind it.", "Use JB.")
        if target == len(gene.tokens) and target > jump + 1:
            mend = "Put a word after the label: 0xFF000000 does nothing."
            raise _Fault(f"`{label.text}` is past the last word, where a jump fails.", mend)
        return target - jump - 1
    if following == "jb":
        if target >= jump:
            raise _Fault(f"JB jumps back, but `{label.text}` is not behind it.", "Use JF.")
        return jump - target
    return target


def _headers(lines: list[str]) -> dict[str, str]:
    """The first name, the first author, and all the strategy lines joined."""
    found: dict[str, list[str]] = {}
    for match in filter(None, map(_HEADER.match, lines)):
        found.setdefault((match[1] or match[2] or match[3]).lower(), []).append(match[4])
    return {
        key: one_line(" ".join(texts) if key == "strategy" else texts[0], _HEADER_LIMITS[key])
        for key, texts in found.items()
    }
