"""A plug-in machine as written for 0.2.0. Never edit it: it stands for packages that we cannot change.

Two riders take turns to strike or guard. A strike at a rider who is not guarding scores a point.
"""

from collections import Counter
from typing import Annotated

from msgspec import Meta, Struct

from corehill.games import (
    Blow,
    Books,
    Explainer,
    Game,
    Instruction,
    Language,
    LineCost,
    Mode,
    Noun,
    Panel,
    Reader,
    Row,
    SimpleRun,
    Snapshot,
    Vocabulary,
)

WORDS = ["strike", "guard", "rest"]


class Terms(Struct):
    ticks: Annotated[int, Meta(ge=1, le=1000)] = 12


class Bout(SimpleRun):
    def __init__(self, match, first):
        self.programs, self.first, self.ticks = match.programs, first, match.settings["ticks"]
        self.points, self.guarding = [0, 0], [False, False]
        self.runs, self.first_hits = [Counter(), Counter()], {}

    @property
    def done(self):
        return self.tick >= self.ticks

    def advance(self):
        seat = (self.first + self.tick) % 2
        program = self.programs[seat]
        if not program:
            return
        at = self.tick // 2 % len(program)
        self.runs[seat][at] += 1
        self.guarding[seat] = WORDS[program[at]] == "guard"
        if WORDS[program[at]] == "strike" and not self.guarding[1 - seat]:
            self.points[seat] += 1
            self.first_hits.setdefault(1 - seat, self.tick)

    def scores(self):
        return list(self.points)

    def snapshot(self):
        return Snapshot({"owner": bytes([0, 1])}, {"scores": self.scores()})

    def inspect(self, place):
        return [Panel("Rider", [Row("guarding" if self.guarding[place] else "open", place)])]


class Duel(Mode):
    settings_type = Terms

    def round_count(self, match):
        return 2

    def start(self, match, round_index):
        return Bout(match, first=round_index)


class Herald(Explainer):
    kinds = {"turns": "every turn"}  # noqa: RUF012

    def audit(self, match, round_index, sources):
        bout = Bout(match, first=round_index)
        bout.step(bout.ticks)
        lines = [[word.line for line in Reader(text).statements() for word in line] for text in sources]
        return Books(
            length=bout.tick,
            scores=bout.scores(),
            energy=[{"turns": runs.total()} for runs in bout.runs],
            lines=[
                [LineCost(line=lines[seat][at], energy=count, runs=count) for at, count in runs.items()]
                for seat, runs in enumerate(bout.runs)
            ],
            blows=[
                Blow(
                    seat=seat, fatal=False, tick=at, place=seat, instruction="strike", line=None, by=1 - seat
                )
                for seat, at in bout.first_hits.items()
            ],
        )


class Joust(Game):
    name = "joust"
    title = "Joust"
    extensions = (".joust",)
    starter = "# name: Squire\nstrike\nguard\n"
    language = Language([Instruction(word, word, f"The rider's turn is to {word}.") for word in WORDS], ["#"])
    vocabulary = Vocabulary(size=Noun("move", "moves"))
    modes = {"battle": Duel()}  # noqa: RUF012
    explainer = Herald()

    def assemble(self, source, settings):
        reader, code = Reader(source), bytearray()
        for word in (token for line in reader.statements() for token in line):
            if word.key in WORDS:
                code.append(WORDS.index(word.key))
            else:
                reader.error(
                    word, f"Unknown word {word.quoted}.", reader.suggest(word.text, WORDS, "Use rest.")
                )
        return reader.assembly(bytes(code), size=len(code))

    def disassemble(self, code, settings):
        return "".join(f"{WORDS[number]}\n" for number in code)


GAME = Joust()
