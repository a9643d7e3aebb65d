"""A trial's matches in two parts: a few rounds of each at once, and then the rest."""

from collections.abc import Callable, Sequence

from twisted.internet.defer import Deferred

from corehill_arena.game import Match, Result, Round
from corehill_arena.game.registry import mode_of
from corehill_arena.game.sampling import digest_of, part_of, sample_rounds
from corehill_server.running.scheduler.fair_queue import Claimant
from corehill_server.running.scheduler.scheduler import Scheduler

PREVIEW_SHARE = 0.05

OnResult = Callable[[int, Result], None]


def play_with_previews(
    scheduler: Scheduler,
    matches: Sequence[Match],
    claimant: Claimant,
    turn: int,
    previewed: OnResult,
    played: OnResult,
) -> Deferred[list[Result]]:
    """As `Scheduler.play_all`. A preview's rounds count towards its match, so none is played twice."""
    parts = {index: split for index, match in enumerate(matches) if (split := _split(scheduler, match))}
    pieces = [
        *((index, first) for index, (first, _) in parts.items()),
        *((index, parts[index][1] if index in parts else None) for index in range(len(matches))),
    ]
    rounds: dict[int, dict[int, Round]] = {index: {} for index in parts}
    results: dict[int, Result] = {}

    def note(piece: int, result: Result) -> None:
        index, wanted = pieces[piece]
        if wanted is not None:
            rounds[index] |= zip(wanted, result.rounds, strict=True)
            if len(rounds[index]) == len(wanted):
                previewed(index, result)
                return
            result = Result.of_rounds(one for _, one in sorted(rounds.pop(index).items()))
            scheduler.results.put(digest_of(matches[index]), result)
        results[index] = result
        played(index, result)

    jobs = [matches[index] if wanted is None else part_of(matches[index], wanted) for index, wanted in pieces]
    playing = scheduler.play_all(jobs, claimant, note, len(parts), turn)
    return playing.addCallback(lambda _: [results[index] for index in range(len(matches))])


def _split(scheduler: Scheduler, match: Match) -> tuple[list[int], list[int]] | None:
    mode = mode_of(match)
    if match.mode != "battle" or not mode.can_split(match) or digest_of(match) in scheduler.results:
        return None
    count = mode.round_count(match)
    first = sample_rounds(count, len(match.programs), round(count * PREVIEW_SHARE))
    return (first, sorted(set(range(count)).difference(first))) if 2 * len(first) <= count else None
