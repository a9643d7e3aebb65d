"""A match and its result, as they are stored and sent."""

import hashlib
import os
from collections.abc import Iterable
from functools import lru_cache
from typing import Any, Literal, Self

from msgspec import Struct

from corehill_arena.support.arguments import wrong_type

Settings = dict[str, Any]
"""JSON values. A mode checks them and fills in their defaults."""

ModeName = Literal["battle", "mission", "golf"]


class Match(Struct, frozen=True, kw_only=True):
    """Everything that decides a result."""

    game: str
    rules: int
    mode: ModeName
    programs: list[bytes]
    settings: Settings
    seed: int = 0

    def to_json(self, result: "Result | None" = None) -> str:
        """With its `result`, this is what `corehill verify` takes."""
        from corehill_arena.game.match_files import json_of

        if not isinstance(result, Result | None):
            raise wrong_type("`result`", result, "a Result")
        return json_of(self, result)

    @staticmethod
    def from_json(json: str | bytes | os.PathLike[str]) -> "Match":
        from corehill_arena.game.match_files import match_in

        return match_in(json)


class Round(Struct, frozen=True, kw_only=True):
    """The end of one run. `scores` and `places` are in the order of the match's programs."""

    scores: list[int]
    places: list[tuple[int, int]] = []
    state_sha256: str = ""

    @property
    def leaders(self) -> list[int]:
        """The seats with the top score: one is a win, several are a tie."""
        best = max(self.scores)
        return [seat for seat, score in enumerate(self.scores) if score == best]


class Failure(Struct, frozen=True, kw_only=True):
    """The first case that a solution got wrong."""

    input: str
    expected: str
    got: str
    debug_options: list[str] = []
    """The words after `corehill debug FILE` that load this case."""
    seed: int = 0
    """On a machine with chance, that of the run that failed."""


class Verdict(Struct, frozen=True, kw_only=True):
    """How one program did at a hole (metrics `size` and `steps`) or a mission (`score`)."""

    passed: bool
    metrics: dict[str, int]
    cases: int = 1
    failure: Failure | None = None


@lru_cache(maxsize=256, typed=True)
def _spelt(*scores: int) -> str:
    return f" {' '.join(map(str, scores))}\n"


class Result(Struct, frozen=True, kw_only=True):
    rounds: list[Round]
    state_sha256: str
    verdict: Verdict | None = None

    @classmethod
    def of_rounds(cls, rounds: Iterable[Round], verdict: Verdict | None = None) -> Self:
        """A result whose hash covers every round's final state and scores."""
        played = list(rounds)
        lines = "".join([one.state_sha256 + _spelt(*one.scores) for one in played])
        return cls(rounds=played, state_sha256=hashlib.sha256(lines.encode()).hexdigest(), verdict=verdict)

    def to_json(self) -> str:
        from corehill_arena.game.match_files import json_of

        return json_of(None, self)

    @staticmethod
    def from_json(json: str | bytes | os.PathLike[str]) -> "Result":
        from corehill_arena.game.match_files import result_in

        return result_in(json)

    def tally(self, seat: int) -> tuple[int, int]:
        """The rounds that `seat` won outright, and those in which it shared the top score."""
        shares = [len(leaders) for one in self.rounds if seat in (leaders := one.leaders)]
        return shares.count(1), len(shares) - shares.count(1)

    def _repr_html_(self) -> str:
        from corehill_arena.game.display import result_html

        return result_html(self)
