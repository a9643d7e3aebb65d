"""A slow, plain model of a lone cell's processors and genes, which shares no logic with the machine."""

import operator
from dataclasses import dataclass, field

from corehill_arena.machines.genes.words import INSTRUCTIONS

TRUE = 2**32 - 1
POINTS = {one.mnemonic: one.point for one in INSTRUCTIONS}
ARITHMETIC = {"Add": operator.add, "Sub": operator.sub, "Mul": operator.mul, "Div": operator.floordiv}
TESTS = {"Eq": operator.eq, "Ne": operator.ne, "Gt": operator.gt, "Lt": operator.lt}
TESTS |= {"And": lambda a, b: a and b, "Or": lambda a, b: a or b}
SHUFFLES = {"Dup": (1, "00"), "Drop": (1, ""), "Swap": (2, "10"), "Over": (2, "010"), "Rot": (3, "120")}
MODELLED = [name for name, point in POINTS.items() if point < POINTS["ChemAmount"]]


class Fails(Exception):
    pass


def distance(one, other):
    return sum((a - b) ** 2 for a, b in zip(one.to_bytes(4)[1:], other.to_bytes(4)[1:], strict=True))


@dataclass(eq=False)
class Gene:
    words: list
    id: int
    runs: bool = True
    sealed: bool = False


@dataclass(eq=False)
class Processor:
    gene: Gene
    pc: int = 0
    stack: list = field(default_factory=list)
    calls: list = field(default_factory=list)
    failures: int = 0


class Cell:
    def __init__(self, genome, limit=64):
        self.limit, self.made, self.genes = limit, 0, []
        for words in genome:
            self.add_gene(list(words))
        self.first = Processor(self.genes[0])
        self.queue = [self.first]
        self.current, self.turn = self.first, 32

    def add_gene(self, words):
        slot = min(set(range(17)) - {gene.id % 16 for gene in self.genes})
        need(slot < 16)
        self.genes.append(Gene(words, 2**24 + 16 * self.made + slot))
        self.made += 1
        return self.genes[-1]

    def gene(self, gene_id):
        found = [gene for gene in self.genes if gene.id == gene_id]
        need(found)
        return found[0]

    def nearest(self, word):
        return min(self.genes, key=lambda gene: distance(gene.words[0], word))

    def step(self):
        if not self.queue:
            return
        if self.turn == 0:
            self.current, self.turn = self.after(self.current), 32
        self.turn -= len(self.queue) > 1
        one = self.current
        word = one.gene.words[one.pc]
        one.pc += 1
        try:
            self.execute(one, word)
        except Fails:
            one.failures += 1
        if one not in self.queue:
            return
        for pile in (one.stack, one.calls):
            if len(pile) > self.limit:
                del pile[: self.limit // 2]
                one.failures += 1
        while one.pc == len(one.gene.words):
            gene, pc = one.calls.pop() if one.calls else (one.gene, 0)
            if gene in self.genes:
                one.gene, one.pc = gene, pc
            else:
                one.failures += 1

    def after(self, processor):
        return self.queue[(self.queue.index(processor) + 1) % len(self.queue)]

    def end(self, doomed):
        while self.current in doomed and len(doomed) < len(self.queue):
            self.current, self.turn = self.after(self.current), 32
        self.queue = [one for one in self.queue if one not in doomed]

    def call(self, one, gene):
        need(gene.runs)
        one.calls.append((one.gene, one.pc))
        one.gene, one.pc = gene, 0

    def execute(self, one, word):
        def pop(count):
            taken, one.stack[-count:] = one.stack[-count:], []
            need(len(taken) == count)
            return taken

        kind = word >> 24
        name = min(POINTS, key=lambda name: (distance(POINTS[name], word), POINTS[name])) if kind == 1 else ""
        if kind == 0:
            one.stack.append(word)
        elif kind == 2:
            self.call(one, self.nearest(word))
        elif name in ARITHMETIC:
            a, b = pop(2)
            need(b or name != "Div")
            need(0 <= ARITHMETIC[name](a, b) <= TRUE)
            one.stack.append(ARITHMETIC[name](a, b))
        elif name in TESTS:
            one.stack.append(TRUE if TESTS[name](*pop(2)) else 0)
        elif name in SHUFFLES:
            taken = pop(SHUFFLES[name][0])
            one.stack += [taken[int(index)] for index in SHUFFLES[name][1]]
        elif name == "Not":
            one.stack.append(0 if pop(1)[0] else TRUE)
        elif name in ("JF", "JB"):
            a, b = pop(2)
            if a and b:
                target = one.pc + b if name == "JF" else one.pc - 1 - b
                need(0 <= target < len(one.gene.words))
                one.pc = target
        elif name == "Lookup":
            one.stack.append(self.nearest(pop(1)[0]).id)
        elif name == "GeneCreate":
            gene = self.add_gene(pop(1))
            gene.runs = False
            one.stack.append(gene.id)
        elif name == "ProcDestroy":
            self.end([one])
        elif name in ("Call", "GeneComplete", "GeneDestroy"):
            self.use_gene(one, name, self.gene(*pop(1)), None)
        elif name:
            gene_id, value = pop(2)
            self.use_gene(one, name, self.gene(gene_id), value)

    def use_gene(self, one, name, gene, value):
        if name == "Call":
            self.call(one, gene)
        elif name == "GeneComplete":
            gene.runs = gene.sealed = True
        elif name == "GeneDestroy":
            self.genes.remove(gene)
            self.end([other for other in self.queue if other.gene is gene])
        elif name == "GeneRead":
            need(value < len(gene.words))
            one.stack.append(gene.words[value])
        elif name == "GeneWrite":
            need(not gene.sealed and len(gene.words) < 256)
            gene.words.append(value)
        else:
            assert name == "ProcCreate"
            need(gene.runs and value < len(gene.words) and len(self.queue) < 8)
            self.queue.append(Processor(gene, value))
            self.turn = 32


def need(condition):
    if not condition:
        raise Fails
