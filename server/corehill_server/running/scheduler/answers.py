"""Reading a worker's answer. One that does not fit its match is the worker's failure, and never a result."""

import re

import msgspec

from corehill_arena.competition.formats import format_playing
from corehill_arena.competition.tallies import Tally
from corehill_arena.game import Match, Result
from corehill_arena.game.registry import mode_of
from corehill_arena.game.sampling import Part
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.text import printable
from corehill_server.running.scheduler.blocks import Block, BlockResult
from corehill_server.running.scheduler.workers import JobFailed

_DIGEST = re.compile("[0-9a-f]{64}")


def result_in(answer: bytes, match: Match) -> Result:
    """Raises `JobFailed` for an error, and for anything else but a result of this match."""
    try:
        kind = BlockResult if isinstance(match, Block) else Result
        outcome: Result | str = msgspec.msgpack.decode(answer, type=kind | str)
    except (msgspec.DecodeError, UnicodeDecodeError) as error:
        raise JobFailed(f"The worker's answer cannot be read: {error}") from error
    if isinstance(outcome, str):
        raise JobFailed(printable(outcome, keep="\n"))
    if isinstance(match, Part) and match.rounds and len(outcome.rounds) == mode_of(match).round_count(match):
        # A worker of an earlier version plays the whole match.
        outcome = match.result_from(outcome.rounds)
    if misfit := _misfit(outcome, match):
        raise JobFailed(f"The worker's result does not fit the match: {misfit}.")
    return outcome


def _misfit(result: Result, match: Match) -> str | None:
    if isinstance(match, Block) and isinstance(result, BlockResult) and result.duels is not None:
        return _block_misfit(result.duels, match)
    if not _DIGEST.fullmatch(result.state_sha256):
        return "its hash is no SHA-256"
    if any(len(one.scores) != len(match.programs) for one in result.rounds):
        return "it has the wrong number of scores"
    if match.mode == "battle":
        return _battle_misfit(result, match)
    if result.verdict is None:
        return "it has no verdict"
    if result.verdict.passed and not result.verdict.metrics.keys() >= set(format_playing(match.mode).metrics):
        return "its verdict lacks a metric"
    return None


def _block_misfit(duels: list[tuple[Tally, str]], block: Block) -> str | None:
    if not 0 < len(duels) <= 1 + len(block.later or []):
        return "it has the wrong number of duels"
    if not all(_DIGEST.fullmatch(digest) for _, digest in duels):
        return "a hash is no SHA-256"
    rounds = mode_of(block).round_count(block)
    fits = all(min(tally) >= 0 and sum(tally) == rounds for tally in {tally for tally, _ in duels})
    return None if fits else f"a duel does not have {rounds} rounds"


def _battle_misfit(result: Result, match: Match) -> str | None:
    if result.verdict is not None:
        return "a battle has no verdict"
    try:
        rounds = (isinstance(match, Part) and len(match.rounds)) or mode_of(match).round_count(match)
    except InputError as error:
        return str(error).rstrip(".")
    return None if len(result.rounds) == rounds else f"it has {len(result.rounds)} rounds of {rounds}"
