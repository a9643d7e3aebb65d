"""The rules, one plain step at a time. It shares no code and no table with the engine."""

import hashlib
import math
import operator
import struct
from dataclasses import dataclass, field

NOBODY = 255
GROUPS = {
    0x1: "INC DEC NOT RND SQT",
    0x2: "SET RDW STW",
    0x3: "ADD SUB MUL DIV",
    0x4: "MOD MAX MIN",
    0x5: "AND IOR XOR",
    0x6: "IFZ IFS IFR",
    0x7: "IFE IFN IFG IFL",
    0x8: "JMP NXT SIP",
    0x9: "QIP QUE QSE QCE QTC",
    0xA: "TGT " * 8,
    0xB: "RSV ISE DSE BST WKN",
    0xC: "ISC DSC",
}
UNARY = {"INC": lambda x: x + 1, "DEC": lambda x: x - 1, "NOT": operator.invert, "SQT": math.isqrt}
BINARY = {
    "SET": lambda _, n: n,
    "ADD": operator.add,
    "SUB": operator.sub,
    "MUL": operator.mul,
    "DIV": operator.floordiv,
    "MOD": operator.mod,
    "MAX": max,
    "MIN": min,
    "AND": operator.and_,
    "IOR": operator.or_,
    "XOR": operator.xor,
}
COMPARISONS = {"IFE": operator.eq, "IFN": operator.ne, "IFG": operator.gt, "IFL": operator.lt}
QUERIES = {"QIP": "ip", "QUE": "energy", "QSE": "shield", "QCE": "charge", "QTC": "target"}
STEPS = {0: (0, -1), 1: (1, 0), 2: (0, 1), 3: (-1, 0)}


def width_of(word):
    return 2 if word >> 12 in (2, 3, 4, 5, 7) else 1


def name_of(word):
    names = GROUPS.get(word >> 12, "").split()
    index = (word & 0x0FFF) >> (10 if width_of(word) == 2 else 9)
    return names[index] if index < len(names) else "NOP"


@dataclass
class Core:
    words: list = field(default_factory=lambda: [0] * 256)
    owners: list = field(default_factory=lambda: [NOBODY] * 256)
    ip: int = 0
    target: int = 4
    energy: int = 0
    shield: int = 0
    charge: int = 0
    refunds: int = 0

    def state(self):
        return struct.pack(
            "<256H5B", *self.words, self.ip, self.target, self.energy, self.shield, self.charge
        )

    def write(self, address, value, owner):
        self.words[address], self.owners[address] = value % 0x10000, owner


class Model:
    def __init__(self, width, cores, players, seed_text):
        self.width, self.cores, self.players = width, cores, players
        self.scores = [0] * max(1, players)
        self.state = int.from_bytes(hashlib.sha256(seed_text.encode()).digest()[:8], "little")
        self.granted = 0
        self.executed = []
        """The core, address and word of every instruction so far."""

    def random(self):
        z = self.state = (self.state + 0x9E3779B97F4A7C15) % 2**64
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        z = (z ^ z >> 27) * 0x94D049BB133111EB % 2**64
        return (z ^ z >> 31) >> 48

    def sha256(self):
        return hashlib.sha256(b"".join(core.state() for core in self.cores)).hexdigest()

    def run(self, budget):
        while self.granted < budget:
            energies = [core.energy for core in self.cores]
            at = energies.index(max(energies))
            if not energies[at]:
                at = self.granted % len(self.cores)
                self.granted += 1
                self.cores[at].energy, self.cores[at].refunds = 1, 0
            core = self.cores[at]
            word = core.words[core.ip]
            numeral = word % 256 if word & 0x100 else core.words[word % 256]
            cost = max(1, numeral) % 256 if word >> 12 in (0xB, 0xC) and name_of(word) != "DSE" else 1
            spent = min(core.energy, max(1, cost - core.charge))
            core.energy -= spent
            core.charge = (core.charge + spent) % 256
            if core.charge >= cost:
                self.executed.append((at, core.ip, word))
                core.ip = self.execute(at, word, numeral) % 256
                core.charge = 0

    def target_of(self, at):
        across, down = STEPS.get(self.cores[at].target, (0, 0))
        row, column = divmod(at, self.width)
        return self.cores[((row + down) * self.width + (column + across) % self.width) % len(self.cores)]

    def execute(self, at, word, numeral):
        """Gives the next `ip`."""
        core, target, name = self.cores[at], self.target_of(at), name_of(word)
        owner, after = core.owners[core.ip], core.ip + width_of(word)
        address = core.words[word % 256] % 256 if word & 0x100 else word % 256
        value, second = core.words[address], core.words[(core.ip + 1) % 256]
        source = second % 256
        if width_of(word) == 2:
            for _ in range(second // 256):
                source = core.words[source] % 256
        operand = core.words[source] if word & 0x200 else second
        amount = numeral % 256
        core.refunds = core.refunds + 1 if name in ("RSV", "BST") else 0
        if core.refunds == 16:
            core.refunds = amount = 0

        if word >> 12 in (6, 7):
            holds = self.holds(name, value, operand)
            return after if holds else after + width_of(core.words[after % 256])
        if name == "JMP":
            return core.ip + numeral
        if name == "NXT":
            return address
        if name in UNARY:
            core.write(address, UNARY[name](value), owner)
        elif name in BINARY and (operand or name not in ("DIV", "MOD")):
            core.write(address, BINARY[name](value, operand), owner)
        elif name in QUERIES:
            core.write(address, getattr(target, QUERIES[name]), owner)
        elif name == "RND":
            core.write(address, self.random(), owner)
        elif name == "RDW":
            core.write(address, target.words[source], owner)
        elif name == "STW" and not target.shield:
            target.write(address, operand, owner)
        elif name == "SIP" and not target.shield:
            target.ip = address
        elif name == "TGT":
            core.target = min(numeral, 4)
        else:
            self.spend(name, core, target, amount, owner)
        return after

    def holds(self, name, value, operand):
        if name in COMPARISONS:
            return COMPARISONS[name](value, operand)
        if name == "IFR":
            return value < self.random()
        return {"IFZ": value == 0, "IFS": value != 0}.get(name, False)

    def spend(self, name, core, target, amount, owner):
        if name in ("RSV", "BST"):
            receiver = core if name == "RSV" else target
            receiver.energy = min(255, receiver.energy + amount)
        elif name == "ISE":
            core.shield = min(255, core.shield + amount)
        elif name == "DSE":
            core.shield = max(0, core.shield - amount)
        elif name == "WKN":
            left = target.shield - min(15, amount)
            target.shield, target.energy = max(0, left), max(0, target.energy + min(0, left))
        elif name in ("ISC", "DSC") and (not self.players or owner != NOBODY):
            for player, score in enumerate(self.scores):
                if name == "ISC" and (not self.players or player == owner):
                    self.scores[player] = score + amount
                if name == "DSC" and (not self.players or player != owner):
                    self.scores[player] = max(0, score - amount)
