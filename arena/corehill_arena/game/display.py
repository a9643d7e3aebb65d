"""A `Result` as a notebook shows it. It holds no names, so the warriors go by their seats."""

from corehill_arena.game.matches import Result, Round, Verdict
from corehill_arena.support.notebook import bar, heading, square, squares, table, text, whole

MOST_ROUNDS_SHOWN = 400


def result_html(result: Result) -> str:
    if result.verdict:
        return whole(_verdict(result.verdict))
    rounds, count = result.rounds, len(result.rounds)
    rows = []
    for seat in range(len(rounds[0].scores) if rounds else 0):
        wins, ties = result.tally(seat)
        figures = wins, ties, count - wins - ties, sum(one.scores[seat] for one in rounds) / count
        rows.append([f"{square(seat)} Seat {seat}", *map(text, figures), bar(seat, wins / count)])
    which = f"each of the first {MOST_ROUNDS_SHOWN} rounds" if count > MOST_ROUNDS_SHOWN else "each round"
    return whole(
        table(["Warrior", "Won", "Tied", "Lost", "Mean score", "Share won"], rows),
        heading(f"Who won {which}"),
        squares(map(_winner, range(MOST_ROUNDS_SHOWN), rounds), 40),
    )


def _winner(index: int, played: Round) -> str:
    scores = " to ".join(map(text, played.scores))
    return square(played.leaders[0] if len(played.leaders) == 1 else None, f"rounds[{index}]: {scores}")


def _verdict(verdict: Verdict) -> str:
    facts: dict[str, object] = {**verdict.metrics, "cases": verdict.cases}
    if failure := verdict.failure:
        facts |= {"input": failure.input, "expected": failure.expected, "got": failure.got}
    figures = table(list(map(text, facts)), [list(map(text, facts.values()))])
    return heading("Passed" if verdict.passed else "Failed") + figures
