"""Everyone against everyone, on this computer. See `docs/bots/local-play.md`."""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from msgspec import Struct

from corehill.local.battles import League, OptionalClient, Seating
from corehill.local.duelling import all_duels
from corehill.local.warrior_files import WarriorFile, read_warriors
from corehill_arena.competition.hills import scoring
from corehill_arena.competition.hills.ranking.field import Counts, Duels
from corehill_arena.competition.hills.rules import HillRules
from corehill_arena.game.programs import Warrior
from corehill_arena.protocol.messages import Progress
from corehill_arena.support.arguments import checks_arguments, iterated, warn_caller
from corehill_arena.support.diagnostics import InputError

OnUpdate = Callable[[Progress], None]


@dataclass(frozen=True, eq=False)
class RoundRobin:
    names: list[str]
    files: list[Path | None]
    """None for a warrior that was given as text or code."""
    wins: Counts
    """`wins[i, j]` is the rounds that i won against j. The diagonal is 0."""
    ties: Counts


class Ranked(Struct, frozen=True, kw_only=True):
    rank: int
    name: str
    file: str | None
    score: int
    wins: int
    ties: int
    losses: int
    size: int
    author: str


@checks_arguments
def round_robin(
    warriors: Any,
    league: League | None = None,
    *,
    game: str | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    client: OptionalClient = None,
    on_update: OnUpdate | None = None,
    settings: Mapping[str, Any] | None = None,
    **named: Any,
) -> RoundRobin:
    """A `battle` of each pair of a list of warriors and folders, with the earlier in the first seat.

    A folder's files come in the order of their assembled code. Results are kept on disk for later calls.
    """
    seating = Seating(league, game, seed, {**(settings or {}), **named}, client)
    terms = seating.blank(2).settings
    field = [
        one for given in _listed(warriors) for one in _by_code(read_warriors([given], seating.game, terms))
    ]
    wins, ties = _played(seating, field, jobs, on_update)
    return RoundRobin([one.name for one in field], [one.path for one in field], wins, ties)


@checks_arguments
def rank(
    warriors: Any,
    league: League | None = None,
    *,
    by: str | None = None,
    game: str | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    client: OptionalClient = None,
    on_update: OnUpdate | None = None,
    settings: Mapping[str, Any] | None = None,
    **named: Any,
) -> list[Ranked]:
    """A list of warriors and folders after a round robin, best first, `by` a method or else the league's."""
    seating = Seating(league, game, seed, {**(settings or {}), **named}, client)
    return ranked(seating, _listed(warriors), by, jobs, on_update)


def ranked(
    seating: Seating, named: list[Warrior], by: str | None, jobs: int | None, on_update: OnUpdate | None
) -> list[Ranked]:
    """Seats go by code, so that neither the files' names nor an added copy changes any duel."""
    rules = HillRules().ranked_by(seating.rules.ranking if by is None else by)
    found = read_warriors(named, seating.game, seating.blank(2).settings, skip_named=True)
    field = _by_code(one for one in found if _is_admitted(one, seating))
    if not field:
        raise InputError(
            "There is no warrior to rank.",
            f"Name {seating.game.extensions[0]} files that assemble on this league's terms, or their folder.",
        )
    members = [scoring.Member(id=row, player=None, code=one.assembly.code) for row, one in enumerate(field)]
    lines = [
        Ranked(
            rank=member.rank,
            name=one.name,
            file=str(one.path) if one.path else None,
            score=member.score,
            size=one.assembly.size,
            author=one.assembly.author,
            **member.tally._asdict(),
        )
        for member in scoring.scored_on(rules, members, _played(seating, field, jobs, on_update))
        for one in [field[member.id]]
    ]
    return sorted(lines, key=lambda line: (line.rank, line.name, line.file or ""))


def _listed(warriors: Any) -> list[Warrior]:
    """One folder needs no list."""
    is_folder = isinstance(warriors, str | os.PathLike) and os.path.isdir(warriors)  # noqa: PTH112
    return [warriors] if is_folder else list(iterated("`warriors`", warriors))


def _by_code(warriors: Iterable[WarriorFile]) -> list[WarriorFile]:
    return sorted(warriors, key=lambda one: one.assembly.code)


def _is_admitted(warrior: WarriorFile, seating: Seating) -> bool:
    size, unit = warrior.assembly.size, seating.game.vocabulary.size
    if size and seating.rules.allows_size(size):
        return True
    fault = f"has {unit.counted(size)}, and the hill allows {seating.rules.max_size}" if size else "is empty"
    warn_caller(f"{warrior.path or warrior.name} is left out, since it {fault}.")
    return False


def _played(
    seating: Seating, field: list[WarriorFile], jobs: int | None, on_update: OnUpdate | None
) -> Duels:
    def tell(done: int, total: int) -> None:
        if on_update:
            on_update(Progress(id=0, done=done, total=total))

    return all_duels(seating.blank(2), [one.assembly.code for one in field], jobs, tell)
