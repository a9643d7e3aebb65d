"""The boards of holes and missions, as players read them.

The house sets the par and takes no place. Nor does a player, for as long as they are banned.
"""

from collections import defaultdict
from fractions import Fraction
from typing import NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.competition.hills.hill import HOUSE
from corehill_arena.competition.places import MEDALS, badness, shared_ranks, task_points
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.records import Report, Standing, TaskInfo
from corehill_arena.protocol.statuses import EntryStatus
from corehill_server.domain import accounts, matches
from corehill_server.domain.audience import Audience
from corehill_server.domain.leagues import catalogue, judging, progress
from corehill_server.store.models import COMPETING, Best, Entry, Player, Season, Task


class _Line(NamedTuple):
    value: int
    entry: int
    name: str
    size: int
    player: str


def metric_of(season: Season, asked: str | None) -> str:
    metrics = season.league_format.metrics
    if asked is not None and asked not in metrics:
        raise Refusal(
            ErrorCode.BAD_REQUEST,
            f"{season.league} has no board by {asked!r}. Choose {' or '.join(metrics)}.",
        )
    return asked or metrics[0]


def task_board(session: Session, audience: Audience, task: Task, metric: str) -> list[Standing]:
    lines = _lines(session, audience, task, metric)
    return [
        Standing(
            rank=rank,
            name=line.name,
            player=line.player,
            score=line.value,
            entry=line.entry,
            size=line.size,
            medal=MEDALS.get(rank),
        )
        for line, rank in zip(lines, shared_ranks([line.value for line in lines]), strict=True)
    ]


def points_board(session: Session, audience: Audience, season: Season, metric: str) -> list[Standing]:
    earned: dict[str, list[Fraction]] = defaultdict(list)
    latest: dict[str, int] = defaultdict(int)
    for task in catalogue.open_tasks(session, season):
        lines = _lines(session, audience, task, metric)
        for line in lines:
            earned[line.player].append(task_points(lines[0].value, line.value))
            latest[line.player] = max(latest[line.player], line.entry)
    totals = {player: sum(points, Fraction()) for player, points in earned.items()}
    players = sorted(totals, key=lambda player: (-totals[player], latest[player]))
    return [
        Standing(
            rank=rank,
            name=player,
            player=player,
            score=round(totals[player]),
            exact_score=float(totals[player]),
            solved=len(earned[player]),
        )
        for player, rank in zip(players, shared_ranks([totals[player] for player in players]), strict=True)
    ]


def ranks_for(
    session: Session, audience: Audience, task: Task, player: str | None, metrics: dict[str, int]
) -> dict[str, int]:
    """Where these figures stand among other players' bests, on each board."""

    def rank(metric: str) -> int:
        rivals = [line.value for line in _lines(session, audience, task, metric) if line.player != player]
        return 1 + sum(badness(metric, rival) < badness(metric, metrics[metric]) for rival in rivals)

    return {metric: rank(metric) for metric in task.season.league_format.metrics}


def verdict_report(session: Session, audience: Audience, entry: Entry) -> Report | None:
    match = judging.current_match(session, entry)
    result = matches.result_of(match) if match else None
    if match is None or result is None or entry.task is None:
        return None
    ranks = (
        ranks_for(session, audience, entry.task, entry.player.name, entry.metrics)
        if entry.status == EntryStatus.PASSED
        else {}
    )
    return Report(
        rank=next(iter(ranks.values()), None),
        score=entry.score,
        matches=[matches.match_info(match)],
        verdict=result.verdict,
        ranks=ranks,
        notes=audience.notes_on(entry.season),
    )


def task_info(session: Session, audience: Audience, task: Task) -> TaskInfo:
    season, settings = task.season, task.setup.settings
    boards = {metric: _lines(session, audience, task, metric) for metric in season.league_format.metrics}
    mine = judging.bests_of(session, task, audience.player)
    return TaskInfo(
        league=season.league,
        game=season.game,
        format=season.format,
        name=task.name,
        title=task.title,
        statement=task.statement,
        examples=settings.get("examples", []),
        step_limit=settings.get("step_limit"),
        goal=settings.get("goal"),
        metrics=list(boards),
        par=judging.bests_of(session, task, accounts.find_player(session, HOUSE)),
        best={metric: lines[0].value for metric, lines in boards.items() if lines},
        mine=mine,
        passed=bool(mine) or progress.has_passed(session, audience.player, task),
        solvers=max(map(len, boards.values())),
    )


def figures(session: Session, audience: Audience, task: Task) -> dict[str, int]:
    """Each player's best on the task's first board."""
    return {line.player: line.value for line in _lines(session, audience, task, metric_of(task.season, None))}


def _lines(session: Session, audience: Audience, task: Task, metric: str) -> list[_Line]:
    cutoff = audience.cutoff(task.season)
    lines = _bests(session, task, metric) if cutoff is None else _passed_by(session, task, metric, cutoff)
    best: dict[str, _Line] = {}
    for line in sorted(lines, key=lambda line: (badness(metric, line.value), line.entry)):
        best.setdefault(line.player, line)
    return list(best.values())


def _passed_by(session: Session, task: Task, metric: str, moment: float) -> list[_Line]:
    rows = session.execute(
        select(Entry.metrics, Entry.id, Entry.name, Entry.size, Player.name)
        .join(Player)
        .where(
            Entry.task_id == task.id,
            Entry.status == EntryStatus.PASSED,
            Entry.submitted_at <= moment,
            COMPETING,
        )
    )
    return [_Line(metrics[metric], entry, name, size, player) for metrics, entry, name, size, player in rows]


def _bests(session: Session, task: Task, metric: str) -> list[_Line]:
    rows = session.execute(
        select(Best.value, Entry.id, Entry.name, Entry.size, Player.name)
        .join(Entry, Entry.id == Best.entry_id)
        .join(Player, Player.id == Best.player_id)
        .where(Best.task_id == task.id, Best.metric == metric, COMPETING)
    )
    return [_Line(*row) for row in rows]
