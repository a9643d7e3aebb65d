"""Playing a tournament format out, with no server."""

from corehill_arena.game import Round

WON, DRAWN, LOST = ([Round(scores=scores)] for scores in ([1, 0], [0, 0], [0, 1]))


def play(rules, result, leaving=None):
    """The whole history. `leaving` gives, for some seeds, the first round that they miss."""
    history = []
    for number in range(1, rules.rounds + 2):
        absent = {seed for seed, first_missed in (leaving or {}).items() if first_missed <= number}
        drawn = [bout for bout in rules.draw(number, history, absent) if bout.round == number]
        if not drawn:
            return history
        seated = [seed for bout in drawn for seed in (bout.first, bout.second) if seed]
        assert len(seated) == len(set(seated))
        history += [rules.decide(bout, result(bout)) if bout.status == "playing" else bout for bout in drawn]
    raise AssertionError("it goes on past its last round")
