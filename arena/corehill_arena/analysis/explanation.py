"""From the statistics of some rounds to an account of a battle."""

from collections import Counter
from collections.abc import Sequence

from corehill_arena.analysis import hits
from corehill_arena.analysis.highlights import findings
from corehill_arena.game import NOBODY, Game, LineCost, Match, RoundStats
from corehill_arena.game.sampling import sample_rounds
from corehill_arena.protocol.analysis import MAX_TAKEOVERS, Explanation, Ground, Period, Spending, Takeover
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.labels import Identity, labels
from corehill_arena.toolkit.line_costs import line_costs

PERIODS = 20


class _Round:
    """One round's handovers, followed through."""

    def __init__(self, index: int, stats: RoundStats) -> None:
        self.index, self.stats = index, stats
        places = stats.width * stats.height
        self.settlers, self.holders, last = ([NOBODY] * places for _ in range(3))
        self.takeovers: list[Takeover] = []
        self.gained: list[Counter[int]] = [Counter() for _ in range(PERIODS)]
        self.taken: list[Counter[int]] = [Counter() for _ in range(PERIODS)]
        for one in stats.handovers:
            period, place = min(PERIODS - 1, one.tick * PERIODS // max(1, stats.length)), one.place
            self.gained[period][self.holders[place]] -= 1
            self.gained[period][one.holder] += 1
            self.holders[place] = one.holder
            if one.holder in (NOBODY, last[place]):
                continue
            if last[place] == NOBODY:
                self.settlers[place] = one.holder
            else:
                self.takeovers.append(
                    Takeover(tick=one.tick, place=place, by=one.holder, lost_by=last[place])
                )
                self.taken[period][one.holder] += 1
            last[place] = one.holder

    def lead_of(self, seat: int) -> int:
        scores = self.stats.scores
        return scores[seat] - max((score for other, score in enumerate(scores) if other != seat), default=0)

    def ground(self) -> Ground:
        changes = Counter(one.place for one in self.takeovers)
        return Ground(
            round=self.index,
            scores=self.stats.scores,
            width=self.stats.width,
            height=self.stats.height,
            settlers=self.settlers,
            holders=self.holders,
            changes=[changes[place] for place in range(len(self.holders))],
            takeovers=self.takeovers[:MAX_TAKEOVERS],
        )


def rounds_to_explain(game: Game, match: Match, only: int | None, most: int | None = None) -> list[int]:
    """The one that was asked for, or else an even sample."""
    usual, count = game.explaining().usual_rounds, game.round_count(match)
    if only is None:
        return sample_rounds(count, len(match.programs), min(usual, most or usual))
    if not 0 <= only < count:
        raise InputError(f"There is no such round: the match has {count}. Choose one of them.")
    return [only]


def explanation_of(
    game: Game,
    match: Match,
    seated: Sequence[Identity],
    sources: Sequence[str],
    audited: dict[int, RoundStats],
    seat: int,
) -> Explanation:
    """`audited` is by round. The findings, and the choice of a typical round, take the side of `seat`."""
    rounds = [_Round(index, stats) for index, stats in sorted(audited.items())]
    seats = range(len(seated))
    warriors = [
        _spending(rounds, one, seated[one].name, label, sources[one])
        for one, label in enumerate(labels(seated))
    ]
    periods = [
        Period(
            tick=rounds[0].stats.length * (period + 1) // PERIODS,
            held=[
                _mean([sum(gained[s] for gained in one.gained[: period + 1]) for one in rounds])
                for s in seats
            ],
            taken=[_mean([one.taken[period][s] for one in rounds]) for s in seats],
        )
        for period in range(PERIODS)
    ]
    telling = [one for one in rounds if one.lead_of(seat) < 0] or rounds
    typical = sorted(telling, key=lambda one: one.lead_of(seat))[len(telling) // 2]
    return Explanation(
        rounds=[one.index for one in rounds],
        round_count=game.round_count(match),
        findings=findings(warriors, periods, [one.stats for one in rounds], seat, game),
        kinds=dict(game.explaining().kinds),
        warriors=warriors,
        unheld=sum(one.stats.unheld for one in rounds),
        periods=periods,
        ground=typical.ground(),
        moments=hits.moments(typical.index, typical.stats, warriors, game.vocabulary),
        effort=game.vocabulary.effort,
    )


def _spending(rounds: Sequence[_Round], seat: int, name: str, label: str, source: str) -> Spending:
    stats = [one.stats for one in rounds]
    lines: list[LineCost] = [line for one in stats for line in one.lines[seat]]
    return Spending(
        name=name,
        label=label,
        wins=sum(one.lead_of(seat) > 0 for one in rounds),
        mean_score=_mean([one.scores[seat] for one in stats]),
        energy={kind: sum(one.energy[seat][kind] for one in stats) for kind in stats[0].energy[seat]},
        lines=line_costs((one.line, (one.energy, one.runs, one.passed_on)) for one in lines),
        settled=sum(one.settlers.count(seat) for one in rounds),
        taken=sum(takeover.by == seat for one in rounds for takeover in one.takeovers),
        source=source,
    )


def _mean(figures: Sequence[int]) -> float:
    return round(sum(figures) / len(figures), 2)
