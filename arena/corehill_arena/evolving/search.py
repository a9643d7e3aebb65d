"""The search: a brood from one parent at a time, and the best of each kind kept to breed from.

A kind is a founder together with the bout that its descendant does worst in. So a weaker family, or one with
another weakness, lives on beside the champion.

Racing predicts only a hill's points. So where a caller judges fitness, the caller judges every child.
"""

import re
import zlib
from collections import Counter
from collections.abc import Callable, Sequence
from random import Random
from statistics import fmean
from typing import NamedTuple

from msgspec import Struct, structs

from corehill_arena.evolving.ancestry import Lineage, signed
from corehill_arena.evolving.mutating import Mutation
from corehill_arena.evolving.opposition import Opposition, Standing
from corehill_arena.evolving.racing import Form, Runner, Work, play_in_full, race, screen
from corehill_arena.game import Game, Settings
from corehill_arena.game.registry import game_of
from corehill_arena.support.diagnostics import InputError

BROOD = 32
SCREENED_BROOD = 192
"""Where openings choose the `_SCREENED_RUNNERS` that race."""
_SCREENED_RUNNERS = 24
MOST_KEPT = 12
MOST_REMEMBERED = 4096
BROODS_BETWEEN_FOUNDERS = 6
_TRIES_FOR_A_CHILD = 8
_MOST_IDLE_BROODS = 20
JUDGED_BROOD = 8
"""Where a caller judges each child, which may take all its rounds."""

Judge = Callable[[str], float]
"""From a source to its fitness."""
Brood = dict[bytes, tuple[str, Lineage]]
"""Sources, by their code."""


class Founder(NamedTuple):
    source: str
    name: str


class Bred(Struct, frozen=True, kw_only=True):
    source: str
    code: bytes
    lineage: Lineage
    standing: Standing
    form: Form
    judged: float | None = None
    """What a `Judge` made of it."""

    @property
    def fitness(self) -> float:
        return fmean(map(fmean, self.form)) if self.judged is None else self.judged

    @property
    def merit(self) -> tuple[float, ...]:
        return self.standing.merit if self.judged is None else (self.judged,)

    @property
    def kind(self) -> tuple[str, int]:
        return self.lineage.founder, min(range(len(self.form)), key=lambda bout: fmean(self.form[bout]))


class State(Struct, kw_only=True):
    """All that a search needs in order to go on. It changes only when a brood is over."""

    seed: int
    broods: int = 0
    tried: int = 0
    founded: int = 0
    idle: int = 0
    """Broods in a row without a new candidate."""
    kept: list[Bred] = []
    champion: Bred | None = None
    recent: list[int] = []
    """Checksums of code that has been tried."""


def check_marks(game: Game, founders: Sequence[Founder], settings: Settings) -> None:
    """Refuses a founder in which there is nothing to tune."""
    for founder in founders:
        if not Mutation(game.breeding(), founder.source, Random(), settings).marked():
            marker = game.language.comment_markers[-1]
            raise InputError(
                f"{founder.name} has no number that is marked for tuning.",
                f"End such a line with the comment `{marker} tune`, or `{marker} tune LOW..HIGH`.",
            )


class Search:
    def __init__(
        self,
        opposition: Opposition,
        founders: Sequence[Founder],
        state: State,
        tune: bool = False,
        judge: Judge | None = None,
    ) -> None:
        """`founders` assemble, and the most promising come first."""
        self.state, self._judge = state, judge
        self._opposition, self._founders, self._tune = opposition, founders, tune
        self._game, self._settings = game_of(opposition.hill.template), opposition.hill.template.settings
        self._breeder = self._game.breeding()
        self._members = {warrior.code for warrior in opposition.hill.warriors.values()}

    @property
    def exhausted(self) -> bool:
        """Whether every change that it can find has been tried, as when a few numbers are tuned."""
        return self.state.idle >= _MOST_IDLE_BROODS

    def best_source(self) -> str:
        best = self.state.champion or self.state.kept[0]
        return signed(self._game, best.source, best.code, best.lineage, self.state.seed, self._tune)

    def measure(self, source: str, lineage: Lineage) -> Work[Bred]:
        bred = yield from self._played(source, lineage)
        return structs.replace(bred, judged=self._judge(source)) if self._judge else bred

    def _played(self, source: str, lineage: Lineage) -> Work[Bred]:
        code = self._game.assemble(source, self._settings).checked().code
        runner = Runner(code, self._opposition)
        yield from play_in_full(runner, self._opposition)
        return self._bred(source, code, lineage, runner)

    def adopt(self, bred: Bred) -> None:
        state = self.state
        rivals = [one for one in state.kept if one.kind == bred.kind]
        if all(bred.fitness > one.fitness for one in rivals):
            kept = sorted(
                [bred, *(one for one in state.kept if one not in rivals)], key=lambda one: -one.fitness
            )
            if len(kept) > MOST_KEPT:
                [(largest, _)] = Counter(one.lineage.founder for one in kept).most_common(1)
                kept.remove([one for one in kept if one.lineage.founder == largest][-1])
            state.kept = kept
        better = state.champion is None or bred.merit > state.champion.merit
        # A member's copy would take no place, which matters only if a place is the aim.
        if better and (self._judge or bred.code not in self._members):
            state.champion = bred

    def breed(self, most: float) -> Work[None]:
        """One brood, of at most so many. Founders come in one by one, since each costs as much as a brood."""
        state = self.state
        while state.founded < min(len(self._founders), 1 + state.broods // BROODS_BETWEEN_FOUNDERS):
            founder = self._founders[state.founded]
            author = self._game.assemble(founder.source, self._settings).author
            self.adopt(
                (yield from self.measure(founder.source, Lineage(founder=founder.name, author=author)))
            )
            state.founded += 1
        chance = Random(f"{state.seed}/{state.broods}")
        parent = self._parent(chance)
        opening = self._breeder.opening(self._settings)
        size = JUDGED_BROOD if self._judge else SCREENED_BROOD if opening else BROOD
        brood = self._brood(parent, int(min(most, size)), chance)
        if self._judge:
            winner = yield from self._fittest(brood, parent, self._judge)
        else:
            winner = yield from self._raced(brood, parent, opening, chance)
        if winner:
            self.adopt(winner)
        state.recent = [*state.recent, *map(zlib.crc32, brood)][-MOST_REMEMBERED:]
        state.broods, state.tried = state.broods + 1, state.tried + len(brood)
        state.idle = 0 if brood else state.idle + 1

    def _raced(
        self, brood: Brood, parent: Bred, opening: Settings | None, chance: Random
    ) -> Work[Bred | None]:
        codes = list(brood)
        if opening:
            codes = yield from screen(codes, _SCREENED_RUNNERS, opening, self._opposition, chance)
        runners = {Runner(code, self._opposition): code for code in codes}
        winner = yield from race(list(runners), parent.form, self._opposition, chance)
        if winner is None:
            return None
        source, lineage = brood[runners[winner]]
        return self._bred(source, runners[winner], lineage, winner)

    def _fittest(self, brood: Brood, parent: Bred, judge: Judge) -> Work[Bred | None]:
        best, highest = None, parent.fitness
        for source, lineage in brood.values():
            yield []  # The caller may be out of time.
            if (fitness := judge(source)) > highest:
                best, highest = (source, lineage), fitness
        return structs.replace((yield from self._played(*best)), judged=highest) if best else None

    def prune(self) -> Work[None]:
        """Takes from the champion each line that it does as well without. It may be stopped at any point."""
        state = self.state
        if self._tune or self._judge or state.champion is None or not state.champion.lineage.steps:
            return
        state.champion = structs.replace(state.champion, source=self._without_unused(state.champion.source))
        chance = Random(state.seed)
        for index in reversed(range(self._mutation(state.champion.source, chance).removable)):
            best, mutation = state.champion, self._mutation(state.champion.source, chance)
            mutation.remove(index)
            child = self._game.assemble(mutation.source, self._settings)
            if not child.ok or not child.size or child.code in self._members:
                continue
            runners = [Runner(child.code, self._opposition)]
            if runner := (yield from race(runners, best.form, self._opposition, chance, or_equal=True)):
                shorter = self._bred(self._without_unused(mutation.source), child.code, best.lineage, runner)
                if shorter.standing.merit >= best.standing.merit:
                    state.champion = shorter

    def _without_unused(self, source: str) -> str:
        """Less the constants and bare labels without which it assembles to the same code."""
        code, lines = self._game.assemble(source, self._settings).code, source.split("\n")
        for at in reversed(range(len(lines))):
            line = self._breeder.split(lines[at])
            if line.label.strip() and not (line.code and line.movable) and len(line.label.split()) == 1:
                rest = self._game.assemble("\n".join(lines[:at] + lines[at + 1 :]), self._settings)
                if rest.ok and rest.code == code:
                    del lines[at]
        return re.sub(r"\n{3,}", "\n\n", "\n".join(lines))

    def _parent(self, chance: Random) -> Bred:
        kept, champion = self.state.kept, self.state.champion
        if champion and chance.random() < 0.25:
            return champion
        return chance.choices(kept, [1 / place for place in range(1, len(kept) + 1)])[0]

    def _brood(self, parent: Bred, size: int, chance: Random) -> Brood:
        brood: Brood = {}
        tried = {*self.state.recent, *map(zlib.crc32, [parent.code, *self._members])}
        mates = [*self._founders, *(Founder(one.source, one.lineage.founder) for one in self.state.kept)]
        rules = self._opposition.hill.rules
        for _ in range(size * _TRIES_FOR_A_CHILD):
            if len(brood) == size:
                break
            mutation = self._mutation(parent.source, chance)
            if self._tune:
                mutation.tune()
            else:
                mutation.change([mate.source for mate in mates])
            child = mutation.assembled(self._game, rules)
            if child and zlib.crc32(child.code) not in tried:
                lender = None if mutation.lender is None else mates[mutation.lender].name
                brood.setdefault(child.code, (mutation.source, parent.lineage.next(lender)))
        return brood

    def _mutation(self, source: str, chance: Random) -> Mutation:
        return Mutation(self._breeder, source, chance, self._settings)

    def _bred(self, source: str, code: bytes, lineage: Lineage, runner: Runner) -> Bred:
        standing = self._opposition.standing(runner.all_rounds())
        return Bred(source=source, code=code, lineage=lineage, standing=standing, form=runner.form())
