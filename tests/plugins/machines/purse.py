"""A machine whose programs depend on the league, and whose rounds depend on earlier ones.

A program is a list of bids, one a tick.
`limit` bids the league's limit, and `save` keeps the score for the next round.
"""

from typing import Annotated

from msgspec import Meta, Struct

from corehill.games import Game, LinkedMode, Reader, SimpleRun, Snapshot, TaskMode, Verdict

SAVE = 255
STARTS = []
"""The index of every round that this process has started."""


class Terms(Struct):
    limit: Annotated[int, Meta(ge=1, le=200)] = 9
    rounds: Annotated[int, Meta(ge=1, le=100)] = 4


class Bidding(SimpleRun):
    def __init__(self, programs, savings):
        self.programs, self.purses = programs, list(savings or [0] * len(programs))

    @property
    def done(self):
        return self.tick >= max(map(len, self.programs))

    def advance(self):
        for seat, program in enumerate(self.programs):
            self.purses[seat] += sum(program[self.tick : self.tick + 1]) % SAVE

    def scores(self):
        return self.purses

    def snapshot(self):
        return Snapshot({}, {"scores": list(self.purses)})


class Auction(LinkedMode):
    settings_type = Terms
    seats = range(2, 5)

    def round_count(self, match):
        return match.settings["rounds"]

    def can_split(self, match):
        return not any(SAVE in program for program in match.programs)

    def start_with(self, match, round_index, carried):
        STARTS.append(round_index)
        return Bidding(match.programs, carried)

    def carried_from(self, run):
        return bytes(
            purse % 256 * (SAVE in code) for purse, code in zip(run.purses, run.programs, strict=True)
        )


class Errand(TaskMode):
    settings_type = Terms

    def start(self, match, round_index):
        return Bidding(match.programs, b"")

    def verdict(self, match, rounds):
        return Verdict(passed=True, metrics={"score": rounds[0].scores[0]})

    def has_secret_cases(self, settings, rules):
        return rules >= 2


class Purse(Game):
    name = title = "purse"
    extensions = (".purse",)
    starter = "limit 1 save\n"
    rules = 2
    assembles_by_settings = True

    def __init__(self):
        self.modes = {"battle": Auction(), "mission": Errand()}

    def assemble(self, source, settings):
        limit = settings["limit"]
        bids = {str(bid): bid for bid in range(limit + 1)} | {"limit": limit, "save": SAVE}
        reader, code = Reader(source), bytearray()
        for word in (word for line in reader.statements() for word in line):
            if word.key not in bids:
                reader.error(word, "This is no bid.", f"Bid at most {limit}.")
            code.append(bids.get(word.key, 0))
        return reader.assembly(bytes(code), len(code))

    def disassemble(self, code, settings):
        return " ".join({settings["limit"]: "limit", SAVE: "save"}.get(bid, str(bid)) for bid in code)


GAME = Purse()
