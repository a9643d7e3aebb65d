"""A contest's overall ranking: the sum of its parts' points."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from corehill_arena.competition.places import FULL_POINTS, shared_ranks, task_points
from corehill_arena.protocol.contests import Contest, ContestPart

Figures = Mapping[str, int]
"""One part's result for each player who has one."""

_MORE_IS_BETTER = ("mission", "hill")
_SENTENCES = {
    "hole": "A hole is worth {points:,} points, times the smallest size that any player reached, over yours.",
    "mission": "A mission is worth {points:,} points, times your score over the best player's.",
    "hill": "The hill is worth {points:,} points, times your warrior's score over the best player's.",
    "tournament": "The closing tournament is worth {points:,} points, divided by your rank in it.",
}


class Total(NamedTuple):
    rank: int
    player: str
    score: Fraction
    points: list[Fraction | None]


def ranking(
    parts: Sequence[ContestPart], results: Sequence[Figures], entrants: Iterable[str] = ()
) -> list[Total]:
    """`entrants` get a line even if they have no result."""
    earned = [_points(part, figures) for part, figures in zip(parts, results, strict=True)]
    players = {player for figures in results for player in figures}.union(entrants)
    scores = {
        player: sum((part.get(player, Fraction()) for part in earned), Fraction()) for player in players
    }
    ordered = sorted(players, key=lambda player: (-scores[player], player.lower()))
    return [
        Total(rank, player, scores[player], [part.get(player) for part in earned])
        for player, rank in zip(ordered, shared_ranks([scores[one] for one in ordered]), strict=True)
    ]


def formula(parts: Sequence[ContestPart]) -> list[str]:
    sentences = dict.fromkeys(_SENTENCES[part.kind].format(points=part.points) for part in parts)
    return [*sentences, "Points are added up before any rounding, and equal totals share a rank."]


def table(contest: Contest) -> Iterator[list[str | float | None]]:
    """The results for a spreadsheet, headings first: two columns for each part.

    During a freeze, a last column says which of the two rankings this is.
    """
    label = _freeze_label(contest)
    figure = {"hole": "size", "tournament": "rank"}
    headings: list[str | float | None] = ["rank", "player", "total"]
    for part in contest.parts:
        name = f"{part.league.rpartition('.')[2]}/{part.task}" if part.task else part.kind
        headings += [f"{name} points", f"{name} {figure.get(part.kind, 'score')}"]
    yield [*headings, "ranking"] if label else headings
    for line in contest.standings:
        row: list[str | float | None] = [line.rank, line.player, round(line.score, 3)]
        for points, earned_by in zip(line.points, line.figures, strict=True):
            row += [points and round(points, 3), earned_by]
        yield [*row, label] if label else row


def _freeze_label(contest: Contest) -> str | None:
    if contest.frozen_at is None:
        return None
    return "live, not yet revealed" if contest.live else "frozen, without later entries"


def _points(part: ContestPart, figures: Figures) -> dict[str, Fraction]:
    if part.kind == "tournament":
        return {player: Fraction(part.points, rank) for player, rank in figures.items()}
    best = (max if part.kind in _MORE_IS_BETTER else min)(figures.values(), default=0)
    return {player: task_points(best, own) * part.points / FULL_POINTS for player, own in figures.items()}
