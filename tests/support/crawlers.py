"""A machine that no viewer knows: each program crawls round a line by its strides, and paints it.

Its settings give it any shape, or no grid at all. Its words are markup, which must stay text.
"""

import copy
import re
import shutil

from msgspec import Struct

from corehill_arena import game
from corehill_arena.support.diagnostics import Diagnostic

MARKUP = "<b>[red]"
LONG = 55_440
SHAPES = {
    "eight": {"places": 8, "ticks": 6},
    "long": {"places": LONG, "ticks": 20_000},
    "bare": {"places": 0},
    "odd": {"places": 90, "odd": True},
}
LEAGUES = {
    f"{name}.toml": 'game = "crawlers"\nformat = "hill"\n[settings]\n'
    + "".join(f"{key} = {str(value).lower()}\n" for key, value in settings.items())
    for name, settings in SHAPES.items()
}
SLOW, FAST = "# Slow\ngo 1\n", "# Fast\ngo 1\ngo 3\n"


def environment_with_crawlers(folder):
    """For a process that has the machine installed."""
    # That process imports this file too, and cannot see the tests.
    from tests.support.plugins import environment_with, register

    register(folder, "crawlers", crawlers="crawlers:GAME")
    shutil.copy(__file__, folder)
    return environment_with(folder)


class Terms(Struct):
    places: int = 8
    ticks: int = 40
    odd: bool = False


class Crawl(game.SimpleRun):
    def __init__(self, programs, terms):
        self.programs, self.terms, self.pace = programs, terms, terms.ticks / 20
        self.owners, self.gone = bytearray([game.NOBODY] * terms.places), [0] * len(programs)

    @property
    def done(self):
        return self.tick >= self.terms.ticks

    def heads(self):
        places = self.terms.places
        return [(seat * places // 2 + gone) % places for seat, gone in enumerate(self.gone) if places]

    def advance(self):
        for seat, head in enumerate(self.heads()):
            self.owners[head] = seat
        for seat, strides in enumerate(self.programs):
            self.gone[seat] += strides[self.tick % len(strides)]

    def scores(self):
        return self.gone

    def measures(self):
        return super().measures() | {"slabs painted": [self.owners.count(seat) for seat in (0, 1)]}

    def snapshot(self):
        if not self.owners:
            return game.Snapshot({}, {"gone": list(self.gone), "motto": MARKUP})
        marks = bytearray(owner != game.NOBODY for owner in self.owners)
        for head in self.heads():
            marks[head] = 2
        planes = {"owner": bytes(self.owners), "mark": bytes(marks)}
        if self.terms.odd:
            values = {"width": 7, "marks": [5, [[], {}]], "gauges": "all", "scores": {"a": 1}, "owners": 3}
            return game.Snapshot(planes | {"activity": b"\1", "mark": b"\xff" * len(marks)}, values)
        values = {"marks": [["~", MARKUP], ["@", "head"]], "gauges": {"mark": 2}, "scores": list(self.gone)}
        return game.Snapshot(planes, values)

    def inspect(self, place):
        owner = self.owners[place] if self.owners else game.NOBODY
        return [game.Panel(f"Slab {place}", [game.Row(f"was painted with {MARKUP}", owner)])]


class Alone(Crawl):
    warnings = ()

    def cursor(self):
        line = self.tick % len(self.programs[0]) + 2
        return (
            None if self.done else game.Cursor(address="", instruction="go", place=self.heads()[0], line=line)
        )

    def step(self):
        super().step(1)

    def report(self):
        return {}

    def copy(self):
        return copy.deepcopy(self)


class Loader(game.Debugger):
    def load(self, source, suffix, options):
        alone = Alone([GAME.assemble(source, {}).checked().code], Terms())
        alone.listings = [source]
        return alone


class Race(game.Mode):
    settings_type = Terms

    def start(self, match, round_index):
        return Crawl(match.programs, Terms(**match.settings))


class Crawlers(game.Game):
    name, title, extensions, starter = "crawlers", f"Crawlers {MARKUP}", (".crawl",), SLOW
    language = game.Language([game.Instruction("go", "go N", "Crawls N slabs on.")], ["#"])
    vocabulary = game.Vocabulary(
        size=game.Noun("stride", "strides"),
        place=game.Noun("slab", "slabs"),
        measures={"slabs painted": "paint"},
    )
    assembles_by_settings = True
    debugger = Loader()

    def __init__(self):
        self.modes = {"battle": Race()}

    def assemble(self, source, settings):
        name, *lines = source.strip().split("\n")
        strides = [
            int(found[1]) if (found := re.fullmatch(r"go (\d\d?)", line)) else 0 for line in lines or [""]
        ]
        longest = settings.get("places") or 99
        faults = [
            Diagnostic(line=line, column=1, message="No such stride.", mend=f"Go 1 to {longest}.")
            for line, stride in enumerate(strides, 2)
            if not 0 < stride <= longest
        ]
        return game.Assembly(
            code=bytes(strides), size=len(strides), diagnostics=faults, name=name.strip("# ")
        )

    def disassemble(self, code, settings):
        return "#\n" + "".join(f"go {stride}\n" for stride in code)


GAME = Crawlers()


def race(player, league):
    """Plays Fast against Slow on a hill, and gives the match."""
    for source in (SLOW, FAST):
        report = player.wait(player.submit(source, league).id).report
    return report.matches[0].id
