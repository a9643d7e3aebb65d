"""The behaviours in a fight for a grid, from the statistics that its explainer gathers."""

from abc import abstractmethod
from collections import Counter
from collections.abc import Mapping, Sequence

from corehill_arena.game import Match, Measured, Measurer, RoundStats, Run


def shares_of(effort: str, kinds: Mapping[str, str]) -> dict[str, str]:
    return {kind: f"the share of its {effort} that went on {meaning}" for kind, meaning in kinds.items()}


class GridMeasurer(Measurer):
    """Its `behaviours` may be `coverage`, the explainer's kinds, and the run's `measures` at its end."""

    @abstractmethod
    def audited(self, match: Match, round_index: int) -> tuple[Run, RoundStats]:
        """A finished round."""

    def measure(self, match: Match, indexes: Sequence[int]) -> Measured:
        rounds, totals = [], [dict.fromkeys(self.behaviours, 0.0) for _ in match.programs]
        for index in indexes:
            run, stats = self.audited(match, index)
            rounds.append(run.result())
            covered = Counter(holder for holder, _ in {(one.holder, one.place) for one in stats.handovers})
            last = run.measures()
            for seat, (total, energy) in enumerate(zip(totals, stats.energy, strict=True)):
                spent = sum(energy.values()) or 1
                found: dict[str, float] = {name: figures[seat] for name, figures in last.items()}
                found |= {kind: amount / spent for kind, amount in energy.items()}
                found["coverage"] = covered[seat]
                for name in total:
                    total[name] += found[name]
        return Measured(rounds, totals)
