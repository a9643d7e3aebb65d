"""The search: a brood from one parent at a time, and the best of each kind kept to breed from.

A kind is a founder together with the bout that its descendant does worst in. So a weaker family, or one with
another weakness, lives on beside the champion.
"""

import re
import zlib
from collections import Counter
from collections.abc import Sequence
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


class Founder(NamedTuple):
    source: str
    name: str


class Bred(Struct, frozen=True, kw_only=True):
    source: str
    code: bytes
    lineage: Lineage
    standing: Standing
    form: Form

    @property
    def fitness(self) -> float:
        return fmean(map(fmean, self.form))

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
        self, opposition: Opposition, founders: Sequence[Founder], state: State, tune: bool = False
    ) -> None:
        """`founders` assemble, and the most promising come first."""
        self.state = state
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
        better = state.champion is None or bred.standing.merit > state.champion.standing.merit
        if better and bred.code not in self._members:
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
        brood = self._brood(parent, int(min(most, SCREENED_BROOD if opening else BROOD)), chance)
        codes = list(brood)
        if opening:
            codes = yield from screen(codes, _SCREENED_RUNNERS, opening, self._opposition, chance)
        runners = {Runner(code, self._opposition): code for code in codes}
        if winner := (yield from race(list(runners), parent.form, self._opposition, chance)):
            source, lineage = brood[runners[winner]]
            self.adopt(self._bred(source, runners[winner], lineage, winner))
        state.recent = [*state.recent, *map(zlib.crc32, brood)][-MOST_REMEMBERED:]
        state.broods, state.tried = state.broods + 1, state.tried + len(brood)
        state.idle = 0 if brood else state.idle + 1

    def prune(self) -> Work[None]:
        """Takes from the champion each line that it does as well without. It may be stopped at any point."""
        state = self.state
        if self._tune or state.champion is None or not state.champion.lineage.steps:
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

    def _brood(self, parent: Bred, size: int, chance: Random) -> dict[bytes, tuple[str, Lineage]]:
        brood: dict[bytes, tuple[str, Lineage]] = {}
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
            child = self._game.assemble(mutation.source, self._settings)
            is_allowed = child.ok and child.size > 0 and rules.allows_size(child.size)
            if is_allowed and zlib.crc32(child.code) not in tried:
                lender = None if mutation.lender is None else mates[mutation.lender].name
                brood.setdefault(child.code, (mutation.source, parent.lineage.next(lender)))
        return brood

    def _mutation(self, source: str, chance: Random) -> Mutation:
        return Mutation(self._breeder, source, chance, self._settings)

    def _bred(self, source: str, code: bytes, lineage: Lineage, runner: Runner) -> Bred:
        standing = self._opposition.standing(runner.all_rounds())
        return Bred(source=source, code=code, lineage=lineage, standing=standing, form=runner.form())
